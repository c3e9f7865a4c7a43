"Makes fields that take over any memory that a freed one had."
squatters() = [accelerator((9, 9, 9)) for _ in 1:50]

@testset "a copy outlives its original" begin
    line = (cells = (1, 0, 0), spacing = (1, 0, 0))
    for field in (Boris.uniform(E = (2, 0, 0)), Field((t, x) -> ((2, 0, 0), (0, 0, 0))),
            Boris.batch_field((E, B, t, x) -> E[:, 1] .= 2),
            Boris.grid(; E = ([2.0, 2], 0, 0), line...),
            Boris.field_map(; E = ([2.0, 2], 0, 0), line...),
            Boris.uniform(E = (3, 0, 0)) + Boris.uniform(E = (-1, 0, 0)))
        solver = Solver("EB2B"; field = field)
        twin, twin_field = deepcopy(Any[solver, field])
        @test twin.field === twin_field !== field
        foreach(finalize, (field, solver))
        others = squatters()
        @test gain(twin) ≈ [2, 0, 0] && twin_field(0, (0, 0, 0))[1] ≈ [2, 0, 0]
        foreach(finalize, (twin, twin_field))
    end
    field = Boris.mirror(1, 1)
    finalize(field)
    @test_throws ArgumentError deepcopy(field)
end

@testset "a copy has its own settings and data" begin
    solver = Solver("boris", (0.5, 0.5), (1,); field = Boris.uniform(E = (1, 0, 0)),
        velocity_scale = 4, threads = 2)
    twin = deepcopy(solver)
    Boris.set!(solver; velocity_scale = 2)
    @test gain(twin) ≈ [0.25, 0, 0] && gain(solver) ≈ [0.5, 0, 0] && twin.threads == 2

    values = ones(2)
    field = Boris.grid(E = (values, 0, 0), cells = (1, 0, 0), spacing = (1, 0, 0))
    twin_values, twin_field = deepcopy(Any[values, field])
    twin_values .= 5
    @test field(0, (0, 0, 0))[1][1] == 1 && twin_field(0, (0, 0, 0))[1][1] == 5
end

@testset "a closure that holds its own solver is copied" begin
    state = Dict{Symbol,Any}(:E => 1)
    field = Field((t, x) -> ((state[:E], 0, 0), (0, 0, 0)))
    state[:solver] = Solver("EB2B"; field = field)
    twin, twin_field = deepcopy(state[:solver]), deepcopy(field)
    state[:E] = 2
    @test gain(state[:solver])[1] ≈ 2 && gain(twin)[1] ≈ 1 && twin_field(0, 1:3)[1][1] == 1
end

@testset "a copied surface calls its own function" begin
    wall = [1.5]
    surface = deepcopy(Surface((t, x, v) -> x[1] - wall[1]))
    wall[1] = 0.5
    GC.gc()
    found = trace!(accelerator((0, 0, 0)), Particles((0, 0, 0), (1, 0, 0), 1), 0, 4, 1;
        surfaces = surface)
    @test found.end_time ≈ [1.5]
end
