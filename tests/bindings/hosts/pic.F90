! The PIC step with each option, and radiation reaction, against closed forms. The arrays are
! local and set just before each call, so an optimiser that missed a write would show it.
program pic_tests
  use, intrinsic :: iso_fortran_env, only: dp => real64, sp => real32, int32
  use boris
  implicit none
  real(dp), parameter :: dt = 0.1_dp, half(3) = [0.5_dp, 0.0_dp, 0.0_dp]
  type(boris_solver) :: solver

  call boris_solver_create("boris", solver)
  call one_push()
#ifndef ONE_CALL
  call gather(BORIS_MOMENTUM_CONSERVING, BORIS_LEAPFROG, 1.75_dp)
  call gather(BORIS_ENERGY_CONSERVING, BORIS_LEAPFROG, 2.0_dp)
  call gather(BORIS_MOMENTUM_CONSERVING, BORIS_HALF_DRIFTS, 1.8_dp)
  call boris_solver_set_light_speed(solver, 1.0_dp)
  call deposit(-0.5_dp)
  call deposit(0.0_dp)
  call cooling()
#endif
  call boris_solver_destroy(solver)
  print '(a)', "passed"

contains

  subroutine expect(what, error, tolerance)
    character(*), intent(in) :: what
    real(dp), intent(in) :: error, tolerance
    if (abs(error) <= tolerance) return
    print *, what, error
    error stop 1
  end subroutine

  type(boris_grid) function ring()
    ring = boris_grid()
    ring%cells(1) = 4
    ring%spacing = 1
    ring%periodic = .true.
  end function

  !> On a grid with the axes x and z.
  subroutine one_push()
    real(dp), target :: x(3, 1), v(3, 1), Ey(4, 3), Jy(4, 3), w
    type(boris_grid), target :: grid
    type(boris_pic) :: pic
    grid = ring()
    grid%cells(3) = 3
    grid%E(2) = boris_values(Ey)
    pic%grid => grid
    pic%current(2) = boris_values(Jy)
    pic%weight = boris_shared(w)
    x(:, 1) = [1, 0, 2]
    v = 0
    Ey = 20
    Jy = 1
    w = 3
    call boris_push(solver, boris_particles(1.0_dp, boris_columns(x), boris_columns(v)), dt, pic)
    call expect("vy", v(2, 1) - 2, 1e-13_dp)
    call expect("y", x(2, 1) - 0.2_dp, 1e-13_dp)
    call expect("Jy", Jy(2, 3) - 7, 1e-13_dp)
  end subroutine

#ifndef ONE_CALL
  !> Ex = x - 1/2 at its own points, and the lower shape takes the nearest of them.
  subroutine gather(kind, ordering, field)
    integer, intent(in) :: kind, ordering
    real(dp), intent(in) :: field
    real(dp), target :: x(1, 1), v(1, 1), Ex(4), middle(1, 1), energy(1)
    type(boris_grid), target :: grid
    grid = ring()
    grid%E(1) = boris_staggered(boris_values(Ex), half)
    Ex = [0, 1, 2, 3]
    x = 2.25_dp
    v = 1
    middle = 0
    energy = 0
    call boris_push(solver, boris_particles(1.0_dp, boris_rows(x), boris_rows(v)), dt, &
      boris_pic(grid, gather=kind, ordering=ordering, &
      mid_position=boris_rows(middle), mid_energy=boris_view(energy)))
    call expect("v", v(1, 1) - (1 + field*dt), 1e-13_dp)
    call expect("energy", energy(1) - (1 + field*dt/2)**2/2, 1e-13_dp)
    call expect("middle", middle(1, 1) - 2.25_dp - &
      dt/2*merge(v(1, 1), 1.0_dp, ordering == BORIS_LEAPFROG), 1e-13_dp)
  end subroutine

  !> A charge of 6*scale moves from 3.97 over the seam to 4.01, in the solver's field.
  subroutine deposit(scale)
    real(dp), intent(in) :: scale
    real(dp), target :: x(1, 1), u(3, 1), charge(1), inverse_gamma(1), Jx(4), rho(4, 2)
    real(sp), target :: Jz(4), w
    integer(int32), target :: cell(1)
    type(boris_particles) :: ions
    type(boris_field) :: field
    type(boris_pic) :: pic
    integer :: stat
    call boris_field_create_grid(ring(), field)
    call boris_solver_use_field(solver, field)
    call boris_field_destroy(field)
    ions = boris_particles(1.0_dp, boris_rows(x), boris_columns(u), boris_view(charge))
    pic = boris_pic(weight=boris_shared(w), weight_scale=scale, weight_by_charge=.true., &
      cell=boris_separate(boris_view(cell)), inverse_gamma=boris_view(inverse_gamma))
    pic%current(1) = boris_staggered(boris_values(Jx), half)
    pic%current(3) = boris_values(Jz(4:1:-1))
    x = 0.97_dp
    u(:, 1) = [0.5_dp, 0.0_dp, sqrt(0.3125_dp)]
    cell = 3
    charge = 2
    w = 3
    Jx = 0
    Jz = 0
    rho = 0
    call boris_deposit_charge(solver, ions, pic, boris_values(rho(:, 1)))
    call boris_push(solver, ions, dt, pic)
    call boris_deposit_charge(solver, ions, pic, boris_values(rho(:, 2)))
    call expect("cell", cell(1) - 4.0_dp, 0.0_dp)
    call expect("x", x(1, 1) - 0.01_dp, 1e-13_dp)
    call expect("1/gamma", inverse_gamma(1) - 0.8_dp, 1e-13_dp)
    call expect("rho", rho(1, 2) - 6*scale*0.99_dp, 1e-13_dp)
    call expect("Jx", sum(Jx) - 6*scale*0.4_dp, 1e-13_dp)
    call expect("Jz", Jz(4) - 6*scale*sqrt(0.2_dp)*0.98_dp, 1e-6_dp)
    call expect("continuity", maxval(abs((rho(:, 2) - rho(:, 1))/dt + Jx - cshift(Jx, -1))), &
      1e-13_dp)

    call boris_deposit_charge(solver, ions, pic, boris_values(rho(:3, 1)), stat)
    if (stat /= BORIS_ERROR_SIZE) error stop "a short density"
    pic%current(2) = boris_values(rho(:0, 1))
    call boris_push(solver, ions, dt, pic, stat)
    if (stat /= BORIS_ERROR_SIZE) error stop "an empty current"
    call boris_push(solver, ions, dt, boris_pic(mid_energy=boris_view(Jx)), stat)
    if (stat /= BORIS_ERROR_SIZE) error stop "too many energies"
  end subroutine

  !> Across B, gamma = coth(tau omega^2 t + arcoth gamma0).
  subroutine cooling()
    real(dp), target :: x(3, 1), u(3, 1), Bz(4)
    type(boris_grid) :: grid
    type(boris_field) :: field
    integer :: step
    grid = ring()
    grid%B(3) = boris_values(Bz)
    call boris_field_create_grid(grid, field)
    call boris_solver_use_field(solver, field)
    call boris_field_destroy(field)
    call boris_solver_set_radiation_time(solver, 0.01_dp)
    Bz = 1
    x = 0
    u(:, 1) = [sqrt(8.0_dp), 0.0_dp, 0.0_dp]
    do step = 1, 1000
      call boris_push(solver, boris_particles(-1.0_dp, boris_columns(x), boris_columns(u)), 0.02_dp)
    end do
    call expect("gamma", sqrt(1 + sum(u**2)) - 1/tanh(0.2_dp + atanh(1/3.0_dp)), 2e-3_dp)
  end subroutine
#endif
end program pic_tests
