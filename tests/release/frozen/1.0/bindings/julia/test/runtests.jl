using Boris
using Test

@testset "names and errors" begin
    @test Boris.version() >= Boris.VERSION_NUMBER
    @test "boris/2B" in Boris.solver_names()
    @test Boris.describe(Solver("chin", [0.5, 0.5], [1.0])).step_limit == 2
    @test_throws BorisError Solver("EB2C")
end

@testset "arrays in place" begin
    x, v = zeros(Float32, 3, 20), zeros(Float32, 3, 20)
    v[1, :] .= 1
    particles = Particles(view(x, :, 1:2:20), view(v, :, 1:2:20), 1)
    kick_drift!(Solver("boris"), particles, nothing, [0.0, 0.0, 1.0], 4, 1)
    @test x[:, 19] ≈ [-0.6, -0.8, 0]
    @test v[:, 20] == [1, 0, 0]
    @test_throws DimensionMismatch kick!(Solver("boris"), particles, zeros(3, 9), nothing, 1)
end

@testset "closures as fields" begin
    strength = 1.5
    field = Field((t, x) -> ([strength, 0, 0], zeros(3))) + Boris.batch_field((E, B, t, x) -> E[:,
        1] .= 0.5)
    solver = Solver("boris/leapfrog"; field = field)
    field = nothing
    GC.gc()
    x, v = zeros(3, 2), zeros(3, 2)
    particles = Particles(x, v, 1)
    stagger!(solver, particles, 0, 1)
    advance!(solver, particles, 0, 1, 3)
    unstagger!(solver, particles, 3, 1)
    @test x[1, :] ≈ [9, 9] && v[1, :] ≈ [6, 6]
    @test_throws ArgumentError Boris.set!(solver; threads = 2)
    Boris.set!(solver; field = (t, x) -> throw(DomainError(t)))
    @test_throws DomainError advance!(solver, particles, 0, 1)
    finalize(solver)
    @test_throws BorisError drift!(solver, particles, 1)
end

@testset "ready-made fields and grids" begin
    @test (Boris.mirror(3, 1) + Boris.tokamak(2, 1, 4))(0, [1, 0, 1])[2] ≈ [-3.5, 2, 6]
    @test Boris.gradient([0, 0, 1], [0 0 0; 0 0 5; 0 0 0])(0, [1, 0, 1])[2] ≈ [0, 5, 1]
    values = reshape([0.0, 2.0], 2, 1, 1)
    for make in (Boris.grid, Boris.field_map)
        field = make(; E = (values, nothing, nothing), cells = (1, 0, 0), spacing = (1, 0, 0))
        @test field(0, [0.25, 0, 0])[1] ≈ [0.5, 0, 0]
    end
end

@testset "tracing" begin
    solver = Solver("EB2B"; field = Boris.mirror(500, 1))
    particles = Particles(zeros(3, 2), [0.6 0.8; 0 0; 0.8 0.6], 1)
    wall = Surface(Boris.SPHERE; radius = 1, direction = Boris.OUTWARDS)
    midplane = Surface((t, x, v) -> x[3]; record = true)
    found = trace!(solver, particles, 0, 10, 1e-3; surfaces = [wall, midplane], record_every = 100,
        max_crossings = 4)
    @test found.end_surface == [1, 0]
    @test isapprox(found.end_time[1], asin(3 / 4) / 0.6; atol = 1e-3)
    @test size(found.x) == (3, 2, 101)
    @test [c.particle for c in found.crossings] == [2, 2]
    @test Boris.diagnose(solver, particles).kinetic_energy ≈ [0.5, 0.5]
end

@testset "guiding centres" begin
    solver = Solver("guiding-centre-4"; field = Boris.uniform(B = [0, 0, 1]))
    centres = Centres(1)
    Boris.centres_from_pitch!(solver, centres, 1, zeros(3, 1), [0.5], [acos(0.8)], 0)
    trace!(solver, centres, 0, 10, 1)
    @test centres.data[1].x[3] ≈ 8
end
