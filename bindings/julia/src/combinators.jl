# Fields that are made of others.

"`recipe` makes it again from copies of `parts`, so it must hold nothing else that can change."
function combined(create::Function, parts::Tuple, recipe::Function, arguments::Any...)::Field
    return make_field(create, arguments...; keeps = parts, recipe = recipe,
        calls_julia = any(part -> part.calls_julia, parts))
end

Base.:+(a::Field, b::Field)::Field = combined(boris_field_create_sum, (a, b), () -> a + b, a, b)

function Base.:*(factor::Real, a::Field)::Field
    return combined(boris_field_create_scaled, (a,), () -> factor * a, a, factor)
end

Base.:*(a::Field, factor::Real)::Field = factor * a

"`a` as it is at time `t`, at all times. That declares a function static, so it gets whole batches."
function static(a::Field, t::Real = 0)::Field
    return combined(boris_field_create_static, (a,), () -> static(a, t), a, t)
end

"`a`, turned and then shifted: its point r goes to `rotation * r + shift`."
function moved(a::Field; shift::Any = (0, 0, 0), rotation::Any = [1 0 0; 0 1 0; 0 0 1])::Field
    by, rows = doubles(shift, 3, "shift"), by_rows(rotation, "rotation")
    again = () -> moved(a; shift = by, rotation = reshape(rows, 3, 3)')
    return combined(boris_field_create_moved, (a,), again, a, by, rows)
end

"`a` times cos(2π·frequency·t + phase), plus `quadrature` times the sine."
function oscillating(a::Field, frequency::Real; phase::Real = 0,
        quadrature::Union{Field,Nothing} = nothing)::Field
    again = () -> oscillating(a, frequency; phase = phase, quadrature = quadrature)
    quadrature === nothing &&
        return combined(boris_field_create_oscillating, (a,), again, a, frequency, phase, C_NULL)
    quadrature.handle == C_NULL && throw(ArgumentError("quadrature has been finalized"))
    return combined(boris_field_create_oscillating, (a, quadrature), again, a, frequency, phase,
        quadrature)
end

"Zero, not undefined, beyond the domain of `a`, and beyond the box from `low` to `high`."
function zero_outside(a::Field; low::Any = fill(-Inf, 3), high::Any = fill(Inf, 3))::Field
    from, to = doubles(low, 3, "low"), doubles(high, 3, "high")
    again = () -> zero_outside(a; low = from, high = to)
    return combined(boris_field_create_zero_outside, (a,), again, a, from, to)
end

"`fields[k]` at `times[k]`: linear (order 1) or cubic between them, and undefined beyond."
function snapshots(times::Any, fields::Any; order::Integer = 1)::Field
    parts = Field[Field(each) for each in fields]
    instants = doubles(times, length(parts), "times")
    return make_field(boris_field_create_snapshots, length(parts), instants,
        [part.handle for part in parts], order; keeps = parts,
        recipe = () -> snapshots(instants, parts; order = order),
        calls_julia = any(part -> part.calls_julia, parts))
end
