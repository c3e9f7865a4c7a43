"A 3×N matrix, a tuple of up to three vectors (`nothing` if absent), 3 numbers, or `nothing`."
const Vectors = Union{AbstractVecOrMat{<:Real},Tuple,Nothing}

"""
    Particles(x, v, q_over_m; charge, status, steps_done)

Where your particles are. Arrays and views of `Float64` or `Float32` are changed in place. A range
or a tuple of numbers cannot be, so it is copied: read the result from the members `x` and `v`.
`charge` multiplies `q_over_m`. `status` and `steps_done` are written by every call, if given.
"""
struct Particles
    x::Vectors
    v::Vectors
    q_over_m::Float64
    charge::Union{AbstractVector,Tuple,Real,Nothing}
    status::Union{AbstractVector{<:Integer},Nothing}
    steps_done::Union{AbstractVector{<:Integer},Nothing}
end

function Particles(x::Vectors, v::Vectors, q_over_m::Real; charge::Any = nothing,
        status::Any = nothing, steps_done::Any = nothing)::Particles
    return Particles(changeable(x), changeable(v), q_over_m, charge, status, steps_done)
end

function changeable(values::Any)::Any
    is_constant(values) && return float.(collect(values isa Tuple ? promote(values...) : values))
    return values isa Tuple ? map(changeable, values) : values
end

function Base.length(particles::Particles)::Int
    for part in (components(particles.v, "v")..., components(particles.x, "x")...)
        part === nothing || return length(part)
    end
    return 0
end

"For a call that changes no state, and so can take numbers of any type."
struct ReadOnly
    particles::Particles
end

function read_as_state(loan::Loan, values::Any, count::Int, name::String)::boris_array
    array = input(loan, values, count, name)
    return boris_array(data = array.data, stride = array.stride, type = array.type)
end

raw(loan::Loan, subject::ReadOnly)::Ref{boris_particles} =
    raw(loan, subject.particles, read_as_state)

function raw(loan::Loan, p::Particles, lend::F = output)::Ref{boris_particles} where {F}
    n = length(p)
    return Ref(boris_particles(count = n, q_over_m = p.q_over_m,
        x = map(part -> lend(loan, part, n, "x"), components(p.x, "x")),
        v = map(part -> lend(loan, part, n, "v"), components(p.v, "v")),
        charge = input(loan, p.charge, n, "charge", Charge),
        status = counters(loan, Int32, p.status, n, "status"),
        steps_done = counters(loan, Int64, p.steps_done, n, "steps_done")))
end

"Guiding centres. Read each of `data` (x, v_parallel, v_perp, mu), but let the library write it."
struct Centres
    data::Vector{boris_centre}
    status::Vector{Int32}
    steps_done::Vector{Int64}
end

function Centres(count::Integer)::Centres
    return Centres(fill(boris_centre(), count), zeros(Int32, count), zeros(Int64, count))
end

Base.length(centres::Centres)::Int = length(centres.data)

function raw(loan::Loan, c::Centres)::Ref{boris_centres}
    n = length(c)
    return Ref(boris_centres(count = n, data = pointer(keep!(loan, c.data)),
        status = counters(loan, Int32, c.status, n, "status"),
        steps_done = counters(loan, Int64, c.steps_done, n, "steps_done")))
end
