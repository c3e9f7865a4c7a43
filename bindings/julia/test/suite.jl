# Every test of the package, in one process.
using Boris
using Test

"A solver in which a unit charge gains this velocity in unit time."
accelerator(E; settings...) = Solver("EB2B"; field = Boris.uniform(E = E), settings...)

"The velocity that a unit charge gains from rest in one step of unit length."
function gain(solver)
    v = zeros(3)
    advance!(solver, 1, zeros(3), v, 0, 1)
    return v
end

"The exception that `f` throws."
failure(f) = try f(); nothing catch exception; exception end

@testset "Boris" begin
    for name in ("runtests", "raw", "arguments", "callbacks", "copies", "fields", "results", "pic",
            "tolerance", "hybrid")
        include("$name.jl")
    end
end
