# The PIC step and the charge density.

"The layout of a field that `grid` made."
function host_grid(field::Union{Field,Nothing})::Base.RefValue{boris_grid}
    field === nothing && throw(ArgumentError("the solver has no field: give it a Boris.grid"))
    field.keeps isa Tuple{Base.RefValue{boris_grid},Any} ||
        throw(ArgumentError("a PIC step needs a grid in place, as Boris.grid makes"))
    return field.keeps[1]
end

"The lengths that an array may have along an axis, if no component of E fixes them."
function lengths_along(grid::boris_grid, axis::Int)::Vector{Int}
    found = Int[each.count[axis] for each in (grid.E..., grid.B...) if each.data != C_NULL]
    cells = Int(grid.cells[axis] + 2 * grid.guards[axis])
    grid.cells[axis] == 0 && return [1]
    return sort!(unique!(grid.periodic[axis] != 0 && !isempty(found) ? found :
        push!(found, cells, cells + 1)))
end

"An array to which a deposit is added. It has the size of `like`, if that has values."
function grid_output(loan::Loan, grid::boris_grid, array::Any, stagger::Any, name::String,
        like::boris_grid_values = boris_grid_values())::boris_grid_output
    array isa Union{StridedArray{Float64},StridedArray{Float32}} ||
        throw(ArgumentError("$name is changed in place, so it must be a strided array of " *
            "Float64 or Float32, not a $(typeof(array))"))
    values = grid_values(keep!(loan, array), stagger)
    if ndims(array) > 3 || like.data == C_NULL || values.count != like.count
        allowed = [like.data == C_NULL ? lengths_along(grid, k) : [like.count[k]] for k in 1:3]
        ndims(array) <= 3 && all(map(in, values.count, allowed)) ||
            throw(DimensionMismatch("$name has size $(size(array)), not " *
                "($(join((join(each, " or ") for each in allowed), ", ")))"))
    end
    return boris_grid_output(values.data, values.count, values.stride, values.stagger, values.type)
end

"Where component `k` of the current lies: as E does, or else as on a Yee grid."
function stagger_like(E::boris_grid_values, k::Int)::NTuple{3,Float64}
    known = E.data != C_NULL || any(!iszero, E.stagger)
    return known ? E.stagger : ntuple(axis -> axis == k ? 0.5 : 0.0, Val(3))
end

function currents(loan::Loan, grid::boris_grid, current::Any,
        stagger::Union{AbstractMatrix,Nothing})::NTuple{3,boris_grid_output}
    current === nothing && return zeroed(NTuple{3,boris_grid_output})
    expect_length(current, 3, "current")
    stagger === nothing || size(stagger) == (3, 3) ||
        throw(DimensionMismatch("current_stagger has size $(size(stagger)), not (3, 3)"))
    return ntuple(Val(3)) do k
        name = ("current[1]", "current[2]", "current[3]")[k]
        current[k] === nothing && return boris_grid_output()
        stagger === nothing || return grid_output(loan, grid, current[k], stagger[:, k], name)
        return grid_output(loan, grid, current[k], stagger_like(grid.E[k], k), name, grid.E[k])
    end
end

function cell_numbers(loan::Loan, values::Any, count::Int)::boris_array
    values === nothing && return boris_array()
    if !(values isa Union{AbstractVector{Int32},AbstractVector{Int64}}) || is_constant(values)
        throw(ArgumentError("cell must be mutable arrays of Int32 or Int64, not $(typeof(values))"))
    end
    expect_length(values, count, "cell")
    return strided(boris_array, loan,
        values isa StridedVector ? values : stand_in!(loan, eltype(values), values))
end

"The members of `boris_pic` that both calls use, and any `others`."
function raw_pic(loan::Loan, count::Int, grid::Union{Field,Nothing}, weight::Any, scale::Real,
        by_charge::Bool, cell::Vectors; others...)::Ref{boris_pic}
    weights = input(loan, weight, count, "weight", Charge)
    factor = input(loan, Float64(scale), count, "weight_scale").data
    patch = grid === nothing ? C_NULL :
        pointer_from_objref(clear_padding!(host_grid(keep!(loan, grid))))
    return Ref(boris_pic(; grid = patch, weight = weights, weight_scale = factor,
        weight_by_charge = by_charge,
        cell = map(part -> cell_numbers(loan, part, count), components(cell, "cell")), others...))
end

"""
    push_particles!(solver, particles, dt; current, weight, grid, ...)

One PIC step in the solver's `Boris.grid`, or in `grid`: gather, kick and drift. The current density
is added to `current`: three arrays or `nothing`, laid out like the grid's E. `current_stagger` has
a column for each, if they lie otherwise. `weight` is each macro-particle's charge, one number or a
vector. The other options are the members of `boris_pic`.
"""
function push_particles!(solver::Solver, p::Particles, dt::Real;
        current::Union{Tuple,AbstractVector,Nothing} = nothing,
        weight::Union{AbstractVector,Tuple,Real,Nothing} = nothing,
        grid::Union{Field,Nothing} = nothing, weight_scale::Real = 1,
        weight_by_charge::Bool = false, current_stagger::Union{AbstractMatrix,Nothing} = nothing,
        gather::Integer = MOMENTUM_CONSERVING, ordering::Integer = LEAPFROG,
        cell::Vectors = nothing, inverse_gamma::Union{AbstractVector,Nothing} = nothing,
        mid_position::Vectors = nothing,
        mid_energy::Union{AbstractVector,Nothing} = nothing)::Nothing
    layout, n = host_grid(grid === nothing ? solver.field : grid)[], length(p)
    return lending() do loan
        pic = raw_pic(loan, n, grid, weight, weight_scale, weight_by_charge, cell;
            current = currents(loan, layout, current, current_stagger), gather = gather,
            ordering = ordering, inverse_gamma = output(loan, inverse_gamma, n, "inverse_gamma"),
            mid_position = map(part -> output(loan, part, n, "mid_position"),
                components(mid_position, "mid_position")),
            mid_energy = output(loan, mid_energy, n, "mid_energy"))
        check(boris_push(solver, raw(loan, p), dt, pic))
    end
end

"""
    deposit_charge!(density, solver, particles; weight, stagger, grid, ...)

Adds the charge density to `density`, which has the grid's guards. It lies on the nodes, or
`stagger` cells from them. The other options are those of `push_particles!`.
"""
function deposit_charge!(density::AbstractArray, solver::Solver, p::Particles;
        weight::Union{AbstractVector,Tuple,Real}, grid::Union{Field,Nothing} = nothing,
        weight_scale::Real = 1, weight_by_charge::Bool = false,
        stagger::Union{AbstractVector,Tuple} = (0, 0, 0), cell::Vectors = nothing)::Nothing
    layout = host_grid(grid === nothing ? solver.field : grid)[]
    return lending() do loan
        pic = raw_pic(loan, length(p), grid, weight, weight_scale, weight_by_charge, cell)
        target = Ref(grid_output(loan, layout, density, stagger, "density"))
        check(boris_deposit_charge(solver, raw(loan, ReadOnly(p)), pic, target))
    end
end
