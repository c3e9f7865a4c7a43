"Holds a closure at a fixed address, which C passes back as `user`."
mutable struct Box
    value::Any
end

unbox(user::Ptr{Cvoid})::Any = (unsafe_pointer_to_objref(user)::Box).value

"An n×3 view of a callback's argument, valid during the callback only."
batch(data::Ptr{Cdouble}, n::Csize_t)::Matrix{Float64} = unsafe_wrap(Array, data, (Int(n), 3))

function point_callback(user::Ptr{Cvoid}, t::Cdouble, x::Ptr{Cdouble}, E::Ptr{Cdouble},
        B::Ptr{Cdouble})::Cint
    return relayed() do
        electric, magnetic = unbox(user)(t, ntuple(k -> unsafe_load(x, k), 3))
        if length(electric) != 3 || length(magnetic) != 3
            throw(DimensionMismatch("a field returns (E, B), of 3 numbers each"))
        end
        for k in 1:3
            unsafe_store!(E, electric[k], k)
            unsafe_store!(B, magnetic[k], k)
        end
    end
end

function batch_callback(user::Ptr{Cvoid}, t::Cdouble, n::Csize_t, x::Ptr{Cdouble}, E::Ptr{Cdouble},
        B::Ptr{Cdouble})::Cint
    return relayed(() -> unbox(user)(batch(E, n), batch(B, n), t, batch(x, n)))
end

"""
    Field(f)

A field from `f(t, x) -> (E, B)`. See also `batch_field`, `uniform`, `gradient`, `dipole`,
`line_current`, `mirror`, `tokamak`, `grid` and `field_map`. Fields can be added and called.
"""
mutable struct Field
    handle::Ptr{Cvoid}
    keeps::Any # The boxes and arrays that the C object points to.
    calls_julia::Bool
end

# The library counts references, so finalizers may run in any order.
function make_field(create::Function, arguments::Any...; keeps::Any = nothing,
        calls_julia::Bool = false)::Field
    handle = Ref{Ptr{Cvoid}}(C_NULL)
    GC.@preserve keeps check(create(arguments..., handle))
    return finalizer(release!, Field(handle[], keeps, calls_julia))
end

function release!(field::Field)::Nothing
    boris_field_destroy(field.handle)
    field.handle = C_NULL
    return nothing
end

Base.unsafe_convert(::Type{Ptr{Cvoid}}, field::Field)::Ptr{Cvoid} = field.handle

function Field(f::Function)::Field
    box = Box(f)
    callback = @cfunction(point_callback, Cint,
        (Ptr{Cvoid}, Cdouble, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
    return make_field(boris_field_create_callback, callback, pointer_from_objref(box);
        keeps = box, calls_julia = true)
end

"A field from `f!(E, B, t, x)`, on n×3 matrices that it must not keep. E and B arrive zeroed."
function batch_field(f!::Function)::Field
    box = Box(f!)
    callback = @cfunction(batch_callback, Cint,
        (Ptr{Cvoid}, Cdouble, Csize_t, Ptr{Cdouble}, Ptr{Cdouble}, Ptr{Cdouble}))
    return make_field(boris_field_create_batch_callback, callback, pointer_from_objref(box);
        keeps = box, calls_julia = true)
end

function uniform(; E::Any = zeros(3), B::Any = zeros(3))::Field
    return make_field(boris_field_create_uniform, doubles(E, 3), doubles(B, 3))
end

"B = B0 + slopes * x."
function gradient(B0::Any, slopes::AbstractMatrix)::Field
    size(slopes) == (3, 3) || throw(DimensionMismatch("expected a 3×3 matrix"))
    return make_field(boris_field_create_gradient, doubles(B0, 3),
        doubles(vec(permutedims(slopes)), 9))
end

function dipole(moment::Any, centre::Any = zeros(3))::Field
    return make_field(boris_field_create_dipole, doubles(moment, 3), doubles(centre, 3))
end

function line_current(current::Any, point::Any = zeros(3))::Field
    return make_field(boris_field_create_line_current, doubles(current, 3), doubles(point, 3))
end

mirror(B0::Real, scale::Real)::Field = make_field(boris_field_create_mirror, B0, scale)
tokamak(B0::Real, R0::Real, q::Real)::Field = make_field(boris_field_create_tokamak, B0, R0, q)

function Base.:+(a::Field, b::Field)::Field
    return make_field(boris_field_create_sum, a, b; keeps = (a, b),
        calls_julia = a.calls_julia || b.calls_julia)
end

"E and B at a point, or at each column of a 3×N matrix."
function (field::Field)(t::Real, x::AbstractVecOrMat)
    size(x, 1) == 3 || throw(DimensionMismatch("expected 3 numbers, or a 3×N matrix"))
    E, B = zeros(size(x)), zeros(size(x))
    check(boris_field_evaluate(field, t, size(x, 2), Array{Float64}(x), E, B))
    return E, B
end

function grid_values(::Nothing, ::Any)::boris_grid_values
    return boris_grid_values(C_NULL, (0, 0, 0), (0, 0, 0), (0, 0, 0), 0)
end

function grid_values(array::StridedArray{<:Any,3}, stagger::Any)::boris_grid_values
    return boris_grid_values(Ptr{Cvoid}(pointer(array)), size(array),
        strides(array) .* sizeof(eltype(array)), triple(stagger), type_of(array))
end

function raw_grid(E::Tuple, B::Tuple; cells::Tuple, spacing::Tuple, order::Integer = 1,
        origin::Tuple = (0, 0, 0), guards::Tuple = (0, 0, 0), periodic::Tuple = (false, false,
        false),
        geometry::Integer = CARTESIAN, stagger::AbstractMatrix = zeros(3,
        6))::Base.RefValue{boris_grid}
    return Ref(boris_grid(sizeof(boris_grid), geometry, order, cells, guards, origin, spacing,
        periodic,
        ntuple(k -> grid_values(E[k], stagger[:, k]), 3),
        ntuple(k -> grid_values(B[k], stagger[:, 3 + k]), 3)))
end

const NO_VALUES = (nothing, nothing, nothing)

"""
    grid(; E, B, cells, spacing, order, origin, guards, periodic, stagger)

Gathers from your arrays in place. `E` and `B` are tuples of three-dimensional arrays or `nothing`,
`stagger` has a column for each of the six components, and the rest are as in `boris_grid`.
"""
function grid(; E::Tuple = NO_VALUES, B::Tuple = NO_VALUES, options...)::Field
    return make_field(boris_field_create_grid, raw_grid(E, B; options...); keeps = (E, B))
end

"As `grid`, but it interpolates its own copy. It takes `geometry = AXISYMMETRIC` too."
function field_map(; E::Tuple = NO_VALUES, B::Tuple = NO_VALUES, options...)::Field
    return GC.@preserve E B make_field(boris_field_create_map, raw_grid(E, B; options...))
end
