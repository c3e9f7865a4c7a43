# A helix in B = 100ẑ is a centre on its way, and a particle at the start and at the end.
@testset "hybrid" begin
    solver = Solver("hybrid"; field = Boris.uniform(B = (0, 0, 100)))
    x, v = zeros(3, 1), reshape([0.6, 0, 0.8], 3, 1)
    found = trace!(solver, Particles(x, v, 1.0), 0, 10; times = [0, 5])
    @test found.is_centre == [false true]
    @test found.x[:, 1, 2] ≈ [0, -0.006, 4] atol = 1e-6
    @test x[1] ≈ 0.006 * sin(1000) atol = 1e-6
end
