
!> The PIC step and the charge density.
module boris_m_pic
  use boris_m_grids
  use boris_m_solvers
  implicit none

  !> What a PIC step works on, beside the particles. Each member is optional.
  type :: boris_pic
    type(boris_grid), pointer :: grid => null()
    type(boris_grid_values) :: current(3) = boris_grid_values()
    type(boris_array) :: weight = boris_array()
    real(c_double) :: weight_scale = 1
    logical :: weight_by_charge = .false.
    integer :: gather = BORIS_MOMENTUM_CONSERVING, ordering = BORIS_LEAPFROG
    type(boris_vectors) :: cell = boris_vectors()
    type(boris_array) :: inverse_gamma = boris_array()
    type(boris_vectors) :: mid_position = boris_vectors()
    type(boris_array) :: mid_energy = boris_array()
  end type

  !> Views one number as the same for every particle.
  interface boris_shared
    module procedure shared_number_f64, shared_number_f32
  end interface

contains

  type(boris_array) function shared_number_f64(a) bind(c, name="") result(view)
    real(c_double), pointer, intent(in) :: a
    view = boris_array(size=BAD_SHAPE)
    if (associated(a)) view = boris_array(c_boris_array(exposed(c_loc(a)), 0, BORIS_F64))
  end function

  type(boris_array) function shared_number_f32(a) bind(c, name="") result(view)
    real(c_float), pointer, intent(in) :: a
    view = boris_array(size=BAD_SHAPE)
    if (associated(a)) view = boris_array(c_boris_array(exposed(c_loc(a)), 0, BORIS_F32))
  end function

  !> As `placed`. In the solver's field, whose axes only C knows, the dimensions are the first axes.
  logical function output_placed(values, pic, raw)
    type(boris_grid_values), intent(in) :: values
    type(boris_pic), intent(in) :: pic
    type(c_boris_grid_output), intent(out) :: raw
    type(c_boris_grid_values) :: found
    integer(c_size_t) :: cells(3)
    cells = merge(1_c_size_t, 0_c_size_t, [1, 2, 3] <= values%rank)
    if (associated(pic%grid)) cells = pic%grid%cells
    output_placed = placed(values, cells, found)
    raw = c_boris_grid_output(found%data, found%count, found%stride, found%stagger, found%type)
  end function

  !> Makes the C forms, which point into `pic` and `grid`; or reports a wrong size and is false.
  logical function pic_described(particles, pic, subjects, raw, grid, stat, errmsg) result(ok)
    type(boris_particles), intent(in) :: particles
    type(boris_pic), intent(in), target :: pic
    type(c_boris_particles), intent(out) :: subjects
    type(c_boris_pic), intent(out) :: raw
    type(c_boris_grid), intent(out), target :: grid
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: k
    ok = described(particles, subjects, stat, errmsg)
    if (ok) ok = .not. refused(fit([pic%weight, pic%cell%along, pic%inverse_gamma, &
      pic%mid_position%along, pic%mid_energy], subjects%count), &
      "weight, cell, inverse_gamma, mid_position or mid_energy", stat, errmsg)
    if (ok .and. associated(pic%grid)) then
      ok = grid_described(pic%grid, grid, stat, errmsg)
      raw%grid = exposed(c_loc(grid))
    end if
    do k = 1, 3
      if (ok) ok = .not. refused(output_placed(pic%current(k), pic, raw%current(k)), &
        "a component of the current", stat, errmsg)
    end do
    raw%weight = input(pic%weight)
    raw%weight_scale = exposed(c_loc(pic%weight_scale))
    raw%weight_by_charge = flag(pic%weight_by_charge)
    raw%gather = narrow(int(pic%gather, c_int64_t))
    raw%ordering = narrow(int(pic%ordering, c_int64_t))
    raw%cell = pic%cell%along%raw
    raw%inverse_gamma = pic%inverse_gamma%raw
    raw%mid_position = pic%mid_position%along%raw
    raw%mid_energy = pic%mid_energy%raw
  end function

  subroutine boris_push(solver, particles, dt, pic, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    real(c_double), intent(in) :: dt
    type(boris_pic), intent(in), optional, target :: pic
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: subjects
    type(c_boris_pic) :: raw
    type(c_boris_grid), target :: grid
    if (present(pic)) then
      if (.not. pic_described(particles, pic, subjects, raw, grid, stat, errmsg)) return
    else
      if (.not. described(particles, subjects, stat, errmsg)) return
    end if
    call check(c_boris_push(solver%handle, subjects, dt, raw), stat, errmsg)
  end subroutine

  subroutine boris_deposit_charge(solver, particles, pic, density, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_particles), intent(in) :: particles
    type(boris_pic), intent(in), target :: pic
    type(boris_grid_values), intent(in) :: density
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_particles) :: subjects
    type(c_boris_pic) :: raw
    type(c_boris_grid), target :: grid
    type(c_boris_grid_output) :: output
    if (.not. pic_described(particles, pic, subjects, raw, grid, stat, errmsg)) return
    if (refused(output_placed(density, pic, output), "the density", stat, errmsg)) return
    call check(c_boris_deposit_charge(solver%handle, subjects, raw, output), stat, errmsg)
  end subroutine
end module boris_m_pic
