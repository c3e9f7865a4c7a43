
!> Whole steps and their parts.
module boris_m_steps
  use boris_m_solvers
  implicit none

  !> `steps` and `half` may be of either integer kind.
  interface boris_advance
    module procedure advance_int32, advance_int64
  end interface
  interface boris_advance_one
    module procedure advance_one_int32, advance_one_int64
  end interface
  interface boris_half_kick
    module procedure boris_half_kick, half_kick_int64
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
    integer(c_int32_t), intent(in) :: half
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    if (.not. ready(particles, [E%along, B%along], raw, stat, errmsg)) return
    call check(c_boris_half_kick(solver%handle, raw, input(E%along), input(B%along), &
      dt, half), stat, errmsg)
  end subroutine

  subroutine half_kick_int64(solver, particles, E, B, dt, half, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_vectors), intent(in) :: E, B
    real(c_double), intent(in) :: dt
    integer(c_int64_t), intent(in) :: half
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call boris_half_kick(solver, particles, E, B, dt, narrow(half), stat, errmsg)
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
