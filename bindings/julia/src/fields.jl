"""
    Field(f)

A field from `f(t, x) -> (E, B)`, where `x` is a tuple. The manual's page on fields lists the
other ways to make one. Fields can be added, scaled and called.
"""
mutable struct Field
    handle::Ptr{Cvoid}
    owners::Threads.Atomic{Int} # How many Fields have this handle.
    keeps::Any # The boxes, arrays and fields that the C object points to.
    recipe::Union{Function,Nothing} # Makes the field again; needed if it keeps anything.
    calls_julia::Bool
end

# The library counts references, so finalizers may run in any order.
function make_field(create::Function, arguments::Any...; keeps::Any = nothing,
        recipe::Union{Function,Nothing} = nothing, calls_julia::Bool = false)::Field
    handle = Ref{Ptr{Cvoid}}(C_NULL)
    GC.@preserve keeps check(create(arguments..., handle))
    return finalizer(release!, Field(handle[], Threads.Atomic{Int}(1), keeps, recipe, calls_julia))
end

function release!(field::Field)::Nothing
    field.handle == C_NULL && return nothing
    Threads.atomic_sub!(field.owners, 1) == 1 && boris_field_destroy(field.handle)
    field.handle = C_NULL
    return nothing
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, field::Field)::Ptr{Cvoid} = field.handle
Base.show(io::IO, ::Field)::Nothing = print(io, "Field(…)")

# A field that uses Julia's objects is made again on copies of them. Any other never changes.
function Base.deepcopy_internal(field::Field, seen::IdDict)::Field
    haskey(seen, field) && return seen[field]
    if field.recipe !== nothing
        # A closure may lead back to its own field, which has then been copied on the way.
        return get!(Base.deepcopy_internal(field.recipe, seen), seen, field)
    end
    field.handle == C_NULL && throw(ArgumentError("a finalized field cannot be copied"))
    GC.@preserve field Threads.atomic_add!(field.owners, 1)
    twin = Field(field.handle, field.owners, nothing, nothing, false)
    return seen[field] = finalizer(release!, twin)
end

function callback_field(create::Function, callback::Callback, recipe::Function)::Field
    return make_field(create, callback.pointer, user(callback); keeps = callback, recipe = recipe,
        calls_julia = true)
end

Field(field::Field)::Field = field

function Field(f::Any)::Field
    callback = point_callback(boxed(callable(f, "a field")))
    return callback_field(boris_field_create_callback, callback, () -> Field(f))
end

"A field from `f!(E, B, t, x)`, on n×3 matrices that it must not keep. E and B arrive zeroed."
function batch_field(f!::Any)::Field
    callback = batch_callback(boxed(BatchFunction(callable(f!, "a field"))))
    return callback_field(boris_field_create_batch_callback, callback, () -> batch_field(f!))
end

"As `batch_field`, with a vector `t`: a time for each point."
function timed_field(f!::Any)::Field
    callback = timed_callback(boxed(BatchFunction(callable(f!, "a field"))))
    return callback_field(boris_field_create_timed_callback, callback, () -> timed_field(f!))
end

function uniform(; E::Any = (0, 0, 0), B::Any = (0, 0, 0))::Field
    return make_field(boris_field_create_uniform, doubles(E, 3, "E"), doubles(B, 3, "B"))
end

"The nine numbers, by rows, of a 3×3 matrix or of its three rows."
function by_rows(matrix::Any, name::String)::Vector{Float64}
    rows = matrix isa AbstractMatrix ? collect(eachrow(matrix)) : matrix
    expect_length(rows, 3, "a column of $name")
    return vcat((doubles(each, 3, "a row of $name") for each in rows)...)
end

"B = B0 + slopes * x. `slopes` is a 3×3 matrix, or its three rows."
function gradient(B0::Any, slopes::Any)::Field
    return make_field(boris_field_create_gradient, doubles(B0, 3, "B0"), by_rows(slopes, "slopes"))
end

function dipole(moment::Any, centre::Any = (0, 0, 0))::Field
    return make_field(boris_field_create_dipole, doubles(moment, 3, "moment"),
        doubles(centre, 3, "centre"))
end

function line_current(current::Any, point::Any = (0, 0, 0))::Field
    return make_field(boris_field_create_line_current, doubles(current, 3, "current"),
        doubles(point, 3, "point"))
end

mirror(B0::Real, scale::Real)::Field = make_field(boris_field_create_mirror, B0, scale)
tokamak(B0::Real, R0::Real, q::Real)::Field = make_field(boris_field_create_tokamak, B0, R0, q)

"E and B at a point, or at each column of a 3×N matrix."
function (field::Field)(t::Real, x::AbstractVecOrMat)::NTuple{2,Array{Float64}}
    size(x, 1) == 3 || throw(DimensionMismatch("x must be 3 numbers, or a 3×N matrix"))
    E, B = zeros(size(x)), zeros(size(x))
    check(boris_field_evaluate(field, t, size(x, 2), doubles(x, length(x), "x"), E, B))
    return E, B
end

(field::Field)(t::Real, x::Tuple)::NTuple{2,Vector{Float64}} = field(t, doubles(x, 3, "x"))
