! Each way to make a field, with the order of its indices.
module ramps
  use, intrinsic :: iso_c_binding
  implicit none
contains
  ! E = (t, 0, 0) and B = x.
  integer(c_int) function ramp(user, n, t, x, E, B) bind(c)
    type(c_ptr), value :: user
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: t(*), x(*)
    real(c_double), intent(inout) :: E(*), B(*)
    E(:n) = t(:n)
    B(:3*n) = x(:3*n)
    ramp = 0
  end function
end module ramps

program fields
  use boris
  use ramps
  implicit none
  real(c_double), parameter :: pi = acos(-1d0), x(3) = [0.3d0, 0.4d0, 0.5d0], origin(3) = 0
  real(c_double), parameter :: quarter(3, 3) = reshape([0, 1, 0, -1, 0, 0, 0, 0, 1], [3, 3])
  real(c_double), parameter :: square(3, 4) = &
    reshape([1, 1, 0, -1, 1, 0, -1, -1, 0, 1, -1, 0], [3, 4])
  real(c_double), target :: values(2, 3) = reshape([0, 0, 0, 1, 0, 3], [2, 3])
  real(c_double) :: g(0:1, 0:1) = 0
  type(boris_field) :: f(5), made
  type(boris_mesh) :: mesh
  integer :: stat, k

  call boris_field_create_timed_callback(ramp, f(1))
  call boris_field_create_scaled(f(1), 2d0, f(2))
  call boris_field_create_moved(f(2), [0d0, 0d0, 1d0], f(3), quarter)
  call boris_field_create_oscillating(f(3), 0.25d0, pi/2, f(4))
  call boris_field_create_zero_outside(f(4), made, high=[1d0, 1d0, 1d0])
  call expect("wave", x, [-0.6d0, -0.8d0, 1d0], [0d0, -2d0, 0d0])
  call boris_field_create_zero_outside(f(4), made, low=[0d0, 0d0, 1d0])
  call expect("outside", x, origin, origin)
  call boris_field_create_moved(f(1), x, f(5))
  call boris_field_create_oscillating(f(1), 0.25d0, 0d0, made, quadrature=f(5))
  call expect("quadrature", origin, -x)
  call boris_field_create_static(f(1), 7d0, made)
  call expect("static", x, x, [7d0, 0d0, 0d0])
  call boris_field_create_snapshots([0d0, 4d0], f(1:2), 1, made)
  call expect("snapshots", x, 1.25d0*x)
  call boris_field_create_snapshots([0d0, 4d0], f, 1, made, stat)
  if (stat /= BORIS_ERROR_SIZE) error stop "a count of snapshots"

  mesh%axes(2)%nodes = [0, 1]
  mesh%axes(3)%nodes = [0, 1, 3]
  mesh%B(1) = boris_values(values)
  call boris_field_create_mesh(mesh, made)
  call expect("mesh", x, [0.2d0, 0d0, 0d0])
  call boris_field_create_sampled(f(1), 0d0, mesh, made)
  call expect("sampled", x, [0d0, 0.4d0, 0.5d0])
  call boris_field_create_on_axis([0d0, 1d0], made, Bz=[0d0, 1d0])
  call expect("on_axis", x, [-0.15d0, -0.2d0, 0.5d0], origin)
  call boris_field_create_flux([1d0, 2d0], [0d0, 1d0, 3d0], values, [0d0, 1d0], [3d0, 5d0], made)
  call expect("flux", [2d0, 0d0, 0.5d0], [-0.5d0, 2d0, 0.25d0])
  call boris_field_create_flux([1d0, 2d0], [0d0, 1d0], values, [0d0], [3d0], made, stat)
  if (stat /= BORIS_ERROR_SIZE) error stop "the shape of psi"
  call boris_field_create_coils([4], square, [1d7], made)
  call expect("coils", origin, [0d0, 0d0, 4*sqrt(2d0)])
  call boris_field_create_loop(2d0, 1d7, made)
  call expect("loop", origin, [0d0, 0d0, pi])
  g(1, 0) = 3
  call boris_field_create_harmonics(g, 0*g, 2d0, made)
  call expect("harmonics", [0d0, 0d0, 2d0], [0d0, 0d0, 6d0])
  do k = 1, size(f)
    call boris_field_destroy(f(k))
  end do
  print "(a)", "passed"

contains

  ! Checks the field that was made last, at t = 1, and destroys it.
  subroutine expect(what, at, B, E)
    character(*), intent(in) :: what
    real(c_double), intent(in) :: at(3), B(3)
    real(c_double), intent(in), optional :: E(3)
    real(c_double) :: electric(3, 1), magnetic(3, 1)
    call boris_field_evaluate(made, 1d0, reshape(at, [3, 1]), electric, magnetic)
    if (norm2(magnetic(:, 1) - B) > 1d-12) error stop what
    if (present(E)) then
      if (norm2(electric(:, 1) - E) > 1d-12) error stop what
    end if
    call boris_field_destroy(made)
  end subroutine
end program fields
