# What the generated files in raw/ build on.

# Opened when the module loads, since a pointer that is stored at precompilation becomes null.
const library = Ref{Ptr{Cvoid}}(C_NULL)

function __init__()::Nothing
    library[] = Libdl.dlopen(get(ENV, "BORIS_LIBRARY", "libboris.so.1"))
    return nothing
end

address(name::Symbol)::Ptr{Cvoid} = Libdl.dlsym(library[], name)

function address(name::Symbol, known::Base.RefValue{Ptr{Cvoid}})::Ptr{Cvoid}
    known[] == C_NULL && (known[] = address(name))
    return known[]
end

"The address of a function of the library, looked up at its first call."
macro address(name::QuoteNode)
    return :(address($name, $(Ref{Ptr{Cvoid}}(C_NULL))))
end

"Holds Ctrl-C back during a call, so that it cannot be thrown through C from a callback."
macro uninterrupted(call::Expr)
    return :(disable_sigint(() -> $(esc(call))))
end

"The body of each callback type's macro, whose second argument is the type of `user`."
function cfunction(f::Any, result::Type, parameters::Tuple)::Expr
    return esc(:(Base.@cfunction($f, $result, ($(parameters...),))))
end

"A struct of boris.h. Members that are not given are zero, but for `struct_size`."
abstract type CStruct end

zeroed(::Type{T}) where {T<:Number} = zero(T)
zeroed(::Type{T}) where {T<:Union{Ptr,Cstring}} = convert(T, C_NULL)
zeroed(::Type{T}) where {T<:CStruct} = T()
zeroed(::Type{T}) where {T<:Tuple} = ntuple(k -> zeroed(fieldtype(T, 1)), Val(fieldcount(T)))

# A call that lists the members in order keeps working when the struct grows.
function (::Type{T})(leading::Any...) where {T<:CStruct}
    length(leading) < fieldcount(T) || throw(MethodError(T, leading))
    return T(leading..., map(zeroed, fieldtypes(T)[length(leading)+1:end])...)
end

"The offsets of the bytes that belong to some member."
function used_bytes(T::Type)::Vector{Int}
    fieldcount(T) == 0 && return 0:sizeof(T)-1
    return vcat((fieldoffset(T, k) .+ used_bytes(fieldtype(T, k)) for k in 1:fieldcount(T))...)
end

@generated padding(::Type{T}) where {T} = Tuple(setdiff(0:sizeof(T)-1, used_bytes(T)))

"Julia leaves padding undefined, and a library of another version may read it as a member."
function clear_padding!(structs::Union{Base.RefValue{T},Vector{T}})::typeof(structs) where {T}
    GC.@preserve structs for k in 1:length(structs), offset in padding(T)
        start = structs isa Vector ? pointer(structs, k) : pointer_from_objref(structs)
        unsafe_store!(Ptr{UInt8}(start) + offset, 0)
    end
    return structs
end

Base.cconvert(::Type{Ptr{T}}, given::Base.RefValue{T}) where {T<:CStruct} = clear_padding!(given)

"A copy of a struct, with some members changed."
function with(original::T; changes...)::T where {T<:CStruct}
    members = NamedTuple{fieldnames(T)}(ntuple(k -> getfield(original, k), Val(fieldcount(T))))
    return T(merge(members, values(changes))...)
end
