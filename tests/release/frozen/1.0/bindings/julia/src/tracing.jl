"""
    Surface(shape; point, vector, radius, direction, record)
    Surface(g; direction, record)

A surface as in `boris_surface`, or the zero of `g(t, x, v)`.
"""
struct Surface
    raw::boris_surface
    box::Union{Box,Nothing}
end

function Surface(shape::Integer; point::Any = zeros(3), vector::Any = zeros(3), radius::Real = 0,
        direction::Integer = EITHER_WAY, record::Bool = false)::Surface
    return Surface(boris_surface(sizeof(boris_surface), shape, direction, record, triple(point),
        triple(vector), radius, C_NULL, C_NULL), nothing)
end

function surface_callback(user::Ptr{Cvoid}, t::Cdouble, n::Csize_t, x::Ptr{Cdouble},
        v::Ptr{Cdouble},
        g::Ptr{Cdouble})::Cint
    return relayed() do
        positions, velocities = batch(x, n), batch(v, n)
        for i in 1:Int(n)
            unsafe_store!(g, unbox(user)(t, positions[i, :], velocities[i, :]), i)
        end
    end
end

function Surface(g::Function; direction::Integer = EITHER_WAY, record::Bool = false)::Surface
    box = Box(g)
    callback = @cfunction(surface_callback, Cint,
        (Ptr{Cvoid}, Cdouble, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
    return Surface(boris_surface(sizeof(boris_surface), FUNCTION, direction, record, (0, 0, 0),
        (0, 0, 0), 0, callback, pointer_from_objref(box)), box)
end

function from_one(c::boris_crossing)::boris_crossing
    return boris_crossing(c.particle + 1, c.surface + 1, c.direction, c.t, c.x, c.v)
end

function observer_callback(user::Ptr{Cvoid}, row::Csize_t, t::Cdouble, n::Csize_t,
        index::Ptr{Csize_t},
        x::Ptr{Cdouble}, v::Ptr{Cdouble})::Cint
    return relayed() do
        particles = Int[unsafe_load(index, i) + 1 for i in 1:Int(n)]
        unbox(user).observer(Int(row) + 1, t, particles, permutedims(batch(x, n)),
        permutedims(batch(v, n)))
    end
end

function crossing_callback(user::Ptr{Cvoid}, crossing::Ptr{boris_crossing})::Cint
    return relayed(() -> unbox(user).on_crossing(from_one(unsafe_load(crossing))))
end

function progress_callback(user::Ptr{Cvoid}, fraction::Cdouble)::Cint
    return relayed(() -> unbox(user).progress(fraction))
end

function count_steps(t::Real, t_end::Real, dt::Real)::Int
    steps = Ref{Int64}(0)
    check(boris_count_steps(t, t_end, dt, steps))
    return steps[]
end

"""
    trace!(solver, particles_or_centres, t, t_end, dt; surfaces, record_every, max_crossings,
        observer, on_crossing, progress)

Returns `(; t, x, v, end_time, end_surface, crossings, stopped)`. `x` and `v` are 3×N×rows, and
`end_surface` is 0 for none. `stopped` is `nothing`, or the `BorisError` that says how many
particles stopped with an error. An `observer(row, t, index, x, v)` gets the records instead.
"""
function trace!(solver::Solver, subjects::Union{Particles,Centres}, t::Real, t_end::Real, dt::Real;
        surfaces::Vector{Surface} = Surface[], record_every::Integer = 0,
        max_crossings::Integer = 0,
        observer::Any = nothing, on_crossing::Any = nothing, progress::Any = nothing)::NamedTuple
    hooks = (observer = observer, on_crossing = on_crossing, progress = progress)
    refuse_threads(solver.threads, observer !== nothing || on_crossing !== nothing ||
        any(s -> s.box !== nothing, surfaces))
    n = length(subjects)
    keeps = record_every > 0 && observer === nothing
    rows = keeps ? 1 + cld(count_steps(t, t_end, dt), record_every) : 0
    times, x, v = zeros(rows), zeros(3, n, rows), zeros(3, n, rows)
    end_time, end_surface, crossed = zeros(n), zeros(Int32, n), zeros(Csize_t, n)
    crossings = Matrix{boris_crossing}(undef, max_crossings, n)
    watched = boris_surface[s.raw for s in surfaces]
    box = Box(hooks)
    observe = @cfunction(observer_callback, Cint,
        (Ptr{Cvoid}, Csize_t, Cdouble, Csize_t, Ptr{Csize_t}, Ptr{Cdouble}, Ptr{Cdouble}))
    cross = @cfunction(crossing_callback, Cint, (Ptr{Cvoid}, Ptr{boris_crossing}))
    tell = @cfunction(progress_callback, Cint, (Ptr{Cvoid}, Cdouble))
    call = subjects isa Centres ? boris_centres_trace : boris_trace

    stopped = nothing
    outputs = (times, x, v, end_time, end_surface, crossed, crossings)
    GC.@preserve subjects surfaces watched box outputs begin
        plan = boris_plan(sizeof(boris_plan), pointer(watched), length(watched), pointer(end_time),
            pointer(end_surface), record_every, rows, keeps ? pointer(times) : C_NULL,
            keeps ? pointer(x) : C_NULL, keeps ? pointer(v) : C_NULL, max_crossings,
            max_crossings > 0 ? pointer(crossings) : C_NULL,
        max_crossings > 0 ? pointer(crossed) : C_NULL,
            observer === nothing ? C_NULL : observe, on_crossing === nothing ? C_NULL : cross,
            progress === nothing ? C_NULL : tell, pointer_from_objref(box))
        code = call(solver, raw(subjects), t, t_end, dt, Ref(plan))
        if code == ERROR_STOPPED
            stopped = BorisError(code, unsafe_string(boris_last_error()))
            @warn stopped.message
        else
            check(code)
        end
    end
    found = boris_crossing[from_one(crossings[k, i]) for i in 1:n for k in 1:Int(crossed[i])]
    return (t = times, x = x, v = v, end_time = end_time, end_surface = end_surface .+ 1,
        crossings = found, stopped = stopped)
end

"The members of `boris_diagnostics`, as a named tuple. `gyrocentre` is 3×N."
function diagnose(solver::Solver, p::Particles, t::Real = 0)::NamedTuple
    n = length(p)
    found = (kinetic_energy = zeros(n), gyrofrequency = zeros(n), gyroradius = zeros(n),
        gyrocentre = zeros(3, n), magnetic_moment = zeros(n), pitch_angle = zeros(n))
    GC.@preserve found begin
        outputs = boris_diagnostics(sizeof(boris_diagnostics), map(pointer, Tuple(found))...)
        apply(boris_diagnose, solver, p, t, Ref(outputs))
    end
    return found
end

function advise_step(solver::Solver, p::Particles, t::Real, dt::Real; max_theta::Real = Inf,
        max_K::Real = 0.1)::NamedTuple
    advice = Ref(boris_advice(sizeof(boris_advice), 0, 0, 0))
    apply(boris_advise_step, solver, p, t, dt, max_theta, max_K, advice)
    return (theta = advice[].theta, K = advice[].K, dt = advice[].dt)
end

function centres_from_particles!(solver::Solver, centres::Centres, p::Particles, t::Real)::Nothing
    return GC.@preserve p apply(boris_centres_from_particles, solver, centres, raw(p), t)
end

"`x` is 3×N."
function centres_from_pitch!(solver::Solver, centres::Centres, q_over_m::Real, x::AbstractMatrix,
        energy::AbstractVector, pitch::AbstractVector, t::Real)::Nothing
    n = length(centres)
    size(x) == (3, n) || throw(DimensionMismatch("x must be 3×$n"))
    return apply(boris_centres_from_pitch, solver, centres, q_over_m, doubles(vec(x), 3 * n),
        doubles(energy, n), doubles(pitch, n), t)
end

function centres_to_particles!(solver::Solver, centres::Centres, p::Particles,
        phase::AbstractVector,
        t::Real)::Nothing
    return GC.@preserve p apply(boris_centres_to_particles, solver, centres, raw(p),
        doubles(phase, length(centres)), t)
end
