// The host's own OpenMP threads push patches of float32 structs, with one shared solver.
#include <boris.hpp>

#include <cstdio>

struct Particle {
    float x[3];
    int cell;
    float u[3];
    float weight;
};

struct Patch {
    std::vector<Particle> particles = std::vector<Particle>(1000, {{}, 0, {0.75F, 0, 0}, 1});
    std::vector<std::array<float, 3>> E{1000}, B{1000, {0, 0, 1}}; // As the host gathered them.
};

int main() try {
    boris::Solver solver("vay");
    solver.set_light_speed(1);
    std::vector<Patch> patches(16);
    const double dt = 0.01;

    for (int step = 0; step < 100; step++) {
        // No exception may leave an OpenMP region: a host that expects errors catches them inside.
#pragma omp parallel for
        for (Patch &patch : patches) {
            const boris::Particles electrons{-1, boris::member(patch.particles, &Particle::x),
                                             boris::member(patch.particles, &Particle::u)};
            solver.kick_drift(electrons, patch.E, patch.B, dt, dt);
        }
    }
    const float *u = patches.back().particles.back().u;
    std::printf("u = (%.3f, %.3f)\n", u[0], u[1]);
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
