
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
