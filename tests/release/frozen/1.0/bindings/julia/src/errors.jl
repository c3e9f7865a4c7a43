"A call failed. `code` is one of the `ERROR_` constants."
struct BorisError <: Exception
    code::Int
    message::String
end

Base.showerror(io::IO, error::BorisError)::Nothing = print(io, "BorisError: ", error.message)

# A callback that throws returns a ticket, which the library hands back to the call that it ended.
const thrown = Dict{Cint,Any}()
const thrown_lock = ReentrantLock()
const tickets = Threads.Atomic{Int}(0)

"Runs the body of a callback, so that no exception unwinds through C."
function relayed(body::Function)::Cint
    try
        body()
        return Cint(0)
    catch exception
        ticket = Cint(1 + mod(Threads.atomic_add!(tickets, 1), 1 << 30))
        lock(() -> (thrown[ticket] = exception), thrown_lock)
        return ticket
    end
end

function check(code::Cint)::Nothing
    code == OK && return nothing
    # Both are kept for each thread, so they are read before a lock can move this task to another.
    error = BorisError(code, unsafe_string(boris_last_error()))
    ticket = boris_last_callback_result()
    if code == ERROR_CALLBACK || code == ERROR_CANCELLED
        throw(lock(() -> pop!(thrown, ticket, error), thrown_lock))
    end
    throw(error)
end

version()::Int = boris_version()
status_text(status::Integer)::String = unsafe_string(boris_status_text(status))

"A copy of a vector of `count` numbers, in the form that C reads."
function doubles(values::Any, count::Integer)::Vector{Float64}
    length(values) == count || throw(DimensionMismatch("expected $count numbers"))
    return Float64[value for value in values]
end

triple(values::Any)::NTuple{3,Float64} = Tuple(doubles(values, 3))
