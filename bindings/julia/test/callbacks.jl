"Collects, and then fills what was freed with other objects."
function litter()
    GC.gc(false)
    return [Ref{Any}(k) for k in 1:5000]
end

@testset "callbacks outlive collections" begin
    calls = Dict{Symbol,Int}()
    function note(name)
        calls[name] = get(calls, name, 0) + 1
        calls[name] <= 10 && litter()
    end
    field = Field((t, x) -> (note(:point); ((0, 0, 0), (0, 0, 0)))) +
        Boris.batch_field((E, B, t, x) -> note(:batch))
    solver = Solver("EB2B"; field = field)
    field = nothing
    GC.gc()
    trace!(solver, Particles((0, 0, 0), (1, 0, 0), 1), 0, 4, 0.5; record_every = 1,
        surfaces = Surface((t, x, v) -> (note(:surface); x[1] - 1.2); record = true),
        observer = (_...) -> note(:observer), on_crossing = _ -> note(:crossing))
    @test calls[:observer] == 9 && calls[:crossing] == 1
    @test min(calls[:point], calls[:batch], calls[:surface]) >= 8
end

"Allocations for each of many steps, once compiled."
function allocations(field)
    solver, particles = Solver("EB2B"; field = field), Particles(zeros(3, 5), ones(3, 5), 1)
    advance!(solver, particles, 0, 0.1, 1)
    before = Base.gc_num()
    advance!(solver, particles, 0, 0.1, 10_000)
    return Base.gc_alloc_count(Base.GC_Diff(Base.gc_num(), before)) / 10_000
end

struct Solenoid
    B::Float64
end
(solenoid::Solenoid)(t, x) = (0, 0, 0), (0, 0, solenoid.B)

@testset "a field that allocates nothing is called with no allocation" begin
    strength = Ref(2.0)
    @test allocations((t, x) -> ((0, 0, 0), (0, 0.0, strength[] + x[1]))) < 0.05
    @test allocations(Solenoid(2)) < 0.05
    @test allocations(Boris.batch_field((E, B, t, x) -> fill!(B, strength[]))) < 0.05
    kept = Ref(zeros(3))
    @test allocations((t, x) -> (kept[] = zeros(3); (kept[], x))) >= 1
end

@testset "exceptions reach the caller" begin
    inner = Field((t, x) -> throw(KeyError(:inner)))
    @test failure(() -> Field((t, x) -> inner(t, x))(0, 1:3)) == KeyError(:inner)
    @test_throws DimensionMismatch Field((t, x) -> ((0, 0), (0, 0, 1)))(0, 1:3)
    @test_throws ArgumentError Solver("EB2B"; field = [0, 0, 1])
    fail = (_...) -> throw(KeyError(:hook))
    @test failure(() -> trace!(accelerator(1:3), Particles(zeros(3), zeros(3), 1), 0, 1, 0.5;
        surfaces = (Surface(fail),))) == KeyError(:hook)
    @test isempty(Boris.thrown)
end

@testset "Ctrl-C ends a call in good order" begin
    sent, status = Ref(false), Int32[0]
    function field(t, x)
        sent[] || ccall(:kill, Cint, (Cint, Cint), getpid(), 2)
        sent[] = true
        return (0, 0, 0), (0, 0, 1)
    end
    particle = Particles((0, 0, 0), (1, 0, 0), 1; status = status)
    Base.exit_on_sigint(false)
    @test_throws InterruptException advance!(Solver("EB2B"; field = field), particle, 0, 0.1, 1e8)
    Base.exit_on_sigint(!isinteractive())
    @test status == [Boris.STOP_INTERRUPTED]
end

@testset "the library's threads never get a Julia function" begin
    solver, particles = accelerator(1:3; threads = 2), Particles(zeros(3), zeros(3), 1)
    @test_throws ArgumentError Boris.set!(solver; field = Boris.mirror(1, 1) + Field(Solenoid(1)))
    @test_throws ArgumentError trace!(solver, particles, 0, 1, 1; observer = println)
    @test_throws ArgumentError trace!(solver, particles, 0, 1, 1; on_crossing = println)
    @test_throws ArgumentError trace!(solver, particles, 0, 1, 1; surfaces = Surface(min))
    @test_throws BorisError Boris.set!(solver; field = Solenoid(1), threads = 0)
    @test solver.threads == 2 && gain(solver) ≈ 1:3
end

this_thread() = ccall(:pthread_self, Ptr{Cvoid}, ())

@testset "progress is told in the calling thread, and cancels by throwing" begin
    fractions, callers = Float64[], Ptr{Cvoid}[]
    function progress(fraction)
        push!(fractions, fraction)
        push!(callers, this_thread())
        litter()
        length(fractions) % 3 == 0 && throw(InterruptException())
    end
    particles = Particles(zeros(3, 4000), zeros(3, 4000), 1)
    solver = accelerator(1:3; threads = 2)
    @test_throws InterruptException trace!(solver, particles, 0, 2e5, 1; progress = progress)
    Boris.set!(solver; progress = fraction -> progress(fraction))
    GC.gc()
    @test_throws InterruptException advance!(solver, particles, 0, 1, 2e5)
    @test_throws InterruptException advance!(deepcopy(solver), particles, 0, 1, 2e5)
    @test length(fractions) == 6 && all(0 .<= fractions .< 1) && all(callers .== this_thread())
    advance!(Boris.set!(solver; progress = nothing), particles, 0, 1, 5000)
    @test length(fractions) == 6
end
