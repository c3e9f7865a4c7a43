"""
    Surface(shape; point, vector, radius, vertices, direction, record)
    Surface(g; direction, record)

A surface as in `boris_surface`, or the zero of `g(t, x, v)`, for which `true` counts as positive
and `false` as negative. A polygon's `vertices` are 2×n: R and z.
"""
struct Surface
    raw::boris_surface # It holds no address, so a copy is safe.
    g::Any
    vertices::Matrix{Float64}
end

function Surface(shape::Integer; point::Any = (0, 0, 0), vector::Any = (0, 0, 0), radius::Real = 0,
        vertices::AbstractMatrix = zeros(2, 0), direction::Integer = EITHER_WAY,
        record::Integer = false)::Surface
    size(vertices, 1) == 2 || throw(DimensionMismatch("vertices must be 2×n"))
    return Surface(boris_surface(shape = shape, direction = direction, record = record,
        point = triple(point, "point"), vector = triple(vector, "vector"), radius = radius),
        nothing, Matrix{Float64}(vertices))
end

function Surface(g::Any; direction::Integer = EITHER_WAY, record::Integer = false)::Surface
    return Surface(boris_surface(shape = FUNCTION, direction = direction, record = record),
        with_sign(callable(g, "a surface")), zeros(2, 0))
end

sign_of_truth(value::Bool)::Float64 = value ? 1 : -1
sign_of_truth(value::Any)::Any = value
with_sign(g::G) where {G} = (t::Real, x::Any, v::Any) -> sign_of_truth(g(t, x, v))

function raw(loan::Loan, surface::Surface)::boris_surface
    if surface.g === nothing
        return with(surface.raw; vertices = pointer(keep!(loan, surface.vertices)),
            vertex_count = size(surface.vertices, 2))
    end
    callback = keep!(loan, surface_callback(boxed(surface.g)))
    return with(surface.raw; function_ = callback.pointer, user = user(callback))
end

function count_steps(t::Real, t_end::Real, dt::Real)::Int
    steps = Ref{Int64}(0)
    check(boris_count_steps(t, t_end, dt, steps))
    return steps[]
end

"A plan that has just the callbacks of `hooks` that are not `nothing`."
function hooked_plan(loan::Loan, hooks::NamedTuple)::boris_plan
    box = keep!(loan, boxed(hooks))
    makers = (observer_callback, crossing_callback, progress_callback)
    observer, on_crossing, progress = map(makers, Tuple(hooks)) do make, hook
        hook === nothing ? C_NULL : make(box).pointer
    end
    return boris_plan(observer = observer, on_crossing = on_crossing, progress = progress,
        user = pointer_from_objref(box))
end

"A call's times in C's form. Empty lists are absent."
struct Timing
    t::Float64
    t_end::Float64
    dt::Float64
    tolerance::Float64
    max_steps::Int
    start_times::Vector{Float64}
    record_times::Vector{Float64}
    record_every::Int
    record_rows::Int
end

function count_rows(when::Timing)::Int
    isempty(when.record_times) || return length(when.record_times)
    when.tolerance == 0 || return when.record_rows
    every = when.record_every
    return every > 0 ? 1 + cld(count_steps(when.t, when.t_end, when.dt), every) : 0
end

"""
    trace!(solver, particles_or_centres, t, t_end, [dt]; tolerance, max_steps, surfaces, times,
        record_rows, record_every, max_crossings, observer, on_crossing, progress)

`dt` alone is a fixed step. With a `tolerance` it is the longest step, and with neither the
tolerance is 1e-9. `t` may be one time for each particle. Records are at `times`; or every
`record_every` fixed steps; or, with a tolerance, `record_rows` evenly spaced ones for plotting.

Returns `(; t, x, v, end_time, end_surface, crossings, stopped, evaluations, is_centre)`. `x` and `v`
are 3×N×rows, `is_centre` is N×rows and true for a guiding centre, and `end_surface` is 0 for none.
`stopped` is `nothing`, or the `BorisError` that says how many particles stopped with an error.
An `observer(row, t, index, x, v)` gets the records instead.
"""
function trace!(solver::Solver, subjects::Union{Particles,Centres}, t::Union{Real,AbstractVector},
        t_end::Real, dt::Union{Real,Nothing} = nothing;
        tolerance::Real = dt === nothing ? 1e-9 : 0, max_steps::Integer = 0,
        times::AbstractVector = Float64[], record_rows::Integer = 0,
        surfaces::Any = (), record_every::Integer = 0, max_crossings::Integer = 0,
        observer::Any = nothing, on_crossing::Any = nothing, progress::Any = nothing)::NamedTuple
    starts = t isa Real ? Float64[] : doubles(t, length(subjects), "t")
    earliest = t isa Real ? t : isempty(t) ? t_end : starts[argmax(abs.(starts .- t_end))]
    when = Timing(earliest, t_end, something(dt, 0), tolerance, max_steps, starts,
        collect(Float64, times), record_every, record_rows)
    watched = surfaces isa Surface ? [surfaces] : collect(Surface, surfaces)
    refuse_threads(solver.threads,
        observer !== nothing || on_crossing !== nothing || any(s -> s.g !== nothing, watched))
    max_crossings >= 0 || throw(ArgumentError("max_crossings is negative"))
    hooks = (observer = observer, on_crossing = on_crossing, progress = progress)
    return follow!(solver, subjects, when, watched, Int(max_crossings), hooks)
end

function follow!(solver::Solver, @nospecialize(subjects::Union{Particles,Centres}), when::Timing,
        surfaces::Vector{Surface}, max_crossings::Int, @nospecialize(hooks::NamedTuple))::NamedTuple
    n = length(subjects)::Int
    made = count_rows(when)
    recorded = made > 0 && hooks.observer === nothing
    rows = recorded ? made : 0
    evaluations, kinds = zeros(Int64, n), zeros(UInt8, n, rows)
    times, x, v = zeros(rows), zeros(3, n, rows), zeros(3, n, rows)
    end_time, end_surface, crossed = zeros(n), zeros(Int32, n), zeros(Csize_t, n)
    crossings = Matrix{boris_crossing}(undef, max_crossings, n)

    stopped = lending() do loan
        lent(array::Array, wanted::Bool = true)::Ptr = wanted ? pointer(keep!(loan, array)) : C_NULL
        plan = with(hooked_plan(loan, hooks)::boris_plan;
            surfaces = lent(clear_padding!(boris_surface[raw(loan, each) for each in surfaces])),
            surface_count = length(surfaces), end_time = lent(end_time),
            end_surface = lent(end_surface), record_every = when.record_every, record_rows = made,
            tolerance = when.tolerance, max_steps = when.max_steps, evaluations = lent(evaluations),
            start_times = lent(when.start_times, !isempty(when.start_times)),
            record_times = lent(when.record_times, !isempty(when.record_times)),
            record_t = lent(times, recorded), record_x = lent(x, recorded),
            record_v = lent(v, recorded), record_is_centre = lent(kinds, recorded),
            max_crossings = max_crossings,
            crossings = lent(crossings, max_crossings > 0),
            crossing_count = lent(crossed, max_crossings > 0))
        call = subjects isa Centres ? boris_centres_trace : boris_trace
        code = call(solver, raw(loan, subjects), when.t, when.t_end, when.dt, Ref(plan))
        code == ERROR_STOPPED ? BorisError(code, unsafe_string(boris_last_error())) : check(code)
    end
    stopped === nothing || @warn stopped.message
    found = boris_crossing[from_one(crossings[k, i]) for i in 1:n for k in 1:Int(crossed[i])]
    return (t = times, x = x, v = v, end_time = end_time, end_surface = end_surface .+ 1,
        crossings = found, stopped = stopped, evaluations = evaluations, is_centre = kinds .!= 0)
end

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

function centres_from_particles!(solver::Solver, centres::Centres, p::Particles, t::Real)::Nothing
    return apply(boris_centres_from_particles, solver, centres, ReadOnly(p), t)
end

"One number for each of `count`, which may be given once for all."
function for_each(values::Any, count::Int, name::String)::Vector{Float64}
    return values isa Real ? fill(Float64(values), count) : doubles(values, count, name)
end

"`x` is 3×N, or one point for all. `energy` and `pitch` are N numbers each, or one for all."
function centres_from_pitch!(solver::Solver, centres::Centres, q_over_m::Real, x::Any, energy::Any,
        pitch::Any, t::Real)::Nothing
    n = length(centres)
    points = x isa AbstractMatrix ? x : repeat(doubles(x, 3, "x"), 1, n)
    size(points) == (3, n) || throw(DimensionMismatch("x must be 3×$n"))
    return apply(boris_centres_from_pitch, solver, centres, q_over_m, doubles(points, 3n, "x"),
        for_each(energy, n, "energy"), for_each(pitch, n, "pitch"), t)
end

function centres_to_particles!(solver::Solver, centres::Centres, p::Particles, phase::Any,
        t::Real)::Nothing
    return apply(boris_centres_to_particles, solver, centres, p,
        for_each(phase, length(centres), "phase"), t)
end
