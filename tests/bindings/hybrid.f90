! A helix in B = 100z is a centre on its way, and a particle at the start and at the end.
program hybrid
  use boris
  use iso_c_binding, only: dp => c_double
  implicit none
  real(dp), target :: x(3, 1) = 0, v(3, 1) = reshape([0.6_dp, 0.0_dp, 0.8_dp], [3, 1])
  type(boris_solver) :: solver
  type(boris_field) :: field
  type(boris_particles) :: particles
  type(boris_plan) :: plan
  type(boris_results) :: found

  call boris_solver_create("hybrid", solver)
  call boris_field_create_uniform([0.0_dp, 0.0_dp, 0.0_dp], [0.0_dp, 0.0_dp, 100.0_dp], field)
  call boris_solver_use_field(solver, field)
  particles = boris_particles(q_over_m=1.0_dp, x=boris_columns(x), v=boris_columns(v))
  plan%tolerance = 1e-10_dp
  plan%record_times = [0.0_dp, 5.0_dp]
  call boris_trace(solver, particles, 0.0_dp, 10.0_dp, 0.0_dp, plan, found)
  if (found%is_centre(1, 1) .or. .not. found%is_centre(1, 2)) error stop "the kinds"
  if (.not. abs(found%x(2, 1, 2) + 0.006_dp) < 1e-8_dp) error stop "the centre"
  if (.not. abs(x(1, 1) - 0.006_dp*sin(1000.0_dp)) < 1e-7_dp) error stop "the particle"
  call boris_solver_destroy(solver)
  call boris_field_destroy(field)
end program
