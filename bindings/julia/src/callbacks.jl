# The functions that C calls. Each is at top level, since a closure cannot be a C function on ARM.

"Holds what a callback needs, at the address that C passes back as `user`."
mutable struct Box{T}
    value::T # Typed, so that the callback is compiled for it and allocates nothing.
end

# If its making were inlined, a box could be put on the stack, where the collector misses it.
@noinline boxed(value::Any)::Box = Box(value)

function callable(f::Any, name::String)::Any
    f isa Function || !isempty(methods(f)) ||
        throw(ArgumentError("$name must be a function, not a $(typeof(f))"))
    return f
end

"A C function and its `user`, which is valid while `box` lives."
struct Callback
    pointer::Ptr{Cvoid}
    box::Box
end

user(callback::Callback)::Ptr{Cvoid} = pointer_from_objref(callback.box)

"An n×3 view of a callback's argument, valid during the callback only."
batch(data::Ptr{Cdouble}, n::Csize_t)::Matrix{Float64} = unsafe_wrap(Array, data, (Int(n), 3))

"As `batch`, but `former` itself if it views the same memory."
function batch(data::Ptr{Cdouble}, n::Csize_t, former::Matrix{Float64})::Matrix{Float64}
    return pointer(former) == data && size(former, 1) == n ? former : batch(data, n)
end

function call_point_field(box::Box, t::Cdouble, x::Ptr{Cdouble}, E::Ptr{Cdouble},
        B::Ptr{Cdouble})::Cint
    return relayed() do
        Point = Ptr{NTuple{3,Cdouble}}
        found = box.value(t, unsafe_load(Point(x)))
        length(found) >= 2 || throw(DimensionMismatch("a field returns (E, B)"))
        electric, magnetic = found
        unsafe_store!(Point(E), triple(electric, "the E of a field's (E, B)"))
        unsafe_store!(Point(B), triple(magnetic, "the B of a field's (E, B)"))
    end
end

"A batch function, and the views that it was last given."
mutable struct BatchFunction{F}
    f!::F
    E::Matrix{Float64}
    B::Matrix{Float64}
    x::Matrix{Float64}
end

BatchFunction(f!::Any)::BatchFunction = BatchFunction(f!, zeros(0, 3), zeros(0, 3), zeros(0, 3))

function call_batch_field(box::Box, t::Union{Cdouble,Vector{Float64}}, n::Csize_t, x::Ptr{Cdouble},
        E::Ptr{Cdouble}, B::Ptr{Cdouble})::Cint
    return relayed() do
        # Tasks may share a field, so each view is read once and then checked.
        last = box.value
        electric, magnetic, points = batch(E, n, last.E), batch(B, n, last.B), batch(x, n, last.x)
        last.E, last.B, last.x = electric, magnetic, points
        last.f!(electric, magnetic, t, points)
        return nothing
    end
end

function call_timed_field(box::Box, n::Csize_t, t::Ptr{Cdouble}, x::Ptr{Cdouble}, E::Ptr{Cdouble},
        B::Ptr{Cdouble})::Cint
    return call_batch_field(box, unsafe_wrap(Array, t, Int(n)), n, x, E, B)
end

function call_surface(box::Box, t::Cdouble, n::Csize_t, x::Ptr{Cdouble}, v::Ptr{Cdouble},
        g::Ptr{Cdouble})::Cint
    return relayed() do
        positions, velocities = batch(x, n), batch(v, n)
        for i in 1:Int(n)
            unsafe_store!(g, box.value(t, positions[i, :], velocities[i, :]), i)
        end
    end
end

# The next three find their function in a named tuple, since a plan has one `user` for all.

function call_observer(box::Box, row::Csize_t, t::Cdouble, n::Csize_t, index::Ptr{Csize_t},
        x::Ptr{Cdouble}, v::Ptr{Cdouble})::Cint
    return relayed() do
        particles = Int[unsafe_load(index, i) + 1 for i in 1:Int(n)]
        box.value.observer(Int(row) + 1, t, particles, permutedims(batch(x, n)),
            permutedims(batch(v, n)))
    end
end

from_one(c::boris_crossing)::boris_crossing =
    with(c; particle = c.particle + 1, surface = c.surface + 1)

function call_on_crossing(box::Box, crossing::Ptr{boris_crossing})::Cint
    return relayed(() -> box.value.on_crossing(from_one(unsafe_load(crossing))))
end

call_progress(box::Box, fraction::Cdouble)::Cint = relayed(() -> box.value.progress(fraction))

point_callback(box::B) where {B<:Box} = Callback(@boris_field_fn(call_point_field, Ref{B}), box)
batch_callback(box::B) where {B<:Box} =
    Callback(@boris_batch_field_fn(call_batch_field, Ref{B}), box)
timed_callback(box::B) where {B<:Box} =
    Callback(@boris_timed_field_fn(call_timed_field, Ref{B}), box)
surface_callback(box::B) where {B<:Box} = Callback(@boris_surface_fn(call_surface, Ref{B}), box)
observer_callback(box::B) where {B<:Box} = Callback(@boris_observer_fn(call_observer, Ref{B}), box)
crossing_callback(box::B) where {B<:Box} =
    Callback(@boris_crossing_fn(call_on_crossing, Ref{B}), box)
progress_callback(box::B) where {B<:Box} = Callback(@boris_progress_fn(call_progress, Ref{B}), box)
