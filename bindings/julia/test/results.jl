@testset "settings" begin
    # u = γv = 3/4 gives γ = 5/4 where c = 1.
    x, u, inverse_gamma = zeros(3), zeros(3), zeros(2)
    kick_drift!(Solver("boris"; light_speed = 1), Particles(x, u, 1), (0.75, 0, 0), nothing, 1, 5;
        inverse_gamma = view(inverse_gamma, 2:2))
    @test x ≈ [3, 0, 0] && inverse_gamma ≈ [0, 0.8]

    # The Boris kick turns by 2·atan(f·B·dt/2): here a right angle.
    solver, particle = Solver("boris"; magnetic_factor = 2), Particles(nothing, (1, 0, 0), 1)
    half_kick!(solver, particle, nothing, (0, 0, 1), 1, Boris.FIRST_HALF)
    half_kick!(solver, particle, nothing, (0, 0, 1), 1, Boris.SECOND_HALF)
    @test particle.v ≈ [0, -1, 0]

    solver = accelerator(1:3)
    @test_throws BorisError Boris.set!(solver; light_speed = 1e-3, velocity_scale = NaN)
    @test solver.light_speed == 0 && gain(solver) ≈ 1:3
    @test repr(solver) == "Solver(\"EB2B\", …)"
end

@testset "records and crossings count from 1" begin
    start() = Particles(zeros(3, 2), [1.0 2; 0 0; 0 0], 1)
    solver = accelerator((0, 0, 0))
    surfaces = (Surface(Boris.BOX; point = (-9, -9, -9), vector = (7, 9, 9)),
        Surface(Boris.PLANE; point = (5, 0, 0), vector = (1, 0, 0), record = true))
    found = trace!(solver, start(), 0, 4, 1; surfaces = surfaces, record_every = 2,
        max_crossings = 1)
    @test found.t == [0, 2, 4] && found.x[1, 1, :] ≈ [0, 2, 4] && isnan(found.x[1, 2, 3])
    @test found.end_surface == [0, 1] && found.end_time ≈ [4, 3.5] && found.stopped === nothing
    crossing = only(found.crossings)
    @test (crossing.particle, crossing.surface) == (2, 2) && crossing.t ≈ 2.5

    seen = fill(NaN, 3, 2, 3)
    trace!(solver, start(), 0, 4, 1; record_every = 2,
        observer = (row, t, index, x, v) -> seen[:, index, row] = x)
    @test seen[1, :, :] ≈ [0 2 4; 0 4 8]

    lost = @test_logs (:warn,) trace!(solver, Particles((0, 0, 0), (NaN, 0, 0), 1), 0, 1, 1)
    @test lost.stopped.code == Boris.ERROR_STOPPED
end

@testset "diagnostics and centres in a uniform field" begin
    field = Boris.uniform(B = (0, 0, 2))
    particle = Particles((0, 0, 0), (4, 0, 3), 1)
    found = Boris.diagnose(Solver("EB2B"; field = field), particle)
    @test found.gyroradius ≈ [2] && found.gyrocentre ≈ [0, -2, 0] && found.magnetic_moment ≈ [4]
    @test found.gyrofrequency ≈ [2] && found.pitch_angle ≈ [acos(0.6)]
    @test Boris.advise_step(Solver("EB2B"; field = field), particle, 0, 3; max_theta = 1) ==
        (theta = 6, K = 0, dt = 0.5)

    solver, centres = Solver("guiding-centre-2"; field = field), Centres(1)
    Boris.centres_from_particles!(solver, centres, particle, 0)
    @test collect(centres.data[1].x) ≈ [0, -2, 0] && centres.data[1].v_parallel ≈ 3
    Boris.centres_from_pitch!(solver, centres, 1, (0, 0, 1), 12.5, (acos(0.6),), 0)
    Boris.centres_to_particles!(solver, deepcopy(centres), particle, 0, 0)
    @test hypot(particle.x[1], particle.x[2]) ≈ 2 && particle.x[3] ≈ 1 && particle.v[3] ≈ 3
end
