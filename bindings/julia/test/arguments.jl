# With B = 0 a kick adds q/m·E·dt to the velocity, and a drift adds v·dt to the position.

@testset "every spelling of three numbers" begin
    for E in ([1, 2, 3], (1, 2.0, 3 // 1), 1:3, view([3.0, 0, 2, 0, 1], 5:-2:1), Any[1, 2, 3])
        @test Boris.uniform(E = E)(0, E)[1] == [1, 2, 3]
        one, many = zeros(3), zeros(3, 2)
        kick!(Solver(:boris), 2, one, E, nothing, 1)
        kick!(Solver(:boris), Particles(nothing, many, 2), E, (0, 0, 0), 1)
        @test one == [2, 4, 6] && many == [2 2; 4 4; 6 6]
    end
    @test Boris.gradient(1:3, ((0, 0, 0), (0, 0, 5), (0, 0, 0)))(0, (0, 0, 1))[2] == [1, 7, 3]
    @test Boris.dipole((0, 0, 4), 1:3)(0, (1, 2, 5))[2] ≈ [0, 0, 1]
    @test Boris.line_current((0, 0, 4), 1:3)(0, (3, 2, 0))[2] ≈ [0, 2, 0]
    @test Boris.mirror(1, 1)(0, [0 0; 0 0; 1 2])[2] == [0 0; 0 0; 2 5]
    @test Boris.describe(Solver("boris", (1 // 2, 1 // 2), 1:1)).evaluations == 1
    @test_throws DimensionMismatch Boris.uniform(B = (0, 1))
    @test_throws DimensionMismatch kick!(Solver("boris"), Particles(nothing, zeros(3), 1), (0, 1),
        nothing, 1)
end

@testset "a field for each particle" begin
    for E in ([1 2; 5 5; 0 0], (1:2, 5, nothing), ([1.0, 2], (5, 5)), [1.0 5 0; 2 5 0]')
        v = zeros(3, 2)
        kick!(Solver("boris"), Particles(nothing, v, 1), E, nothing, 1)
        @test v == [1 2; 5 5; 0 0]
    end
end

@testset "views are changed in place" begin
    for pick in (a -> view(a, :, 3:-2:1), a -> view(a, :, [1, 3]), a -> view(a, [1, 3], :)')
        v = zeros(3, 3)
        advance!(accelerator(1:3), Particles(zeros(3, 2), pick(v), 1), 0, 1, 2e0)
        @test pick(v) ≈ [2 2; 4 4; 6 6] && sum(v) ≈ 24
    end
    state = zeros(Float32, 2, 6)
    advance!(accelerator(1:3), 1, view(state, 2, 1:3), view(state, 2, 4:6), 0, 2)
    kick!(Solver("boris"), 1, view(state, 1, 4:6), (1, 0, 0), nothing, 1)
    @test state ≈ [0 0 0 1 0 0; 2 4 6 2 4 6]
end

@testset "constants are copied, and integer arrays are only read" begin
    one = Particles((0, 0, 0), (1, 2.5, 3), 1)
    line = Particles((1:2, 0:0.5:0.5), ((1, 1), ones(2)), 1)
    foreach(p -> drift!(Solver("boris"), p, 2), (one, line))
    @test one.x == [2, 5, 6] && line.x == ([3, 4], [2, 2.5])
    whole = Particles([0 0; 0 0; 0 0], [1 2; 0 0; 0 0], 1)
    @test Boris.diagnose(accelerator(1:3), whole).kinetic_energy == [0.5, 2]
    @test occursin("float.(collect(x))", failure(() -> drift!(Solver("boris"), whole, 1)).msg)
    @test_throws ArgumentError advance!(accelerator(1:3), 1, (0, 0, 0), (0, 0, 0), 0, 1)
    @test_throws DimensionMismatch drift!(Solver("boris"), Particles(nothing, zeros(5, 3), 1), 1)
end

@testset "charges" begin
    for charge in ([2, -1], Int32[2, -1], Int16[2, -1], Int8[2, -1], 2:-3:-1, (2, -1.0), 3,
            [2^40, 1])
        v = zeros(3, 2)
        kick!(Solver("boris"), Particles(nothing, v, 1; charge = charge), (1, 0, 0), nothing, 1)
        @test all(v[1, :] .== charge)
    end
    charge = [1, 2, 3]
    lent = Boris.lending(loan -> Boris.raw(loan, Particles(nothing, zeros(3, 2), 1;
        charge = view(charge, 1:2:3)))[].charge)
    @test (lent.data, lent.stride, lent.type) == (pointer(charge), 16, Boris.I64)
end

@testset "outputs of any integer type are written, after a failure too" begin
    table, v = fill(-1, 2, 2), [0 NaN; 0 0; 0 0]
    particles = Particles(zeros(3, 2), view(v, :, [1, 2]), 1; status = view(table, 1, :),
        steps_done = view(table, 2, :))
    @test failure(() -> advance!(accelerator(1:3), particles, 0, 1, 5)).code == Boris.ERROR_STOPPED
    @test table == [0 Boris.STOP_STATE; 5 0] && v[:, 1] ≈ [5, 10, 15]
end

@testset "grids" begin
    line = (cells = [2, 0, 0], spacing = (1, 0, 0))
    for values in (0:2:4, view([4.0, 2, 0], 3:-1:1), Float32[0, 2, 4])
        @test Boris.grid(; E = (values, 0, nothing), line...)(0, (1.5, 0, 0))[1] ≈ [3, 0, 0]
    end
    @test Boris.field_map(; B = [0, [0, 2, 4], 0], line...)(0, (1.5, 0, 0))[2] ≈ [0, 3, 0]
    @test_throws ArgumentError Boris.grid(; E = ([0, 2, 4], 0, 0), line...)
    @test_throws ArgumentError Boris.grid(cells = (-1, 0, 0), spacing = 1:3)
    values = zeros(3)
    field = Boris.grid(; E = (values, 0, 0), line...)
    values[2] = 8
    @test field(0, (1, 0, 0))[1] == [8, 0, 0]
end
