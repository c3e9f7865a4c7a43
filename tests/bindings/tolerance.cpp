// Particles that start at their own times circle in B = ẑ, and reach R = 1 after π/3.
#include <boris.hpp>

#include <cmath>

int main() try {
    boris::Solver solver("default");
    solver.set_field(boris::Field::uniform({0, 0, 0}, {0, 0, 1}));
    const auto outside = [](double, const boris::Vec3 &x, const boris::Vec3 &) {
        return std::hypot(x[0], x[1]) > 1;
    };
    int failures = 0;
    for (const boris::Surface &wall :
         {boris::Surface::polygon({{0, -1}, {1, -1}, {1, 1}, {0, 1}}),
          boris::Surface::cylinder({0, 0, 0}, {0, 0, 1}, 1), boris::Surface::zero_of(outside)}) {
        std::vector<boris::Vec3> x(2), v(2, {1, 0, 0});
        boris::Plan plan;
        plan.surfaces = {wall};
        plan.tolerance = 1e-10;
        plan.start_times = {0, 0.5};
        plan.record_times = {0.25, 1};
        plan.keep_top_speed = true;
        boris::Trace found;
        solver.trace({1.0, x, v}, 0, 9, 0, plan, &found);
        failures += !(std::abs(found.end_time[1] - 0.5 - std::acos(0.5)) < 1e-8 &&
                      std::isnan(found.x[1][0]) && std::abs(found.x[3][0] - std::sin(0.5)) < 1e-8 &&
                      found.evaluations[0] > 0 && std::abs(found.top_speed.at(1) - 1) < 1e-12);
    }
    return failures;
} catch (...) {
    return 1;
}
