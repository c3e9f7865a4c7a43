// Charges of 64 bits, and a solver's progress callback.
#include <boris.hpp>

#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

void expect(const char *what, bool condition) {
    if (!condition) {
        std::puts(what);
        std::exit(1);
    }
}

template <class Integer>
void wide_charge() {
    const std::vector<Integer> charge{Integer{1} << 40, -(Integer{1} << 41)};
    std::vector<boris::Vec3> v(2);
    boris::Solver("boris").kick({0x1p-40, {}, v, charge}, {3.0}, {}, 1);
    expect("charge", v[0][0] == 3 && v[1][0] == -6);
}

struct Enough {
    double fraction;
};

void progress() {
    boris::Solver first("boris");
    first.set_progress([](double fraction) { throw Enough{fraction}; });
    first.set_field(boris::Field::uniform({}, {0, 0, 1}));
    boris::Solver solver = std::move(first);
    std::vector<boris::Vec3> x(1);
    std::vector<boris::Vec3> v{{1, 0, 0}};
    double told = -1;
    try {
        solver.advance({1.0, x, v}, 0, 0.1, 100000000);
    } catch (const Enough &enough) {
        told = enough.fraction;
    }
    expect("the exception reaches the caller", told >= 0 && told < 1);
    solver.set_progress({});
    solver.advance({1.0, x, v}, 0, 0.1, 1000000);
}

} // namespace

int main() try {
    wide_charge<std::int64_t>();
    wide_charge<long long>();
    progress();
    std::puts("passed");
} catch (...) {
    return 1;
}
