"""
Charged-particle pushers of the Boris family, from libboris. boris.h says what each call computes.

The library is found as `libboris.so.1`, or at the path in the environment variable
`BORIS_LIBRARY`. Indices of particles, surfaces and rows count from 1.
"""
module Boris

import Libdl
using LinearAlgebra: Adjoint, Transpose

export Solver, Field, Particles, Centres, Surface, BorisError
export advance!, stagger!, unstagger!, drift!, kick!, half_kick!, kick_drift!, trace!
export push_particles!, deposit_charge!

include("abi.jl")
include("raw/constants.jl")
include("raw/structs.jl")
include("raw/callbacks.jl")
include("raw/functions.jl")
include("errors.jl")
include("arrays.jl")
include("particles.jl")
include("callbacks.jl")
include("fields.jl")
include("grids.jl")
include("sources.jl")
include("combinators.jl")
include("solvers.jl")
include("steps.jl")
include("pic.jl")
include("surfaces.jl")
include("tracing.jl")
include("diagnostics.jl")
include("centres.jl")

end
