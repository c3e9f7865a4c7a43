"""
    Solver(name; field, light_speed, magnetic_factor, velocity_scale, radiation_time, threads,
        progress)
    Solver(kick, drifts, kicks; ...)

A method, with its field and units. Only a field that does not call Julia can have threads.
`progress(fraction)` is called during long calls, and cancels one by throwing.
"""
mutable struct Solver
    handle::Ptr{Cvoid}
    recipe::Tuple # The C function that made it, and its arguments.
    field::Union{Field,Nothing}
    progress::Union{Callback,Nothing}
    threads::Int
    light_speed::Float64
    magnetic_factor::Float64
    velocity_scale::Float64
    radiation_time::Float64
end

const SOLVER_SETTERS = (threads = boris_solver_set_threads,
    light_speed = boris_solver_set_light_speed, magnetic_factor = boris_solver_set_magnetic_factor,
    velocity_scale = boris_solver_set_velocity_scale,
    radiation_time = boris_solver_set_radiation_time)

Base.unsafe_convert(::Type{Ptr{Cvoid}}, solver::Solver)::Ptr{Cvoid} = solver.handle
Base.show(io::IO, solver::Solver)::Nothing = print(io, "Solver(\"$(solver.recipe[2])\", …)")

function release!(solver::Solver)::Nothing
    boris_solver_destroy(solver.handle)
    solver.handle = C_NULL
    return nothing
end

function make_solver(create::Function, arguments::Any...)::Solver
    handle = Ref{Ptr{Cvoid}}(C_NULL)
    check(create(arguments..., handle))
    solver = Solver(handle[], (create, arguments...), nothing, nothing, 1, 0, 1, 1, 0)
    return finalizer(release!, solver)
end

function Solver(name::Union{AbstractString,Symbol}; settings...)::Solver
    return set!(make_solver(boris_solver_create, String(name)); settings...)
end

function Solver(kick::Union{AbstractString,Symbol}, drifts::Any, kicks::Any; settings...)::Solver
    stages = length(kicks)
    solver = make_solver(boris_solver_create_scheme, String(kick), stages,
        doubles(drifts, stages + 1, "drifts"), doubles(kicks, stages, "kicks"))
    return set!(solver; settings...)
end

function Base.deepcopy_internal(solver::Solver, seen::IdDict)::Solver
    haskey(seen, solver) && return seen[solver]
    twin = seen[solver] = make_solver(solver.recipe...)
    for name in keys(SOLVER_SETTERS)
        set_number!(twin, name, getfield(solver, name))
    end
    return set!(twin; field = Base.deepcopy_internal(solver.field, seen),
        progress = Base.deepcopy_internal(progress_function(solver), seen))
end

function progress_function(solver::Solver)::Any
    return solver.progress === nothing ? nothing : solver.progress.box.value.progress
end

function refuse_threads(threads::Integer, calls_julia::Bool)::Nothing
    threads > 1 && calls_julia && throw(ArgumentError("the library's threads cannot call Julia"))
    return nothing
end

function set_number!(solver::Solver, name::Symbol, value::Union{Real,Nothing})::Nothing
    (value === nothing || value === getfield(solver, name)) && return nothing
    check(SOLVER_SETTERS[name](solver, value))
    setproperty!(solver, name, value)
    return nothing
end

function set_progress!(solver::Solver, progress::Any)::Nothing
    progress === progress_function(solver) && return nothing
    callback = progress === nothing ? nothing : progress_callback(boxed((progress = progress,)))
    pointers = callback === nothing ? (C_NULL, C_NULL) : (callback.pointer, user(callback))
    check(boris_solver_set_progress(solver, pointers...))
    solver.progress = callback
    return nothing
end

"""
Changes the settings that are given, or none of them if it fails. `field` is a `Field` or a
function, and `progress = nothing` removes that function.
"""
function set!(solver::Solver; field::Any = solver.field, threads::Integer = solver.threads,
        light_speed::Union{Real,Nothing} = nothing, magnetic_factor::Union{Real,Nothing} = nothing,
        velocity_scale::Union{Real,Nothing} = nothing,
        radiation_time::Union{Real,Nothing} = nothing,
        progress::Any = progress_function(solver))::Solver
    wanted = field === solver.field ? field : Field(field)
    refuse_threads(threads, wanted !== nothing && wanted.calls_julia)
    progress === nothing || callable(progress, "progress")
    numbers = (threads = threads, light_speed = light_speed, magnetic_factor = magnetic_factor,
        velocity_scale = velocity_scale, radiation_time = radiation_time)
    former = [name => getfield(solver, name) for name in keys(numbers)]
    try
        for name in keys(numbers)
            set_number!(solver, name, numbers[name])
        end
        wanted === solver.field || check(boris_solver_use_field(solver, wanted))
    catch
        for (name, value) in former
            set_number!(solver, name, value)
        end
        rethrow()
    end
    solver.field = wanted
    set_progress!(solver, progress)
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
    about = Ref(boris_description())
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
