@testset "fields" begin
    x = [0.3, 0.4, 0.5]
    nodes = [0, 0.2, 0.5, 0.7, 1]
    ramp = Boris.timed_field((E, B, t, x) -> (E[:, 1] .= t; B .= x))
    turned = Boris.moved(2 * ramp; shift = (0, 0, 1), rotation = [0 -1 0; 1 0 0; 0 0 1])
    wave = Boris.zero_outside(Boris.oscillating(turned, 0.25; phase = pi / 2); high = (1, 1, 1))
    for each in (wave, deepcopy(wave))
        @test each(1, x)[1] ≈ [0, -2, 0] && each(1, x)[2] ≈ -2 * (x - [0, 0, 1])
        @test each(1, x .+ 1)[2] == zeros(3)
    end
    @test Boris.oscillating(ramp, 0.25; quadrature = ramp * 3)(1, x)[2] ≈ 3x
    @test Boris.static(ramp, 7)(1, x)[1] == [7, 0, 0]
    @test deepcopy(Boris.snapshots(0:2:2, [ramp, 3 * ramp]))(1, x)[2] ≈ 2x

    Bx = nodes * (nodes[1:4] .^ 2)'
    @test Boris.mesh((nothing, nodes, nodes[1:4]); B = (Bx, 0, 0))(0, x)[2] ≈ [0.1, 0, 0]
    @test Boris.sampled(ramp, (nodes, nothing, 0:1); geometry = Boris.AXISYMMETRIC)(0, x)[2] ≈ x
    @test Boris.on_axis(nodes; Bz = nodes)(0, x)[2] ≈ [-0.15, -0.2, 0.5]
    psi = (nodes .+ 1) * nodes[1:4]'
    equilibrium = Boris.flux(nodes .+ 1, nodes[1:4], psi, ([2, 0], [5, 3]))
    @test equilibrium(0, (2, 0, 0.5))[2] ≈ [-1, 2, 0.25]
    @test Boris.flux(nodes .+ 1, nodes[1:4], 0psi, 3)(0, (2, 0, 0))[2] ≈ [0, 1.5, 0]
    @test Boris.coils([[1 -1 -1 1; 1 1 -1 -1; 0 0 0 0]], [1e7])(0, (0, 0, 0))[2] ≈ [0, 0, sqrt(32)]
    @test Boris.loop(2, 1e7)(0, (0, 0, 0))[2] ≈ [0, 0, pi]
    @test Boris.harmonics([0 0; 3 0], zeros(2, 2), 2)(0, (0, 0, 2))[2] ≈ [0, 0, 6]

    @test_throws DimensionMismatch Boris.flux(nodes, nodes, psi, 1)
    @test_throws DimensionMismatch Boris.mesh((nodes, nodes, nothing); B = (Bx, 0, 0))
    @test_throws DimensionMismatch Boris.snapshots(0:2, [ramp, ramp])
    @test_throws BorisError Boris.moved(ramp; rotation = ones(3, 3))
    @test_throws DomainError Boris.sampled(Field((t, x) -> sqrt(-1)), (nodes, nothing, nothing))
end
