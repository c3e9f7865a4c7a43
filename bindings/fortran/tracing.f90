
!> Tracing particles.
module boris_m_tracing
  use boris_m_plans
  implicit none

contains

  subroutine boris_trace(solver, particles, t, t_end, dt, plan, results, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: t, t_end, dt
    type(boris_plan), intent(in), optional :: plan
    type(boris_results), target, intent(out), optional :: results
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: raw
    type(tracer), target :: run
    if (.not. described(particles, raw, stat, errmsg)) return
    if (.not. took_plan(run, plan, raw%count, stat, errmsg)) return
    if (present(results)) then
      if (.not. made_room(run, results, raw%count, t, t_end, dt, stat, errmsg)) return
    end if
    call check(c_boris_trace(solver%handle, raw, t, t_end, dt, run%raw), stat, errmsg)
    if (present(results)) call count_from_one(results)
  end subroutine
end module boris_m_tracing
