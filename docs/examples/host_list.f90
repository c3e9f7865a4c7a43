! The PIC step in a Fortran 2003 host: a linked list, SI momentum and half drifts.
program host_list
  use boris_raw
  implicit none
  integer, parameter :: dp = c_double, nx = 16, ny = 8, ng = 3, chunk = 256, total = 1000
  real(dp), parameter :: c = 299792458, dx = 1e-6_dp, dy = 2e-6_dp, dt = 1e-15_dp
  real(dp), parameter :: mass = 9.1093837139e-31_dp
  real(dp), target :: charge = -1.602176634e-19_dp

  type particle
    real(dp) :: x(2), p(3), weight
    type(particle), pointer :: next
  end type

  ! Unstaggered values stand at the cells' centres. The domain starts at 0.
  real(dp), target, dimension(1 - ng:nx + ng, 1 - ng:ny + ng, 3) :: E = 0, B = 0, J = 0
  type(particle), pointer :: head => null(), one
  type(c_ptr) :: solver
  real(dp) :: slope, x, u, current = 0
  integer :: i

  call check(c_boris_solver_create("boris"//c_null_char, solver))
  call check(c_boris_solver_set_light_speed(solver, c))

  ! Electrons at 0.6 c in Ex = slope*x, which the shape gathers exactly, after half a drift.
  slope = 0.01_dp*mass*c/(charge*dt*dx)
  do i = 1 - ng, nx + ng
    E(i, :, 1) = slope*i*dx
  end do
  do i = 1, total
    x = (i - 0.5_dp)*nx*dx/total
    allocate (one)
    one = particle([x, 3.3_dp*dy], [0.75_dp*mass*c, 0.0_dp, 0.0_dp], 1e6_dp, head)
    head => one
    u = 0.75_dp + charge*slope*(x + 0.3_dp*c*dt)*dt/(mass*c)
    current = current + charge*one%weight*c*u/sqrt(1 + u**2)
  end do
  call push_species()
  print "(a, f12.10)", "current: ", sum(J(:, :, 1))*dx*dy/current
  print "(a, f12.10)", "momentum: ", head%p(1)/(u*mass*c)
  print "(a, f12.10)", "move: ", (head%x(1) - x)/((0.6_dp + u/sqrt(1 + u**2))*c*dt/2)

  do while (associated(head))
    one => head
    head => head%next
    deallocate (one)
  end do
  call c_boris_solver_destroy(solver)
contains
  subroutine check(error)
    integer(c_int), intent(in) :: error
    if (error /= BORIS_OK) stop 1
  end subroutine

  subroutine push_species()
    real(dp), target :: a(chunk, 6)
    type(c_boris_grid), target :: grid
    type(c_boris_particles) :: some
    type(c_boris_pic) :: pic
    type(particle), pointer :: ahead, behind
    integer :: k, n

    grid = c_boris_grid(order=2, cells=[nx, ny, 0], guards=ng, &
                        origin=[dx, dy, 0.0_dp]/2, spacing=[dx, dy, 0.0_dp])
    do k = 1, 3
      grid%E(k) = c_boris_grid_values(c_loc(E(1 - ng, 1 - ng, k)), [nx, ny, 0] + 2*ng, &
                                      8*[1, nx + 2*ng, 0], merge(0.5_dp, 0.0_dp, [1, 2, 3] == k))
      grid%B(k) = c_boris_grid_values(c_loc(B(1 - ng, 1 - ng, k)), grid%E(k)%count, &
                                      grid%E(k)%stride, 0.5_dp - grid%E(k)%stagger)
      pic%current(k)%data = c_loc(J(1 - ng, 1 - ng, k))
      some%v(k) = c_boris_array(c_loc(a(1, 2 + k)), 8, BORIS_F64)
    end do
    some%x(1:2) = [(c_boris_array(c_loc(a(1, k)), 8, BORIS_F64), k=1, 2)]
    pic%weight = c_boris_const_array(c_loc(a(1, 6)), 8, BORIS_F64)
    pic%grid = c_loc(grid)

    call check(c_boris_solver_set_velocity_scale(solver, 1/mass))
    some%q_over_m = charge/mass
    pic%weight_scale = c_loc(charge)
    pic%ordering = BORIS_HALF_DRIFTS
    ahead => head
    do while (associated(ahead))
      behind => ahead
      n = 0
      do while (associated(ahead) .and. n < chunk)
        n = n + 1
        a(n, :) = [ahead%x, ahead%p, ahead%weight]
        ahead => ahead%next
      end do
      some%count = n
      call check(c_boris_push(solver, some, dt, pic))
      do k = 1, n
        behind%x = a(k, 1:2)
        behind%p = a(k, 3:5)
        behind => behind%next
      end do
    end do
  end subroutine
end program host_list
