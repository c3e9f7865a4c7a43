
!> Fields from tables: meshes, equilibria, coils, harmonics and values on the axis.
module boris_m_sources
  use boris_m_fields
  implicit none

  !> An axis whose nodes are not allocated is absent.
  type :: boris_axis
    real(c_double), allocatable :: nodes(:)
  end type

  type :: boris_mesh
    integer :: geometry = BORIS_CARTESIAN, order = 3, periods = 0
    type(boris_axis) :: axes(3)
    type(boris_grid_values) :: E(3) = boris_grid_values(), B(3) = boris_grid_values()
  end type

contains

  !> `raw` points into `mesh`, which the caller must hold as a target.
  logical function mesh_described(mesh, raw, stat, errmsg)
    type(boris_mesh), intent(in), target :: mesh
    type(c_boris_mesh), intent(out) :: raw
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: counts(3)
    logical :: agree(6)
    integer :: k
    raw = c_boris_mesh(geometry=narrow(int(mesh%geometry, c_int64_t)), &
      order=narrow(int(mesh%order, c_int64_t)), periods=narrow(int(mesh%periods, c_int64_t)))
    counts = 0
    do k = 1, 3
      if (allocated(mesh%axes(k)%nodes)) counts(k) = size(mesh%axes(k)%nodes, kind=c_size_t)
      if (counts(k) > 0) raw%axes(k) = c_boris_axis(counts(k), exposed(c_loc(mesh%axes(k)%nodes)))
    end do
    do k = 1, 3
      agree(k) = placed(mesh%E(k), counts, raw%E(k))
      agree(k + 3) = placed(mesh%B(k), counts, raw%B(k))
    end do
    mesh_described = .not. refused(all(agree), "a component of the mesh", stat, errmsg)
  end function

  real(c_double) function given_or(value, otherwise)
    real(c_double), intent(in), optional :: value
    real(c_double), intent(in) :: otherwise
    given_or = otherwise
    if (present(value)) given_or = value
  end function

  subroutine boris_field_create_mesh(mesh, field, stat, errmsg)
    type(boris_mesh), intent(in), target :: mesh
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_mesh) :: raw
    if (.not. mesh_described(mesh, raw, stat, errmsg)) return
    call check(c_boris_field_create_mesh(raw, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_sampled(source, t, mesh, field, stat, errmsg)
    type(boris_field), intent(in) :: source
    real(c_double), intent(in) :: t
    type(boris_mesh), intent(in), target :: mesh
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_mesh) :: raw
    if (.not. mesh_described(mesh, raw, stat, errmsg)) return
    call check(c_boris_field_create_sampled(source%handle, t, raw, field%handle), stat, errmsg)
  end subroutine

  !> Give Ez, Bz or both. By default it is static, of order 3, and c is that of SI.
  subroutine boris_field_create_on_axis(z, field, Ez, Bz, radial_order, frequency, phase, c, stat, &
      errmsg)
    real(c_double), intent(in) :: z(:)
    real(c_double), intent(in), optional :: Ez(:), Bz(:), frequency, phase, c
    integer, intent(in), optional :: radial_order
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: E(:), B(:)
    integer(c_int32_t) :: power
    allocate (E(size(z)), B(size(z)), source=0.0_c_double)
    if (present(Ez)) E = Ez
    if (present(Bz)) B = Bz
    power = 3
    if (present(radial_order)) power = narrow(int(radial_order, c_int64_t))
    if (refused((present(Ez) .or. present(Bz)) .and. all([size(E), size(B)] == size(z)), &
      "Ez or Bz must have a value for each z", stat, errmsg)) return
    call check(c_boris_field_create_on_axis(size(z, kind=c_size_t), z, E, B, power, &
      given_or(frequency, 0.0_c_double), given_or(phase, 0.0_c_double), &
      given_or(c, 299792458.0_c_double), field%handle), stat, errmsg)
  end subroutine

  !> psi(i, j) is at R(i) and z(j). For a constant F, give it one node.
  subroutine boris_field_create_flux(R, z, psi, psi_nodes, F, field, stat, errmsg)
    real(c_double), intent(in) :: R(:), z(:), psi(:, :), psi_nodes(:), F(:)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: transposed(:, :)
    if (refused(all(shape(psi) == [size(R), size(z)]) .and. size(F) == size(psi_nodes), &
      "psi must be (size(R), size(z)), and F as long as psi_nodes", stat, errmsg)) return
    allocate (transposed(size(z), size(R)))
    transposed(:, :) = transpose(psi)
    call check(c_boris_field_create_flux(size(R, kind=c_size_t), R, size(z, kind=c_size_t), z, &
      transposed, size(F, kind=c_size_t), psi_nodes, F, field%handle), stat, errmsg)
  end subroutine

  !> Coil k has the next point_counts(k) columns of points(3, n).
  subroutine boris_field_create_coils(point_counts, points, currents, field, stat, errmsg)
    integer, intent(in) :: point_counts(:)
    real(c_double), intent(in) :: points(:, :), currents(:)
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (refused(size(points, 1) == 3 .and. all(point_counts >= 0) .and. &
      sum(int(point_counts, c_size_t)) == size(points, 2, c_size_t) .and. &
      size(currents) == size(point_counts), &
      "points must be (3, sum(point_counts)), with a current for each count", stat, errmsg)) return
    call check(c_boris_field_create_coils(size(point_counts, kind=c_size_t), &
      int(point_counts, c_size_t), points, currents, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_field_create_loop(radius, current, field, stat, errmsg)
    real(c_double), intent(in) :: radius, current
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_field_create_loop(radius, current, field%handle), stat, errmsg)
  end subroutine

  !> Both arrays are (0:degree, 0:degree), as g(n, m).
  subroutine boris_field_create_harmonics(g, h, radius, field, stat, errmsg)
    real(c_double), intent(in) :: g(:, :), h(:, :), radius
    type(boris_field), intent(out) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: both(:, :, :)
    if (refused(size(g) > 0 .and. all([shape(g), shape(h)] == size(g, 1)), &
      "g and h must be (0:degree, 0:degree)", stat, errmsg)) return
    allocate (both(size(g, 1), size(g, 1), 2))
    both(:, :, 1) = transpose(g)
    both(:, :, 2) = transpose(h)
    call check(c_boris_field_create_harmonics(size(g, 1, c_size_t) - 1, both(:, :, 1), &
      both(:, :, 2), radius, field%handle), stat, errmsg)
  end subroutine
end module boris_m_sources
