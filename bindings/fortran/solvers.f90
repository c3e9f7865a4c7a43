
!> Solvers. The caller destroys each one that it creates.
module boris_m_solvers
  use boris_m_fields
  implicit none

  type :: boris_solver
    type(c_ptr) :: handle = c_null_ptr
  end type

  type :: boris_description
    character(:), allocatable :: name, paper_name, source, isa
    real(c_double) :: step_limit
    integer :: order, evaluations, staggering
    logical :: symmetric, on_orbit, keeps_volume, relativistic, guiding_centre
  end type

  !> `threads` may be of either integer kind.
  interface boris_solver_set_threads
    module procedure boris_solver_set_threads, set_threads_int64
  end interface

contains

  !> Counts from 1, and is "" past the last.
  function boris_solver_name(index) result(name)
    integer, intent(in) :: index
    character(length_of(c_boris_solver_name(int(index, c_size_t) - 1))) :: name
    name = from_c(c_boris_solver_name(int(index, c_size_t) - 1))
  end function

  subroutine boris_solver_create(name, solver, stat, errmsg)
    character(*), intent(in) :: name
    type(boris_solver), intent(out) :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_create(trim(name)//c_null_char, solver%handle), stat, errmsg)
  end subroutine

  subroutine boris_solver_create_scheme(kick, drifts, kicks, solver, stat, errmsg)
    character(*), intent(in) :: kick
    real(c_double), intent(in) :: drifts(:), kicks(:)
    type(boris_solver), intent(out) :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    if (refused(size(drifts) == size(kicks) + 1, "there is one more drift than there are kicks", &
      stat, errmsg)) return
    call check(c_boris_solver_create_scheme(trim(kick)//c_null_char, size(kicks, kind=c_size_t), &
      drifts, kicks, solver%handle), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_destroy(solver)
    type(boris_solver), intent(inout) :: solver
    call c_boris_solver_destroy(solver%handle)
    solver%handle = c_null_ptr
  end subroutine

  subroutine boris_solver_describe(solver, about, stat, errmsg)
    type(boris_solver), intent(in) :: solver
    type(boris_description), intent(out) :: about
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_boris_description) :: raw
    call check(c_boris_solver_describe(solver%handle, raw), stat, errmsg)
    about%name = from_c(raw%name)
    about%paper_name = from_c(raw%paper_name)
    about%source = from_c(raw%source)
    about%isa = from_c(raw%isa)
    about%step_limit = raw%step_limit
    about%order = raw%order
    about%evaluations = raw%evaluations
    about%staggering = raw%staggering
    about%symmetric = raw%symmetric /= 0
    about%on_orbit = raw%on_orbit /= 0
    about%keeps_volume = raw%keeps_volume /= 0
    about%relativistic = raw%relativistic /= 0
    about%guiding_centre = raw%guiding_centre /= 0
  end subroutine

  subroutine boris_solver_set_field(solver, field, user, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    procedure(c_boris_field_fn) :: field
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_field(solver%handle, c_funloc(field), or_null(user)), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_set_batch_field(solver, field, user, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    procedure(c_boris_batch_field_fn) :: field
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_batch_field(solver%handle, c_funloc(field), or_null(user)), &
      stat, errmsg)
  end subroutine

  subroutine boris_solver_use_field(solver, field, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    type(boris_field), intent(in) :: field
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_use_field(solver%handle, field%handle), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_light_speed(solver, c, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: c
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_light_speed(solver%handle, c), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_magnetic_factor(solver, factor, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_magnetic_factor(solver%handle, factor), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_velocity_scale(solver, scale, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: scale
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_velocity_scale(solver%handle, scale), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_radiation_time(solver, time, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    real(c_double), intent(in) :: time
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_radiation_time(solver%handle, time), stat, errmsg)
  end subroutine

  subroutine boris_solver_set_threads(solver, threads, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    integer(c_int), intent(in) :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_solver_set_threads(solver%handle, threads), stat, errmsg)
  end subroutine

  subroutine set_threads_int64(solver, threads, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    integer(c_int64_t), intent(in) :: threads
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call boris_solver_set_threads(solver, narrow(threads), stat, errmsg)
  end subroutine

  !> With no `progress`, it removes the callback.
  subroutine boris_solver_set_progress(solver, progress, user, stat, errmsg)
    type(boris_solver), intent(inout) :: solver
    procedure(c_boris_progress_fn), optional :: progress
    type(c_ptr), intent(in), optional, target :: user
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_funptr) :: address
    address = c_null_funptr
    if (present(progress)) address = c_funloc(progress)
    call check(c_boris_solver_set_progress(solver%handle, address, or_null(user)), stat, errmsg)
  end subroutine
end module boris_m_solvers
