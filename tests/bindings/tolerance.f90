! Particles that start at their own times circle in B = z, and reach R = 1 after pi/3.
program tolerance
  use boris
  use iso_c_binding, only: dp => c_double
  implicit none
  real(dp), target :: x(3, 2) = 0, v(3, 2) = 0
  type(boris_solver) :: solver
  type(boris_field) :: field
  type(boris_particles) :: particles
  type(boris_plan) :: plan
  type(boris_results) :: found
  integer :: stat

  call boris_solver_create("default", solver)
  call boris_field_create_uniform([0.0_dp, 0.0_dp, 0.0_dp], [0.0_dp, 0.0_dp, 1.0_dp], field)
  call boris_solver_use_field(solver, field)
  v(1, :) = 1
  particles = boris_particles(q_over_m=1.0_dp, x=boris_columns(x), v=boris_columns(v))
  allocate (plan%surfaces(1))
  plan%surfaces(1)%shape = BORIS_POLYGON
  plan%surfaces(1)%vertices = reshape([0, -1, 1, -1, 1, 1, 0, 1], [2, 4])
  plan%tolerance = 1e-10_dp
  plan%record_times = [0.25_dp, 1.0_dp]
  plan%start_times = [0.0_dp]
  call boris_trace(solver, particles, 0.0_dp, 9.0_dp, 0.0_dp, plan, found, stat)
  if (stat /= BORIS_ERROR_SIZE) error stop "one start time for two particles"

  plan%start_times = [0.0_dp, 0.5_dp]
  plan%keep_top_speed = .true.
  call boris_trace(solver, particles, 0.0_dp, 9.0_dp, 0.0_dp, plan, found)
  if (.not. abs(found%end_time(2) - 0.5_dp - acos(0.5_dp)) < 1e-8_dp) error stop "the hit"
  if (.not. abs(found%x(1, 2, 2) - sin(0.5_dp)) < 1e-8_dp) error stop "the record"
  if (any(found%evaluations < 1)) error stop "the evaluations"
  if (.not. abs(sum(found%top_speed) - 2) < 1e-12_dp) error stop "the top speeds"
  call boris_solver_destroy(solver)
  call boris_field_destroy(field)
end program
