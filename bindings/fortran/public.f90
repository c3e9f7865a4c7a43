
!> The module that programs use.
module boris
  use boris_raw_constants
  use boris_raw, only: boris_advice => c_boris_advice, boris_centre => c_boris_centre, &
    boris_crossing => c_boris_crossing
  use boris_raw, only: boris_field_fn => c_boris_field_fn, &
    boris_batch_field_fn => c_boris_batch_field_fn, boris_surface_fn => c_boris_surface_fn, &
    boris_observer_fn => c_boris_observer_fn, boris_crossing_fn => c_boris_crossing_fn, &
    boris_progress_fn => c_boris_progress_fn, boris_timed_field_fn => c_boris_timed_field_fn
  use boris_m_errors, only: boris_version, boris_last_callback_result, boris_status_text
  use boris_m_views, only: boris_array, boris_particles, boris_view, boris_columns, boris_rows, &
    boris_shared
  use boris_m_views, only: boris_vectors, boris_input, boris_separate
  use boris_m_grids, only: boris_staggered, boris_grid_values, boris_grid, boris_values
  use boris_m_fields, only: boris_field, boris_field_create_callback, &
    boris_field_create_batch_callback, boris_field_create_uniform, boris_field_create_dipole, &
    boris_field_create_line_current, boris_field_create_mirror, boris_field_create_tokamak, &
    boris_field_create_gradient, boris_field_create_grid, boris_field_create_map, &
    boris_field_create_sum, boris_field_evaluate, boris_field_destroy, &
    boris_field_create_timed_callback
  use boris_m_sources, only: boris_axis, boris_mesh, boris_field_create_mesh, &
    boris_field_create_sampled, boris_field_create_on_axis, boris_field_create_flux, &
    boris_field_create_coils, boris_field_create_loop, boris_field_create_harmonics
  use boris_m_combinators, only: boris_field_create_static, boris_field_create_scaled, &
    boris_field_create_moved, boris_field_create_oscillating, boris_field_create_zero_outside, &
    boris_field_create_snapshots
  use boris_m_solvers, only: boris_solver, boris_description, boris_solver_name, &
    boris_solver_create, boris_solver_create_scheme, boris_solver_destroy, &
    boris_solver_describe, boris_solver_set_field, boris_solver_set_batch_field, &
    boris_solver_use_field, boris_solver_set_light_speed, boris_solver_set_magnetic_factor, &
    boris_solver_set_velocity_scale, boris_solver_set_radiation_time, boris_solver_set_threads, &
    boris_solver_set_progress
  use boris_m_steps, only: boris_advance, boris_advance_one, boris_stagger, boris_unstagger, &
    boris_drift, boris_kick, boris_half_kick, boris_kick_drift, boris_kick_drift_gamma, &
    boris_kick_one
  use boris_m_pic, only: boris_pic, boris_push, boris_deposit_charge, boris_shared
  use boris_m_plans, only: boris_surface, boris_plan, boris_results, boris_count_steps
  use boris_m_tracing, only: boris_trace
  use boris_m_diagnostics, only: boris_diagnose, boris_advise_step
  use boris_m_centres, only: boris_centres, boris_centres_from_particles, &
    boris_centres_from_pitch, boris_centres_to_particles, boris_centres_trace
  implicit none
end module boris
