
!> The functions of boris.h for whole steps and their parts.
module boris_m_c_steps
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_advance(solver, particles, t, dt, steps) &
      bind(c, name="boris_advance")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
      integer(c_int64_t), value :: steps
    end function

    integer(c_int) function c_boris_advance_one(solver, q_over_m, x, v, t, dt, steps) &
      bind(c, name="boris_advance_one")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: q_over_m, t, dt
      real(c_double), intent(inout) :: x(3), v(3)
      integer(c_int64_t), value :: steps
    end function

    integer(c_int) function c_boris_stagger(solver, particles, t, dt) bind(c, name="boris_stagger")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
    end function

    integer(c_int) function c_boris_unstagger(solver, particles, t, dt) &
      bind(c, name="boris_unstagger")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: t, dt
    end function

    integer(c_int) function c_boris_drift(solver, particles, dt) bind(c, name="boris_drift")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      real(c_double), value :: dt
    end function

    integer(c_int) function c_boris_kick(solver, particles, E, B, dt) bind(c, name="boris_kick")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: dt
    end function

    integer(c_int) function c_boris_half_kick(solver, particles, E, B, dt, half) &
      bind(c, name="boris_half_kick")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: dt
      integer(c_int32_t), value :: half
    end function

    integer(c_int) function c_boris_kick_drift(solver, particles, E, B, kick_dt, drift_dt) &
      bind(c, name="boris_kick_drift")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
    end function

    integer(c_int) function c_boris_kick_drift_gamma(solver, particles, E, B, kick_dt, drift_dt, &
      inverse_gamma) bind(c, name="boris_kick_drift_gamma")
      import
      type(c_ptr), value :: solver
      type(c_boris_particles), intent(in) :: particles
      type(c_boris_const_array), intent(in) :: E(3), B(3)
      real(c_double), value :: kick_dt, drift_dt
      type(c_boris_array), intent(in) :: inverse_gamma
    end function

    integer(c_int) function c_boris_kick_one(solver, q_over_m, v, E, B, dt) &
      bind(c, name="boris_kick_one")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: q_over_m, dt
      real(c_double), intent(inout) :: v(3)
      real(c_double), intent(in) :: E(3), B(3)
    end function
  end interface
end module boris_m_c_steps
