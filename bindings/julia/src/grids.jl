"One component's values, as a strided array of floats. It is copied only if no one can tell."
function grid_array(values::AbstractArray, copied::Bool)::StridedArray
    ndims(values) <= 3 || throw(DimensionMismatch("a grid has 3 axes, not $(ndims(values))"))
    if values isa Union{StridedArray{Float64},StridedArray{Float32}}
        # A reshaped vector keeps its memory even if the vector is resized.
        return values isa Vector ? reshape(values, :, 1) : values
    end
    copied || is_constant(values) || throw(ArgumentError("a grid is read in place, so it needs " *
        "strided arrays of Float64 or Float32, not a $(typeof(values)); field_map takes any"))
    return Array{eltype(values) == Float32 ? Float32 : Float64}(values)
end

grid_array(values::Tuple, ::Bool)::StridedArray = grid_array(collect(values), true)
grid_array(::Nothing, ::Bool)::Nothing = nothing

function grid_array(value::Real, ::Bool)::Nothing
    value == 0 || throw(ArgumentError("a grid's component is an array, nothing or 0, not $value"))
    return nothing
end

# A current lies at the stagger of E, even where E is zero.
grid_values(::Nothing, stagger::Any)::boris_grid_values =
    boris_grid_values(stagger = triple(stagger, "a column of stagger"))

function grid_values(array::StridedArray{T}, stagger::Any)::boris_grid_values where {T}
    return boris_grid_values(data = pointer(array), count = ntuple(k -> size(array, k), 3),
        stride = ntuple(k -> k <= ndims(array) ? stride(array, k) * sizeof(T) : 0, 3),
        stagger = triple(stagger, "a column of stagger"), type = type_code(T))
end

"The grid, and the arrays that it points into."
function raw_grid(copied::Bool; E::Any = (0, 0, 0), B::Any = (0, 0, 0), cells::Any, spacing::Any,
        order::Integer = 1, origin::Any = (0, 0, 0), guards::Any = (0, 0, 0),
        periodic::Any = (false, false, false), geometry::Integer = CARTESIAN,
        stagger::Any = zeros(3, 6))::Tuple{Ref{boris_grid},Vector{Any}}
    expect_length(E, 3, "E")
    expect_length(B, 3, "B")
    shifts = stagger isa AbstractMatrix ? collect(eachcol(stagger)) : stagger
    expect_length(shifts, 6, "a row of stagger")
    arrays = Any[grid_array(each, copied) for each in (E..., B...)]
    parts = [grid_values(array, shift) for (array, shift) in zip(arrays, shifts)]
    grid = boris_grid(geometry = geometry, order = order, cells = counts(cells, "cells"),
        guards = counts(guards, "guards"), origin = triple(origin, "origin"),
        spacing = triple(spacing, "spacing"), periodic = counts(periodic, "periodic"),
        E = Tuple(parts[1:3]), B = Tuple(parts[4:6]))
    return Ref(grid), arrays
end

function counts(values::Any, name::String)::NTuple{3,Csize_t}
    expect_length(values, 3, name)
    all(n -> isinteger(n) && n >= 0, values) ||
        throw(ArgumentError("$name must be whole numbers that are not negative, not $values"))
    return Tuple(values)
end

"""
    grid(; E, B, cells, spacing, order, origin, guards, periodic, stagger)

Gathers from your arrays in place. `E` and `B` are each three arrays, with `nothing` or 0 for a zero
component. `stagger` has a column for each of the six, and the rest are as in `boris_grid`.
"""
function grid(; options...)::Field
    layout, arrays = raw_grid(false; options...)
    # Only the arrays of values may change under the field, or under a copy that is made later.
    fixed = (; (name => name in (:E, :B) ? Tuple(value) : deepcopy(value)
        for (name, value) in options)...)
    return make_field(boris_field_create_grid, layout; keeps = (layout, arrays),
        recipe = () -> grid(; fixed...))
end

"As `grid`, but it interpolates its own copy. It takes `geometry = AXISYMMETRIC` too."
function field_map(; options...)::Field
    layout, arrays = raw_grid(true; options...)
    return GC.@preserve arrays make_field(boris_field_create_map, layout)
end
