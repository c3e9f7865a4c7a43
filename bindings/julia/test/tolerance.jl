# Particles that start at their own times circle in B = ẑ, and reach R = 1 after π/3.
@testset "tolerances, clocks and walls" begin
    solver = Solver("default"; field = Boris.uniform(B = (0, 0, 1)))
    pair() = Particles(zeros(3, 2), [1.0 1; 0 0; 0 0], 1.0)
    for wall in (Surface(Boris.POLYGON; vertices = [0 1 1 0; -1 -1 1 1]),
            Surface(Boris.CYLINDER; vector = (0, 0, 1), radius = 1),
            Surface((t, x, v) -> hypot(x[1], x[2]) > 1))
        found = trace!(solver, pair(), [0, 0.5], 9; surfaces = wall, times = [0.25, 1])
        @test found.end_time ≈ [0, 0.5] .+ π / 3
        @test isnan(found.x[1, 2, 1]) && found.x[1, 2, 2] ≈ sin(0.5)
        @test all(found.evaluations .> 0)
    end
    found = trace!(solver, pair(), 0, 9; tolerance = 1e-10, record_rows = 50, keep_top_speed = true)
    @test found.top_speed ≈ [1, 1]
    @test found.x[1, 1, :] ≈ sin.(range(0, 9, length = 50))
    @test_throws BorisError trace!(solver, pair(), 0, 9; times = [2, 1])
    @test_throws DimensionMismatch trace!(solver, pair(), [0], 9)
end
