
!> The functions of boris.h for tracing, diagnostics and guiding centres.
module boris_m_c_tracing
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_count_steps(t, t_end, dt, steps) &
      bind(c, name="boris_count_steps")
      import
      real(c_double), value :: t, t_end, dt
      integer(c_int64_t), intent(out) :: steps
    end function

    integer(c_int) function c_boris_trace(solver, particles, t, t_end, dt, plan) &
      bind(c, name="boris_trace")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in) :: plan
    end function

    integer(c_int) function c_boris_diagnose(solver, particles, t, diagnostics) &
      bind(c, name="boris_diagnose")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t
      type(c_boris_diagnostics), intent(in) :: diagnostics
    end function

    integer(c_int) function c_boris_advise_step(solver, particles, t, dt, max_theta, max_K, &
      advice) bind(c, name="boris_advise_step")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt, max_theta, max_K
      type(c_boris_advice), intent(inout) :: advice
    end function

    integer(c_int) function c_boris_centres_from_particles(solver, centres, particles, t) &
      bind(c, name="boris_centres_from_particles")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t
    end function

    integer(c_int) function c_boris_centres_from_pitch(solver, centres, q_over_m, x, energy, &
      pitch, t) bind(c, name="boris_centres_from_pitch")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      real(c_double), value :: q_over_m, t
      real(c_double), intent(in) :: x(*), energy(*), pitch(*)
    end function

    integer(c_int) function c_boris_centres_to_particles(solver, centres, particles, phase, t) &
      bind(c, name="boris_centres_to_particles")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      type(c_boris_particles), intent(in) :: particles
      real(c_double), intent(in) :: phase(*)
      real(c_double), value :: t
    end function

    integer(c_int) function c_boris_centres_trace(solver, centres, t, t_end, dt, plan) &
      bind(c, name="boris_centres_trace")
      import
      type(c_ptr), value :: solver
      type(c_boris_centres), intent(in) :: centres
      real(c_double), value :: t, t_end, dt
      type(c_boris_plan), intent(in) :: plan
    end function
  end interface
end module boris_m_c_tracing
