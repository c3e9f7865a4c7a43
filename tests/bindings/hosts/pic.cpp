// The PIC step with each option, and radiation reaction, against closed forms.
#include <boris.hpp>

#include <cmath>
#include <cstdio>
#include <cstdlib>

namespace {

constexpr double dt = 0.1;
constexpr boris::Extents count{4, 1, 1};
using Line = std::array<double, 4>;

static_assert(!std::is_constructible_v<boris::GridOutput, const Line &, boris::Extents>);
static_assert(!std::is_constructible_v<boris::GridOutput, Line, boris::Extents>);
static_assert(!std::is_constructible_v<boris::CellNumbers, std::vector<std::int16_t> &>);

void expect(const char *what, double found, double expected, double tolerance = 1e-13) {
    if (!(std::abs(found - expected) <= tolerance)) {
        std::printf("%s is %.17g, not %.17g\n", what, found, expected);
        std::exit(1);
    }
}

template <class Call>
void expect_wrong_size(const char *what, Call call) {
    boris::Code code{};
    try {
        call();
    } catch (const boris::Error &error) {
        code = error.code();
    }
    expect(what, static_cast<int>(code), BORIS_ERROR_SIZE);
}

boris::Grid ring() {
    boris::Grid grid;
    grid.cells = {4};
    grid.spacing = {1};
    grid.periodic = {true};
    return grid;
}

// Ex = x − ½ at its own points, and the lower shape takes the nearest of them.
void gather(boris::Gather gather, boris::Ordering ordering, double field) {
    const Line Ex{0, 1, 2, 3};
    boris::Grid grid = ring();
    grid.E[0] = {Ex, count, {0.5}};
    boris::Solver solver("boris");
    solver.set_field(boris::Field::grid(grid));
    std::vector<double> x{2.25}, v{1}, middle(1), energy(1);
    boris::Pic pic;
    pic.gather = gather;
    pic.ordering = ordering;
    pic.mid_position = {middle};
    pic.mid_energy = energy;
    solver.push({1, {x}, {v}}, dt, pic);
    expect("v", v[0], 1 + field * dt);
    expect("energy", energy[0], std::pow(1 + field * dt / 2, 2) / 2);
    expect("middle", middle[0], 2.25 + dt / 2 * (ordering == boris::Ordering::leapfrog ? v[0] : 1));
}

// A charge of 6·scale moves from 3.97 over the seam to 4.01.
void deposit(double scale) {
    struct Ion {
        std::int32_t cell;
        double x, u[3];
    };
    std::vector<Ion> ions{{3, 0.97, {0.5, 0, std::sqrt(0.3125)}}};
    const boris::Particles particles{1, boris::members(ions, &Ion::x), boris::member(ions, &Ion::u),
                                     2.0};
    boris::Solver solver("boris");
    solver.set_light_speed(1);
    const boris::Grid grid = ring();
    Line Jx{}, before{}, after{};
    float Jz[4]{};
    std::vector<double> inverse_gamma(1);
    boris::Pic pic;
    pic.grid = &grid;
    pic.current[0] = {Jx, count, {0.5}};
    pic.current[2] = {&Jz[3], count, {-4}, {}};
    pic.weight = 3.0;
    pic.weight_scale = scale;
    pic.weight_by_charge = true;
    pic.cell[0] = {ions, &Ion::cell};
    pic.inverse_gamma = inverse_gamma;
    solver.deposit_charge(particles, pic, {before, count});
    solver.push(particles, dt, pic);
    solver.deposit_charge(particles, pic, {after, count});
    expect("cell", ions[0].cell, 4);
    expect("x", ions[0].x, 0.01);
    expect("1/gamma", inverse_gamma[0], 0.8);
    expect("rho", after[0], 6 * scale * 0.99);
    expect("Jx", Jx[3] + Jx[0], 6 * scale * 0.4);
    expect("Jz", Jz[3], 6 * scale * std::sqrt(0.2) * 0.98, 1e-6);
    for (std::size_t i = 0; i < 4; i++) {
        expect("continuity", (after[i] - before[i]) / dt + Jx[i] - Jx[(i + 3) % 4], 0);
    }

    expect_wrong_size("density", [&] {
        solver.deposit_charge(particles, pic, {after, {5, 1, 1}});
    });
    expect_wrong_size("no counts", [&] { pic.current[1] = {Jz, {}, {}, {}}; });
    std::vector<std::int64_t> cells(2);
    pic.cell[0] = cells;
    expect_wrong_size("cell", [&] { solver.push(particles, dt, pic); });
}

// Across B, γ = coth(τω²t + arcoth γ₀).
void cooling() {
    const Line Bz{1, 1, 1, 1};
    boris::Grid grid = ring();
    grid.B[2] = {Bz, count};
    boris::Solver solver("boris");
    solver.set_field(boris::Field::grid(grid));
    solver.set_light_speed(1);
    solver.set_radiation_time(0.01);
    std::vector<boris::Vec3> x(1), u{{std::sqrt(8), 0, 0}};
    for (int step = 0; step < 1000; step++) {
        solver.push({-1, x, u}, 0.02);
    }
    expect("gamma", std::hypot(1.0, u[0][0], u[0][1]), 1 / std::tanh(0.2 + std::atanh(1 / 3.0)),
           2e-3);
}

} // namespace

int main() try {
    gather(boris::Gather::momentum_conserving, boris::Ordering::leapfrog, 1.75);
    gather(boris::Gather::energy_conserving, boris::Ordering::leapfrog, 2);
    gather(boris::Gather::momentum_conserving, boris::Ordering::half_drifts, 1.8);
    deposit(-0.5);
    deposit(0);
    cooling();
    std::puts("passed");
} catch (const std::exception &error) {
    std::puts(error.what());
    return 1;
}
