"""
Charged-particle pushers of the Boris family, from libboris. boris.h says what each call computes.

The library is found as `libboris.so.1`, or at the path in the environment variable
`BORIS_LIBRARY`. Indices of particles, surfaces and rows count from 1.
"""
module Boris

import Libdl

export Solver, Field, Particles, Centres, Surface, BorisError
export advance!, stagger!, unstagger!, drift!, kick!, half_kick!, kick_drift!, trace!

# Opened when the module loads, since a pointer that is stored at precompilation becomes null.
const library = Ref{Ptr{Cvoid}}(C_NULL)

function __init__()::Nothing
    library[] = Libdl.dlopen(get(ENV, "BORIS_LIBRARY", "libboris.so.1"))
    return nothing
end

address(name::Symbol)::Ptr{Cvoid} = Libdl.dlsym(library[], name)

include("structs.jl")
include("functions.jl")
include("errors.jl")
include("particles.jl")
include("fields.jl")
include("solvers.jl")
include("tracing.jl")

end
