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
        record_rows, record_every, max_crossings, observer, on_crossing, progress, keep_top_speed)

`dt` alone is a fixed step. With a `tolerance` it is the longest step, and with neither the
tolerance is 1e-9. `t` may be one time for each particle. Records are at `times`; or every
`record_every` fixed steps; or, with a tolerance, `record_rows` evenly spaced ones for plotting.

Returns `(; t, x, v, end_time, end_surface, crossings, stopped, evaluations, is_centre, top_speed)`.
`x` and `v` are 3×N×rows, `is_centre` is N×rows and true for a guiding centre, and `end_surface` is
0 for none. `top_speed` is empty unless it is kept, which slows fixed steps in an electric field.
`stopped` is `nothing`, or the `BorisError` that says how many particles stopped with an error.
An `observer(row, t, index, x, v)` gets the records instead.
"""
function trace!(solver::Solver, subjects::Union{Particles,Centres}, t::Union{Real,AbstractVector},
        t_end::Real, dt::Union{Real,Nothing} = nothing;
        tolerance::Real = dt === nothing ? 1e-9 : 0, max_steps::Integer = 0,
        times::AbstractVector = Float64[], record_rows::Integer = 0,
        surfaces::Any = (), record_every::Integer = 0, max_crossings::Integer = 0,
        observer::Any = nothing, on_crossing::Any = nothing, progress::Any = nothing,
        keep_top_speed::Bool = false)::NamedTuple
    starts = t isa Real ? Float64[] : doubles(t, length(subjects), "t")
    earliest = t isa Real ? t : isempty(t) ? t_end : starts[argmax(abs.(starts .- t_end))]
    when = Timing(earliest, t_end, something(dt, 0), tolerance, max_steps, starts,
        collect(Float64, times), record_every, record_rows)
    watched = surfaces isa Surface ? [surfaces] : collect(Surface, surfaces)
    refuse_threads(solver.threads,
        observer !== nothing || on_crossing !== nothing || any(s -> s.g !== nothing, watched))
    max_crossings >= 0 || throw(ArgumentError("max_crossings is negative"))
    hooks = (observer = observer, on_crossing = on_crossing, progress = progress)
    return follow!(solver, subjects, when, watched, Int(max_crossings), keep_top_speed, hooks)
end

function follow!(solver::Solver, @nospecialize(subjects::Union{Particles,Centres}), when::Timing,
        surfaces::Vector{Surface}, max_crossings::Int, keep_top_speed::Bool,
        @nospecialize(hooks::NamedTuple))::NamedTuple
    n = length(subjects)::Int
    made = count_rows(when)
    recorded = made > 0 && hooks.observer === nothing
    rows = recorded ? made : 0
    evaluations, kinds = zeros(Int64, n), zeros(UInt8, n, rows)
    top_speed = zeros(keep_top_speed ? n : 0)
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
            top_speed = lent(top_speed, keep_top_speed), max_crossings = max_crossings,
            crossings = lent(crossings, max_crossings > 0),
            crossing_count = lent(crossed, max_crossings > 0))
        call = subjects isa Centres ? boris_centres_trace : boris_trace
        code = call(solver, raw(loan, subjects), when.t, when.t_end, when.dt, Ref(plan))
        code == ERROR_STOPPED ? BorisError(code, unsafe_string(boris_last_error())) : check(code)
    end
    stopped === nothing || @warn stopped.message
    found = boris_crossing[from_one(crossings[k, i]) for i in 1:n for k in 1:Int(crossed[i])]
    return (t = times, x = x, v = v, end_time = end_time, end_surface = end_surface .+ 1,
        crossings = found, stopped = stopped, evaluations = evaluations, is_centre = kinds .!= 0,
        top_speed = top_speed)
end
