
!> The functions of boris.h for fields.
module boris_m_c_fields
  use boris_m_c_structs
  implicit none

  interface
    integer(c_int) function c_boris_field_create_callback(callback, user, field) &
      bind(c, name="boris_field_create_callback")
      import
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_batch_callback(callback, user, field) &
      bind(c, name="boris_field_create_batch_callback")
      import
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_uniform(E, B, field) &
      bind(c, name="boris_field_create_uniform")
      import
      real(c_double), intent(in) :: E(3), B(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_gradient(B0, gradient, field) &
      bind(c, name="boris_field_create_gradient")
      import
      real(c_double), intent(in) :: B0(3), gradient(9)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_dipole(moment, centre, field) &
      bind(c, name="boris_field_create_dipole")
      import
      real(c_double), intent(in) :: moment(3), centre(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_line_current(current, point, field) &
      bind(c, name="boris_field_create_line_current")
      import
      real(c_double), intent(in) :: current(3), point(3)
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_mirror(B0, length, field) &
      bind(c, name="boris_field_create_mirror")
      import
      real(c_double), value :: B0, length
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_tokamak(B0, R0, q, field) &
      bind(c, name="boris_field_create_tokamak")
      import
      real(c_double), value :: B0, R0, q
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_grid(grid, field) &
      bind(c, name="boris_field_create_grid")
      import
      type(c_boris_grid), intent(in) :: grid
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_map(grid, field) &
      bind(c, name="boris_field_create_map")
      import
      type(c_boris_grid), intent(in) :: grid
      type(c_ptr), intent(out) :: field
    end function

    integer(c_int) function c_boris_field_create_sum(a, b, field) &
      bind(c, name="boris_field_create_sum")
      import
      type(c_ptr), value :: a, b
      type(c_ptr), intent(out) :: field
    end function

    subroutine c_boris_field_destroy(field) bind(c, name="boris_field_destroy")
      import
      type(c_ptr), value :: field
    end subroutine

    integer(c_int) function c_boris_field_evaluate(field, t, n, x, E, B) &
      bind(c, name="boris_field_evaluate")
      import
      type(c_ptr), value :: field
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(*)
      real(c_double), intent(inout) :: E(*), B(*)
    end function
  end interface
end module boris_m_c_fields
