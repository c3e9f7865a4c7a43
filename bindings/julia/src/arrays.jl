# Turns a caller's numbers and arrays into memory that C can use.

const Float = Union{Float64,Float32}
const Charge = Union{Float,Int64,Int32,Int16}

type_code(::Type{Float64})::Int32 = F64
type_code(::Type{Float32})::Int32 = F32
type_code(::Type{Int64})::Int32 = I64
type_code(::Type{Int32})::Int32 = I32
type_code(::Type{Int16})::Int32 = I16

function expect_length(values::Any, count::Integer, name::String)::Nothing
    length(values) == count && return nothing
    throw(DimensionMismatch("$name has length $(length(values)), not $count"))
end

"A copy of `count` numbers."
function doubles(values::Any, count::Integer, name::String)::Vector{Float64}
    expect_length(values, count, name)
    return copyto!(Vector{Float64}(undef, count), values)
end

"Three numbers of any types. It is taken apart and not indexed, so a mixed tuple costs nothing."
function triple(values::Any, name::String)::NTuple{3,Float64}
    expect_length(values, 3, name)
    a, b, c = values
    return (Float64(a), Float64(b), Float64(c))
end

"What C points into during one call."
struct Loan
    kept::Vector{Any}
    copies::Vector{Pair{Any,Any}} # Each output that C cannot address, and what stands in for it.
end

"Runs `body(loan)`. Outputs are copied back after a failure too, since C may have written some."
function lending(body::F) where {F}
    loan = Loan([], [])
    try
        return GC.@preserve loan body(loan)
    finally
        for (original, stand_in) in loan.copies
            copyto!(original, stand_in)
        end
    end
end

function keep!(loan::Loan, object::T)::T where {T}
    push!(loan.kept, object)
    return object
end

function stand_in!(loan::Loan, ::Type{T}, original::AbstractVector)::Vector{T} where {T}
    stand_in = copyto!(Vector{T}(undef, length(original)), original)
    push!(loan.copies, original => stand_in)
    return stand_in
end

function strided(kind::Type{K}, loan::Loan, array::StridedVector{T})::K where {K,T}
    return kind(data = pointer(keep!(loan, array)), stride = stride(array, 1) * sizeof(T),
        type = type_code(T))
end

"One number a particle for C to read: in place if it is strided and of an `Allowed` type."
function input(loan::Loan, values::Any, count::Int, name::String,
        ::Type{Allowed} = Float)::boris_const_array where {Allowed}
    values === nothing && return boris_const_array()
    if values isa Real
        return with(input(loan, [values], 1, name, Allowed); stride = 0)
    end
    expect_length(values, count, name)
    in_place = values isa StridedVector && isconcretetype(eltype(values)) &&
        eltype(values) <: Allowed
    return strided(boris_const_array, loan, in_place ? values : doubles(values, count, name))
end

"One number a particle for C to read and write."
function output(loan::Loan, values::Any, count::Int, name::String)::boris_array
    values === nothing && return boris_array()
    if !(values isa Union{AbstractVector{Float64},AbstractVector{Float32}}) || is_constant(values)
        throw(ArgumentError("$name is changed in place, so it must be a mutable array of " *
            "Float64 or Float32, not of $(eltype(values)) in a $(nameof(typeof(values))): " *
            "pass float.(collect($name))"))
    end
    expect_length(values, count, name)
    return strided(boris_array, loan,
        values isa StridedVector ? values : stand_in!(loan, eltype(values), values))
end

"One integer a particle for C to write, as adjacent `T`s."
function counters(loan::Loan, ::Type{T}, values::Union{AbstractVector,Nothing}, count::Int,
        name::String)::Ptr{T} where {T}
    values === nothing && return C_NULL
    expect_length(values, count, name)
    in_place = values isa StridedVector{T} && stride(values, 1) == 1
    return pointer(in_place ? keep!(loan, values) : stand_in!(loan, T, values))
end

"Whether these numbers can never change, so that a copy is as good."
is_constant(values::Any)::Bool = values isa Union{AbstractRange,Tuple{Real,Vararg{Real}}}
is_constant(values::Union{SubArray,Base.ReshapedArray})::Bool = is_constant(parent(values))

"The x, y and z of each particle, with `nothing` for one that is absent."
components(::Nothing, ::String)::Tuple = (nothing, nothing, nothing)

function components(parts::Tuple, name::String)::Tuple
    length(parts) <= 3 || throw(DimensionMismatch("$name has $(length(parts)) components, not 3"))
    return ntuple(k -> k <= length(parts) ? parts[k] : nothing, Val(3))
end

function components(matrix::AbstractMatrix, name::String)::Tuple
    size(matrix, 1) <= 3 || throw(DimensionMismatch("$name has $(size(matrix, 1)) rows, not 3"))
    rows = axes(matrix, 1)
    return ntuple(k -> k <= length(rows) ? row(matrix, first(rows) + k - 1) : nothing, Val(3))
end

"A vector is one particle's."
function components(point::AbstractVector{<:Real}, name::String)::Tuple
    expect_length(point, 3, name)
    return components(reshape(point, 3, 1), name)
end

row(matrix::AbstractMatrix, k::Int)::AbstractVector = view(matrix, k, :)

# The rows of a transpose are strided, although its type does not say so.
function row(matrix::Union{Adjoint{<:Real},Transpose{<:Real}}, k::Int)::AbstractVector
    return view(parent(matrix), :, k)
end
