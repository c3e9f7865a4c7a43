! What the library writes reaches the host, and what the host writes reaches the library, however
! the optimiser is set. Each case has local arrays of its own: static ones, or ones that another
! call had been given, would hide a fault. Every value follows from a uniform E with no B.
#define BEGIN(f) subroutine f(); real(dp), target :: x(3, 1), v(3, 1); type(boris_particles) :: p
#define START p = boris_particles(one, boris_columns(x), boris_columns(v)); x = 0; v = 1
#define FINISH(got, want) call expect(__LINE__, got, real(want, dp)); end subroutine
module cases
  use, intrinsic :: iso_c_binding
  use boris
  implicit none
  integer, parameter :: dp = c_double
  real(dp), parameter :: zero = 0, one = 1, ex(3) = [1, 0, 0]
  type(boris_solver) :: solver, centres
  type(boris_vectors) :: none
  integer :: failures = 0
contains
  subroutine expect(line, got, want)
    integer, value :: line
    real(dp), value :: got, want
    if (abs(got - want) < 1e-9_dp) return
    print *, "line", line, "got", got, "not", want
    failures = failures + 1
  end subroutine

  integer(c_int) function field_of_user(user, t, x, E, B) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: t
    real(c_double), intent(in) :: x(3)
    real(c_double), intent(inout) :: E(3), B(3)
    real(c_double), pointer :: strength
    call c_f_pointer(user, strength)
    E(1) = strength
    strength = -1
    field_of_user = 0
  end function

  BEGIN(drift)
    START
    call boris_drift(solver, p, 3*one)
  FINISH(x(1, 1), 3)

  BEGIN(advance)
    integer(c_int32_t), target :: status(1)
    integer(c_int64_t), target :: done(1)
    START
    p%status => status
    p%steps_done => done
    status = 100
    done = 100
    call boris_advance(solver, p, zero, one, 3)
  FINISH(v(1, 1) + status(1) + done(1), 7 + 0 + 3)

  BEGIN(stagger)
    START
    call boris_stagger(solver, p, zero, 3*one)
  FINISH(v(1, 1), -2)

  BEGIN(unstagger)
    START
    call boris_unstagger(solver, p, zero, 3*one)
  FINISH(v(1, 1), 4)

  BEGIN(kick)
    real(dp), target :: E(3)
    integer(c_int64_t), target :: charge(1)
    type(boris_vectors) :: shared
    START
    shared = boris_shared(E)
    p%charge = boris_input(charge)
    E = 5
    charge = 2_c_int64_t**33
    call boris_kick(solver, p, shared, none, one/2**16/2**16)
  FINISH(v(1, 1), 11)

  BEGIN(half_kick)
    real(dp), target :: E(1)
    START
    E = 4
    call boris_half_kick(solver, p, boris_separate(boris_input(E)), none, one, BORIS_FIRST_HALF)
  FINISH(v(1, 1), 3)

  BEGIN(kick_drift)
    real(dp), target :: E(1, 3)
    START
    E = 4
    call boris_kick_drift(solver, p, boris_rows(E), none, one, 2*one)
  FINISH(x(1, 1), 10)

  subroutine hosts_wrapper(p, inverse_gamma)
    type(boris_particles), intent(in) :: p
    type(boris_array), intent(in) :: inverse_gamma
    call boris_kick_drift_gamma(solver, p, none, none, one, one, inverse_gamma)
  end subroutine

  BEGIN(gamma_through_a_wrapper)
    real(dp), target :: inverse_gamma(1)
    type(boris_array) :: view
    START
    view = boris_view(inverse_gamma)
    inverse_gamma = 0
    call hosts_wrapper(p, view)
  FINISH(inverse_gamma(1), 1)

  BEGIN(trace)
    type(boris_results) :: found
    START
    call boris_trace(solver, p, zero, 2*one, one, results=found)
  FINISH(x(1, 1) + found%end_time(1), 6 + 2)

  BEGIN(diagnose)
    real(dp) :: energy(1)
    START
    energy = 0
    call boris_diagnose(solver, p, zero, kinetic_energy=energy)
  FINISH(energy(1), 1.5)

  BEGIN(guiding_centres)
    type(boris_centre), target :: list(1)
    START
    list%v_parallel = 0
    call boris_centres_from_particles(centres, boris_centres(list), p, zero)
    call expect(__LINE__, list(1)%v_parallel, one)
    call boris_centres_trace(centres, boris_centres(list), zero, 4*one, one)
    call expect(__LINE__, list(1)%x(1), 4*one)
    x = 0
    call boris_centres_to_particles(centres, boris_centres(list), p, [zero], zero)
  FINISH(x(1, 1), 4)

  subroutine grid_changes_between_calls()
    real(dp), target :: nodes(2)
    real(dp) :: E(3, 1), B(3, 1)
    type(boris_grid) :: grid
    type(boris_field) :: field
    grid%cells(1) = 1
    grid%spacing(1) = 1
    grid%E(1) = boris_values(nodes)
    nodes = 1
    call boris_field_create_grid(grid, field)
    nodes = 6
    call boris_field_evaluate(field, zero, reshape(ex/2, [3, 1]), E, B)
    call boris_field_destroy(field)
  FINISH(E(1, 1), 6)

  subroutine user_changes_between_calls()
    real(dp), target :: strength
    real(dp) :: E(3, 1), B(3, 1)
    type(boris_field) :: field
    call boris_field_create_callback(field_of_user, field, c_loc(strength))
    strength = 6
    call boris_field_evaluate(field, zero, reshape(ex, [3, 1]), E, B)
    call boris_field_destroy(field)
  FINISH(E(1, 1) + strength, 6 - 1)
end module cases

program seen
  use cases
  implicit none
  type(boris_field) :: electric, magnetic
  call boris_field_create_uniform(2*ex, 0*ex, electric)
  call boris_field_create_uniform(0*ex, ex, magnetic)
  call boris_solver_create("boris/leapfrog", solver)
  call boris_solver_create("guiding-centre-2", centres)
  call boris_solver_use_field(solver, electric)
  call boris_solver_use_field(centres, magnetic)
  call drift()
#ifndef ONE_CALL
  call advance()
  call stagger()
  call unstagger()
  call kick()
  call half_kick()
  call kick_drift()
  call gamma_through_a_wrapper()
  call trace()
  call diagnose()
  call guiding_centres()
  call grid_changes_between_calls()
  call user_changes_between_calls()
#endif
  if (failures == 0) print "(a)", "passed"
end program seen
