"""
    Solver(name; field, light_speed, magnetic_factor, velocity_scale, threads)
    Solver(kick, drifts, kicks; ...)

A method, with its field and units. Only a field that does not call Julia can have threads.
"""
mutable struct Solver
    handle::Ptr{Cvoid}
    field::Union{Field,Nothing}
    threads::Int
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, solver::Solver)::Ptr{Cvoid} = solver.handle

function release!(solver::Solver)::Nothing
    boris_solver_destroy(solver.handle)
    solver.handle = C_NULL
    return nothing
end

function make_solver(create::Function, arguments::Any...; settings...)::Solver
    handle = Ref{Ptr{Cvoid}}(C_NULL)
    check(create(arguments..., handle))
    return set!(finalizer(release!, Solver(handle[], nothing, 1)); settings...)
end

Solver(name::AbstractString; settings...)::Solver =
    make_solver(boris_solver_create, name; settings...)

function Solver(kick::AbstractString, drifts::AbstractVector, kicks::AbstractVector;
        settings...)::Solver
    stages = length(kicks)
    return make_solver(boris_solver_create_scheme, kick, stages, doubles(drifts, stages + 1),
        doubles(kicks, stages); settings...)
end

function refuse_threads(threads::Integer, calls_julia::Bool)::Nothing
    threads > 1 && calls_julia && throw(ArgumentError("the library's threads cannot call Julia"))
    return nothing
end

"Changes the settings that are given. `field` is a `Field` or a function."
function set!(solver::Solver; field::Any = solver.field, threads::Integer = solver.threads,
        light_speed::Any = nothing, magnetic_factor::Any = nothing,
        velocity_scale::Any = nothing)::Solver
    wanted = field isa Function ? Field(field) : field
    refuse_threads(threads, wanted === nothing ? false : wanted.calls_julia)
    light_speed === nothing || check(boris_solver_set_light_speed(solver, light_speed))
    magnetic_factor === nothing || check(boris_solver_set_magnetic_factor(solver, magnetic_factor))
    velocity_scale === nothing || check(boris_solver_set_velocity_scale(solver, velocity_scale))
    # With one thread meanwhile, no failure can leave a Julia field with several.
    check(boris_solver_set_threads(solver, 1))
    solver.threads = 1
    if wanted !== solver.field
        check(boris_solver_use_field(solver, wanted::Field))
        solver.field = wanted
    end
    check(boris_solver_set_threads(solver, threads))
    solver.threads = threads
    return solver
end

function solver_names()::Vector{String}
    found = String[]
    while (name = boris_solver_name(length(found))) != C_NULL
        push!(found, unsafe_string(name))
    end
    return found
end

"The members of `boris_description`, as a named tuple."
function describe(solver::Solver)::NamedTuple
    none = Cstring(C_NULL)
    about = Ref(boris_description(sizeof(boris_description), none, none, none, none, zeros(Int,
        9)...))
    check(boris_solver_describe(solver, about))
    d = about[]
    return GC.@preserve solver (name = unsafe_string(d.name),
        paper_name = unsafe_string(d.paper_name),
        source = unsafe_string(d.source), isa = unsafe_string(d.isa), step_limit = d.step_limit,
        order = Int(d.order), evaluations = Int(d.evaluations), staggering = Int(d.staggering),
        symmetric = d.symmetric != 0, on_orbit = d.on_orbit != 0,
        keeps_volume = d.keeps_volume != 0,
        relativistic = d.relativistic != 0, guiding_centre = d.guiding_centre != 0)
end

function apply(call::Function, solver::Solver, subjects::Union{Particles,Centres},
        rest::Any...)::Nothing
    return GC.@preserve subjects check(call(solver, raw(subjects), rest...))
end

function advance!(solver::Solver, p::Particles, t::Real, dt::Real, steps::Integer = 1)::Nothing
    return apply(boris_advance, solver, p, t, dt, steps)
end

function advance!(solver::Solver, q_over_m::Real, x::Vector{Float64}, v::Vector{Float64}, t::Real,
        dt::Real, steps::Integer = 1)::Nothing
    length(x) == length(v) == 3 || throw(DimensionMismatch("x and v must have 3 numbers each"))
    return check(boris_advance_one(solver, q_over_m, x, v, t, dt, steps))
end

stagger!(s::Solver, p::Particles, t::Real, dt::Real)::Nothing = apply(boris_stagger, s, p, t, dt)
unstagger!(s::Solver, p::Particles, t::Real, dt::Real)::Nothing =
    apply(boris_unstagger, s, p, t, dt)
drift!(s::Solver, p::Particles, dt::Real)::Nothing = apply(boris_drift, s, p, dt)

function push(call::Function, solver::Solver, p::Particles, E::Any, B::Any, rest::Any...)::Nothing
    GC.@preserve E B begin
        electric = boris_const_array[raw3(boris_const_array, E, length(p))...]
        magnetic = boris_const_array[raw3(boris_const_array, B, length(p))...]
        apply(call, solver, p, electric, magnetic, rest...)
    end
    return nothing
end

"E and B are each a 3×N matrix, a vector of 3 for all, a tuple of vectors, or `nothing`."
kick!(s::Solver, p::Particles, E::Any, B::Any, dt::Real)::Nothing = push(boris_kick, s, p, E, B, dt)

function kick!(solver::Solver, q_over_m::Real, v::Vector{Float64}, E::Any, B::Any,
        dt::Real)::Nothing
    length(v) == 3 || throw(DimensionMismatch("v must have 3 numbers"))
    return check(boris_kick_one(solver, q_over_m, v, doubles(E, 3), doubles(B, 3), dt))
end

function half_kick!(solver::Solver, p::Particles, E::Any, B::Any, dt::Real, half::Integer)::Nothing
    return push(boris_half_kick, solver, p, E, B, dt, half)
end

function kick_drift!(solver::Solver, p::Particles, E::Any, B::Any, kick_dt::Real, drift_dt::Real;
        inverse_gamma::Union{StridedVector,Nothing} = nothing)::Nothing
    inverse_gamma === nothing && return push(boris_kick_drift, solver, p, E, B, kick_dt, drift_dt)
    return GC.@preserve inverse_gamma push(boris_kick_drift_gamma, solver, p, E, B, kick_dt,
        drift_dt,
        Ref(raw(boris_array, inverse_gamma, length(p))))
end
