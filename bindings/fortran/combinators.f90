
!> Fields that are made of others. `field` must be another variable than they are.
module boris_m_combinators
  use boris_m_fields
  implicit none

contains

  subroutine boris_field_create_static(source, t, field, stat, errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in) :: t
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_static(source%handle, t, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_scaled(source, factor, field, stat, errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in) :: factor
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_scaled(source%handle, factor, field%handle), stat, errmsg)
  end subroutine

  !> The source's point r goes to matmul(rotation, r) + shift.
  subroutine boris_field_create_moved(source, shift, field, rotation, stat, errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in) :: shift(3)
    real(c_double), intent(in), optional :: rotation(3, 3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: rows(9)
    rows = [1, 0, 0, 0, 1, 0, 0, 0, 1]
    if (present(rotation)) rows = reshape(transpose(rotation), [9])
    call check(c_boris_field_create_moved(source%handle, shift, rows, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_oscillating(source, frequency, phase, field, quadrature, stat, &
    errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in) :: frequency, phase
    type(boris_field), intent(in), optional :: quadrature
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: late
    late = c_null_ptr
    if (present(quadrature)) late = quadrature%handle
    if (present(quadrature) .and. .not. c_associated(late)) then
      call report(BORIS_ERROR_NULL, "quadrature has not been created", stat, errmsg)
      return
    end if
    call check(c_boris_field_create_oscillating(source%handle, frequency, phase, late, &
      field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_zero_outside(source, field, low, high, stat, errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in), optional :: low(3), high(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    ! From its bits, since the IEEE modules make each caller save the floating-point state.
    real(c_double), parameter :: infinity = transfer(2047*2_c_int64_t**52, 1.0_c_double)
    real(c_double) :: corners(3, 2)
    corners(:, 1) = -infinity
    corners(:, 2) = infinity
    if (present(low)) corners(:, 1) = low
    if (present(high)) corners(:, 2) = high
    call check(c_boris_field_create_zero_outside(source%handle, corners(:, 1), corners(:, 2), &
      field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_snapshots(times, fields, order, field, stat, errmsg)
    real(c_double), intent(in) :: times(:)
    type(boris_field), intent(in) :: fields(:)
    integer, intent(in) :: order
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_ptr), allocatable, target :: handles(:)
    if (refused(size(fields) == size(times), "one field for each time", stat, errmsg)) return
    allocate (handles(size(fields)))
    handles(:) = fields%handle
    call check(c_boris_field_create_snapshots(size(times, kind=c_size_t), times, handles, &
      narrow(int(order, c_int64_t)), field%handle), stat, errmsg)
  end subroutine
end module boris_m_combinators
