const TYPES = Dict{DataType,Int32}(Float64 => F64, Float32 => F32, Int32 => I32, Int16 => I16)

"A 3×N matrix, a tuple of up to three vectors with `nothing` for an absent one, or `nothing`."
const Vectors = Union{StridedMatrix,Tuple,Nothing}

"""
    Particles(x, v, q_over_m; charge, status, steps_done)

Where your particles are. The arrays are `Float64` or `Float32`, may be views, and are not copied.
`status` and `steps_done` are written by every call, if given.
"""
struct Particles
    x::Vectors
    v::Vectors
    q_over_m::Float64
    charge::Union{StridedVector,Nothing}
    status::Union{Vector{Int32},Nothing}
    steps_done::Union{Vector{Int64},Nothing}
end

function Particles(x::Vectors, v::Vectors, q_over_m::Real; charge::Any = nothing,
        status::Any = nothing, steps_done::Any = nothing)::Particles
    # Converting an output would write to a copy, so its type is asserted.
    return Particles(x, v, q_over_m, charge, status::Union{Vector{Int32},Nothing},
        steps_done::Union{Vector{Int64},Nothing})
end

components(::Nothing)::Vector{Any} = Any[]
components(parts::Tuple)::Vector{Any} = Any[parts...]
components(matrix::StridedMatrix)::Vector{Any} = Any[view(matrix, k, :) for k in axes(matrix, 1)]

function Base.length(particles::Particles)::Int
    for part in vcat(components(particles.v), components(particles.x))
        part === nothing || return length(part)
    end
    return 0
end

function type_of(array::AbstractArray)::Int32
    haskey(TYPES, eltype(array)) ||
        throw(ArgumentError("an array of $(eltype(array)) cannot be used"))
    return TYPES[eltype(array)]
end

# Whoever uses a pointer from the next functions must preserve the array that it points into.

raw(kind::Type, ::Nothing, ::Int)::Any = kind(C_NULL, 0, 0)

function raw(kind::Type, array::StridedVector, count::Int)::Any
    length(array) == count ||
        throw(DimensionMismatch("expected $count numbers, not $(length(array))"))
    return kind(Ptr{Cvoid}(pointer(array)), stride(array, 1) * sizeof(eltype(array)),
        type_of(array))
end

function raw3(kind::Type, vectors::Vectors, count::Int)::Tuple
    parts = components(vectors)
    length(parts) <= 3 || throw(DimensionMismatch("expected up to 3 components: a 3×N matrix"))
    return ntuple(k -> raw(kind, get(parts, k, nothing), count), 3)
end

"A vector of three numbers is the same field for every particle."
function raw3(kind::Type, shared::StridedVector, ::Int)::Tuple
    length(shared) == 3 || throw(DimensionMismatch("expected 3 numbers, or a 3×N matrix"))
    return ntuple(k -> kind(Ptr{Cvoid}(pointer(view(shared, k:k))), 0, type_of(shared)), 3)
end

output(::Nothing, ::Int)::Ptr{Cvoid} = C_NULL

function output(array::Vector, count::Int)::Ptr
    length(array) == count || throw(DimensionMismatch("expected an output of length $count"))
    return pointer(array)
end

function raw(p::Particles)::Base.RefValue{boris_particles}
    n = length(p)
    return Ref(boris_particles(sizeof(boris_particles), n, p.q_over_m, raw3(boris_array, p.x, n),
        raw3(boris_array, p.v, n), raw(boris_const_array, p.charge, n), output(p.status, n),
        output(p.steps_done, n)))
end

"Guiding centres. Read each of `data` (x, v_parallel, v_perp, mu), but let the library write it."
struct Centres
    data::Vector{boris_centre}
    status::Vector{Int32}
    steps_done::Vector{Int64}
end

function Centres(count::Integer)::Centres
    blank = boris_centre((0.0, 0.0, 0.0), 0, 0, 0, 0, ntuple(_ -> Int64(0), 13))
    return Centres(fill(blank, count), zeros(Int32, count), zeros(Int64, count))
end

Base.length(centres::Centres)::Int = length(centres.data)

function raw(c::Centres)::Base.RefValue{boris_centres}
    n = length(c)
    return Ref(boris_centres(sizeof(boris_centres), n, pointer(c.data), output(c.status, n),
        output(c.steps_done, n)))
end
