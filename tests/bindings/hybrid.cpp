// A helix in B = 100ẑ is a centre on its way, and a particle at the start and at the wall.
#include <boris.hpp>

#include <cmath>

int main() try {
    boris::Solver solver("hybrid");
    solver.set_field(boris::Field::uniform({0, 0, 0}, {0, 0, 100}));
    std::vector<boris::Vec3> x(1), v(1, {0.6, 0, 0.8});
    boris::Plan plan;
    plan.surfaces = {boris::Surface::plane({0, 0, 8}, {0, 0, 1})};
    plan.tolerance = 1e-10;
    plan.record_times = {0, 5};
    boris::Trace found;
    solver.trace({1.0, x, v}, 0, 20, 0, plan, &found);
    const bool right = found.is_centre[0] == 0 && found.is_centre[1] == 1 &&
                       std::abs(found.x[1][1] + 0.006) < 1e-8 &&
                       std::abs(x[0][0] - 0.006 * std::sin(1000)) < 1e-7;
    return right ? 0 : 1;
} catch (...) {
    return 1;
}
