"""
    Surface(shape; point, vector, radius, vertices, direction, record)
    Surface(g; direction, record)

A surface as in `boris_surface`, or the zero of `g(t, x, v)`, for which `true` counts as positive
and `false` as negative. A polygon's `vertices` are 2×n: R and z.
"""
struct Surface
    raw::boris_surface # It holds no address, so a copy is safe.
    g::Any
    vertices::Matrix{Float64}
end

function Surface(shape::Integer; point::Any = (0, 0, 0), vector::Any = (0, 0, 0), radius::Real = 0,
        vertices::AbstractMatrix = zeros(2, 0), direction::Integer = EITHER_WAY,
        record::Integer = false)::Surface
    size(vertices, 1) == 2 || throw(DimensionMismatch("vertices must be 2×n"))
    return Surface(boris_surface(shape = shape, direction = direction, record = record,
        point = triple(point, "point"), vector = triple(vector, "vector"), radius = radius),
        nothing, Matrix{Float64}(vertices))
end

function Surface(g::Any; direction::Integer = EITHER_WAY, record::Integer = false)::Surface
    return Surface(boris_surface(shape = FUNCTION, direction = direction, record = record),
        with_sign(callable(g, "a surface")), zeros(2, 0))
end

sign_of_truth(value::Bool)::Float64 = value ? 1 : -1
sign_of_truth(value::Any)::Any = value
with_sign(g::G) where {G} = (t::Real, x::Any, v::Any) -> sign_of_truth(g(t, x, v))

function raw(loan::Loan, surface::Surface)::boris_surface
    if surface.g === nothing
        return with(surface.raw; vertices = pointer(keep!(loan, surface.vertices)),
            vertex_count = size(surface.vertices, 2))
    end
    callback = keep!(loan, surface_callback(boxed(surface.g)))
    return with(surface.raw; function_ = callback.pointer, user = user(callback))
end
