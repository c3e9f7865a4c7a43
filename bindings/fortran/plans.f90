
!> What to watch while tracing, and what was found. Indices of every kind count from 1.
module boris_m_plans
  use boris_m_solvers
  implicit none

  type :: boris_surface
    integer :: shape = BORIS_FUNCTION, direction = BORIS_EITHER_WAY
    logical :: record = .false.
    real(c_double) :: point(3) = 0, vector(3) = 0, radius = 0
    procedure(c_boris_surface_fn), pointer, nopass :: function => null()
    type(c_ptr) :: user = c_null_ptr
    real(c_double), allocatable :: vertices(:, :) !< (2, vertex): a polygon's R and z.
    logical :: is_static = .false. !< Whether `function` ignores t.
  end type

  type :: boris_plan
    type(boris_surface), allocatable :: surfaces(:)
    integer(c_int64_t) :: record_every = 0
    logical :: keep_records = .true. !< If false, only the observer gets them.
    integer(c_size_t) :: max_crossings = 0
    procedure(c_boris_observer_fn), pointer, nopass :: observer => null()
    procedure(c_boris_crossing_fn), pointer, nopass :: on_crossing => null()
    procedure(c_boris_progress_fn), pointer, nopass :: progress => null()
    type(c_ptr) :: user = c_null_ptr
    real(c_double) :: tolerance = 0 !< With one, dt is the longest step, or 0.
    integer(c_int64_t) :: max_steps = 0
    real(c_double), allocatable :: start_times(:) !< One for each particle.
    real(c_double), allocatable :: record_times(:) !< Records at just these times.
    integer(c_size_t) :: record_rows = 0 !< With a tolerance and no such times: evenly spaced.
    logical :: keep_top_speed = .false. !< It slows fixed steps in an electric field.
  end type

  type :: boris_results
    real(c_double), allocatable :: end_time(:)
    integer(c_int32_t), allocatable :: end_surface(:) !< 0 for none.
    real(c_double), allocatable :: t(:), x(:, :, :), v(:, :, :) !< (3, particle, row)
    type(c_boris_crossing), allocatable :: crossings(:, :) !< (crossing, particle)
    integer(c_size_t), allocatable :: crossing_count(:)
    integer(c_int64_t), allocatable :: evaluations(:)
    logical(c_bool), allocatable :: is_centre(:, :) !< (particle, row): true for a guiding centre.
    real(c_double), allocatable :: top_speed(:) !< Empty unless it is kept.
  end type

  !> The C form of a plan, for one call.
  type :: tracer
    type(boris_plan) :: plan
    type(c_boris_surface), allocatable :: surfaces(:)
    type(c_boris_plan) :: raw
  end type

contains

  subroutine boris_count_steps(t, t_end, dt, steps, stat, errmsg)
    real(c_double), intent(in) :: t, t_end, dt
    integer(c_int64_t), intent(out) :: steps
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    call check(c_boris_count_steps(t, t_end, dt, steps), stat, errmsg)
  end subroutine

  elemental type(c_boris_crossing) function from_one(c)
    type(c_boris_crossing), intent(in) :: c
    from_one = c_boris_crossing(c%particle + 1, c%surface + 1_c_int32_t, &
      c%direction, c%t, c%x, c%v)
  end function

  integer(c_int) function observe(user, row, t, n, index, x, v) bind(c, name="")
    type(c_ptr), value :: user
    integer(c_size_t), value :: row, n
    real(c_double), value :: t
    integer(c_size_t), intent(in) :: index(n)
    real(c_double), intent(in) :: x(n, 3), v(n, 3)
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    observe = self%plan%observer(self%plan%user, row + 1, t, n, index + 1, x, v)
  end function

  integer(c_int) function cross(user, crossing) bind(c, name="")
    type(c_ptr), value :: user
    type(c_boris_crossing), intent(in) :: crossing
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    cross = self%plan%on_crossing(self%plan%user, from_one(crossing))
  end function

  integer(c_int) function progress(user, fraction) bind(c, name="")
    type(c_ptr), value :: user
    real(c_double), value :: fraction
    type(tracer), pointer :: self
    call c_f_pointer(user, self)
    progress = self%plan%progress(self%plan%user, fraction)
  end function

  !> Makes the plan's C form for n particles, or reports why not and returns false.
  logical function took_plan(self, plan, n, stat, errmsg)
    type(tracer), target, intent(out) :: self
    type(boris_plan), intent(in), optional :: plan
    integer(c_size_t), intent(in) :: n
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    logical :: agree
    if (present(plan)) self%plan = plan
    agree = .true.
    call take_times(self, n, agree)
    call take_surfaces(self, agree)
    took_plan = .not. refused(agree, "start_times, or a polygon's vertices", stat, errmsg)
    self%raw%record_every = self%plan%record_every
    self%raw%user = c_loc(self)
    if (associated(self%plan%observer)) self%raw%observer = c_funloc(observe)
    if (associated(self%plan%on_crossing)) self%raw%on_crossing = c_funloc(cross)
    if (associated(self%plan%progress)) self%raw%progress = c_funloc(progress)
  end function

  subroutine take_times(self, n, agree)
    type(tracer), target, intent(inout) :: self
    integer(c_size_t), intent(in) :: n
    logical, intent(inout) :: agree
    self%raw%tolerance = self%plan%tolerance
    self%raw%max_steps = self%plan%max_steps
    self%raw%record_rows = max(self%plan%record_rows, 0_c_size_t)
    if (allocated(self%plan%record_times)) then
      self%raw%record_rows = size(self%plan%record_times, kind=c_size_t)
      if (self%raw%record_rows > 0) self%raw%record_times = c_loc(self%plan%record_times)
    end if
    if (.not. allocated(self%plan%start_times)) return
    agree = agree .and. size(self%plan%start_times, kind=c_size_t) == n
    if (agree .and. n > 0) self%raw%start_times = c_loc(self%plan%start_times)
  end subroutine

  subroutine take_surfaces(self, agree)
    type(tracer), target, intent(inout) :: self
    logical, intent(inout) :: agree
    integer :: i
    if (.not. allocated(self%plan%surfaces)) return
    self%raw%surface_count = size(self%plan%surfaces)
    allocate (self%surfaces(self%raw%surface_count))
    do i = 1, size(self%surfaces)
      associate (s => self%plan%surfaces(lbound(self%plan%surfaces, 1) + i - 1))
        self%surfaces(i) = c_boris_surface(shape=narrow(int(s%shape, c_int64_t)), &
          direction=narrow(int(s%direction, c_int64_t)), record=flag(s%record), &
          point=s%point, vector=s%vector, radius=s%radius, user=s%user, is_static=flag(s%is_static))
        if (associated(s%function)) self%surfaces(i)%function = c_funloc(s%function)
        if (allocated(s%vertices)) then
          agree = agree .and. size(s%vertices, 1) == 2
          self%surfaces(i)%vertex_count = size(s%vertices, 2, c_size_t)
          if (size(s%vertices) > 0) self%surfaces(i)%vertices = c_loc(s%vertices)
        end if
      end associate
    end do
    if (size(self%surfaces) > 0) self%raw%surfaces = c_loc(self%surfaces)
  end subroutine

  !> Allocates the results, or reports why not and returns false.
  logical function made_room(self, r, n, t, t_end, dt, stat, errmsg)
    type(tracer), intent(inout) :: self
    type(boris_results), target, intent(out) :: r
    integer(c_size_t), intent(in) :: n
    real(c_double), intent(in) :: t, t_end, dt
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int64_t) :: steps, rows
    integer(c_int) :: code
    rows = self%raw%record_rows
    if (.not. (abs(self%plan%tolerance) > 0 .or. allocated(self%plan%record_times))) then
      code = c_boris_count_steps(t, t_end, dt, steps)
      call check(code, stat, errmsg)
      made_room = code == BORIS_OK
      if (.not. made_room) return
      rows = 0
      if (self%plan%record_every > 0) &
        rows = merge(2 + (steps - 1)/self%plan%record_every, 1_c_int64_t, steps > 0)
    end if
    self%raw%record_rows = rows
    if (.not. self%plan%keep_records) rows = 0
    allocate (r%end_time(n), r%end_surface(n), r%t(rows), r%x(3, n, rows), r%v(3, n, rows), &
      r%crossings(self%plan%max_crossings, n), r%crossing_count(n), r%evaluations(n), &
      r%is_centre(n, rows), r%top_speed(merge(n, 0_c_size_t, self%plan%keep_top_speed)), stat=code)
    made_room = code == 0
    if (.not. made_room) call report(BORIS_ERROR_MEMORY, "no memory for the results", stat, errmsg)
    if (.not. made_room) return

    r%end_time = t
    r%end_surface = -1
    r%crossing_count = 0
    r%evaluations = 0
    r%top_speed = 0
    if (rows > 0) self%raw%record_t = c_loc(r%t)
    if (n == 0) return
    self%raw%end_time = c_loc(r%end_time)
    self%raw%end_surface = c_loc(r%end_surface)
    self%raw%evaluations = c_loc(r%evaluations)
    if (self%plan%keep_top_speed) self%raw%top_speed = c_loc(r%top_speed)
    if (rows > 0) self%raw%record_x = c_loc(r%x)
    if (rows > 0) self%raw%record_v = c_loc(r%v)
    if (rows > 0) self%raw%record_is_centre = c_loc(r%is_centre)
    if (self%plan%max_crossings < 1) return
    self%raw%max_crossings = self%plan%max_crossings
    self%raw%crossings = c_loc(r%crossings)
    self%raw%crossing_count = c_loc(r%crossing_count)
  end function

  subroutine count_from_one(r)
    type(boris_results), intent(inout) :: r
    r%end_surface = r%end_surface + 1_c_int32_t
    r%crossings = from_one(r%crossings)
  end subroutine
end module boris_m_plans
