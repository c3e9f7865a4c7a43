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

!> The structs of boris.h, member for member. Each starts zeroed, as the library asks.
module boris_m_c_structs
  use, intrinsic :: iso_c_binding
  implicit none

  type, bind(c) :: c_boris_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_ptrdiff_t) :: stride = 0
    integer(c_int32_t) :: type = 0
  end type c_boris_array

  type, bind(c) :: c_boris_const_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_ptrdiff_t) :: stride = 0
    integer(c_int32_t) :: type = 0
  end type c_boris_const_array

  type, bind(c) :: c_boris_particles
    integer(c_size_t) :: struct_size = 0
    integer(c_size_t) :: count = 0
    real(c_double) :: q_over_m = 0
    type(c_boris_array) :: x(3)
    type(c_boris_array) :: v(3)
    type(c_boris_const_array) :: charge
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type c_boris_particles

  type, bind(c) :: c_boris_grid_values
    type(c_ptr) :: data = c_null_ptr
    integer(c_size_t) :: count(3) = 0
    integer(c_ptrdiff_t) :: stride(3) = 0
    real(c_double) :: stagger(3) = 0
    integer(c_int32_t) :: type = 0
  end type c_boris_grid_values

  type, bind(c) :: c_boris_grid
    integer(c_size_t) :: struct_size = 0
    integer(c_int32_t) :: geometry = 0
    integer(c_int32_t) :: order = 0
    integer(c_size_t) :: cells(3) = 0
    integer(c_size_t) :: guards(3) = 0
    real(c_double) :: origin(3) = 0
    real(c_double) :: spacing(3) = 0
    integer(c_int32_t) :: periodic(3) = 0
    type(c_boris_grid_values) :: E(3)
    type(c_boris_grid_values) :: B(3)
  end type c_boris_grid

  type, bind(c) :: c_boris_description
    integer(c_size_t) :: struct_size = 0
    type(c_ptr) :: name = c_null_ptr
    type(c_ptr) :: paper_name = c_null_ptr
    type(c_ptr) :: source = c_null_ptr
    type(c_ptr) :: isa = c_null_ptr
    real(c_double) :: step_limit = 0
    integer(c_int32_t) :: order = 0
    integer(c_int32_t) :: evaluations = 0
    integer(c_int32_t) :: staggering = 0
    integer(c_int32_t) :: symmetric = 0
    integer(c_int32_t) :: on_orbit = 0
    integer(c_int32_t) :: keeps_volume = 0
    integer(c_int32_t) :: relativistic = 0
    integer(c_int32_t) :: guiding_centre = 0
  end type c_boris_description

  type, bind(c) :: c_boris_surface
    integer(c_size_t) :: struct_size = 0
    integer(c_int32_t) :: shape = 0
    integer(c_int32_t) :: direction = 0
    integer(c_int32_t) :: record = 0
    real(c_double) :: point(3) = 0
    real(c_double) :: vector(3) = 0
    real(c_double) :: radius = 0
    type(c_funptr) :: function = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
  end type c_boris_surface

  type, bind(c) :: c_boris_crossing
    integer(c_size_t) :: particle = 0
    integer(c_int32_t) :: surface = 0
    integer(c_int32_t) :: direction = 0
    real(c_double) :: t = 0
    real(c_double) :: x(3) = 0
    real(c_double) :: v(3) = 0
  end type c_boris_crossing

  type, bind(c) :: c_boris_plan
    integer(c_size_t) :: struct_size = 0
    type(c_ptr) :: surfaces = c_null_ptr
    integer(c_size_t) :: surface_count = 0
    type(c_ptr) :: end_time = c_null_ptr
    type(c_ptr) :: end_surface = c_null_ptr
    integer(c_int64_t) :: record_every = 0
    integer(c_size_t) :: record_rows = 0
    type(c_ptr) :: record_t = c_null_ptr
    type(c_ptr) :: record_x = c_null_ptr
    type(c_ptr) :: record_v = c_null_ptr
    integer(c_size_t) :: max_crossings = 0
    type(c_ptr) :: crossings = c_null_ptr
    type(c_ptr) :: crossing_count = c_null_ptr
    type(c_funptr) :: observer = c_null_funptr
    type(c_funptr) :: on_crossing = c_null_funptr
    type(c_funptr) :: progress = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
  end type c_boris_plan

  type, bind(c) :: c_boris_diagnostics
    integer(c_size_t) :: struct_size = 0
    type(c_ptr) :: kinetic_energy = c_null_ptr
    type(c_ptr) :: gyrofrequency = c_null_ptr
    type(c_ptr) :: gyroradius = c_null_ptr
    type(c_ptr) :: gyrocentre = c_null_ptr
    type(c_ptr) :: magnetic_moment = c_null_ptr
    type(c_ptr) :: pitch_angle = c_null_ptr
  end type c_boris_diagnostics

  type, bind(c) :: c_boris_advice
    integer(c_size_t) :: struct_size = 0
    real(c_double) :: theta = 0
    real(c_double) :: K = 0
    real(c_double) :: dt = 0
  end type c_boris_advice

  type, bind(c) :: c_boris_centre
    real(c_double) :: x(3) = 0
    real(c_double) :: v_parallel = 0
    real(c_double) :: v_perp = 0
    real(c_double) :: mu = 0
    real(c_double) :: q_over_m = 0
    integer(c_int64_t) :: internal(13) = 0
  end type c_boris_centre

  type, bind(c) :: c_boris_centres
    integer(c_size_t) :: struct_size = 0
    integer(c_size_t) :: count = 0
    type(c_ptr) :: data = c_null_ptr
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type c_boris_centres
end module boris_m_c_structs

!> The callback types of boris.h.
module boris_m_c_callbacks
  use boris_m_c_structs
  implicit none

  abstract interface
    integer(c_int) function c_boris_field_fn(user, t, x, E, B) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), intent(in) :: x(3)
      real(c_double), intent(inout) :: E(3), B(3)
    end function

    integer(c_int) function c_boris_batch_field_fn(user, t, n, x, E, B) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3)
      real(c_double), intent(inout) :: E(n, 3), B(n, 3)
    end function

    integer(c_int) function c_boris_surface_fn(user, t, n, x, v, g) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
      real(c_double), intent(out) :: g(n)
    end function

    integer(c_int) function c_boris_observer_fn(user, row, t, n, index, x, v) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_size_t), value :: row, n
      real(c_double), value :: t
      integer(c_size_t), intent(in) :: index(n)
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
    end function

    integer(c_int) function c_boris_crossing_fn(user, crossing) bind(c)
      import
      type(c_ptr), value :: user
      type(c_boris_crossing), intent(in) :: crossing
    end function

    integer(c_int) function c_boris_progress_fn(user, fraction) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: fraction
    end function
  end interface
end module boris_m_c_callbacks

!> The functions of boris.h for versions, errors and solvers.
module boris_m_c_solvers
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_version() bind(c, name="boris_version")
      import
    end function

    type(c_ptr) function c_boris_last_error() bind(c, name="boris_last_error")
      import
    end function

    integer(c_int) function c_boris_last_callback_result() &
      bind(c, name="boris_last_callback_result")
      import
    end function

    type(c_ptr) function c_boris_status_text(status) bind(c, name="boris_status_text")
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function c_boris_solver_name(index) bind(c, name="boris_solver_name")
      import
      integer(c_size_t), value :: index
    end function

    integer(c_int) function c_boris_solver_create(name, solver) bind(c, name="boris_solver_create")
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: solver
    end function

    integer(c_int) function c_boris_solver_create_scheme(kick, stages, drifts, kicks, solver) &
      bind(c, name="boris_solver_create_scheme")
      import
      character(kind=c_char), intent(in) :: kick(*)
      integer(c_size_t), value :: stages
      real(c_double), intent(in) :: drifts(*), kicks(*)
      type(c_ptr), intent(out) :: solver
    end function

    subroutine c_boris_solver_destroy(solver) bind(c, name="boris_solver_destroy")
      import
      type(c_ptr), value :: solver
    end subroutine

    integer(c_int) function c_boris_solver_describe(solver, description) &
      bind(c, name="boris_solver_describe")
      import
      type(c_ptr), value :: solver
      type(c_boris_description), intent(inout) :: description
    end function

    integer(c_int) function c_boris_solver_set_field(solver, field, user) &
      bind(c, name="boris_solver_set_field")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: field
    end function

    integer(c_int) function c_boris_solver_set_batch_field(solver, field, user) &
      bind(c, name="boris_solver_set_batch_field")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: field
    end function

    integer(c_int) function c_boris_solver_use_field(solver, field) &
      bind(c, name="boris_solver_use_field")
      import
      type(c_ptr), value :: solver, field
    end function

    integer(c_int) function c_boris_solver_set_light_speed(solver, c) &
      bind(c, name="boris_solver_set_light_speed")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: c
    end function

    integer(c_int) function c_boris_solver_set_magnetic_factor(solver, factor) &
      bind(c, name="boris_solver_set_magnetic_factor")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: factor
    end function

    integer(c_int) function c_boris_solver_set_velocity_scale(solver, scale) &
      bind(c, name="boris_solver_set_velocity_scale")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: scale
    end function

    integer(c_int) function c_boris_solver_set_threads(solver, threads) &
      bind(c, name="boris_solver_set_threads")
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: threads
    end function
  end interface
end module boris_m_c_solvers

!> The functions of boris.h for fields.
module boris_m_c_fields
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_field_create_callback(callback, user, field) &
      bind(c, name="boris_field_create_callback")
      import
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_batch_callback(callback, user, field) &
      bind(c, name="boris_field_create_batch_callback")
      import
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_uniform(E, B, field) &
      bind(c, name="boris_field_create_uniform")
      import
      real(c_double), intent(in) :: E(3), B(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_gradient(B0, gradient, field) &
      bind(c, name="boris_field_create_gradient")
      import
      real(c_double), intent(in) :: B0(3), gradient(9)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_dipole(moment, centre, field) &
      bind(c, name="boris_field_create_dipole")
      import
      real(c_double), intent(in) :: moment(3), centre(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_line_current(current, point, field) &
      bind(c, name="boris_field_create_line_current")
      import
      real(c_double), intent(in) :: current(3), point(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_mirror(B0, length, field) &
      bind(c, name="boris_field_create_mirror")
      import
      real(c_double), value :: B0, length
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_tokamak(B0, R0, q, field) &
      bind(c, name="boris_field_create_tokamak")
      import
      real(c_double), value :: B0, R0, q
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_grid(grid, field) &
      bind(c, name="boris_field_create_grid")
      import
      type(c_boris_grid), intent(in) :: grid
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_map(grid, field) &
      bind(c, name="boris_field_create_map")
      import
      type(c_boris_grid), intent(in) :: grid
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_sum(a, b, field) &
      bind(c, name="boris_field_create_sum")
      import
      type(c_ptr), value :: a, b
      type(c_ptr), intent(out) :: field
    end function

    subroutine c_boris_field_destroy(field) bind(c, name="boris_field_destroy")
      import
      type(c_ptr), value :: field
    end subroutine

    integer(c_int) function c_boris_field_evaluate(field, t, n, x, E, B) &
      bind(c, name="boris_field_evaluate")
      import
      type(c_ptr), value :: field
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: E(*), B(*)
    end function
  end interface
end module boris_m_c_fields

!> The functions of boris.h for whole steps and their parts.
module boris_m_c_steps
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_advance(solver, particles, t, dt, steps) &
      bind(c, name="boris_advance")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
      integer(c_int64_t), value :: steps
    end function

    integer(c_int) function c_boris_advance_one(solver, q_over_m, x, v, t, dt, steps) &
      bind(c, name="boris_advance_one")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: q_over_m, t, dt
      real(c_double), intent(inout) :: x(3), v(3)
      integer(c_int64_t), value :: steps
    end function

    integer(c_int) function c_boris_stagger(solver, particles, t, dt) bind(c, name="boris_stagger")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
    end function

    integer(c_int) function c_boris_unstagger(solver, particles, t, dt) &
      bind(c, name="boris_unstagger")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
    end function

    integer(c_int) function c_boris_drift(solver, particles, dt) bind(c, name="boris_drift")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: dt
    end function

    integer(c_int) function c_boris_kick(solver, particles, E, B, dt) bind(c, name="boris_kick")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: dt
    end function

    integer(c_int) function c_boris_half_kick(solver, particles, E, B, dt, half) &
      bind(c, name="boris_half_kick")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: dt
      integer(c_int32_t), value :: half
    end function

    integer(c_int) function c_boris_kick_drift(solver, particles, E, B, kick_dt, drift_dt) &
      bind(c, name="boris_kick_drift")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
    end function

    integer(c_int) function c_boris_kick_drift_gamma(solver, particles, E, B, kick_dt, drift_dt, &
      inverse_gamma) bind(c, name="boris_kick_drift_gamma")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
      type(c_boris_array), intent(in) :: inverse_gamma
    end function

    integer(c_int) function c_boris_kick_one(solver, q_over_m, v, E, B, dt) &
      bind(c, name="boris_kick_one")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: q_over_m, dt
      real(c_double), intent(inout) :: v(3)
      real(c_double), intent(in) :: E(3), B(3)
    end function
  end interface
end module boris_m_c_steps

!> The functions of boris.h for tracing, diagnostics and guiding centres.
module boris_m_c_tracing
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_count_steps(t, t_end, dt, steps) &
      bind(c, name="boris_count_steps")
      import
      real(c_double), value :: t, t_end, dt
      integer(c_int64_t), intent(out) :: steps
    end function

    integer(c_int) function c_boris_trace(solver, particles, t, t_end, dt, plan) &
      bind(c, name="boris_trace")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in) :: plan
    end function

    integer(c_int) function c_boris_diagnose(solver, particles, t, diagnostics) &
      bind(c, name="boris_diagnose")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t
      type(c_boris_diagnostics), intent(in) :: diagnostics
    end function

    integer(c_int) function c_boris_advise_step(solver, particles, t, dt, max_theta, max_K, &
      advice) bind(c, name="boris_advise_step")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt, max_theta, max_K
      type(c_boris_advice), intent(inout) :: advice
    end function

    integer(c_int) function c_boris_centres_from_particles(solver, centres, particles, t) &
      bind(c, name="boris_centres_from_particles")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t
    end function

    integer(c_int) function c_boris_centres_from_pitch(solver, centres, q_over_m, x, energy, &
      pitch, t) bind(c, name="boris_centres_from_pitch")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      real(c_double), value :: q_over_m, t
      real(c_double), intent(in) :: x(*), energy(*), pitch(*)
    end function

    integer(c_int) function c_boris_centres_to_particles(solver, centres, particles, phase, t) &
      bind(c, name="boris_centres_to_particles")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      type(c_boris_particles), intent(in) :: particles
      real(c_double), intent(in) :: phase(*)
      real(c_double), value :: t
    end function

    integer(c_int) function c_boris_centres_trace(solver, centres, t, t_end, dt, plan) &
      bind(c, name="boris_centres_trace")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in) :: plan
    end function
  end interface
end module boris_m_c_tracing

!> Errors and strings.
module boris_m_errors
  use boris_m_c_solvers
  use boris_m_constants
  implicit none

contains

  function from_c(text) result(copy)
    type(c_ptr), intent(in) :: text
    character(:), allocatable :: copy
    character(kind=c_char), pointer :: letters(:)
    integer :: i
    interface
      integer(c_size_t) function strlen(s) bind(c, name="strlen")
        import
        type(c_ptr), value :: s
      end function
    end interface
    copy = ""
    if (.not. c_associated(text)) return
    call c_f_pointer(text, letters, [strlen(text)])
    copy = repeat(" ", size(letters))
    do i = 1, size(letters)
      copy(i:i) = letters(i)
    end do
  end function

  !> As the language's own statements do: with no `stat`, an error stops the program.
  subroutine report(code, message, stat, errmsg)
    integer, intent(in) :: code
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (.not. present(stat)) error stop "boris: "//message
    stat = code
    if (present(errmsg)) errmsg = message
  end subroutine

  subroutine check(code, stat, errmsg)
    integer(c_int), intent(in) :: code
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (code /= BORIS_OK) then
      call report(code, from_c(c_boris_last_error()), stat, errmsg)
    else if (present(stat)) then
      stat = BORIS_OK
    end if
  end subroutine

  !> Reports a wrong size unless `agree`, and returns whether it did.
  logical function refused(agree, what, stat, errmsg)
    logical, intent(in) :: agree
    character(*), intent(in) :: what
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    refused = .not. agree
    if (refused) call report(BORIS_ERROR_SIZE, "wrong size or shape: "//what, stat, errmsg)
  end function

  integer function boris_version()
    boris_version = c_boris_version()
  end function

  integer function boris_last_callback_result()
    boris_last_callback_result = c_boris_last_callback_result()
  end function

  function boris_status_text(status) result(text)
    integer(c_int32_t), intent(in) :: status
    character(:), allocatable :: text
    text = from_c(c_boris_status_text(status))
  end function
end module boris_m_errors

!> Views of the host's arrays. Each function is bind(c) because gfortran copies a member such as
!> p%x that is passed to any other, or else loses its offset. intent(inout) refuses an expression,
!> whose view would outlive it.
module boris_m_views
  use boris_m_errors
  implicit none

  integer(c_size_t), parameter :: ANY_SIZE = -1, BAD_SHAPE = -2

  !> One number a particle. By default it is absent.
  type, bind(c) :: boris_array
    type(c_boris_array) :: raw = c_boris_array()
    integer(c_size_t) :: size = ANY_SIZE
  end type

  !> Three numbers a particle. By default all are absent.
  type, bind(c) :: boris_vectors
    type(boris_array) :: along(3) = boris_array()
  end type

  type :: boris_particles
    real(c_double) :: q_over_m = 0
    type(boris_vectors) :: x = boris_vectors(), v = boris_vectors()
    type(boris_array) :: charge = boris_array()
    integer(c_int32_t), pointer, contiguous :: status(:) => null()
    integer(c_int64_t), pointer, contiguous :: steps_done(:) => null()
  end type

  !> Views a(n), a section, or a member such as p%x.
  interface boris_view
    module procedure view_f64, view_f32, view_i32, view_i16
  end interface

  !> The same for an array that may not be written, such as an intent(in) argument.
  interface boris_input
    module procedure input_f64, input_f32, input_i32, input_i16
  end interface

  !> Views a(3, n), with a column for each particle. It may have fewer than 3 rows.
  interface boris_columns
    module procedure columns_f64, columns_f32
  end interface

  !> Views a(n, 3), with a row for each particle. It may have fewer than 3 columns.
  interface boris_rows
    module procedure rows_f64, rows_f32
  end interface

  !> Views a(3) as the same vector for every particle.
  interface boris_shared
    module procedure shared_f64, shared_f32
  end interface

contains

  integer(c_ptrdiff_t) function bytes_between(first, next)
    type(c_ptr), intent(in) :: first, next
    bytes_between = transfer(next, 0_c_intptr_t) - transfer(first, 0_c_intptr_t)
  end function

  type(boris_array) function input_f64(a) bind(c, name="") result(view)
    real(c_double), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_F64)
    if (view%size > 0) view%raw%data = c_loc(a(1))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function view_f64(a) bind(c, name="") result(view)
    real(c_double), target, intent(inout) :: a(:)
    view = input_f64(a)
  end function

  type(boris_array) function input_f32(a) bind(c, name="") result(view)
    real(c_float), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_F32)
    if (view%size > 0) view%raw%data = c_loc(a(1))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function view_f32(a) bind(c, name="") result(view)
    real(c_float), target, intent(inout) :: a(:)
    view = input_f32(a)
  end function

  type(boris_array) function input_i32(a) bind(c, name="") result(view)
    integer(c_int32_t), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_I32)
    if (view%size > 0) view%raw%data = c_loc(a(1))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function view_i32(a) bind(c, name="") result(view)
    integer(c_int32_t), target, intent(inout) :: a(:)
    view = input_i32(a)
  end function

  type(boris_array) function input_i16(a) bind(c, name="") result(view)
    integer(c_int16_t), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_I16)
    if (view%size > 0) view%raw%data = c_loc(a(1))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function view_i16(a) bind(c, name="") result(view)
    integer(c_int16_t), target, intent(inout) :: a(:)
    view = input_i16(a)
  end function

  type(boris_vectors) function columns_f64(a) bind(c, name="") result(views)
    real(c_double), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 1, c_size_t), 3_c_size_t))
      views%along(k) = view_f64(a(k, :))
    end do
    if (size(a, 1, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function rows_f64(a) bind(c, name="") result(views)
    real(c_double), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 2, c_size_t), 3_c_size_t))
      views%along(k) = view_f64(a(:, k))
    end do
    if (size(a, 2, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function shared_f64(a) bind(c, name="") result(views)
    real(c_double), target, intent(in) :: a(:)
    integer :: k
    views%along%size = merge(ANY_SIZE, BAD_SHAPE, size(a) == 3)
    do k = 1, min(size(a), 3)
      views%along(k)%raw = c_boris_array(c_loc(a(k)), 0, BORIS_F64)
    end do
  end function

  type(boris_vectors) function columns_f32(a) bind(c, name="") result(views)
    real(c_float), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 1, c_size_t), 3_c_size_t))
      views%along(k) = view_f32(a(k, :))
    end do
    if (size(a, 1, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function rows_f32(a) bind(c, name="") result(views)
    real(c_float), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 2, c_size_t), 3_c_size_t))
      views%along(k) = view_f32(a(:, k))
    end do
    if (size(a, 2, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function shared_f32(a) bind(c, name="") result(views)
    real(c_float), target, intent(in) :: a(:)
    integer :: k
    views%along%size = merge(ANY_SIZE, BAD_SHAPE, size(a) == 3)
    do k = 1, min(size(a), 3)
      views%along(k)%raw = c_boris_array(c_loc(a(k)), 0, BORIS_F32)
    end do
  end function

  type(boris_vectors) function boris_separate(x, y, z) result(views)
    type(boris_array), intent(in), optional :: x, y, z
    if (present(x)) views%along(1) = x
    if (present(y)) views%along(2) = y
    if (present(z)) views%along(3) = z
  end function

  logical function fit(views, count)
    type(boris_array), intent(in) :: views(:)
    integer(c_size_t), intent(in) :: count
    fit = all(views%size == count .or. views%size == ANY_SIZE)
  end function

  impure elemental type(c_boris_const_array) function input(view)
    type(boris_array), intent(in) :: view
    input = c_boris_const_array(view%raw%data, view%raw%stride, view%raw%type)
  end function

  !> Makes the C form, or reports that the sizes differ and returns false.
  logical function described(p, raw, stat, errmsg)
    type(boris_particles), intent(in) :: p
    type(c_boris_particles), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree
    raw%struct_size = c_sizeof(raw)
    raw%count = max(maxval(p%x%along%size), maxval(p%v%along%size), 0_c_size_t)
    raw%q_over_m = p%q_over_m
    raw%x = p%x%along%raw
    raw%v = p%v%along%raw
    raw%charge = input(p%charge)
    agree = fit([p%x%along, p%v%along, p%charge], raw%count)
    call describe_outcomes(p%status, p%steps_done, raw%count, raw%status, raw%steps_done, agree)
    described = .not. refused(agree, "the particles' arrays", stat, errmsg)
  end function

  subroutine describe_outcomes(status, steps_done, count, raw_status, raw_steps_done, agree)
    integer(c_int32_t), pointer, contiguous, intent(in) :: status(:)
    integer(c_int64_t), pointer, contiguous, intent(in) :: steps_done(:)
    integer(c_size_t), intent(in) :: count
    type(c_ptr), intent(inout) :: raw_status, raw_steps_done
    logical, intent(inout) :: agree
    if (associated(status)) then
      agree = agree .and. size(status, kind=c_size_t) == count
      if (agree .and. count > 0) raw_status = c_loc(status)
    end if
    if (associated(steps_done)) then
      agree = agree .and. size(steps_done, kind=c_size_t) == count
      if (agree .and. count > 0) raw_steps_done = c_loc(steps_done)
    end if
  end subroutine
end module boris_m_views

!> A host's grid.
module boris_m_grids
  use boris_m_views
  implicit none

  !> One component's values, guards included. By default it is zero.
  type, bind(c) :: boris_grid_values
    type(c_boris_grid_values) :: raw = c_boris_grid_values()
    integer(c_int) :: rank = 0
  end type

  type :: boris_grid
    integer :: geometry = BORIS_CARTESIAN, order = 1
    integer(c_size_t) :: cells(3) = 0, guards(3) = 0
    real(c_double) :: origin(3) = 0, spacing(3) = 0
    logical :: periodic(3) = .false.
    type(boris_grid_values) :: E(3) = boris_grid_values(), B(3) = boris_grid_values()
  end type

  !> Views an array with a dimension for each axis that has cells, or for all three.
  interface boris_values
    module procedure values1_f64, values2_f64, values3_f64, values1_f32, values2_f32, values3_f32
  end interface

contains

  !> From the lines that run along each dimension from the first element.
  type(boris_grid_values) function from_lines(lines) result(values)
    type(boris_array), intent(in) :: lines(:)
    values%rank = size(lines)
    values%raw%data = lines(1)%raw%data
    values%raw%type = lines(1)%raw%type
    values%raw%count(:values%rank) = lines%size
    values%raw%stride(:values%rank) = lines%raw%stride
  end function

  type(boris_grid_values) function values1_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a)])
  end function

  type(boris_grid_values) function values2_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1)), boris_view(a(1, :))])
  end function

  type(boris_grid_values) function values3_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:, :, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1, 1)), boris_view(a(1, :, 1)), &
      boris_view(a(1, 1, :))])
  end function

  type(boris_grid_values) function values1_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a)])
  end function

  type(boris_grid_values) function values2_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1)), boris_view(a(1, :))])
  end function

  type(boris_grid_values) function values3_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:, :, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1, 1)), boris_view(a(1, :, 1)), &
      boris_view(a(1, 1, :))])
  end function

  !> The same values, shifted from the nodes by `stagger` cells along each axis.
  type(boris_grid_values) function boris_staggered(values, stagger) result(shifted)
    type(boris_grid_values), intent(in) :: values
    real(c_double), intent(in) :: stagger(3)
    shifted = values
    shifted%raw%stagger = stagger
  end function

  !> Gives each dimension to its axis. It is false if their numbers differ.
  logical function placed(values, cells, raw)
    type(boris_grid_values), intent(in) :: values
    integer(c_size_t), intent(in) :: cells(3)
    type(c_boris_grid_values), intent(out) :: raw
    raw = values%raw
    placed = any(values%rank == [0, 3, count(cells /= 0)])
    if (values%rank == 3 .or. .not. placed) return
    raw%count = unpack(values%raw%count, cells /= 0, 1_c_size_t)
    raw%stride = unpack(values%raw%stride, cells /= 0, 0_c_ptrdiff_t)
  end function

  logical function grid_described(grid, raw, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(c_boris_grid), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree(6)
    integer :: k
    raw = c_boris_grid(c_sizeof(raw), grid%geometry, grid%order, grid%cells, grid%guards, &
      grid%origin, grid%spacing, merge(1, 0, grid%periodic), raw%E, raw%B)
    do k = 1, 3
      agree(k) = placed(grid%E(k), grid%cells, raw%E(k))
      agree(k + 3) = placed(grid%B(k), grid%cells, raw%B(k))
    end do
    grid_described = .not. refused(all(agree), "a component of the grid", stat, errmsg)
  end function
end module boris_m_grids

!> Fields. The caller destroys each one that it creates.
module boris_m_fields
  use boris_m_c_callbacks
  use boris_m_c_fields
  use boris_m_grids
  implicit none

  type :: boris_field
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  type(c_ptr) function or_null(user)
    type(c_ptr), intent(in), optional :: user
    or_null = c_null_ptr
    if (present(user)) or_null = user
  end function

  subroutine boris_field_create_callback(callback, field, user, stat, errmsg)
    procedure(c_boris_field_fn) :: callback
    type(boris_field), intent(out) :: field
    type(c_ptr), intent(in), optional :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_callback(c_funloc(callback), or_null(user), &
      field%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_field_create_batch_callback(callback, field, user, stat, errmsg)
    procedure(c_boris_batch_field_fn) :: callback
    type(boris_field), intent(out) :: field
    type(c_ptr), intent(in), optional :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_batch_callback(c_funloc(callback), or_null(user), &
      field%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_field_create_uniform(E, B, field, stat, errmsg)
    real(c_double), intent(in) :: E(3), B(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_uniform(E, B, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_dipole(moment, centre, field, stat, errmsg)
    real(c_double), intent(in) :: moment(3), centre(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_dipole(moment, centre, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_line_current(current, point, field, stat, errmsg)
    real(c_double), intent(in) :: current(3), point(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_line_current(current, point, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_mirror(B0, length, field, stat, errmsg)
    real(c_double), intent(in) :: B0, length
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_mirror(B0, length, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_tokamak(B0, R0, q, field, stat, errmsg)
    real(c_double), intent(in) :: B0, R0, q
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_tokamak(B0, R0, q, field%handle), stat, errmsg)
  end subroutine

  !> B = B0 + matmul(gradient, x).
  subroutine boris_field_create_gradient(B0, gradient, field, stat, errmsg)
    real(c_double), intent(in) :: B0(3), gradient(3, 3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: transposed(9)
    transposed = reshape(transpose(gradient), [9])
    call check(c_boris_field_create_gradient(B0, transposed, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_grid(grid, field, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_grid) :: raw
    if (.not. grid_described(grid, raw, stat, errmsg)) return
    call check(c_boris_field_create_grid(raw, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_map(grid, field, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_grid) :: raw
    if (.not. grid_described(grid, raw, stat, errmsg)) return
    call check(c_boris_field_create_map(raw, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_sum(a, b, field, stat, errmsg)
    type(boris_field), intent(in) :: a, b
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_sum(a%handle, b%handle, field%handle), stat, errmsg)
  end subroutine

  !> All three arrays are (3, n).
  subroutine boris_field_evaluate(field, t, x, E, B, stat, errmsg)
    type(boris_field), intent(in) :: field
    real(c_double), intent(in) :: t, x(:, :)
    real(c_double), intent(out) :: E(:, :), B(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (refused(size(x, 1) == 3 .and. all(shape(E) == shape(x) .and. shape(B) == shape(x)), &
      "x, E and B must be (3, n)", stat, errmsg)) return
    call check(c_boris_field_evaluate(field%handle, t, size(x, 2, c_size_t), x, E, B), stat, errmsg)
  end subroutine

  subroutine boris_field_destroy(field)
    type(boris_field), intent(inout) :: field
    call c_boris_field_destroy(field%handle)
    field%handle = c_null_ptr
  end subroutine
end module boris_m_fields

!> Solvers. The caller destroys each one that it creates.
module boris_m_solvers
  use boris_m_fields
  implicit none

  type :: boris_solver
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: boris_description
    character(:), allocatable :: name, paper_name, source, isa
    real(c_double) :: step_limit
    integer :: order, evaluations, staggering
    logical :: symmetric, on_orbit, keeps_volume, relativistic, guiding_centre
  end type

contains

  !> Counts from 1, and is "" past the last.
  function boris_solver_name(index) result(name)
    integer, intent(in) :: index
    character(:), allocatable :: name
    name = from_c(c_boris_solver_name(int(index, c_size_t) - 1))
  end function

  subroutine boris_solver_create(name, solver, stat, errmsg)
    character(*), intent(in) :: name
    type(boris_solver), intent(out) :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_create(trim(name)//c_null_char, solver%handle), stat, errmsg)
  end subroutine

  subroutine boris_solver_create_scheme(kick, drifts, kicks, solver, stat, errmsg)
    character(*), intent(in) :: kick
    real(c_double), intent(in) :: drifts(:), kicks(:)
    type(boris_solver), intent(out) :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (refused(size(drifts) == size(kicks) + 1, "there is one more drift than there are kicks", &
      stat, errmsg)) return
    call check(c_boris_solver_create_scheme(trim(kick)//c_null_char, size(kicks, kind=c_size_t), &
      drifts, kicks, solver%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_destroy(solver)
    type(boris_solver), intent(inout) :: solver
    call c_boris_solver_destroy(solver%handle)
    solver%handle = c_null_ptr
  end subroutine

  subroutine boris_solver_describe(solver, about, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_description), intent(out) :: about
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_description) :: raw
    raw%struct_size = c_sizeof(raw)
    call check(c_boris_solver_describe(solver%handle, raw), stat, errmsg)
    about%name = from_c(raw%name)
    about%paper_name = from_c(raw%paper_name)
    about%source = from_c(raw%source)
    about%isa = from_c(raw%isa)
    about%step_limit = raw%step_limit
    about%order = raw%order
    about%evaluations = raw%evaluations
    about%staggering = raw%staggering
    about%symmetric = raw%symmetric /= 0
    about%on_orbit = raw%on_orbit /= 0
    about%keeps_volume = raw%keeps_volume /= 0
    about%relativistic = raw%relativistic /= 0
    about%guiding_centre = raw%guiding_centre /= 0
  end subroutine

  subroutine boris_solver_set_field(solver, field, user, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    procedure(c_boris_field_fn) :: field
    type(c_ptr), intent(in), optional :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_field(solver%handle, c_funloc(field), or_null(user)), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_set_batch_field(solver, field, user, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    procedure(c_boris_batch_field_fn) :: field
    type(c_ptr), intent(in), optional :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_batch_field(solver%handle, c_funloc(field), or_null(user)), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_use_field(solver, field, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    type(boris_field), intent(in) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_use_field(solver%handle, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_light_speed(solver, c, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: c
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_light_speed(solver%handle, c), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_magnetic_factor(solver, factor, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_magnetic_factor(solver%handle, factor), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_velocity_scale(solver, scale, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: scale
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_velocity_scale(solver%handle, scale), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_threads(solver, threads, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    integer, intent(in) :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_threads(solver%handle, threads), stat, errmsg)
  end subroutine
end module boris_m_solvers

!> Whole steps and their parts.
module boris_m_steps
  use boris_m_c_steps
  use boris_m_solvers
  implicit none

  !> `steps` may be of either integer kind.
  interface boris_advance
    module procedure advance_int32, advance_int64
  end interface
  interface boris_advance_one
    module procedure advance_one_int32, advance_one_int64
  end interface

contains

  subroutine advance_int32(solver, particles, t, dt, steps, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, dt
    integer(c_int32_t), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    call check(c_boris_advance(solver%handle, raw, t, dt, int(steps, c_int64_t)), stat, errmsg)
  end subroutine

  subroutine advance_one_int32(solver, q_over_m, x, v, t, dt, steps, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    real(c_double), intent(in) :: q_over_m, t, dt
    real(c_double), intent(inout) :: x(3), v(3)
    integer(c_int32_t), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_advance_one(solver%handle, q_over_m, x, v, t, dt, int(steps, c_int64_t)), &
      stat, errmsg)
  end subroutine

  subroutine advance_int64(solver, particles, t, dt, steps, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, dt
    integer(c_int64_t), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    call check(c_boris_advance(solver%handle, raw, t, dt, steps), stat, errmsg)
  end subroutine

  subroutine advance_one_int64(solver, q_over_m, x, v, t, dt, steps, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    real(c_double), intent(in) :: q_over_m, t, dt
    real(c_double), intent(inout) :: x(3), v(3)
    integer(c_int64_t), intent(in) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_advance_one(solver%handle, q_over_m, x, v, t, dt, steps), stat, errmsg)
  end subroutine

  subroutine boris_stagger(solver, particles, t, dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    call check(c_boris_stagger(solver%handle, raw, t, dt), stat, errmsg)
  end subroutine

  subroutine boris_unstagger(solver, particles, t, dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    call check(c_boris_unstagger(solver%handle, raw, t, dt), stat, errmsg)
  end subroutine

  subroutine boris_drift(solver, particles, dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    call check(c_boris_drift(solver%handle, raw, dt), stat, errmsg)
  end subroutine

  logical function ready(particles, others, raw, stat, errmsg)
    type(boris_particles), intent(in) :: particles
    type(boris_array), intent(in) :: others(:)
    type(c_boris_particles), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    ready = described(particles, raw, stat, errmsg)
    if (ready) ready = .not. refused(fit(others, raw%count), "E, B or inverse_gamma", stat, errmsg)
  end function

  subroutine boris_kick(solver, particles, E, B, dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_vectors), intent(in) :: E, B
    real(c_double), intent(in) :: dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. ready(particles, [E%along, B%along], raw, stat, errmsg)) return
    call check(c_boris_kick(solver%handle, raw, input(E%along), input(B%along), &
      dt), stat, errmsg)
  end subroutine

  subroutine boris_half_kick(solver, particles, E, B, dt, half, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_vectors), intent(in) :: E, B
    real(c_double), intent(in) :: dt
    integer, intent(in) :: half
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. ready(particles, [E%along, B%along], raw, stat, errmsg)) return
    call check(c_boris_half_kick(solver%handle, raw, input(E%along), input(B%along), &
      dt, half), stat, errmsg)
  end subroutine

  subroutine boris_kick_drift(solver, particles, E, B, kick_dt, drift_dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_vectors), intent(in) :: E, B
    real(c_double), intent(in) :: kick_dt, drift_dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. ready(particles, [E%along, B%along], raw, stat, errmsg)) return
    call check(c_boris_kick_drift(solver%handle, raw, input(E%along), input(B%along), &
      kick_dt, drift_dt), &
      stat, errmsg)
  end subroutine

  subroutine boris_kick_drift_gamma(solver, particles, E, B, kick_dt, drift_dt, inverse_gamma, &
      stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_vectors), intent(in) :: E, B
    type(boris_array), intent(in) :: inverse_gamma
    real(c_double), intent(in) :: kick_dt, drift_dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. ready(particles, [E%along, B%along, inverse_gamma], raw, stat, errmsg)) return
    call check(c_boris_kick_drift_gamma(solver%handle, raw, input(E%along), input(B%along), &
      kick_dt, drift_dt, inverse_gamma%raw), &
      stat, errmsg)
  end subroutine

  subroutine boris_kick_one(solver, q_over_m, v, E, B, dt, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    real(c_double), intent(in) :: q_over_m, E(3), B(3), dt
    real(c_double), intent(inout) :: v(3)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_kick_one(solver%handle, q_over_m, v, E, B, dt), stat, errmsg)
  end subroutine
end module boris_m_steps

!> What to watch while tracing, and what was found. Indices of every kind count from 1.
module boris_m_plans
  use boris_m_c_tracing
  use boris_m_solvers
  implicit none

  type :: boris_surface
    integer :: shape = BORIS_FUNCTION, direction = BORIS_EITHER_WAY
    logical :: record = .false.
    real(c_double) :: point(3) = 0, vector(3) = 0, radius = 0
    procedure(c_boris_surface_fn), pointer, nopass :: function => null()
    type(c_ptr) :: user = c_null_ptr
  end type

  type :: boris_plan
    type(boris_surface), allocatable :: surfaces(:)
    integer(c_int64_t) :: record_every = 0
    logical :: keep_records = .true. !< If false, only the observer gets them.
    integer(c_size_t) :: max_crossings = 0
    procedure(c_boris_observer_fn), pointer, nopass :: observer => null()
    procedure(c_boris_crossing_fn), pointer, nopass :: on_crossing => null()
    procedure(c_boris_progress_fn), pointer, nopass :: progress => null()
    type(c_ptr) :: user = c_null_ptr
  end type

  type :: boris_results
    real(c_double), allocatable :: end_time(:)
    integer(c_int32_t), allocatable :: end_surface(:) !< 0 for none.
    real(c_double), allocatable :: t(:), x(:, :, :), v(:, :, :) !< (3, particle, row)
    type(c_boris_crossing), allocatable :: crossings(:, :) !< (crossing, particle)
    integer(c_size_t), allocatable :: crossing_count(:)
  end type

  !> The C form of a plan, for one call.
  type :: tracer
    type(boris_plan) :: plan
    type(c_boris_surface), allocatable :: surfaces(:)
    type(c_boris_plan) :: raw
  end type

contains

  subroutine boris_count_steps(t, t_end, dt, steps, stat, errmsg)
    real(c_double), intent(in) :: t, t_end, dt
    integer(c_int64_t), intent(out) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_count_steps(t, t_end, dt, steps), stat, errmsg)
  end subroutine

  elemental type(c_boris_crossing) function from_one(c)
    type(c_boris_crossing), intent(in) :: c
    from_one = c_boris_crossing(c%particle + 1, c%surface + 1, c%direction, c%t, c%x, c%v)
  end function

  integer(c_int) function observe(user, row, t, n, index, x, v) bind(c, name="")
    type(c_ptr), value :: user
    integer(c_size_t), value :: row, n
    real(c_double), value :: t
    integer(c_size_t), intent(in) :: index(n)
    real(c_double), intent(in) :: x(n, 3), v(n, 3)
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    observe = self%plan%observer(self%plan%user, row + 1, t, n, index + 1, x, v)
  end function

  integer(c_int) function cross(user, crossing) bind(c, name="")
    type(c_ptr), value :: user
    type(c_boris_crossing), intent(in) :: crossing
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    cross = self%plan%on_crossing(self%plan%user, from_one(crossing))
  end function

  integer(c_int) function progress(user, fraction) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: fraction
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    progress = self%plan%progress(self%plan%user, fraction)
  end function

  subroutine take_plan(self, plan)
    type(tracer), target, intent(out) :: self
    type(boris_plan), intent(in), optional :: plan
    integer :: i
    if (present(plan)) self%plan = plan
    self%raw%struct_size = c_sizeof(self%raw)
    self%raw%record_every = self%plan%record_every
    self%raw%user = c_loc(self)
    if (associated(self%plan%observer)) self%raw%observer = c_funloc(observe)
    if (associated(self%plan%on_crossing)) self%raw%on_crossing = c_funloc(cross)
    if (associated(self%plan%progress)) self%raw%progress = c_funloc(progress)
    if (.not. allocated(self%plan%surfaces)) return
    self%raw%surface_count = size(self%plan%surfaces)
    allocate (self%surfaces(self%raw%surface_count))
    do i = 1, size(self%surfaces)
      associate (s => self%plan%surfaces(lbound(self%plan%surfaces, 1) + i - 1))
        self%surfaces(i) = c_boris_surface(c_sizeof(self%surfaces(i)), s%shape, s%direction, &
          merge(1, 0, s%record), s%point, s%vector, s%radius, c_null_funptr, s%user)
        if (associated(s%function)) self%surfaces(i)%function = c_funloc(s%function)
      end associate
    end do
    if (size(self%surfaces) > 0) self%raw%surfaces = c_loc(self%surfaces)
  end subroutine

  !> Allocates the results, or reports why not and returns false.
  logical function made_room(self, r, n, t, t_end, dt, stat, errmsg)
    type(tracer), intent(inout) :: self
    type(boris_results), target, intent(out) :: r
    integer(c_size_t), intent(in) :: n
    real(c_double), intent(in) :: t, t_end, dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: steps, rows
    integer :: code
    code = c_boris_count_steps(t, t_end, dt, steps)
    call check(code, stat, errmsg)
    made_room = code == BORIS_OK
    if (.not. made_room) return
    rows = 0
    if (self%plan%record_every > 0 .and. self%plan%keep_records) &
      rows = merge(2 + (steps - 1)/self%plan%record_every, 1_c_int64_t, steps > 0)
    allocate (r%end_time(n), r%end_surface(n), r%t(rows), r%x(3, n, rows), r%v(3, n, rows), &
      r%crossings(self%plan%max_crossings, n), r%crossing_count(n), stat=code)
    made_room = code == 0
    if (.not. made_room) call report(BORIS_ERROR_MEMORY, "no memory for the results", stat, errmsg)
    if (.not. made_room) return

    r%end_time = t
    r%end_surface = -1
    r%crossing_count = 0
    self%raw%record_rows = rows
    if (rows > 0) self%raw%record_t = c_loc(r%t)
    if (n == 0) return
    self%raw%end_time = c_loc(r%end_time)
    self%raw%end_surface = c_loc(r%end_surface)
    if (rows > 0) self%raw%record_x = c_loc(r%x)
    if (rows > 0) self%raw%record_v = c_loc(r%v)
    if (self%plan%max_crossings < 1) return
    self%raw%max_crossings = self%plan%max_crossings
    self%raw%crossings = c_loc(r%crossings)
    self%raw%crossing_count = c_loc(r%crossing_count)
  end function

  subroutine count_from_one(r)
    type(boris_results), intent(inout) :: r
    r%end_surface = r%end_surface + 1
    r%crossings = from_one(r%crossings)
  end subroutine
end module boris_m_plans

!> Tracing, diagnostics and guiding centres.
module boris_m_tracing
  use boris_m_plans
  implicit none

  type :: boris_centres
    type(c_boris_centre), pointer, contiguous :: data(:) => null()
    integer(c_int32_t), pointer, contiguous :: status(:) => null()
    integer(c_int64_t), pointer, contiguous :: steps_done(:) => null()
  end type

contains

  subroutine boris_trace(solver, particles, t, t_end, dt, plan, results, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, t_end, dt
    type(boris_plan), intent(in), optional :: plan
    type(boris_results), target, intent(out), optional :: results
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    type(tracer), target :: run
    if (.not. described(particles, raw, stat, errmsg)) return
    call take_plan(run, plan)
    if (present(results)) then
      if (.not. made_room(run, results, raw%count, t, t_end, dt, stat, errmsg)) return
    end if
    call check(c_boris_trace(solver%handle, raw, t, t_end, dt, run%raw), stat, errmsg)
    if (present(results)) call count_from_one(results)
  end subroutine

  !> Computes those that are present. `gyrocentre` is (3, n).
  subroutine boris_diagnose(solver, particles, t, kinetic_energy, gyrofrequency, gyroradius, &
      gyrocentre, magnetic_moment, pitch_angle, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t
    real(c_double), intent(out), optional, target, contiguous :: kinetic_energy(:), &
      gyrofrequency(:), gyroradius(:), gyrocentre(:, :), magnetic_moment(:), pitch_angle(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    type(c_boris_diagnostics) :: out
    logical :: agree
    if (.not. described(particles, raw, stat, errmsg)) return
    agree = .true.
    out%struct_size = c_sizeof(out)
    if (present(kinetic_energy)) call point_at(kinetic_energy, out%kinetic_energy)
    if (present(gyrofrequency)) call point_at(gyrofrequency, out%gyrofrequency)
    if (present(gyroradius)) call point_at(gyroradius, out%gyroradius)
    if (present(gyrocentre)) then
      agree = agree .and. all(shape(gyrocentre, c_size_t) == [3_c_size_t, raw%count])
      if (agree .and. raw%count > 0) out%gyrocentre = c_loc(gyrocentre)
    end if
    if (present(magnetic_moment)) call point_at(magnetic_moment, out%magnetic_moment)
    if (present(pitch_angle)) call point_at(pitch_angle, out%pitch_angle)
    if (refused(agree, "a diagnostic's array", stat, errmsg)) return
    call check(c_boris_diagnose(solver%handle, raw, t, out), stat, errmsg)

  contains

    subroutine point_at(array, address)
      real(c_double), intent(inout), target, contiguous :: array(:)
      type(c_ptr), intent(inout) :: address
      agree = agree .and. size(array, kind=c_size_t) == raw%count
      if (agree .and. raw%count > 0) address = c_loc(array)
    end subroutine
  end subroutine

  subroutine boris_advise_step(solver, particles, t, dt, max_theta, max_K, advice, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, dt, max_theta, max_K
    type(c_boris_advice), intent(out) :: advice
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    advice%struct_size = c_sizeof(advice)
    call check(c_boris_advise_step(solver%handle, raw, t, dt, max_theta, max_K, advice), &
      stat, errmsg)
  end subroutine

  logical function centres_described(centres, raw, stat, errmsg)
    type(boris_centres), intent(in) :: centres
    type(c_boris_centres), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree
    raw%struct_size = c_sizeof(raw)
    agree = associated(centres%data)
    if (agree) raw%count = size(centres%data, kind=c_size_t)
    if (raw%count > 0) raw%data = c_loc(centres%data)
    call describe_outcomes(centres%status, centres%steps_done, raw%count, raw%status, &
      raw%steps_done, agree)
    centres_described = .not. refused(agree, "the centres' arrays", stat, errmsg)
  end function

  subroutine boris_centres_from_particles(solver, centres, particles, t, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_centres), intent(in) :: centres
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_centres) :: list
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    if (.not. centres_described(centres, list, stat, errmsg)) return
    call check(c_boris_centres_from_particles(solver%handle, list, raw, t), stat, errmsg)
  end subroutine

  !> x is (3, n).
  subroutine boris_centres_from_pitch(solver, centres, q_over_m, x, energy, pitch, t, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_centres), intent(in) :: centres
    real(c_double), intent(in) :: q_over_m, x(:, :), energy(:), pitch(:), t
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_centres) :: list
    if (.not. centres_described(centres, list, stat, errmsg)) return
    if (refused(size(x, 1) == 3 .and. all(list%count == [size(x, 2, c_size_t), &
      size(energy, 1, c_size_t), size(pitch, 1, c_size_t)]), "x, energy or pitch", stat, errmsg)) &
      return
    call check(c_boris_centres_from_pitch(solver%handle, list, q_over_m, x, energy, pitch, t), &
      stat, errmsg)
  end subroutine

  subroutine boris_centres_to_particles(solver, centres, particles, phase, t, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_centres), intent(in) :: centres
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: phase(:), t
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_centres) :: list
    type(c_boris_particles) :: raw
    if (.not. described(particles, raw, stat, errmsg)) return
    if (.not. centres_described(centres, list, stat, errmsg)) return
    if (refused(size(phase, 1, c_size_t) == list%count, "phase", stat, errmsg)) return
    call check(c_boris_centres_to_particles(solver%handle, list, raw, phase, t), stat, errmsg)
  end subroutine

  subroutine boris_centres_trace(solver, centres, t, t_end, dt, plan, results, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_centres), intent(in) :: centres
    real(c_double), intent(in) :: t, t_end, dt
    type(boris_plan), intent(in), optional :: plan
    type(boris_results), target, intent(out), optional :: results
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_centres) :: raw
    type(tracer), target :: run
    if (.not. centres_described(centres, raw, stat, errmsg)) return
    call take_plan(run, plan)
    if (present(results)) then
      if (.not. made_room(run, results, raw%count, t, t_end, dt, stat, errmsg)) return
    end if
    call check(c_boris_centres_trace(solver%handle, raw, t, t_end, dt, run%raw), stat, errmsg)
    if (present(results)) call count_from_one(results)
  end subroutine
end module boris_m_tracing

!> The module that programs use.
module boris
  use boris_m_constants
  use boris_m_c_structs, only: boris_advice => c_boris_advice, boris_centre => c_boris_centre, &
    boris_crossing => c_boris_crossing
  use boris_m_c_callbacks, only: boris_field_fn => c_boris_field_fn, &
    boris_batch_field_fn => c_boris_batch_field_fn, boris_surface_fn => c_boris_surface_fn, &
    boris_observer_fn => c_boris_observer_fn, boris_crossing_fn => c_boris_crossing_fn, &
    boris_progress_fn => c_boris_progress_fn
  use boris_m_errors, only: boris_version, boris_last_callback_result, boris_status_text
  use boris_m_views, only: boris_array, boris_particles, boris_view, boris_columns, boris_rows, &
    boris_shared
  use boris_m_views, only: boris_vectors, boris_input, boris_separate
  use boris_m_grids, only: boris_staggered, boris_grid_values, boris_grid, boris_values
  use boris_m_fields, only: boris_field, boris_field_create_callback, &
    boris_field_create_batch_callback, boris_field_create_uniform, boris_field_create_dipole, &
    boris_field_create_line_current, boris_field_create_mirror, boris_field_create_tokamak, &
    boris_field_create_gradient, boris_field_create_grid, boris_field_create_map, &
    boris_field_create_sum, boris_field_evaluate, boris_field_destroy
  use boris_m_solvers, only: boris_solver, boris_description, boris_solver_name, &
    boris_solver_create, boris_solver_create_scheme, boris_solver_destroy, &
    boris_solver_describe, boris_solver_set_field, boris_solver_set_batch_field, &
    boris_solver_use_field, boris_solver_set_light_speed, boris_solver_set_magnetic_factor, &
    boris_solver_set_velocity_scale, boris_solver_set_threads
  use boris_m_steps, only: boris_advance, boris_advance_one, boris_stagger, boris_unstagger, &
    boris_drift, boris_kick, boris_half_kick, boris_kick_drift, boris_kick_drift_gamma, &
    boris_kick_one
  use boris_m_plans, only: boris_surface, boris_plan, boris_results, boris_count_steps
  use boris_m_tracing, only: boris_centres, boris_trace, boris_diagnose, boris_advise_step, &
    boris_centres_from_particles, boris_centres_from_pitch, boris_centres_to_particles, &
    boris_centres_trace
  implicit none
end module boris
