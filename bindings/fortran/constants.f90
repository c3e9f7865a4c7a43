! SPDX-License-Identifier: MIT
!
! The Fortran 2018 interface to libboris. Compile this source with your program, and write
! `use boris`. The modules named boris_m_* are its parts, and may change between releases.

!> The constants of boris.h.
module boris_m_constants
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  private :: c_int

  integer(c_int), parameter :: BORIS_VERSION_MAJOR = 1
  integer(c_int), parameter :: BORIS_VERSION_MINOR = 0
  integer(c_int), parameter :: BORIS_VERSION_PATCH = 0
  integer(c_int), parameter :: BORIS_VERSION_NUMBER = &
    BORIS_VERSION_MAJOR*10000 + BORIS_VERSION_MINOR*100 + BORIS_VERSION_PATCH

  integer(c_int), parameter :: BORIS_OK = 0
  integer(c_int), parameter :: BORIS_ERROR_NULL = 1
  integer(c_int), parameter :: BORIS_ERROR_NAME = 2
  integer(c_int), parameter :: BORIS_ERROR_TYPE = 3
  integer(c_int), parameter :: BORIS_ERROR_STRIDE = 4
  integer(c_int), parameter :: BORIS_ERROR_STRUCT_SIZE = 5
  integer(c_int), parameter :: BORIS_ERROR_VALUE = 6
  integer(c_int), parameter :: BORIS_ERROR_SIZE = 7
  integer(c_int), parameter :: BORIS_ERROR_NO_FIELD = 8
  integer(c_int), parameter :: BORIS_ERROR_UNSUPPORTED = 9
  integer(c_int), parameter :: BORIS_ERROR_MEMORY = 10
  integer(c_int), parameter :: BORIS_ERROR_CALLBACK = 11
  integer(c_int), parameter :: BORIS_ERROR_CANCELLED = 12
  integer(c_int), parameter :: BORIS_ERROR_STOPPED = 13

  integer(c_int), parameter :: BORIS_STOP_STATE = 1
  integer(c_int), parameter :: BORIS_STOP_FIELD = 2
  integer(c_int), parameter :: BORIS_STOP_OVERFLOW = 3
  integer(c_int), parameter :: BORIS_STOP_STEP_LIMIT = 4
  integer(c_int), parameter :: BORIS_STOP_OUTSIDE = 5
  integer(c_int), parameter :: BORIS_STOP_INTERRUPTED = 6
  integer(c_int), parameter :: BORIS_STOP_SURFACE = 7
  integer(c_int), parameter :: BORIS_STOP_EDGE = 8
  integer(c_int), parameter :: BORIS_STOP_FULL = 9
  integer(c_int), parameter :: BORIS_STOP_NONADIABATIC = 10

  integer(c_int), parameter :: BORIS_F64 = 0
  integer(c_int), parameter :: BORIS_F32 = 1
  integer(c_int), parameter :: BORIS_I32 = 2
  integer(c_int), parameter :: BORIS_I16 = 3

  integer(c_int), parameter :: BORIS_CARTESIAN = 0
  integer(c_int), parameter :: BORIS_AXISYMMETRIC = 1

  integer(c_int), parameter :: BORIS_SYNCHRONOUS = 0
  integer(c_int), parameter :: BORIS_STAGGERED_POSITION = 1
  integer(c_int), parameter :: BORIS_STAGGERED_VELOCITY = 2

  integer(c_int), parameter :: BORIS_FIRST_HALF = 1
  integer(c_int), parameter :: BORIS_SECOND_HALF = 2

  integer(c_int), parameter :: BORIS_BOX = 1
  integer(c_int), parameter :: BORIS_SPHERE = 2
  integer(c_int), parameter :: BORIS_PLANE = 3
  integer(c_int), parameter :: BORIS_FUNCTION = 4

  integer(c_int), parameter :: BORIS_EITHER_WAY = 0
  integer(c_int), parameter :: BORIS_OUTWARDS = 1
  integer(c_int), parameter :: BORIS_INWARDS = -1
end module boris_m_constants
