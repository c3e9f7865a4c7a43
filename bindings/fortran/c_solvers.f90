
!> The functions of boris.h for versions, errors and solvers.
module boris_m_c_solvers
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_version() bind(c, name="boris_version")
      import
    end function

    type(c_ptr) function c_boris_last_error() bind(c, name="boris_last_error")
      import
    end function

    integer(c_int) function c_boris_last_callback_result() &
      bind(c, name="boris_last_callback_result")
      import
    end function

    type(c_ptr) function c_boris_status_text(status) bind(c, name="boris_status_text")
      import
      integer(c_int32_t), value :: status
    end function

    type(c_ptr) function c_boris_solver_name(index) bind(c, name="boris_solver_name")
      import
      integer(c_size_t), value :: index
    end function

    integer(c_int) function c_boris_solver_create(name, solver) bind(c, name="boris_solver_create")
      import
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: solver
    end function

    integer(c_int) function c_boris_solver_create_scheme(kick, stages, drifts, kicks, solver) &
      bind(c, name="boris_solver_create_scheme")
      import
      character(kind=c_char), intent(in) :: kick(*)
      integer(c_size_t), value :: stages
      real(c_double), intent(in) :: drifts(*), kicks(*)
      type(c_ptr), intent(out) :: solver
    end function

    subroutine c_boris_solver_destroy(solver) bind(c, name="boris_solver_destroy")
      import
      type(c_ptr), value :: solver
    end subroutine

    integer(c_int) function c_boris_solver_describe(solver, description) &
      bind(c, name="boris_solver_describe")
      import
      type(c_ptr), value :: solver
      type(c_boris_description), intent(inout) :: description
    end function

    integer(c_int) function c_boris_solver_set_field(solver, field, user) &
      bind(c, name="boris_solver_set_field")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: field
    end function

    integer(c_int) function c_boris_solver_set_batch_field(solver, field, user) &
      bind(c, name="boris_solver_set_batch_field")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: field
    end function

    integer(c_int) function c_boris_solver_use_field(solver, field) &
      bind(c, name="boris_solver_use_field")
      import
      type(c_ptr), value :: solver, field
    end function

    integer(c_int) function c_boris_solver_set_light_speed(solver, c) &
      bind(c, name="boris_solver_set_light_speed")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: c
    end function

    integer(c_int) function c_boris_solver_set_magnetic_factor(solver, factor) &
      bind(c, name="boris_solver_set_magnetic_factor")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: factor
    end function

    integer(c_int) function c_boris_solver_set_velocity_scale(solver, scale) &
      bind(c, name="boris_solver_set_velocity_scale")
      import
      type(c_ptr), value :: solver
      real(c_double), value :: scale
    end function

    integer(c_int) function c_boris_solver_set_threads(solver, threads) &
      bind(c, name="boris_solver_set_threads")
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: threads
    end function
  end interface
end module boris_m_c_solvers
