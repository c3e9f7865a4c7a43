// A 2-D electromagnetic PIC code. Two cold electron beams stream along z, through each other and
// through ions at rest, and break into filaments: the Weibel instability. c = ε₀ = ω_p = 1.
//
// With -DUSE_MPI each rank keeps the whole grid and a share of the particles.
#include <boris.hpp>
#ifdef USE_MPI
#include <mpi.h>
#endif

#include <cmath>
#include <cstdio>
#include <utility>

constexpr int N = 32; // Cells along x and along y, both periodic.
constexpr int steps = 500;
constexpr double dx = 0.25, dt = 0.1;
constexpr double beam_u = 0.5; // γv
constexpr int per_cell = 8;    // A lattice of 2 × 2 for each beam.

struct Scalar : std::vector<double> {
    Scalar() : std::vector<double>(std::size_t{N} * N) {}
    double &operator()(int i, int j) { return (*this)[(i + N) % N * N + (j + N) % N]; }
};
using Vector = std::array<Scalar, 3>;

struct Electron {
    double x, y, u[3];
};

template <class Body>
void each_cell(Body body) {
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            body(i, j);
        }
    }
}

// F += factor · curl G. On Yee's grid E is differenced upwards (side 1), and B downwards (-1).
void add_curl(Vector &F, double factor, Vector &G, int side) {
    each_cell([&](int i, int j) {
        const auto d_dx = [&](Scalar &g) { return side * (g(i + side, j) - g(i, j)) / dx; };
        const auto d_dy = [&](Scalar &g) { return side * (g(i, j + side) - g(i, j)) / dx; };
        F[0](i, j) += factor * d_dy(G[2]);
        F[1](i, j) -= factor * d_dx(G[2]);
        F[2](i, j) += factor * (d_dx(G[1]) - d_dy(G[0]));
    });
}

void sum_over_ranks([[maybe_unused]] Scalar &values) {
#ifdef USE_MPI
    MPI_Allreduce(MPI_IN_PLACE, values.data(), N * N, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
#endif
}

// The lattice is even, so the plasma starts neutral and with no current.
std::vector<Electron> load_beams(int rank, int ranks) {
    std::vector<Electron> electrons;
    each_cell([&](int i, int j) {
        for (int n = 0; n < per_cell && i % ranks == rank; n++) {
            const double x = i + (n & 1 ? 0.75 : 0.25);
            const double y = j + (n & 2 ? 0.75 : 0.25);
            electrons.push_back({x * dx, y * dx, {0, 0, n & 4 ? beam_u : -beam_u}});
        }
    });
    return electrons;
}

// A faint wave of B, with k = (2, 1)·2π/(N·dx). It is a curl, so it has no divergence.
void seed(Vector &B) {
    const double turn = 2 * std::acos(-1.0);
    Vector A;
    each_cell([&](int i, int j) { A[2](i, j) = 1e-7 * std::cos(turn * (2 * i + j) / N); });
    add_curl(B, 1, A, 1);
}

// Prints t, the magnetic energy density, the largest net charge, and the largest |div E − ρ|.
void report(double t, Vector &E, Vector &B, Scalar &electron_charge) {
    double energy = 0;
    double charge = 0;
    double error = 0;
    each_cell([&](int i, int j) {
        const double rho = 1 + electron_charge(i, j);
        const double div = (E[0](i, j) - E[0](i - 1, j) + E[1](i, j) - E[1](i, j - 1)) / dx;
        for (Scalar &component : B) {
            energy += component(i, j) * component(i, j) / (2 * N * N);
        }
        charge = std::max(charge, std::abs(rho));
        error = std::max(error, std::abs(div - rho));
    });
    std::printf("%.1f %.15e %.3e %.3e\n", t, energy, charge, error);
}

void run(int rank, int ranks) {
    Vector E;
    Vector B;
    Vector J;
    seed(B);
    std::vector<Electron> beams = load_beams(rank, ranks);

    boris::Grid grid;
    grid.order = 2;
    grid.cells = {N, N};
    grid.spacing = {dx, dx};
    grid.periodic = {true, true};
    const boris::Extents count{N, N, 1};
    boris::Pic pic;
    for (std::size_t k = 0; k < 3; k++) {
        boris::Vec3 edge{0, 0, 0};
        boris::Vec3 face{0.5, 0.5, 0.5};
        std::swap(edge[k], face[k]);
        grid.E[k] = {E[k], count, edge};
        grid.B[k] = {B[k], count, face};
        pic.current[k] = {J[k], count, edge};
    }
    pic.grid = &grid;
    pic.weight = -dx * dx / per_cell;

    boris::Solver solver("boris");
    solver.set_light_speed(1);
    const boris::Particles electrons{-1, boris::members(beams, &Electron::x, &Electron::y),
                                     boris::member(beams, &Electron::u)};

    for (int step = 1; step <= steps; step++) {
        solver.push(electrons, dt, pic); // From E, B and x at t, it gives J at t + dt/2.

        add_curl(B, -dt / 2, E, 1);
        add_curl(E, dt, B, -1);
        for (std::size_t k = 0; k < 3; k++) {
            sum_over_ranks(J[k]);
            each_cell([&](int i, int j) { E[k](i, j) -= dt * std::exchange(J[k](i, j), 0); });
        }
        add_curl(B, -dt / 2, E, 1);

        if (step % 10 == 0) {
            Scalar rho;
            solver.deposit_charge(electrons, pic, {rho, count});
            sum_over_ranks(rho);
            if (rank == 0) {
                report(step * dt, E, B, rho);
            }
        }
    }
}

int main() try {
    int rank = 0;
    int ranks = 1;
#ifdef USE_MPI
    MPI_Init(nullptr, nullptr);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
#endif
    run(rank, ranks);
#ifdef USE_MPI
    MPI_Finalize();
#endif
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
#ifdef USE_MPI
    MPI_Abort(MPI_COMM_WORLD, 1);
#endif
    return 1;
}
