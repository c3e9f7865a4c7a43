! A field routine, whole steps for one particle, and the kick of a linked list with SI momentum.
module orbit_field
  use, intrinsic :: iso_c_binding
  implicit none
contains
  integer(c_int) function field(user, t, x, E, B) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: t
    real(c_double), intent(in) :: x(3)
    real(c_double), intent(inout) :: E(3), B(3)
    E(2) = 1e3
    B(3) = 0.1_c_double
    field = 0
  end function
end module orbit_field

program orbit
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use boris
  use orbit_field
  implicit none

  type :: particle
    real(dp) :: x(3), p(3)
    type(particle), pointer :: next => null()
  end type

  real(dp), parameter :: c = 299792458, charge = 1.602176634e-19_dp, mass = 1.67262192369e-27_dp
  real(dp), parameter :: dt = 1e-9_dp, E(3) = [1e6_dp, 0.0_dp, 0.0_dp], B(3) = 0
  real(dp) :: x(3) = 0, v(3) = [1e5_dp, 0.0_dp, 0.0_dp]
  type(boris_solver) :: solver
  type(particle), target :: head = particle(0, 0)
  type(particle), pointer :: current
  integer :: stat
  character(200) :: message

  call boris_solver_create("EB2B", solver)
  call boris_solver_set_field(solver, field)
  call boris_advance_one(solver, charge/mass, x, v, 0.0_dp, 1e-5_dp, 100000, stat, message)
  if (stat /= BORIS_OK) error stop trim(message)
  print "(a, i0, a)", "In 1 s the proton drifted ", nint(x(1)), " m."

  call boris_solver_set_light_speed(solver, c)
  call boris_solver_set_velocity_scale(solver, 1/mass)
  current => head
  do while (associated(current))
    call boris_kick_one(solver, charge/mass, current%p, E, B, dt)
    current => current%next
  end do
  print "(a, f5.3, a)", "The kick gave it ", head%p(1)/(charge*E(1)*dt), " times qE dt."
  call boris_solver_destroy(solver)
end program orbit
