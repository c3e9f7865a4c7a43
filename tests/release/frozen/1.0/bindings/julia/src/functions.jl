# The functions of boris.h. `ccall` converts and roots its arguments, so they need no types here.

function boris_version()::Cint
    return ccall(address(:boris_version), Cint, ())
end

function boris_last_error()::Cstring
    return ccall(address(:boris_last_error), Cstring, ())
end

function boris_last_callback_result()::Cint
    return ccall(address(:boris_last_callback_result), Cint, ())
end

function boris_status_text(status)::Cstring
    return ccall(address(:boris_status_text), Cstring, (Int32,), status)
end

function boris_field_create_callback(callback, user, field)::Cint
    return ccall(address(:boris_field_create_callback), Cint,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        callback, user, field)
end

function boris_field_create_batch_callback(callback, user, field)::Cint
    return ccall(address(:boris_field_create_batch_callback), Cint,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        callback, user, field)
end

function boris_field_create_uniform(E, B, field)::Cint
    return ccall(address(:boris_field_create_uniform), Cint,
        (Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}),
        E, B, field)
end

function boris_field_create_gradient(B0, gradient, field)::Cint
    return ccall(address(:boris_field_create_gradient), Cint,
        (Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}),
        B0, gradient, field)
end

function boris_field_create_dipole(moment, centre, field)::Cint
    return ccall(address(:boris_field_create_dipole), Cint,
        (Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}),
        moment, centre, field)
end

function boris_field_create_line_current(current, point, field)::Cint
    return ccall(address(:boris_field_create_line_current), Cint,
        (Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}),
        current, point, field)
end

function boris_field_create_mirror(B0, length, field)::Cint
    return ccall(address(:boris_field_create_mirror), Cint,
        (Cdouble, Cdouble, Ptr{Ptr{Cvoid}}),
        B0, length, field)
end

function boris_field_create_tokamak(B0, R0, q, field)::Cint
    return ccall(address(:boris_field_create_tokamak), Cint,
        (Cdouble, Cdouble, Cdouble, Ptr{Ptr{Cvoid}}),
        B0, R0, q, field)
end

function boris_field_create_grid(grid, field)::Cint
    return ccall(address(:boris_field_create_grid), Cint,
        (Ptr{boris_grid}, Ptr{Ptr{Cvoid}}),
        grid, field)
end

function boris_field_create_map(grid, field)::Cint
    return ccall(address(:boris_field_create_map), Cint,
        (Ptr{boris_grid}, Ptr{Ptr{Cvoid}}),
        grid, field)
end

function boris_field_create_sum(a, b, field)::Cint
    return ccall(address(:boris_field_create_sum), Cint,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Ptr{Cvoid}}),
        a, b, field)
end

function boris_field_destroy(field)::Nothing
    return ccall(address(:boris_field_destroy), Cvoid, (Ptr{Cvoid},), field)
end

function boris_field_evaluate(field, t, n, x, E, B)::Cint
    return ccall(address(:boris_field_evaluate), Cint,
        (Ptr{Cvoid}, Cdouble, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}),
        field, t, n, x, E, B)
end

function boris_solver_name(index)::Cstring
    return ccall(address(:boris_solver_name), Cstring, (Csize_t,), index)
end

function boris_solver_create(name, solver)::Cint
    return ccall(address(:boris_solver_create), Cint, (Cstring, Ptr{Ptr{Cvoid}}), name, solver)
end

function boris_solver_create_scheme(kick, stages, drifts, kicks, solver)::Cint
    return ccall(address(:boris_solver_create_scheme), Cint,
        (Cstring, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Ptr{Cvoid}}),
        kick, stages, drifts, kicks, solver)
end

function boris_solver_destroy(solver)::Nothing
    return ccall(address(:boris_solver_destroy), Cvoid, (Ptr{Cvoid},), solver)
end

function boris_solver_describe(solver, description)::Cint
    return ccall(address(:boris_solver_describe), Cint,
        (Ptr{Cvoid}, Ptr{boris_description}),
        solver, description)
end

function boris_solver_set_field(solver, field, user)::Cint
    return ccall(address(:boris_solver_set_field), Cint,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
        solver, field, user)
end

function boris_solver_set_batch_field(solver, field, user)::Cint
    return ccall(address(:boris_solver_set_batch_field), Cint,
        (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
        solver, field, user)
end

function boris_solver_use_field(solver, field)::Cint
    return ccall(address(:boris_solver_use_field), Cint, (Ptr{Cvoid}, Ptr{Cvoid}), solver, field)
end

function boris_solver_set_light_speed(solver, c)::Cint
    return ccall(address(:boris_solver_set_light_speed), Cint, (Ptr{Cvoid}, Cdouble), solver, c)
end

function boris_solver_set_magnetic_factor(solver, factor)::Cint
    return ccall(address(:boris_solver_set_magnetic_factor), Cint,
        (Ptr{Cvoid}, Cdouble),
        solver, factor)
end

function boris_solver_set_velocity_scale(solver, scale)::Cint
    return ccall(address(:boris_solver_set_velocity_scale), Cint,
        (Ptr{Cvoid}, Cdouble),
        solver, scale)
end

function boris_solver_set_threads(solver, threads)::Cint
    return ccall(address(:boris_solver_set_threads), Cint, (Ptr{Cvoid}, Cint), solver, threads)
end

function boris_advance(solver, particles, t, dt, steps)::Cint
    return ccall(address(:boris_advance), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Cdouble, Int64),
        solver, particles, t, dt, steps)
end

function boris_advance_one(solver, q_over_m, x, v, t, dt, steps)::Cint
    return ccall(address(:boris_advance_one), Cint,
        (Ptr{Cvoid}, Cdouble, Ptr{Cdouble}, Ptr{Cdouble}, Cdouble, Cdouble, Int64),
        solver, q_over_m, x, v, t, dt, steps)
end

function boris_stagger(solver, particles, t, dt)::Cint
    return ccall(address(:boris_stagger), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Cdouble),
        solver, particles, t, dt)
end

function boris_unstagger(solver, particles, t, dt)::Cint
    return ccall(address(:boris_unstagger), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Cdouble),
        solver, particles, t, dt)
end

function boris_drift(solver, particles, dt)::Cint
    return ccall(address(:boris_drift), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble),
        solver, particles, dt)
end

function boris_kick(solver, particles, E, B, dt)::Cint
    return ccall(address(:boris_kick), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Ptr{boris_const_array}, Ptr{boris_const_array}, Cdouble),
        solver, particles, E, B, dt)
end

function boris_half_kick(solver, particles, E, B, dt, half)::Cint
    return ccall(address(:boris_half_kick), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Ptr{boris_const_array}, Ptr{boris_const_array}, Cdouble,
        Int32),
        solver, particles, E, B, dt, half)
end

function boris_kick_drift(solver, particles, E, B, kick_dt, drift_dt)::Cint
    return ccall(address(:boris_kick_drift), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Ptr{boris_const_array}, Ptr{boris_const_array}, Cdouble,
        Cdouble),
        solver, particles, E, B, kick_dt, drift_dt)
end

function boris_kick_drift_gamma(solver, particles, E, B, kick_dt, drift_dt, inverse_gamma)::Cint
    return ccall(address(:boris_kick_drift_gamma), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Ptr{boris_const_array}, Ptr{boris_const_array}, Cdouble,
        Cdouble, Ptr{boris_array}),
        solver, particles, E, B, kick_dt, drift_dt, inverse_gamma)
end

function boris_kick_one(solver, q_over_m, v, E, B, dt)::Cint
    return ccall(address(:boris_kick_one), Cint,
        (Ptr{Cvoid}, Cdouble, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}, Cdouble),
        solver, q_over_m, v, E, B, dt)
end

function boris_count_steps(t, t_end, dt, steps)::Cint
    return ccall(address(:boris_count_steps), Cint,
        (Cdouble, Cdouble, Cdouble, Ptr{Int64}),
        t, t_end, dt, steps)
end

function boris_trace(solver, particles, t, t_end, dt, plan)::Cint
    return ccall(address(:boris_trace), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Cdouble, Cdouble, Ptr{boris_plan}),
        solver, particles, t, t_end, dt, plan)
end

function boris_diagnose(solver, particles, t, diagnostics)::Cint
    return ccall(address(:boris_diagnose), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Ptr{boris_diagnostics}),
        solver, particles, t, diagnostics)
end

function boris_advise_step(solver, particles, t, dt, max_theta, max_K, advice)::Cint
    return ccall(address(:boris_advise_step), Cint,
        (Ptr{Cvoid}, Ptr{boris_particles}, Cdouble, Cdouble, Cdouble, Cdouble, Ptr{boris_advice}),
        solver, particles, t, dt, max_theta, max_K, advice)
end

function boris_centres_from_particles(solver, centres, particles, t)::Cint
    return ccall(address(:boris_centres_from_particles), Cint,
        (Ptr{Cvoid}, Ptr{boris_centres}, Ptr{boris_particles}, Cdouble),
        solver, centres, particles, t)
end

function boris_centres_from_pitch(solver, centres, q_over_m, x, energy, pitch, t)::Cint
    return ccall(address(:boris_centres_from_pitch), Cint,
        (Ptr{Cvoid}, Ptr{boris_centres}, Cdouble, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble},
        Cdouble),
        solver, centres, q_over_m, x, energy, pitch, t)
end

function boris_centres_to_particles(solver, centres, particles, phase, t)::Cint
    return ccall(address(:boris_centres_to_particles), Cint,
        (Ptr{Cvoid}, Ptr{boris_centres}, Ptr{boris_particles}, Ptr{Cdouble}, Cdouble),
        solver, centres, particles, phase, t)
end

function boris_centres_trace(solver, centres, t, t_end, dt, plan)::Cint
    return ccall(address(:boris_centres_trace), Cint,
        (Ptr{Cvoid}, Ptr{boris_centres}, Cdouble, Cdouble, Cdouble, Ptr{boris_plan}),
        solver, centres, t, t_end, dt, plan)
end
