! Made from include/boris.h by ./dev generate.
! SPDX-License-Identifier: MIT
!
! The C interface of libboris in Fortran 2003: write `use boris_raw`, and read boris.h.
! Each function, struct and callback type has its C name after `c_`.

module boris_raw_constants
  use, intrinsic :: iso_c_binding, only: c_int, c_int64_t
  implicit none
  private :: c_int, c_int64_t

  integer(c_int), parameter :: BORIS_VERSION_MAJOR = 1
  integer(c_int), parameter :: BORIS_VERSION_MINOR = 1
  integer(c_int), parameter :: BORIS_VERSION_PATCH = 0
  integer(c_int), parameter :: BORIS_VERSION_NUMBER = 10100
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
  integer(c_int), parameter :: BORIS_STOP_TOLERANCE = 11
  integer(c_int), parameter :: BORIS_STOP_COLLAPSE = 12
  integer(c_int), parameter :: BORIS_STOP_MAX_STEPS = 13
  integer(c_int), parameter :: BORIS_F64 = 0
  integer(c_int), parameter :: BORIS_F32 = 1
  integer(c_int), parameter :: BORIS_I32 = 2
  integer(c_int), parameter :: BORIS_I16 = 3
  integer(c_int), parameter :: BORIS_I64 = 4
  integer(c_int), parameter :: BORIS_CARTESIAN = 0
  integer(c_int), parameter :: BORIS_AXISYMMETRIC = 1
  integer(c_int), parameter :: BORIS_CYLINDRICAL = 2
  integer(c_int), parameter :: BORIS_SYNCHRONOUS = 0
  integer(c_int), parameter :: BORIS_STAGGERED_POSITION = 1
  integer(c_int), parameter :: BORIS_STAGGERED_VELOCITY = 2
  integer(c_int), parameter :: BORIS_FIRST_HALF = 1
  integer(c_int), parameter :: BORIS_SECOND_HALF = 2
  integer(c_int), parameter :: BORIS_MOMENTUM_CONSERVING = 0
  integer(c_int), parameter :: BORIS_ENERGY_CONSERVING = 1
  integer(c_int), parameter :: BORIS_LEAPFROG = 0
  integer(c_int), parameter :: BORIS_HALF_DRIFTS = 1
  integer(c_int), parameter :: BORIS_BOX = 1
  integer(c_int), parameter :: BORIS_SPHERE = 2
  integer(c_int), parameter :: BORIS_PLANE = 3
  integer(c_int), parameter :: BORIS_FUNCTION = 4
  integer(c_int), parameter :: BORIS_CYLINDER = 5
  integer(c_int), parameter :: BORIS_POLYGON = 6
  integer(c_int), parameter :: BORIS_EITHER_WAY = 0
  integer(c_int), parameter :: BORIS_OUTWARDS = 1
  integer(c_int), parameter :: BORIS_INWARDS = -1
end module boris_raw_constants

module boris_raw
  use, intrinsic :: iso_c_binding
  use boris_raw_constants
  implicit none

  ! Each struct starts zeroed, with its struct_size set. No type may ask for its own
  ! size, so that is measured on a private twin.

  type, bind(c) :: c_boris_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_intptr_t) :: stride = 0
    integer(c_int32_t) :: type = 0
  end type

  type, bind(c) :: c_boris_const_array
    type(c_ptr) :: data = c_null_ptr
    integer(c_intptr_t) :: stride = 0
    integer(c_int32_t) :: type = 0
  end type

  type, bind(c), private :: t_boris_particles
    integer(c_size_t) :: struct_size = 0
    integer(c_size_t) :: count = 0
    real(c_double) :: q_over_m = 0
    type(c_boris_array) :: x(3) = c_boris_array()
    type(c_boris_array) :: v(3) = c_boris_array()
    type(c_boris_const_array) :: charge = c_boris_const_array()
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type
  type, bind(c) :: c_boris_particles
    integer(c_size_t) :: struct_size = size(transfer(t_boris_particles(), [0_c_int8_t]))
    integer(c_size_t) :: count = 0
    real(c_double) :: q_over_m = 0
    type(c_boris_array) :: x(3) = c_boris_array()
    type(c_boris_array) :: v(3) = c_boris_array()
    type(c_boris_const_array) :: charge = c_boris_const_array()
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type

  type, bind(c) :: c_boris_grid_values
    type(c_ptr) :: data = c_null_ptr
    integer(c_size_t) :: count(3) = 0
    integer(c_intptr_t) :: stride(3) = 0
    real(c_double) :: stagger(3) = 0
    integer(c_int32_t) :: type = 0
  end type

  type, bind(c), private :: t_boris_grid
    integer(c_size_t) :: struct_size = 0
    integer(c_int32_t) :: geometry = 0
    integer(c_int32_t) :: order = 0
    integer(c_size_t) :: cells(3) = 0
    integer(c_size_t) :: guards(3) = 0
    real(c_double) :: origin(3) = 0
    real(c_double) :: spacing(3) = 0
    integer(c_int32_t) :: periodic(3) = 0
    type(c_boris_grid_values) :: E(3) = c_boris_grid_values()
    type(c_boris_grid_values) :: B(3) = c_boris_grid_values()
  end type
  type, bind(c) :: c_boris_grid
    integer(c_size_t) :: struct_size = size(transfer(t_boris_grid(), [0_c_int8_t]))
    integer(c_int32_t) :: geometry = 0
    integer(c_int32_t) :: order = 0
    integer(c_size_t) :: cells(3) = 0
    integer(c_size_t) :: guards(3) = 0
    real(c_double) :: origin(3) = 0
    real(c_double) :: spacing(3) = 0
    integer(c_int32_t) :: periodic(3) = 0
    type(c_boris_grid_values) :: E(3) = c_boris_grid_values()
    type(c_boris_grid_values) :: B(3) = c_boris_grid_values()
  end type

  type, bind(c) :: c_boris_axis
    integer(c_size_t) :: count = 0
    type(c_ptr) :: nodes = c_null_ptr
  end type

  type, bind(c), private :: t_boris_mesh
    integer(c_size_t) :: struct_size = 0
    integer(c_int32_t) :: geometry = 0
    integer(c_int32_t) :: order = 0
    integer(c_int32_t) :: periods = 0
    type(c_boris_axis) :: axes(3) = c_boris_axis()
    type(c_boris_grid_values) :: E(3) = c_boris_grid_values()
    type(c_boris_grid_values) :: B(3) = c_boris_grid_values()
  end type
  type, bind(c) :: c_boris_mesh
    integer(c_size_t) :: struct_size = size(transfer(t_boris_mesh(), [0_c_int8_t]))
    integer(c_int32_t) :: geometry = 0
    integer(c_int32_t) :: order = 0
    integer(c_int32_t) :: periods = 0
    type(c_boris_axis) :: axes(3) = c_boris_axis()
    type(c_boris_grid_values) :: E(3) = c_boris_grid_values()
    type(c_boris_grid_values) :: B(3) = c_boris_grid_values()
  end type

  type, bind(c), private :: t_boris_description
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
  end type
  type, bind(c) :: c_boris_description
    integer(c_size_t) :: struct_size = size(transfer(t_boris_description(), [0_c_int8_t]))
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
  end type

  type, bind(c) :: c_boris_grid_output
    type(c_ptr) :: data = c_null_ptr
    integer(c_size_t) :: count(3) = 0
    integer(c_intptr_t) :: stride(3) = 0
    real(c_double) :: stagger(3) = 0
    integer(c_int32_t) :: type = 0
  end type

  type, bind(c), private :: t_boris_pic
    integer(c_size_t) :: struct_size = 0
    type(c_ptr) :: grid = c_null_ptr
    type(c_boris_grid_output) :: current(3) = c_boris_grid_output()
    type(c_boris_const_array) :: weight = c_boris_const_array()
    type(c_ptr) :: weight_scale = c_null_ptr
    integer(c_int32_t) :: weight_by_charge = 0
    integer(c_int32_t) :: gather = 0
    integer(c_int32_t) :: ordering = 0
    type(c_boris_array) :: cell(3) = c_boris_array()
    type(c_boris_array) :: inverse_gamma = c_boris_array()
    type(c_boris_array) :: mid_position(3) = c_boris_array()
    type(c_boris_array) :: mid_energy = c_boris_array()
  end type
  type, bind(c) :: c_boris_pic
    integer(c_size_t) :: struct_size = size(transfer(t_boris_pic(), [0_c_int8_t]))
    type(c_ptr) :: grid = c_null_ptr
    type(c_boris_grid_output) :: current(3) = c_boris_grid_output()
    type(c_boris_const_array) :: weight = c_boris_const_array()
    type(c_ptr) :: weight_scale = c_null_ptr
    integer(c_int32_t) :: weight_by_charge = 0
    integer(c_int32_t) :: gather = 0
    integer(c_int32_t) :: ordering = 0
    type(c_boris_array) :: cell(3) = c_boris_array()
    type(c_boris_array) :: inverse_gamma = c_boris_array()
    type(c_boris_array) :: mid_position(3) = c_boris_array()
    type(c_boris_array) :: mid_energy = c_boris_array()
  end type

  type, bind(c), private :: t_boris_surface
    integer(c_size_t) :: struct_size = 0
    integer(c_int32_t) :: shape = 0
    integer(c_int32_t) :: direction = 0
    integer(c_int32_t) :: record = 0
    real(c_double) :: point(3) = 0
    real(c_double) :: vector(3) = 0
    real(c_double) :: radius = 0
    type(c_funptr) :: function = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    type(c_ptr) :: vertices = c_null_ptr
    integer(c_size_t) :: vertex_count = 0
    integer(c_int64_t) :: is_static = 0
  end type
  type, bind(c) :: c_boris_surface
    integer(c_size_t) :: struct_size = size(transfer(t_boris_surface(), [0_c_int8_t]))
    integer(c_int32_t) :: shape = 0
    integer(c_int32_t) :: direction = 0
    integer(c_int32_t) :: record = 0
    real(c_double) :: point(3) = 0
    real(c_double) :: vector(3) = 0
    real(c_double) :: radius = 0
    type(c_funptr) :: function = c_null_funptr
    type(c_ptr) :: user = c_null_ptr
    type(c_ptr) :: vertices = c_null_ptr
    integer(c_size_t) :: vertex_count = 0
    integer(c_int64_t) :: is_static = 0
  end type

  type, bind(c) :: c_boris_crossing
    integer(c_size_t) :: particle = 0
    integer(c_int32_t) :: surface = 0
    integer(c_int32_t) :: direction = 0
    real(c_double) :: t = 0
    real(c_double) :: x(3) = 0
    real(c_double) :: v(3) = 0
  end type

  type, bind(c), private :: t_boris_plan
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
    real(c_double) :: tolerance = 0
    integer(c_int64_t) :: max_steps = 0
    type(c_ptr) :: start_times = c_null_ptr
    type(c_ptr) :: record_times = c_null_ptr
    type(c_ptr) :: evaluations = c_null_ptr
    type(c_ptr) :: top_speed = c_null_ptr
    type(c_ptr) :: record_is_centre = c_null_ptr
  end type
  type, bind(c) :: c_boris_plan
    integer(c_size_t) :: struct_size = size(transfer(t_boris_plan(), [0_c_int8_t]))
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
    real(c_double) :: tolerance = 0
    integer(c_int64_t) :: max_steps = 0
    type(c_ptr) :: start_times = c_null_ptr
    type(c_ptr) :: record_times = c_null_ptr
    type(c_ptr) :: evaluations = c_null_ptr
    type(c_ptr) :: top_speed = c_null_ptr
    type(c_ptr) :: record_is_centre = c_null_ptr
  end type

  type, bind(c), private :: t_boris_diagnostics
    integer(c_size_t) :: struct_size = 0
    type(c_ptr) :: kinetic_energy = c_null_ptr
    type(c_ptr) :: gyrofrequency = c_null_ptr
    type(c_ptr) :: gyroradius = c_null_ptr
    type(c_ptr) :: gyrocentre = c_null_ptr
    type(c_ptr) :: magnetic_moment = c_null_ptr
    type(c_ptr) :: pitch_angle = c_null_ptr
  end type
  type, bind(c) :: c_boris_diagnostics
    integer(c_size_t) :: struct_size = size(transfer(t_boris_diagnostics(), [0_c_int8_t]))
    type(c_ptr) :: kinetic_energy = c_null_ptr
    type(c_ptr) :: gyrofrequency = c_null_ptr
    type(c_ptr) :: gyroradius = c_null_ptr
    type(c_ptr) :: gyrocentre = c_null_ptr
    type(c_ptr) :: magnetic_moment = c_null_ptr
    type(c_ptr) :: pitch_angle = c_null_ptr
  end type

  type, bind(c), private :: t_boris_advice
    integer(c_size_t) :: struct_size = 0
    real(c_double) :: theta = 0
    real(c_double) :: K = 0
    real(c_double) :: dt = 0
  end type
  type, bind(c) :: c_boris_advice
    integer(c_size_t) :: struct_size = size(transfer(t_boris_advice(), [0_c_int8_t]))
    real(c_double) :: theta = 0
    real(c_double) :: K = 0
    real(c_double) :: dt = 0
  end type

  type, bind(c) :: c_boris_centre
    real(c_double) :: x(3) = 0
    real(c_double) :: v_parallel = 0
    real(c_double) :: v_perp = 0
    real(c_double) :: mu = 0
    real(c_double) :: q_over_m = 0
    integer(c_int64_t) :: internal(13) = 0
  end type

  type, bind(c), private :: t_boris_centres
    integer(c_size_t) :: struct_size = 0
    integer(c_size_t) :: count = 0
    type(c_ptr) :: data = c_null_ptr
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type
  type, bind(c) :: c_boris_centres
    integer(c_size_t) :: struct_size = size(transfer(t_boris_centres(), [0_c_int8_t]))
    integer(c_size_t) :: count = 0
    type(c_ptr) :: data = c_null_ptr
    type(c_ptr) :: status = c_null_ptr
    type(c_ptr) :: steps_done = c_null_ptr
  end type

  abstract interface
    function c_boris_field_fn(user, t, x, E, B) bind(c)
      import
      integer(c_int) :: c_boris_field_fn
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), intent(in) :: x(3)
      real(c_double), intent(inout) :: E(3), B(3)
    end function
    function c_boris_batch_field_fn(user, t, n, x, E, B) bind(c)
      import
      integer(c_int) :: c_boris_batch_field_fn
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3)
      real(c_double), intent(inout) :: E(n, 3), B(n, 3)
    end function
    function c_boris_timed_field_fn(user, n, t, x, E, B) bind(c)
      import
      integer(c_int) :: c_boris_timed_field_fn
      type(c_ptr), value :: user
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: t(*), x(*)
      real(c_double), intent(inout) :: E(*), B(*)
    end function
    function c_boris_progress_fn(user, fraction) bind(c)
      import
      integer(c_int) :: c_boris_progress_fn
      type(c_ptr), value :: user
      real(c_double), value :: fraction
    end function
    function c_boris_surface_fn(user, t, n, x, v, g) bind(c)
      import
      integer(c_int) :: c_boris_surface_fn
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
      real(c_double), intent(out) :: g(n)
    end function
    function c_boris_observer_fn(user, row, t, n, index, x, v) bind(c)
      import
      integer(c_int) :: c_boris_observer_fn
      type(c_ptr), value :: user
      integer(c_size_t), value :: row, n
      real(c_double), value :: t
      integer(c_size_t), intent(in) :: index(n)
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
    end function
    function c_boris_crossing_fn(user, crossing) bind(c)
      import
      integer(c_int) :: c_boris_crossing_fn
      type(c_ptr), value :: user
      type(c_boris_crossing), intent(in) :: crossing
    end function
  end interface

  ! Without `target`, an optimiser may assume that a call does not keep the addresses in
  ! an argument, nor write through them.
  interface
    function c_boris_version() bind(c, name="boris_version")
      import
      integer(c_int) :: c_boris_version
    end function
    function c_boris_last_error() bind(c, name="boris_last_error")
      import
      type(c_ptr) :: c_boris_last_error
    end function
    function c_boris_last_callback_result() bind(c, name="boris_last_callback_result")
      import
      integer(c_int) :: c_boris_last_callback_result
    end function
    pure function c_boris_status_text(status) bind(c, name="boris_status_text")
      import
      type(c_ptr) :: c_boris_status_text
      integer(c_int32_t), value, intent(in) :: status
    end function
    function c_boris_field_create_callback(callback, user, field) bind(c, &
        name="boris_field_create_callback")
      import
      integer(c_int) :: c_boris_field_create_callback
      type(c_funptr), value, target :: callback
      type(c_ptr), value, target :: user
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_batch_callback(callback, user, field) bind(c, &
        name="boris_field_create_batch_callback")
      import
      integer(c_int) :: c_boris_field_create_batch_callback
      type(c_funptr), value, target :: callback
      type(c_ptr), value, target :: user
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_timed_callback(callback, user, field) bind(c, &
        name="boris_field_create_timed_callback")
      import
      integer(c_int) :: c_boris_field_create_timed_callback
      type(c_funptr), value, target :: callback
      type(c_ptr), value, target :: user
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_uniform(E, B, field) bind(c, name="boris_field_create_uniform")
      import
      integer(c_int) :: c_boris_field_create_uniform
      real(c_double), intent(in) :: E(3), B(3)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_gradient(B0, gradient, field) bind(c, &
        name="boris_field_create_gradient")
      import
      integer(c_int) :: c_boris_field_create_gradient
      real(c_double), intent(in) :: B0(3), gradient(9)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_dipole(moment, centre, field) bind(c, &
        name="boris_field_create_dipole")
      import
      integer(c_int) :: c_boris_field_create_dipole
      real(c_double), intent(in) :: moment(3), centre(3)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_line_current(current, point, field) bind(c, &
        name="boris_field_create_line_current")
      import
      integer(c_int) :: c_boris_field_create_line_current
      real(c_double), intent(in) :: current(3), point(3)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_mirror(B0, length, field) bind(c, &
        name="boris_field_create_mirror")
      import
      integer(c_int) :: c_boris_field_create_mirror
      real(c_double), value :: B0, length
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_tokamak(B0, R0, q, field) bind(c, &
        name="boris_field_create_tokamak")
      import
      integer(c_int) :: c_boris_field_create_tokamak
      real(c_double), value :: B0, R0, q
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_grid(grid, field) bind(c, name="boris_field_create_grid")
      import
      integer(c_int) :: c_boris_field_create_grid
      type(c_boris_grid), intent(in), target :: grid
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_map(grid, field) bind(c, name="boris_field_create_map")
      import
      integer(c_int) :: c_boris_field_create_map
      type(c_boris_grid), intent(in), target :: grid
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_mesh(mesh, field) bind(c, name="boris_field_create_mesh")
      import
      integer(c_int) :: c_boris_field_create_mesh
      type(c_boris_mesh), intent(in), target :: mesh
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_sampled(source, t, mesh, field) bind(c, &
        name="boris_field_create_sampled")
      import
      integer(c_int) :: c_boris_field_create_sampled
      type(c_ptr), value, target :: source
      real(c_double), value :: t
      type(c_boris_mesh), intent(in), target :: mesh
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_on_axis(count, z, Ez, Bz, radial_order, frequency, phase, c, &
        field) bind(c, name="boris_field_create_on_axis")
      import
      integer(c_int) :: c_boris_field_create_on_axis
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: z(*), Ez(*), Bz(*)
      integer(c_int32_t), value :: radial_order
      real(c_double), value :: frequency, phase, c
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_flux(R_count, R, z_count, z, psi, F_count, psi_nodes, F, field) &
        bind(c, name="boris_field_create_flux")
      import
      integer(c_int) :: c_boris_field_create_flux
      integer(c_size_t), value :: R_count, z_count, F_count
      real(c_double), intent(in) :: R(*), z(*), psi(*), psi_nodes(*), F(*)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_coils(count, point_counts, points, currents, field) bind(c, &
        name="boris_field_create_coils")
      import
      integer(c_int) :: c_boris_field_create_coils
      integer(c_size_t), value :: count
      integer(c_size_t), intent(in) :: point_counts(*)
      real(c_double), intent(in) :: points(*), currents(*)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_loop(radius, current, field) bind(c, &
        name="boris_field_create_loop")
      import
      integer(c_int) :: c_boris_field_create_loop
      real(c_double), value :: radius, current
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_harmonics(degree, g, h, radius, field) bind(c, &
        name="boris_field_create_harmonics")
      import
      integer(c_int) :: c_boris_field_create_harmonics
      integer(c_size_t), value :: degree
      real(c_double), intent(in) :: g(*), h(*)
      real(c_double), value :: radius
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_sum(a, b, field) bind(c, name="boris_field_create_sum")
      import
      integer(c_int) :: c_boris_field_create_sum
      type(c_ptr), value, target :: a, b
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_static(source, t, field) bind(c, name="boris_field_create_static")
      import
      integer(c_int) :: c_boris_field_create_static
      type(c_ptr), value, target :: source
      real(c_double), value :: t
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_scaled(source, factor, field) bind(c, &
        name="boris_field_create_scaled")
      import
      integer(c_int) :: c_boris_field_create_scaled
      type(c_ptr), value, target :: source
      real(c_double), value :: factor
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_moved(source, shift, rotation, field) bind(c, &
        name="boris_field_create_moved")
      import
      integer(c_int) :: c_boris_field_create_moved
      type(c_ptr), value, target :: source
      real(c_double), intent(in) :: shift(3), rotation(9)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_oscillating(source, frequency, phase, quadrature, field) bind(c, &
        name="boris_field_create_oscillating")
      import
      integer(c_int) :: c_boris_field_create_oscillating
      type(c_ptr), value, target :: source, quadrature
      real(c_double), value :: frequency, phase
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_zero_outside(source, low, high, field) bind(c, &
        name="boris_field_create_zero_outside")
      import
      integer(c_int) :: c_boris_field_create_zero_outside
      type(c_ptr), value, target :: source
      real(c_double), intent(in) :: low(3), high(3)
      type(c_ptr), intent(out), target :: field
    end function
    function c_boris_field_create_snapshots(count, times, fields, order, field) bind(c, &
        name="boris_field_create_snapshots")
      import
      integer(c_int) :: c_boris_field_create_snapshots
      integer(c_size_t), value :: count
      real(c_double), intent(in) :: times(*)
      type(c_ptr), intent(in), target :: fields(*)
      integer(c_int32_t), value :: order
      type(c_ptr), intent(out), target :: field
    end function
    subroutine c_boris_field_destroy(field) bind(c, name="boris_field_destroy")
      import
      type(c_ptr), value, target :: field
    end subroutine
    function c_boris_field_evaluate(field, t, n, x, E, B) bind(c, name="boris_field_evaluate")
      import
      integer(c_int) :: c_boris_field_evaluate
      type(c_ptr), value, target :: field
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: E(*), B(*)
    end function
    pure function c_boris_solver_name(index) bind(c, name="boris_solver_name")
      import
      type(c_ptr) :: c_boris_solver_name
      integer(c_size_t), value, intent(in) :: index
    end function
    function c_boris_solver_create(name, solver) bind(c, name="boris_solver_create")
      import
      integer(c_int) :: c_boris_solver_create
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out), target :: solver
    end function
    function c_boris_solver_create_scheme(kick, stages, drifts, kicks, solver) bind(c, &
        name="boris_solver_create_scheme")
      import
      integer(c_int) :: c_boris_solver_create_scheme
      character(kind=c_char), intent(in) :: kick(*)
      integer(c_size_t), value :: stages
      real(c_double), intent(in) :: drifts(*), kicks(*)
      type(c_ptr), intent(out), target :: solver
    end function
    subroutine c_boris_solver_destroy(solver) bind(c, name="boris_solver_destroy")
      import
      type(c_ptr), value, target :: solver
    end subroutine
    function c_boris_solver_describe(solver, description) bind(c, name="boris_solver_describe")
      import
      integer(c_int) :: c_boris_solver_describe
      type(c_ptr), value, target :: solver
      type(c_boris_description), intent(inout), target :: description
    end function
    function c_boris_solver_set_field(solver, field, user) bind(c, name="boris_solver_set_field")
      import
      integer(c_int) :: c_boris_solver_set_field
      type(c_ptr), value, target :: solver, user
      type(c_funptr), value, target :: field
    end function
    function c_boris_solver_set_batch_field(solver, field, user) bind(c, &
        name="boris_solver_set_batch_field")
      import
      integer(c_int) :: c_boris_solver_set_batch_field
      type(c_ptr), value, target :: solver, user
      type(c_funptr), value, target :: field
    end function
    function c_boris_solver_use_field(solver, field) bind(c, name="boris_solver_use_field")
      import
      integer(c_int) :: c_boris_solver_use_field
      type(c_ptr), value, target :: solver, field
    end function
    function c_boris_solver_set_light_speed(solver, c) bind(c, name="boris_solver_set_light_speed")
      import
      integer(c_int) :: c_boris_solver_set_light_speed
      type(c_ptr), value, target :: solver
      real(c_double), value :: c
    end function
    function c_boris_solver_set_magnetic_factor(solver, factor) bind(c, &
        name="boris_solver_set_magnetic_factor")
      import
      integer(c_int) :: c_boris_solver_set_magnetic_factor
      type(c_ptr), value, target :: solver
      real(c_double), value :: factor
    end function
    function c_boris_solver_set_velocity_scale(solver, scale) bind(c, &
        name="boris_solver_set_velocity_scale")
      import
      integer(c_int) :: c_boris_solver_set_velocity_scale
      type(c_ptr), value, target :: solver
      real(c_double), value :: scale
    end function
    function c_boris_solver_set_radiation_time(solver, time) bind(c, &
        name="boris_solver_set_radiation_time")
      import
      integer(c_int) :: c_boris_solver_set_radiation_time
      type(c_ptr), value, target :: solver
      real(c_double), value :: time
    end function
    function c_boris_solver_set_threads(solver, threads) bind(c, name="boris_solver_set_threads")
      import
      integer(c_int) :: c_boris_solver_set_threads
      type(c_ptr), value, target :: solver
      integer(c_int), value :: threads
    end function
    function c_boris_solver_set_progress(solver, progress, user) bind(c, &
        name="boris_solver_set_progress")
      import
      integer(c_int) :: c_boris_solver_set_progress
      type(c_ptr), value, target :: solver, user
      type(c_funptr), value, target :: progress
    end function
    function c_boris_advance(solver, particles, t, dt, steps) bind(c, name="boris_advance")
      import
      integer(c_int) :: c_boris_advance
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t, dt
      integer(c_int64_t), value :: steps
    end function
    function c_boris_advance_one(solver, q_over_m, x, v, t, dt, steps) bind(c, &
        name="boris_advance_one")
      import
      integer(c_int) :: c_boris_advance_one
      type(c_ptr), value, target :: solver
      real(c_double), value :: q_over_m, t, dt
      real(c_double), intent(inout) :: x(3), v(3)
      integer(c_int64_t), value :: steps
    end function
    function c_boris_stagger(solver, particles, t, dt) bind(c, name="boris_stagger")
      import
      integer(c_int) :: c_boris_stagger
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t, dt
    end function
    function c_boris_unstagger(solver, particles, t, dt) bind(c, name="boris_unstagger")
      import
      integer(c_int) :: c_boris_unstagger
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t, dt
    end function
    function c_boris_drift(solver, particles, dt) bind(c, name="boris_drift")
      import
      integer(c_int) :: c_boris_drift
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: dt
    end function
    function c_boris_kick(solver, particles, E, B, dt) bind(c, name="boris_kick")
      import
      integer(c_int) :: c_boris_kick
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      type(c_boris_const_array), intent(in), target :: E(3), B(3)
      real(c_double), value :: dt
    end function
    function c_boris_half_kick(solver, particles, E, B, dt, half) bind(c, name="boris_half_kick")
      import
      integer(c_int) :: c_boris_half_kick
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      type(c_boris_const_array), intent(in), target :: E(3), B(3)
      real(c_double), value :: dt
      integer(c_int32_t), value :: half
    end function
    function c_boris_kick_drift(solver, particles, E, B, kick_dt, drift_dt) bind(c, &
        name="boris_kick_drift")
      import
      integer(c_int) :: c_boris_kick_drift
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      type(c_boris_const_array), intent(in), target :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
    end function
    function c_boris_kick_drift_gamma(solver, particles, E, B, kick_dt, drift_dt, inverse_gamma) &
        bind(c, name="boris_kick_drift_gamma")
      import
      integer(c_int) :: c_boris_kick_drift_gamma
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      type(c_boris_const_array), intent(in), target :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
      type(c_boris_array), intent(in), target :: inverse_gamma
    end function
    function c_boris_kick_one(solver, q_over_m, v, E, B, dt) bind(c, name="boris_kick_one")
      import
      integer(c_int) :: c_boris_kick_one
      type(c_ptr), value, target :: solver
      real(c_double), value :: q_over_m, dt
      real(c_double), intent(inout) :: v(3)
      real(c_double), intent(in) :: E(3), B(3)
    end function
    function c_boris_push(solver, particles, dt, pic) bind(c, name="boris_push")
      import
      integer(c_int) :: c_boris_push
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: dt
      type(c_boris_pic), intent(in), target :: pic
    end function
    function c_boris_deposit_charge(solver, particles, pic, density) bind(c, &
        name="boris_deposit_charge")
      import
      integer(c_int) :: c_boris_deposit_charge
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      type(c_boris_pic), intent(in), target :: pic
      type(c_boris_grid_output), intent(in), target :: density
    end function
    function c_boris_count_steps(t, t_end, dt, steps) bind(c, name="boris_count_steps")
      import
      integer(c_int) :: c_boris_count_steps
      real(c_double), value :: t, t_end, dt
      integer(c_int64_t), intent(out) :: steps
    end function
    function c_boris_trace(solver, particles, t, t_end, dt, plan) bind(c, name="boris_trace")
      import
      integer(c_int) :: c_boris_trace
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in), target :: plan
    end function
    function c_boris_diagnose(solver, particles, t, diagnostics) bind(c, name="boris_diagnose")
      import
      integer(c_int) :: c_boris_diagnose
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t
      type(c_boris_diagnostics), intent(in), target :: diagnostics
    end function
    function c_boris_advise_step(solver, particles, t, dt, max_theta, max_K, advice) bind(c, &
        name="boris_advise_step")
      import
      integer(c_int) :: c_boris_advise_step
      type(c_ptr), value, target :: solver
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t, dt, max_theta, max_K
      type(c_boris_advice), intent(inout), target :: advice
    end function
    function c_boris_centres_from_particles(solver, centres, particles, t) bind(c, &
        name="boris_centres_from_particles")
      import
      integer(c_int) :: c_boris_centres_from_particles
      type(c_ptr), value, target :: solver
      type(c_boris_centres), intent(in), target :: centres
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), value :: t
    end function
    function c_boris_centres_from_pitch(solver, centres, q_over_m, x, energy, pitch, t) bind(c, &
        name="boris_centres_from_pitch")
      import
      integer(c_int) :: c_boris_centres_from_pitch
      type(c_ptr), value, target :: solver
      type(c_boris_centres), intent(in), target :: centres
      real(c_double), value :: q_over_m, t
      real(c_double), intent(in) :: x(*), energy(*), pitch(*)
    end function
    function c_boris_centres_to_particles(solver, centres, particles, phase, t) bind(c, &
        name="boris_centres_to_particles")
      import
      integer(c_int) :: c_boris_centres_to_particles
      type(c_ptr), value, target :: solver
      type(c_boris_centres), intent(in), target :: centres
      type(c_boris_particles), intent(in), target :: particles
      real(c_double), intent(in) :: phase(*)
      real(c_double), value :: t
    end function
    function c_boris_centres_trace(solver, centres, t, t_end, dt, plan) bind(c, &
        name="boris_centres_trace")
      import
      integer(c_int) :: c_boris_centres_trace
      type(c_ptr), value, target :: solver
      type(c_boris_centres), intent(in), target :: centres
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in), target :: plan
    end function
  end interface
end module boris_raw
