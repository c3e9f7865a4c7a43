# Between particles and their guiding centres.

function centres_from_particles!(solver::Solver, centres::Centres, p::Particles, t::Real)::Nothing
    return apply(boris_centres_from_particles, solver, centres, ReadOnly(p), t)
end

"One number for each of `count`, which may be given once for all."
function for_each(values::Any, count::Int, name::String)::Vector{Float64}
    return values isa Real ? fill(Float64(values), count) : doubles(values, count, name)
end

"`x` is 3×N, or one point for all. `energy` and `pitch` are N numbers each, or one for all."
function centres_from_pitch!(solver::Solver, centres::Centres, q_over_m::Real, x::Any, energy::Any,
        pitch::Any, t::Real)::Nothing
    n = length(centres)
    points = x isa AbstractMatrix ? x : repeat(doubles(x, 3, "x"), 1, n)
    size(points) == (3, n) || throw(DimensionMismatch("x must be 3×$n"))
    return apply(boris_centres_from_pitch, solver, centres, q_over_m, doubles(points, 3n, "x"),
        for_each(energy, n, "energy"), for_each(pitch, n, "pitch"), t)
end

function centres_to_particles!(solver::Solver, centres::Centres, p::Particles, phase::Any,
        t::Real)::Nothing
    return apply(boris_centres_to_particles, solver, centres, p,
        for_each(phase, length(centres), "phase"), t)
end
