"Calls `f(solver, arguments...)`, with particles and centres in the form that C takes."
function apply(f::F, solver::Solver, arguments::Vararg{Any,N})::Nothing where {F,N}
    return lending(loan -> check(f(solver, map(each -> raw(loan, each), arguments)...)))
end

raw(::Loan, argument::Union{Real,Ref,Vector{Float64}})::Any = argument

"E or B at each particle."
struct Gathered{T}
    values::T
    count::Int
    name::String
end

function raw(loan::Loan, field::Gathered)::Vector{boris_const_array}
    shared = field.values isa Union{AbstractVector,Tuple{Real,Vararg{Real}}}
    shared && expect_length(field.values, 3, field.name)
    parts = shared ? field.values : components(field.values, field.name)
    return boris_const_array[input(loan, part, field.count, field.name) for part in parts]
end

"An array that gets one number a particle."
struct Written
    values::Any
    count::Int
    name::String
end

raw(loan::Loan, w::Written)::Ref{boris_array} = Ref(output(loan, w.values, w.count, w.name))

function advance!(solver::Solver, p::Particles, t::Real, dt::Real, steps::Real = 1)::Nothing
    return apply(boris_advance, solver, p, t, dt, steps)
end

function advance!(solver::Solver, q_over_m::Real, x::Vector{Float64}, v::Vector{Float64}, t::Real,
        dt::Real, steps::Real = 1)::Nothing
    expect_length(x, 3, "x")
    expect_length(v, 3, "v")
    return check(boris_advance_one(solver, q_over_m, x, v, t, dt, steps))
end

"One particle. Its state is not copied, since the caller would never see the copy."
function one_particle(x::Any, v::Any, q_over_m::Real)::Particles
    return Particles(x, v, q_over_m, nothing, nothing, nothing)
end

function advance!(solver::Solver, q_over_m::Real, x::Union{AbstractVector,Tuple},
        v::Union{AbstractVector,Tuple}, t::Real, dt::Real, steps::Real = 1)::Nothing
    return advance!(solver, one_particle(x, v, q_over_m), t, dt, steps)
end

stagger!(s::Solver, p::Particles, t::Real, dt::Real)::Nothing = apply(boris_stagger, s, p, t, dt)
unstagger!(s::Solver, p::Particles, t::Real, dt::Real)::Nothing =
    apply(boris_unstagger, s, p, t, dt)
drift!(s::Solver, p::Particles, dt::Real)::Nothing = apply(boris_drift, s, p, dt)

function push(f::F, solver::Solver, p::Particles, E::Any, B::Any,
        rest::Vararg{Any,N})::Nothing where {F,N}
    n = length(p)
    return apply(f, solver, p, Gathered(E, n, "E"), Gathered(B, n, "B"), rest...)
end

"E and B are each a 3×N matrix, 3 numbers for all, a tuple of vectors and numbers, or `nothing`."
kick!(s::Solver, p::Particles, E::Any, B::Any, dt::Real)::Nothing = push(boris_kick, s, p, E, B, dt)

function kick!(solver::Solver, q_over_m::Real, v::Vector{Float64}, E::Any, B::Any,
        dt::Real)::Nothing
    expect_length(v, 3, "v")
    return check(boris_kick_one(solver, q_over_m, v, doubles(something(E, (0, 0, 0)), 3, "E"),
        doubles(something(B, (0, 0, 0)), 3, "B"), dt))
end

function kick!(solver::Solver, q_over_m::Real, v::Union{AbstractVector,Tuple}, E::Any, B::Any,
        dt::Real)::Nothing
    return kick!(solver, one_particle(nothing, v, q_over_m), E, B, dt)
end

function half_kick!(solver::Solver, p::Particles, E::Any, B::Any, dt::Real, half::Integer)::Nothing
    return push(boris_half_kick, solver, p, E, B, dt, half)
end

function kick_drift!(solver::Solver, p::Particles, E::Any, B::Any, kick_dt::Real, drift_dt::Real;
        inverse_gamma::Union{AbstractVector,Nothing} = nothing)::Nothing
    inverse_gamma === nothing && return push(boris_kick_drift, solver, p, E, B, kick_dt, drift_dt)
    return push(boris_kick_drift_gamma, solver, p, E, B, kick_dt, drift_dt,
        Written(inverse_gamma, length(p), "inverse_gamma"))
end
