# The PIC step with each option, and radiation reaction, against closed forms.
@testset "the PIC step" begin
    yee = [1 0 0 0 1 1; 0 1 0 1 0 1; 0 0 1 1 1 0] / 2
    ring(; more...) = Boris.grid(; cells = (4, 0, 0), spacing = (1, 1, 1), periodic = (1, 0, 0),
        more...)
    plane(; more...) = ring(; cells = (8, 6, 0), spacing = (0.5, 0.25, 1), periodic = (1, 1, 0),
        order = 2, more...)
    wave(k, sizes...) = reshape(sin.(k * (1:prod(sizes))), sizes)
    B = (wave(1, 8, 6), nothing, wave(2, 8, 6))

    @testset "continuity and total current" for field in
            (plane(B = B), plane(E = (wave(3, 8, 6), wave(4, 8, 6), 0), B = B, stagger = yee))
        solver = Solver("boris"; field = deepcopy(field))
        p, w = Particles(wave(5, 3, 20), wave(6, 3, 20), -1), 1:20
        Jx, Jy, Jz = zeros(8, 6), view(zeros(2, 8, 6), 2, :, :), zeros(Float32, 8, 6)
        before, after = zeros(8, 6), zeros(8, 6)
        deposit_charge!(before, solver, p; weight = w)
        push_particles!(solver, p, 0.1; current = (Jx, Jy, Jz), weight = w)
        deposit_charge!(after, solver, p; weight = w)
        flux = (Jx - circshift(Jx, (1, 0))) / 0.5 + (Jy - circshift(Jy, (0, 1))) / 0.25
        @test maximum(abs, (after - before) / 0.1 + flux) < 1e-11
        @test sum(after) / 8 ≈ 210
        @test [sum(Jx), sum(Jy), sum(Jz)] / 8 ≈ p.v * w rtol = 1e-5

        x = copy(p.x)
        push(; options...) = push_particles!(solver, p, 0.1; weight = 1, options...)
        @test_throws DimensionMismatch push(current = (zeros(6, 8), nothing, nothing))
        @test_throws DimensionMismatch push(current = (zeros(9, 6), nothing, nothing))
        @test_throws DimensionMismatch push(current = (Jx, Jy))
        @test_throws DimensionMismatch push(weight = ones(19))
        @test_throws ArgumentError push(current = (zeros(Int, 8, 6), nothing, nothing))
        @test_throws ArgumentError push(cell = zeros(2, 20))
        @test_throws ArgumentError push(grid = Boris.uniform())
        @test_throws DimensionMismatch deposit_charge!(zeros(48), solver, p; weight = 1)
        @test p.x == x
    end

    # Ex = x − ½ at its own points, and the lower shape takes the nearest of them.
    @testset "the gather and the ordering" for (gather, ordering, field) in (
            (Boris.MOMENTUM_CONSERVING, Boris.LEAPFROG, 1.75),
            (Boris.ENERGY_CONSERVING, Boris.LEAPFROG, 2),
            (Boris.MOMENTUM_CONSERVING, Boris.HALF_DRIFTS, 1.8))
        v, middle, energy = [1.0], [0.0], [0.0]
        push_particles!(Solver("boris"), Particles(([2.25],), (v,), 1), 0.1; gather = gather,
            ordering = ordering, grid = ring(E = (0.0:3.0, 0, 0), stagger = yee),
            mid_position = (middle,), mid_energy = energy)
        @test v[1] ≈ 1 + field / 10
        @test energy[1] ≈ (1 + field / 20)^2 / 2
        @test middle[1] ≈ 2.25 + (ordering == Boris.LEAPFROG ? v[1] : 1) / 20
    end

    # A charge of 6·scale moves from 3.97 over the seam to 4.01.
    @testset "cell numbers and weights" for scale in (-0.5, 0)
        solver = Solver("boris"; light_speed = 1)
        x, cell, inverse_gamma, Jx, rho = [0.97], Int32[3], [0.0], zeros(4), zeros(4)
        p = Particles((x,), [0.5, 0, sqrt(0.3125)], 1; charge = 2)
        options = (grid = ring(), weight = 3, weight_scale = scale, weight_by_charge = true,
            cell = (cell,))
        push_particles!(solver, p, 0.1; current = (Jx, nothing, nothing),
            current_stagger = -yee[:, 1:3], inverse_gamma = inverse_gamma, options...)
        deposit_charge!(rho, solver, p; stagger = (0.5, 0, 0), options...)
        @test [cell; x; inverse_gamma] ≈ [4, 0.01, 0.8]
        @test Jx ≈ 6scale * [0.3, 0.1, 0, 0]
        @test rho ≈ 6scale * [0.51, 0, 0, 0.49]
    end

    @testset "synchrotron cooling" begin
        solver = deepcopy(Solver("boris"; field = ring(B = (0, 0, ones(4))), light_speed = 1,
            radiation_time = 0.01))
        p = Particles(zeros(3), [sqrt(8), 0, 0], -1)
        foreach(_ -> push_particles!(solver, p, 0.02), 1:1000)
        @test sqrt(1 + sum(abs2, p.v)) ≈ coth(0.2 + acoth(3)) rtol = 1e-3
    end
end
