! A host whose default kinds may be any. It also uses int64 charges and the solver's progress.
module watcher
  use, intrinsic :: iso_c_binding
  implicit none
contains
  integer(c_int) function cancel(user, fraction) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: fraction
    real(c_double), pointer :: told
    call c_f_pointer(user, told)
    told = fraction
    cancel = 7
  end function
end module watcher

program kinds
  use boris
  use watcher
  implicit none
  real(c_double), parameter :: zero = 0, one = 1, ex(3) = [1, 0, 0]
  type :: ion
    real(c_double) :: x = 0, v = 0, vy = 0, vz = 0
    integer :: plain = 3
    integer(c_int64_t) :: wide = 2_c_int64_t**40
  end type
  type(ion), allocatable, target :: ions(:)
  real(c_double), target :: E(-1:1) = 2*ex, told = -1, nodes(2) = 0
  real(c_double), pointer :: nowhere(:) => null()
  type(boris_solver) :: solver
  type(boris_field) :: field
  type(boris_particles) :: p
  type(boris_plan) :: plan
  type(boris_results) :: found
  type(boris_grid) :: grid
  integer :: stat, half

  allocate (ions(0:2))
  call boris_solver_create("boris", solver)
  p = boris_particles(one, boris_separate(boris_view(ions(:)%x)), &
    boris_separate(boris_view(ions(:)%v), boris_view(ions(:)%vy), boris_view(ions(:)%vz)), &
    boris_input(ions(:)%plain))
  half = BORIS_SECOND_HALF
  call boris_half_kick(solver, p, boris_shared(E), boris_vectors(), one, BORIS_FIRST_HALF)
  call boris_half_kick(solver, p, boris_shared(E), boris_vectors(), one, half)
  call expect("default charge", all(abs(ions%v - 6) < 1e-9))
  p%charge = boris_view(ions(:)%wide)
  call boris_kick(solver, p, boris_shared(E), boris_vectors(), one/2**20/2**20)
  call expect("int64 charge", all(abs(ions%v - 8) < 1e-9))
  call boris_kick(solver, p, boris_shared(nowhere), boris_vectors(), one, stat)
  call expect("no shared vector", stat == BORIS_ERROR_SIZE)
  call boris_kick(solver, p, boris_separate(boris_input(nowhere)), boris_vectors(), one, stat)
  call expect("no input", stat == BORIS_ERROR_SIZE)

  call boris_solver_set_threads(solver, 1)
  call boris_solver_set_threads(solver, 1_c_int)
  call boris_solver_set_threads(solver, 2_c_int64_t**32 + 1, stat)
  call expect("a count does not wrap", stat == BORIS_ERROR_VALUE)
  call expect("status", boris_status_text(8) == boris_status_text(BORIS_STOP_EDGE))
  call expect("name", boris_solver_name(1) == "boris/2B")

  grid%cells(1) = 1
  grid%spacing(1) = 1
  grid%periodic(1) = .true.
  grid%E(1) = boris_values(nodes)
  call boris_field_create_grid(grid, field)
  call boris_solver_use_field(solver, field)
  plan%surfaces = [boris_surface(BORIS_PLANE, BORIS_OUTWARDS, point=12*ex, vector=ex)]
  call boris_trace(solver, p, zero, 5*one, one, plan, found)
  call expect("trace", all(abs(found%end_time - 1.5) < 1e-9 .and. found%end_surface == 1))

  p%charge = boris_array()
  call boris_solver_set_progress(solver, cancel, c_loc(told))
  call boris_advance(solver, p, zero, one, 100000000, stat)
  call expect("cancelled", stat == BORIS_ERROR_CANCELLED .and. boris_last_callback_result() == 7)
  call expect("fraction", told >= 0 .and. told < 1)
  call boris_solver_set_progress(solver)
  call boris_advance(solver, p, zero, one, 500000)
  print "(a)", "passed"
contains
  subroutine expect(what, condition)
    character(*), intent(in) :: what
    logical, intent(in) :: condition
    if (.not. condition) error stop what
  end subroutine
end program kinds
