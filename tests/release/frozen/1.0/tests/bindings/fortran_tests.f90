module callbacks
  use, intrinsic :: iso_c_binding
  use boris
  implicit none
  integer(c_size_t) :: last_row = 0, highest_index = 0, crossed_by = 0
  real(c_double) :: fraction_done = 0
contains
  integer(c_int) function point_field(user, t, x, E, B) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: t
    real(c_double), intent(in) :: x(3)
    real(c_double), intent(inout) :: E(3), B(3)
    real(c_double), pointer :: strength
    call c_f_pointer(user, strength)
    E(1) = strength
    point_field = merge(7, 0, t > 10)
  end function

  integer(c_int) function batch_field(user, t, n, x, E, B) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n, 3)
    real(c_double), intent(inout) :: E(n, 3), B(n, 3)
    E(:, 2) = x(:, 3)
    batch_field = 0
  end function

  integer(c_int) function wall(user, t, n, x, v, g) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: t
    integer(c_size_t), value :: n
    real(c_double), intent(in) :: x(n, 3), v(n, 3)
    real(c_double), intent(out) :: g(n)
    g = x(:, 1) - 3
    wall = 0
  end function

  integer(c_int) function observer(user, row, t, n, index, x, v) bind(c)
    type(c_ptr), value :: user
    integer(c_size_t), value :: row, n
    real(c_double), value :: t
    integer(c_size_t), intent(in) :: index(n)
    real(c_double), intent(in) :: x(n, 3), v(n, 3)
    last_row = row
    highest_index = max(highest_index, maxval(index))
    observer = 0
  end function

  integer(c_int) function on_crossing(user, crossing) bind(c)
    type(c_ptr), value :: user
    type(boris_crossing), intent(in) :: crossing
    crossed_by = crossing%particle
    on_crossing = 0
  end function

  integer(c_int) function progress(user, fraction) bind(c)
    type(c_ptr), value :: user
    real(c_double), value :: fraction
    fraction_done = fraction
    progress = 0
  end function
end module callbacks

program fortran_tests
  use, intrinsic :: iso_fortran_env, only: dp => real64, sp => real32, int16, int32, int64
  use callbacks
  implicit none
  real(dp), parameter :: zero(3) = 0, ex(3) = [1, 0, 0], ez(3) = [0, 0, 1], t0 = 0, one = 1
  real(dp), target :: strength = 2, B(3) = ez
  type(boris_vectors) :: none
  type(boris_solver) :: solver
  character(200) :: message
  integer :: stat

  if (command_argument_count() > 0) call boris_solver_create("EB2C", solver)
  call names_and_errors()
  call boris_solver_create("boris/leapfrog   ", solver)
  call layouts()
  call steps()
  call fields()
  call tracing()
  call boris_solver_destroy(solver)
  call boris_solver_destroy(solver)
  call centres()
  print "(a)", "passed"

contains

  subroutine expect(what, condition)
    character(*), intent(in) :: what
    logical, intent(in) :: condition
    if (.not. condition) error stop what
  end subroutine

  subroutine near(what, got, want)
    character(*), intent(in) :: what
    real(dp), intent(in) :: got(:), want(:)
    call expect(what, all(abs(got - want) < 1e-6_dp))
  end subroutine

  subroutine names_and_errors()
    type(boris_description) :: about
    call expect("version", boris_version() == BORIS_VERSION_NUMBER)
    call expect("names", boris_solver_name(1) == "boris/2B")
    call expect("past the names", len(boris_solver_name(9999)) == 0)
    call expect("status", index(boris_status_text(BORIS_STOP_EDGE), "edge") > 0)
    call boris_solver_create("EB2C", solver, stat, message)
    call expect("errmsg", stat == BORIS_ERROR_NAME .and. index(message, "EB2B") > 0)
    call boris_solver_create_scheme("chin", [one, one]/2, [one], solver, stat)
    call boris_solver_describe(solver, about)
    call expect("about", stat == 0 .and. about%name == "chin/custom" .and. about%symmetric)
    call boris_solver_destroy(solver)
  end subroutine

  ! Each call returns before the result is read, so a temporary copy would lose it.
  subroutine layouts()
    type :: ion
      integer(int16) :: z = 2
      real(sp) :: x = 0, v(3) = [1, 0, 0]
    end type
    type(ion), target :: ions(21)
    real(dp), target :: x(3, 0:20), v(21, 3), gamma(21)
    integer(int32), target :: status(21)
    type(boris_particles) :: p
    x = 0
    v = spread(ex, 1, 21)
    p = boris_particles(one, boris_columns(x(:, 20:0:-2)), boris_rows(v(::2, :)))
    call boris_kick_drift(solver, p, none, boris_shared(B), 4*one, one)
    call near("sections", [x(:, 20), x(:, 19), v(21, :), v(2, :)], &
      [-0.6_dp, -0.8_dp, t0, zero, -0.6_dp, -0.8_dp, t0, ex])

    p = boris_particles(one/2, charge=boris_input(ions%z), status=status)
    p%x%along(1) = boris_view(ions%x)
    p%v = boris_separate(boris_view(ions%v(1)), boris_view(ions%v(2)), boris_view(ions%v(3)))
    call boris_half_kick(solver, p, none, boris_shared(B), 4*one, BORIS_FIRST_HALF)
    call boris_half_kick(solver, p, none, boris_shared(B), 4*one, BORIS_SECOND_HALF)
    call boris_drift(solver, p, one)
    call near("members", real([ions(21)%x, ions(21)%v], dp), [-0.6_dp, -0.6_dp, -0.8_dp, t0])
    call expect("status", all(status == 0) .and. all(ions%z == 2))

    call boris_solver_set_light_speed(solver, 4*one/3)
    call boris_kick_drift_gamma(solver, p, none, none, one, one, boris_view(gamma))
    call near("gamma", gamma(21:), [0.8_dp])
    call boris_solver_set_light_speed(solver, t0)
    call boris_kick(solver, p, boris_columns(x(:, 1:)), none, one, stat, message)
    call expect("short E", stat == BORIS_ERROR_SIZE .and. index(message, "E, B") > 0)
    p%v = boris_columns(v)
    call boris_drift(solver, p, one, stat)
    call expect("transposed", stat == BORIS_ERROR_SIZE)
    call boris_drift(solver, boris_particles(one, v=boris_columns(x(:, 1:0))), one)
  end subroutine

  subroutine steps()
    real(dp), target :: x(3, 2), v(3, 2)
    integer(int64), target :: done(2)
    type(boris_particles) :: p
    x = 0
    v = 0
    p = boris_particles(one, boris_columns(x), boris_columns(v), steps_done=done)
    call boris_solver_set_field(solver, point_field, c_loc(strength))
    call boris_solver_set_threads(solver, 1)
    call boris_stagger(solver, p, t0, one)
    call boris_advance(solver, p, t0, one, 3)
    call boris_unstagger(solver, p, 3*one, one)
    call near("leapfrog", [x(:, 2), v(:, 2)], [9*ex, 6*ex])
    call boris_advance(solver, p, t0, one, 20_int64, stat)
    call expect("failure", stat == BORIS_ERROR_CALLBACK .and. all(done == 11))
    call expect("result", boris_last_callback_result() == 7)

    call boris_solver_set_batch_field(solver, batch_field)
    call boris_solver_set_magnetic_factor(solver, 2*one)
    call boris_solver_set_velocity_scale(solver, 2*one)
    x(:, 1) = 4*ez
    v(:, 1) = 0
    call boris_advance_one(solver, one, x(:, 1), v(:, 1), t0, one, 1)
    call boris_kick_one(solver, one, v(:, 1), zero, ez, one)
    call near("units", [x(:, 1), v(:, 1)], [t0, 4*one, 4*one, 2*ex])
    call boris_solver_set_magnetic_factor(solver, one)
    call boris_solver_set_velocity_scale(solver, one)
  end subroutine

  subroutine expect_field(what, field, want)
    character(*), intent(in) :: what
    type(boris_field), intent(inout) :: field
    real(dp), intent(in) :: want(6)
    real(dp) :: E(3, 1), B(3, 1)
    call boris_field_evaluate(field, t0, reshape(ex + ez, [3, 1]), E, B)
    call near(what, [E, B], want)
    call boris_field_destroy(field)
  end subroutine

  subroutine fields()
    type(boris_field) :: f, g, h
    type(boris_grid) :: grid
    real(dp) :: slopes(3, 3)
    real(sp), target :: plane(0:2, 0:4)
    type :: node
      real(dp) :: other = 0, value
    end type
    type(node), target :: cube(3, 1, 5)
    integer :: i, j
    call boris_field_create_callback(point_field, f, c_loc(strength))
    call boris_field_create_batch_callback(batch_field, g)
    call boris_field_create_sum(f, g, h)
    call expect_field("point", f, [2*ex, zero])
    call boris_field_destroy(g)
    call expect_field("sum", h, [2*one, one, t0, zero])
    slopes = 0
    slopes(2, 3) = 5
    call boris_field_create_gradient(ez, slopes, f)
    call expect_field("gradient", f, [zero, t0, 5*one, one])
    call boris_field_create_dipole(ez, ez, f)
    call expect_field("dipole", f, [zero, -ez])
    call boris_field_create_line_current(ez, zero, f)
    call expect_field("line", f, [zero, t0, one, t0])
    call boris_field_create_mirror(3*one, one, f)
    call expect_field("mirror", f, [zero, 6*ez - 3*ex])
    call boris_field_create_tokamak(2*one, one, 4*one, f)
    call expect_field("tokamak", f, [zero, -one/2, 2*one, t0])

    plane = reshape([((i + 10*j, i=0, 2), j=0, 4)], [3, 5])
    cube(:, 1, :)%value = plane
    grid%cells = [2, 0, 4]
    grid%spacing = 0.8_dp
    grid%B(2) = boris_values(plane)
    grid%E(1) = boris_values(cube%value)
    call boris_field_create_grid(grid, f)
    call expect_field("grid", f, [13.75_dp*ex, t0, 13.75_dp, t0])
    grid%E(1) = boris_staggered(boris_values(plane), ex/2)
    call boris_field_create_map(grid, f)
    call expect_field("map", f, [13.25_dp*ex, t0, 13.75_dp, t0])
    grid%B(2) = boris_values(plane(:, 0))
    call boris_field_create_map(grid, f, stat)
    call expect("rank", stat == BORIS_ERROR_SIZE)
  end subroutine

  subroutine tracing()
    real(dp), target :: x(3, 2), v(3, 2)
    real(dp) :: energy(2), centre(3, 2)
    type(boris_particles) :: p
    type(boris_plan) :: plan
    type(boris_results) :: found
    type(boris_field) :: f
    type(boris_advice) :: advice
    integer(int64) :: count
    call boris_field_create_uniform(zero, 4*ex, f)
    call boris_solver_use_field(solver, f)
    call boris_field_destroy(f)
    x = 0
    v = reshape([ex/4, 2*ex], [3, 2])
    p = boris_particles(one, boris_columns(x), boris_columns(v))
    allocate (plan%surfaces(2))
    plan%surfaces(1) = boris_surface(BORIS_PLANE, record=.true., point=ex, vector=ex)
    plan%surfaces(2)%function => wall
    plan%record_every = 2
    plan%max_crossings = 1
    plan%observer => observer
    plan%on_crossing => on_crossing
    plan%progress => progress
    call boris_trace(solver, p, t0, 2*one, 0.4_dp, plan, found)
    call boris_count_steps(t0, 2*one, 0.4_dp, count)
    call near("ends", [found%end_time, x(1, :), fraction_done], [2*one, 1.5_dp, one/2, 3*one, one])
    call near("records", [found%t, found%x(1, :, 2)], [t0, 0.8_dp, 1.6_dp, 2*one, 0.2_dp, 1.6_dp])
    call expect("from one", all(found%end_surface == [0, 2]) .and. crossed_by == 2)
    call expect("observer", last_row == 4 .and. highest_index == 2 .and. count == 5)
    call expect("crossings", all(found%crossing_count == [0, 1]))
    call expect("crossing", found%crossings(1, 2)%surface == 1)

    call boris_diagnose(solver, p, t0, kinetic_energy=energy, gyrocentre=centre)
    call boris_advise_step(solver, p, t0, one, one, one, advice)
    call near("diagnostics", [energy(2), centre(:, 2), advice%dt], [2*one, 3*ex, one/4])
    call boris_diagnose(solver, p, t0, gyroradius=energy(:1), stat=stat)
    call expect("short", stat == BORIS_ERROR_SIZE)
  end subroutine

  subroutine centres()
    type(boris_centre), target :: list(1)
    real(dp), target :: x(3, 1), v(3, 1)
    type(boris_particles) :: p
    type(boris_field) :: f
    call boris_solver_create("guiding-centre-4", solver)
    call boris_field_create_uniform(zero, ez, f)
    call boris_solver_use_field(solver, f)
    x = 0
    p = boris_particles(one, boris_columns(x), boris_columns(v))
    call boris_centres_from_pitch(solver, boris_centres(list), one, x, [one/2], [acos(0.8_dp)], t0)
    call boris_centres_trace(solver, boris_centres(list), t0, 10*one, one)
    call boris_centres_to_particles(solver, boris_centres(list), p, [t0], t0)
    call near("particle", [x, v], [t0, 0.6_dp, 8*one, 0.6_dp, t0, 0.8_dp])
    call boris_centres_from_particles(solver, boris_centres(list), p, t0)
    call near("centre", [list(1)%x, list(1)%v_perp], [8*ez, 0.6_dp])
    call boris_field_destroy(f)
    call boris_solver_destroy(solver)
  end subroutine
end program fortran_tests
