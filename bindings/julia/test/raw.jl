@testset "members that are not given are zero" begin
    grid = Boris.boris_grid(order = 3)
    @test grid.struct_size == sizeof(Boris.boris_grid) && grid.order == 3
    @test grid.cells == (0, 0, 0) && grid.B[3].data == C_NULL && grid.B[3].stagger == (0, 0, 0)
    @test Boris.boris_description().name == C_NULL
    @test Boris.boris_advice(8, 1) === Boris.boris_advice(8, 1, 0, 0)
    @test_throws MethodError Boris.boris_array(C_NULL, 0, 0, zeros(50)...)
end

@testset "padding reaches C as zeros" begin
    # Each of the seven arrays ends with an int32_t, and four bytes of padding.
    particles = Ref(Boris.boris_particles())
    GC.@preserve particles begin
        bytes = unsafe_wrap(Array, Ptr{UInt8}(pointer_from_objref(particles)), sizeof(particles[]))
        fill!(bytes, 0xff)
        Base.cconvert(Ptr{Boris.boris_particles}, particles)
        @test count(iszero, bytes) == 7 * 4 && all(array -> array.type == -1, particles[].v)
    end
end

function raw_field(user, t, x, E, B)
    unsafe_store!(E, unsafe_load(Ptr{Float64}(user)), 2)
    return Cint(0)
end

@testset "the raw layer alone" begin
    solver, strength, x, v = Ref(C_NULL), [3.0], zeros(3), zeros(3)
    @test Boris.boris_solver_create("EB2B", solver) == Boris.OK
    GC.@preserve strength begin
        callback = Boris.@boris_field_fn(raw_field)
        @test Boris.boris_solver_set_field(solver[], callback, strength) == Boris.OK
        @test Boris.boris_advance_one(solver[], 1, x, v, 0, 2, 1) == Boris.OK
    end
    @test x ≈ [0, 6, 0] && v ≈ [0, 6, 0]
    Boris.boris_solver_destroy(solver[])
end
