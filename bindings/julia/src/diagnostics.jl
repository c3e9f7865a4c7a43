# Diagnostics of an ensemble, and advice on its step.

"The members of `boris_diagnostics`, as a named tuple. `gyrocentre` is 3×N."
function diagnose(solver::Solver, p::Particles, t::Real = 0)::NamedTuple
    n = length(p)
    found = (kinetic_energy = zeros(n), gyrofrequency = zeros(n), gyroradius = zeros(n),
        gyrocentre = zeros(3, n), magnetic_moment = zeros(n), pitch_angle = zeros(n))
    GC.@preserve found begin
        apply(boris_diagnose, solver, ReadOnly(p), t,
            Ref(boris_diagnostics(; map(pointer, found)...)))
    end
    return found
end

function advise_step(solver::Solver, p::Particles, t::Real, dt::Real; max_theta::Real = Inf,
        max_K::Real = 0.1)::NamedTuple
    advice = Ref(boris_advice())
    apply(boris_advise_step, solver, ReadOnly(p), t, dt, max_theta, max_K, advice)
    return (theta = advice[].theta, K = advice[].K, dt = advice[].dt)
end
