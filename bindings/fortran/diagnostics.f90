
!> Diagnostics of an ensemble, and advice on its step.
module boris_m_diagnostics
  use boris_m_solvers
  implicit none

contains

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
    call check(c_boris_advise_step(solver%handle, raw, t, dt, max_theta, max_K, advice), &
      stat, errmsg)
  end subroutine
end module boris_m_diagnostics
