
!> The callback types of boris.h.
module boris_m_c_callbacks
  use boris_m_c_structs
  implicit none

  abstract interface
    integer(c_int) function c_boris_field_fn(user, t, x, E, B) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      real(c_double), intent(in) :: x(3)
      real(c_double), intent(inout) :: E(3), B(3)
    end function

    integer(c_int) function c_boris_batch_field_fn(user, t, n, x, E, B) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3)
      real(c_double), intent(inout) :: E(n, 3), B(n, 3)
    end function

    integer(c_int) function c_boris_surface_fn(user, t, n, x, v, g) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: t
      integer(c_size_t), value :: n
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
      real(c_double), intent(out) :: g(n)
    end function

    integer(c_int) function c_boris_observer_fn(user, row, t, n, index, x, v) bind(c)
      import
      type(c_ptr), value :: user
      integer(c_size_t), value :: row, n
      real(c_double), value :: t
      integer(c_size_t), intent(in) :: index(n)
      real(c_double), intent(in) :: x(n, 3), v(n, 3)
    end function

    integer(c_int) function c_boris_crossing_fn(user, crossing) bind(c)
      import
      type(c_ptr), value :: user
      type(c_boris_crossing), intent(in) :: crossing
    end function

    integer(c_int) function c_boris_progress_fn(user, fraction) bind(c)
      import
      type(c_ptr), value :: user
      real(c_double), value :: fraction
    end function
  end interface
end module boris_m_c_callbacks
