# Fields from tables: meshes, equilibria, coils, harmonics and values on the axis.

all_doubles(values::Any, name::String)::Vector{Float64} = doubles(values, length(values), name)

"A matrix of this size, with its second index fastest."
function transposed(matrix::AbstractMatrix, expected::Tuple, name::String)::Matrix{Float64}
    size(matrix) == expected ||
        throw(DimensionMismatch("$name has size $(size(matrix)), not $expected"))
    return Matrix{Float64}(permutedims(matrix))
end

"The mesh, and the arrays that it points into."
function raw_mesh(axes::Any, geometry::Integer, order::Integer, periods::Integer, E::Any,
        B::Any)::Tuple{Ref{boris_mesh},Any}
    foreach(expect_length, (axes, E, B), (3, 3, 3), ("axes", "E", "B"))
    nodes = [each === nothing ? Float64[] : all_doubles(each, "an axis") for each in axes]
    shape = Tuple(length(each) for each in nodes if !isempty(each))
    function spread(values::Any)::Any
        values isa AbstractArray || return grid_array(values, true)
        size(values) == shape ||
            throw(DimensionMismatch("a component has size $(size(values)), and the axes $shape"))
        return grid_array(reshape(values, Tuple(max.(length.(nodes), 1))), true)
    end
    arrays = Any[spread(each) for each in (E..., B...)]
    parts = [grid_values(array, (0, 0, 0)) for array in arrays]
    mesh = boris_mesh(geometry = geometry, order = order, periods = periods,
        E = Tuple(parts[1:3]), B = Tuple(parts[4:6]),
        axes = Tuple(boris_axis(length(a), pointer(a)) for a in nodes))
    return Ref(mesh), (nodes, arrays)
end

"""
    mesh(axes; E, B, order = 3, geometry = CARTESIAN, periods = 0)

A map on three lists of nodes, even or not. An axis that is `nothing` is absent, and has no index in
the arrays. The geometry may be `AXISYMMETRIC`, or `CYLINDRICAL` with `periods`, as in `boris_mesh`.
"""
function mesh(axes::Any; E::Any = (0, 0, 0), B::Any = (0, 0, 0), order::Integer = 3,
        geometry::Integer = CARTESIAN, periods::Integer = 0)::Field
    layout, arrays = raw_mesh(axes, geometry, order, periods, E, B)
    return GC.@preserve arrays make_field(boris_field_create_mesh, layout)
end

"A `mesh` of `source` at time `t`."
function sampled(source::Field, axes::Any; t::Real = 0, order::Integer = 3,
        geometry::Integer = CARTESIAN, periods::Integer = 0)::Field
    layout, arrays = raw_mesh(axes, geometry, order, periods, (0, 0, 0), (0, 0, 0))
    return GC.@preserve arrays make_field(boris_field_create_sampled, source, t, layout)
end

"The axisymmetric field that is `Ez` and `Bz` on the axis, times cos(2π·frequency·t + phase)."
function on_axis(z::Any; Ez::Any = nothing, Bz::Any = nothing, radial_order::Integer = 3,
        frequency::Real = 0, phase::Real = 0, c::Real = 299792458)::Field
    column(values::Any, name::String)::Any =
        values === nothing ? C_NULL : doubles(values, length(z), name)
    return make_field(boris_field_create_on_axis, length(z), all_doubles(z, "z"), column(Ez, "Ez"),
        column(Bz, "Bz"), radial_order, frequency, phase, c)
end

"B = ∇ψ×∇φ + F∇φ, with `psi[i, j]` at `R[i]` and `z[j]`. F is a number or `(nodes, values)`."
function flux(R::Any, z::Any, psi::AbstractMatrix, F::Union{Real,Tuple{Any,Any}})::Field
    nodes, values = F isa Real ? (0, F) : F
    return make_field(boris_field_create_flux, length(R), all_doubles(R, "R"), length(z),
        all_doubles(z, "z"), transposed(psi, (length(R), length(z)), "psi"), length(nodes),
        all_doubles(nodes, "psi_nodes"), doubles(values, length(nodes), "F"))
end

"Closed polygons of wire, each a 3×n matrix in metres, with a current in amperes for each."
function coils(loops::Any, currents::Any)::Field
    all(each -> each isa AbstractMatrix && size(each, 1) == 3, loops) ||
        throw(DimensionMismatch("each coil must be a 3×n matrix"))
    return make_field(boris_field_create_coils, length(loops),
        Csize_t[size(each, 2) for each in loops], Float64[x for each in loops for x in each],
        doubles(currents, length(loops), "currents"))
end

"A circle of wire about the z axis at z = 0, in metres and amperes."
loop(radius::Real, current::Real)::Field = make_field(boris_field_create_loop, radius, current)

"B of sources within `radius`, from square matrices of Gauss coefficients, as `g[n + 1, m + 1]`."
function harmonics(g::AbstractMatrix, h::AbstractMatrix, radius::Real)::Field
    square = (max(size(g, 1), 1), max(size(g, 1), 1))
    return make_field(boris_field_create_harmonics, square[1] - 1, transposed(g, square, "g"),
        transposed(h, square, "h"), radius)
end
