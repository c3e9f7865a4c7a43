
!> Guiding centres.
module boris_m_centres
  use boris_m_plans
  implicit none

  type :: boris_centres
    type(c_boris_centre), pointer, contiguous :: data(:) => null()
    integer(c_int32_t), pointer, contiguous :: status(:) => null()
    integer(c_int64_t), pointer, contiguous :: steps_done(:) => null()
  end type

contains

  logical function centres_described(centres, raw, stat, errmsg)
    type(boris_centres), intent(in) :: centres
    type(c_boris_centres), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree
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
    if (.not. took_plan(run, plan, raw%count, stat, errmsg)) return
    if (present(results)) then
      if (.not. made_room(run, results, raw%count, t, t_end, dt, stat, errmsg)) return
    end if
    call check(c_boris_centres_trace(solver%handle, raw, t, t_end, dt, run%raw), stat, errmsg)
    if (present(results)) call count_from_one(results)
  end subroutine
end module boris_m_centres
