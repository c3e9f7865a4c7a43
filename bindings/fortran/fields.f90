
!> Fields. The caller destroys each one that it creates.
module boris_m_fields
  use boris_m_grids
  implicit none

  type :: boris_field
    type(c_ptr) :: handle = c_null_ptr
  end type

contains

  type(c_ptr) function or_null(user)
    type(c_ptr), intent(in), optional, target :: user
    or_null = c_null_ptr
    if (present(user)) or_null = exposed(user)
  end function

  subroutine boris_field_create_callback(callback, field, user, stat, errmsg)
    procedure(c_boris_field_fn) :: callback
    type(boris_field), intent(out) :: field
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_callback(c_funloc(callback), or_null(user), &
      field%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_field_create_batch_callback(callback, field, user, stat, errmsg)
    procedure(c_boris_batch_field_fn) :: callback
    type(boris_field), intent(out) :: field
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_batch_callback(c_funloc(callback), or_null(user), &
      field%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_field_create_timed_callback(callback, field, user, stat, errmsg)
    procedure(c_boris_timed_field_fn) :: callback
    type(boris_field), intent(out) :: field
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_timed_callback(c_funloc(callback), or_null(user), &
      field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_uniform(E, B, field, stat, errmsg)
    real(c_double), intent(in) :: E(3), B(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_uniform(E, B, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_dipole(moment, centre, field, stat, errmsg)
    real(c_double), intent(in) :: moment(3), centre(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_dipole(moment, centre, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_line_current(current, point, field, stat, errmsg)
    real(c_double), intent(in) :: current(3), point(3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_line_current(current, point, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_mirror(B0, length, field, stat, errmsg)
    real(c_double), intent(in) :: B0, length
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_mirror(B0, length, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_tokamak(B0, R0, q, field, stat, errmsg)
    real(c_double), intent(in) :: B0, R0, q
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_tokamak(B0, R0, q, field%handle), stat, errmsg)
  end subroutine

  !> B = B0 + matmul(gradient, x).
  subroutine boris_field_create_gradient(B0, gradient, field, stat, errmsg)
    real(c_double), intent(in) :: B0(3), gradient(3, 3)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: transposed(9)
    transposed = reshape(transpose(gradient), [9])
    call check(c_boris_field_create_gradient(B0, transposed, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_grid(grid, field, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_grid) :: raw
    if (.not. grid_described(grid, raw, stat, errmsg)) return
    call check(c_boris_field_create_grid(raw, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_map(grid, field, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_grid) :: raw
    if (.not. grid_described(grid, raw, stat, errmsg)) return
    call check(c_boris_field_create_map(raw, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_sum(a, b, field, stat, errmsg)
    type(boris_field), intent(in) :: a, b
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_sum(a%handle, b%handle, field%handle), stat, errmsg)
  end subroutine

  !> All three arrays are (3, n).
  subroutine boris_field_evaluate(field, t, x, E, B, stat, errmsg)
    type(boris_field), intent(in) :: field
    real(c_double), intent(in) :: t, x(:, :)
    real(c_double), intent(out) :: E(:, :), B(:, :)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (refused(size(x, 1) == 3 .and. all(shape(E) == shape(x) .and. shape(B) == shape(x)), &
      "x, E and B must be (3, n)", stat, errmsg)) return
    call check(c_boris_field_evaluate(field%handle, t, size(x, 2, c_size_t), x, E, B), stat, errmsg)
  end subroutine

  subroutine boris_field_destroy(field)
    type(boris_field), intent(inout) :: field
    call c_boris_field_destroy(field%handle)
    field%handle = c_null_ptr
  end subroutine
end module boris_m_fields
