
!> A host's grid.
module boris_m_grids
  use boris_m_views
  implicit none

  !> One component's values, guards included. By default it is zero.
  type, bind(c) :: boris_grid_values
    type(c_boris_grid_values) :: raw = c_boris_grid_values()
    integer(c_int) :: rank = 0
  end type

  type :: boris_grid
    integer :: geometry = BORIS_CARTESIAN, order = 1
    integer(c_size_t) :: cells(3) = 0, guards(3) = 0
    real(c_double) :: origin(3) = 0, spacing(3) = 0
    logical :: periodic(3) = .false.
    type(boris_grid_values) :: E(3) = boris_grid_values(), B(3) = boris_grid_values()
  end type

  !> Views an array with a dimension for each axis that has cells, or for all three.
  interface boris_values
    module procedure values1_f64, values2_f64, values3_f64, values1_f32, values2_f32, values3_f32
  end interface

contains

  !> From the lines that run along each dimension from the first element.
  type(boris_grid_values) function from_lines(lines) result(values)
    type(boris_array), intent(in) :: lines(:)
    values%rank = size(lines, kind=c_int)
    values%raw%data = lines(1)%raw%data
    values%raw%type = lines(1)%raw%type
    values%raw%count(:values%rank) = lines%size
    values%raw%stride(:values%rank) = lines%raw%stride
  end function

  type(boris_grid_values) function values1_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a)])
  end function

  type(boris_grid_values) function values2_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1)), boris_view(a(1, :))])
  end function

  type(boris_grid_values) function values3_f64(a) bind(c, name="") result(values)
    real(c_double), target, intent(inout) :: a(:, :, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1, 1)), boris_view(a(1, :, 1)), &
      boris_view(a(1, 1, :))])
  end function

  type(boris_grid_values) function values1_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a)])
  end function

  type(boris_grid_values) function values2_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1)), boris_view(a(1, :))])
  end function

  type(boris_grid_values) function values3_f32(a) bind(c, name="") result(values)
    real(c_float), target, intent(inout) :: a(:, :, :)
    values%rank = -1
    if (any(shape(a) == 0)) return
    values = from_lines([boris_view(a(:, 1, 1)), boris_view(a(1, :, 1)), &
      boris_view(a(1, 1, :))])
  end function

  !> The same values, shifted from the nodes by `stagger` cells along each axis.
  type(boris_grid_values) function boris_staggered(values, stagger) result(shifted)
    type(boris_grid_values), intent(in) :: values
    real(c_double), intent(in) :: stagger(3)
    shifted = values
    shifted%raw%stagger = stagger
  end function

  !> Gives each dimension to its axis. It is false if their numbers differ.
  logical function placed(values, cells, raw)
    type(boris_grid_values), intent(in) :: values
    integer(c_size_t), intent(in) :: cells(3)
    type(c_boris_grid_values), intent(out) :: raw
    raw = values%raw
    placed = any(values%rank == [0, 3, count(cells /= 0)])
    if (values%rank == 3 .or. .not. placed) return
    raw%count = unpack(values%raw%count, cells /= 0, 1_c_size_t)
    raw%stride = unpack(values%raw%stride, cells /= 0, 0_c_intptr_t)
  end function

  logical function grid_described(grid, raw, stat, errmsg)
    type(boris_grid), intent(in) :: grid
    type(c_boris_grid), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree(6)
    integer :: k
    raw = c_boris_grid(geometry=narrow(int(grid%geometry, c_int64_t)), &
      order=narrow(int(grid%order, c_int64_t)), cells=grid%cells, guards=grid%guards, &
      origin=grid%origin, spacing=grid%spacing, periodic=flag(grid%periodic))
    do k = 1, 3
      agree(k) = placed(grid%E(k), grid%cells, raw%E(k))
      agree(k + 3) = placed(grid%B(k), grid%cells, raw%B(k))
    end do
    grid_described = .not. refused(all(agree), "a component of the grid", stat, errmsg)
  end function
end module boris_m_grids
