
!> Views of the host's arrays. Each function is bind(c) because gfortran copies a member such as
!> p%x that is passed to any other, or else loses its offset. A dummy that is intent(inout) or a
!> pointer refuses an expression, whose view would outlive it.
module boris_m_views
  use boris_m_errors
  implicit none

  integer(c_size_t), parameter :: ANY_SIZE = -1, BAD_SHAPE = -2

  !> One number a particle. By default it is absent.
  type, bind(c) :: boris_array
    type(c_boris_array) :: raw = c_boris_array()
    integer(c_size_t) :: size = ANY_SIZE
  end type

  !> Three numbers a particle. By default all are absent.
  type, bind(c) :: boris_vectors
    type(boris_array) :: along(3) = boris_array()
  end type

  type :: boris_particles
    real(c_double) :: q_over_m = 0
    type(boris_vectors) :: x = boris_vectors(), v = boris_vectors()
    type(boris_array) :: charge = boris_array()
    integer(c_int32_t), pointer, contiguous :: status(:) => null()
    integer(c_int64_t), pointer, contiguous :: steps_done(:) => null()
  end type

  !> Views a(n), a section, or a member such as p%x.
  interface boris_view
    module procedure view_f64, view_f32, view_i64, view_i32, view_i16
  end interface

  !> The same for an array that may not be written, such as an intent(in) argument.
  interface boris_input
    module procedure input_f64, input_f32, input_i64, input_i32, input_i16
  end interface

  !> Views a(3, n), with a column for each particle. It may have fewer than 3 rows.
  interface boris_columns
    module procedure columns_f64, columns_f32
  end interface

  !> Views a(n, 3), with a row for each particle. It may have fewer than 3 columns.
  interface boris_rows
    module procedure rows_f64, rows_f32
  end interface

  !> Views a(3) as the same vector for every particle.
  interface boris_shared
    module procedure shared_f64, shared_f32
  end interface

contains

  !> The same address, which the optimiser must now assume that any call can reach. Otherwise it may
  !> take an array for unchanged, since its view was passed as intent(in). Nothing is ever stored.
  type(c_ptr) function exposed(address)
    type(c_ptr), value, target :: address
    logical, volatile, save :: never = .false.
    type(c_ptr), volatile, save :: anywhere
    if (never) anywhere = address
    exposed = address
  end function

  integer(c_intptr_t) function bytes_between(first, next)
    type(c_ptr), intent(in) :: first, next
    bytes_between = transfer(next, 0_c_intptr_t) - transfer(first, 0_c_intptr_t)
  end function

  type(boris_array) function line_f64(a) bind(c, name="") result(view)
    real(c_double), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_F64)
    if (view%size > 0) view%raw%data = exposed(c_loc(a(1)))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function input_f64(a) bind(c, name="") result(view)
    real(c_double), pointer, intent(in) :: a(:)
    view%size = BAD_SHAPE
    if (associated(a)) view = line_f64(a)
  end function

  type(boris_array) function view_f64(a) bind(c, name="") result(view)
    real(c_double), target, intent(inout) :: a(:)
    view = line_f64(a)
  end function

  type(boris_array) function line_f32(a) bind(c, name="") result(view)
    real(c_float), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_F32)
    if (view%size > 0) view%raw%data = exposed(c_loc(a(1)))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function input_f32(a) bind(c, name="") result(view)
    real(c_float), pointer, intent(in) :: a(:)
    view%size = BAD_SHAPE
    if (associated(a)) view = line_f32(a)
  end function

  type(boris_array) function view_f32(a) bind(c, name="") result(view)
    real(c_float), target, intent(inout) :: a(:)
    view = line_f32(a)
  end function

  type(boris_array) function line_i64(a) bind(c, name="") result(view)
    integer(c_int64_t), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_I64)
    if (view%size > 0) view%raw%data = exposed(c_loc(a(1)))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function input_i64(a) bind(c, name="") result(view)
    integer(c_int64_t), pointer, intent(in) :: a(:)
    view%size = BAD_SHAPE
    if (associated(a)) view = line_i64(a)
  end function

  type(boris_array) function view_i64(a) bind(c, name="") result(view)
    integer(c_int64_t), target, intent(inout) :: a(:)
    view = line_i64(a)
  end function

  type(boris_array) function line_i32(a) bind(c, name="") result(view)
    integer(c_int32_t), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_I32)
    if (view%size > 0) view%raw%data = exposed(c_loc(a(1)))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function input_i32(a) bind(c, name="") result(view)
    integer(c_int32_t), pointer, intent(in) :: a(:)
    view%size = BAD_SHAPE
    if (associated(a)) view = line_i32(a)
  end function

  type(boris_array) function view_i32(a) bind(c, name="") result(view)
    integer(c_int32_t), target, intent(inout) :: a(:)
    view = line_i32(a)
  end function

  type(boris_array) function line_i16(a) bind(c, name="") result(view)
    integer(c_int16_t), target, intent(in) :: a(:)
    view%size = size(a, kind=c_size_t)
    view%raw = c_boris_array(c_null_ptr, storage_size(a)/8, BORIS_I16)
    if (view%size > 0) view%raw%data = exposed(c_loc(a(1)))
    if (view%size > 1) view%raw%stride = bytes_between(view%raw%data, c_loc(a(2)))
  end function

  type(boris_array) function input_i16(a) bind(c, name="") result(view)
    integer(c_int16_t), pointer, intent(in) :: a(:)
    view%size = BAD_SHAPE
    if (associated(a)) view = line_i16(a)
  end function

  type(boris_array) function view_i16(a) bind(c, name="") result(view)
    integer(c_int16_t), target, intent(inout) :: a(:)
    view = line_i16(a)
  end function

  type(boris_vectors) function columns_f64(a) bind(c, name="") result(views)
    real(c_double), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 1, c_size_t), 3_c_size_t))
      views%along(k) = view_f64(a(k, :))
    end do
    if (size(a, 1, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function rows_f64(a) bind(c, name="") result(views)
    real(c_double), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 2, c_size_t), 3_c_size_t))
      views%along(k) = view_f64(a(:, k))
    end do
    if (size(a, 2, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function shared_f64(a) bind(c, name="") result(views)
    real(c_double), pointer, intent(in) :: a(:)
    integer(c_size_t) :: k
    type(c_ptr) :: first
    views%along%size = BAD_SHAPE
    if (.not. associated(a)) return
    if (size(a, kind=c_size_t) /= 3) return
    do k = 1, 3
      first = exposed(c_loc(a(lbound(a, 1, c_size_t) + k - 1)))
      views%along(k) = boris_array(c_boris_array(first, 0, BORIS_F64))
    end do
  end function

  type(boris_vectors) function columns_f32(a) bind(c, name="") result(views)
    real(c_float), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 1, c_size_t), 3_c_size_t))
      views%along(k) = view_f32(a(k, :))
    end do
    if (size(a, 1, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function rows_f32(a) bind(c, name="") result(views)
    real(c_float), target, intent(inout) :: a(:, :)
    integer :: k
    do k = 1, int(min(size(a, 2, c_size_t), 3_c_size_t))
      views%along(k) = view_f32(a(:, k))
    end do
    if (size(a, 2, c_size_t) > 3) views%along%size = BAD_SHAPE
  end function

  type(boris_vectors) function shared_f32(a) bind(c, name="") result(views)
    real(c_float), pointer, intent(in) :: a(:)
    integer(c_size_t) :: k
    type(c_ptr) :: first
    views%along%size = BAD_SHAPE
    if (.not. associated(a)) return
    if (size(a, kind=c_size_t) /= 3) return
    do k = 1, 3
      first = exposed(c_loc(a(lbound(a, 1, c_size_t) + k - 1)))
      views%along(k) = boris_array(c_boris_array(first, 0, BORIS_F32))
    end do
  end function

  type(boris_vectors) function boris_separate(x, y, z) result(views)
    type(boris_array), intent(in), optional :: x, y, z
    if (present(x)) views%along(1) = x
    if (present(y)) views%along(2) = y
    if (present(z)) views%along(3) = z
  end function

  logical function fit(views, count)
    type(boris_array), intent(in) :: views(:)
    integer(c_size_t), intent(in) :: count
    fit = all(views%size == count .or. views%size == ANY_SIZE)
  end function

  impure elemental type(c_boris_const_array) function input(view)
    type(boris_array), intent(in) :: view
    input = c_boris_const_array(view%raw%data, view%raw%stride, view%raw%type)
  end function

  !> Makes the C form, or reports that the sizes differ and returns false.
  logical function described(p, raw, stat, errmsg)
    type(boris_particles), intent(in) :: p
    type(c_boris_particles), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree
    raw%count = max(maxval(p%x%along%size), maxval(p%v%along%size), 0_c_size_t)
    raw%q_over_m = p%q_over_m
    raw%x = p%x%along%raw
    raw%v = p%v%along%raw
    raw%charge = input(p%charge)
    agree = fit([p%x%along, p%v%along, p%charge], raw%count)
    call describe_outcomes(p%status, p%steps_done, raw%count, raw%status, raw%steps_done, agree)
    described = .not. refused(agree, "the particles' arrays", stat, errmsg)
  end function

  subroutine describe_outcomes(status, steps_done, count, raw_status, raw_steps_done, agree)
    integer(c_int32_t), pointer, contiguous, intent(in) :: status(:)
    integer(c_int64_t), pointer, contiguous, intent(in) :: steps_done(:)
    integer(c_size_t), intent(in) :: count
    type(c_ptr), intent(inout) :: raw_status, raw_steps_done
    logical, intent(inout) :: agree
    if (associated(status)) then
      agree = agree .and. size(status, kind=c_size_t) == count
      if (agree .and. count > 0) raw_status = c_loc(status)
    end if
    if (associated(steps_done)) then
      agree = agree .and. size(steps_done, kind=c_size_t) == count
      if (agree .and. count > 0) raw_steps_done = c_loc(steps_done)
    end if
  end subroutine
end module boris_m_views
