// Which particles does a magnetic mirror lose?
#include <boris.hpp>

#include <cmath>
#include <cstdio>

int main() try {
    boris::Solver solver("EB2B");
    solver.set_field([B0 = 500.0](double, const boris::Vec3 &x) {
        return boris::EB{{}, {-B0 * x[0] * x[2], -B0 * x[1] * x[2], B0 * (1 + x[2] * x[2])}};
    });

    std::vector<boris::Vec3> x(2), v{{0.6, 0, 0.8}, {0.8, 0, 0.6}};
    boris::Plan plan;
    plan.surfaces = {boris::Surface::sphere({0, 0, 0}, 1, boris::Direction::outwards)};
    boris::Trace found;
    solver.trace({1.0, x, v}, 0, 10, 1e-3, plan, &found);
    std::printf("They lasted until t = %.2f and %.2f.\n", found.end_time[0], found.end_time[1]);
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
