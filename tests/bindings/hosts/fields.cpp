// Each way to make a field, with the order of its indices.
#include <boris.hpp>

#include <cmath>
#include <cstdio>
#include <cstdlib>

using boris::Field;
using boris::Vec3;

namespace {

void expect(const char *what, const Vec3 &got, const Vec3 &want) {
    if (!(std::hypot(got[0] - want[0], got[1] - want[1], got[2] - want[2]) < 1e-12)) {
        std::puts(what);
        std::exit(1);
    }
}

template <class Exception, class Call>
void expect_thrown(const char *what, const Call &call) {
    try {
        call();
    } catch (const Exception &) {
        return;
    }
    expect(what, {1}, {});
}

// E = (t, 0, 0) and B = x.
Field ramp() {
    return Field::timed_callback([](const double *t, boris::Points x, auto E, auto B) {
        for (std::size_t i = 0; i < x.size(); i++) {
            E[0][i] = t[i];
            for (std::size_t k = 0; k < 3; k++) {
                B[k][i] = x[k][i];
            }
        }
    });
}

void combinators(const Vec3 &x) {
    const double pi = std::acos(-1);
    const Field wave = (2 * ramp())
                           .moved({0, 0, 1}, {{{0, -1, 0}, {1, 0, 0}, {0, 0, 1}}})
                           .oscillating(0.25, pi / 2)
                           .zero_outside({0, 0, 0}, {1, 1, 1});
    expect("turned E", wave(1, x).E, {0, -2, 0});
    expect("moved B", wave(1, x).B, {-0.6, -0.8, 1});
    expect("outside", wave(1, {2, 0, 0}).B, {});
    expect("quadrature", ramp().oscillating(0.25, 0, ramp().moved(x))(1, {}).B, {-0.3, -0.4, -0.5});
    expect("static", ramp().as_static(7)(1, x).E, {7, 0, 0});
    const Field a = ramp(), b = -1 * a;
    expect("snapshots", Field::snapshots({0, 4}, {a, b})(1, x).B, {0.15, 0.2, 0.25});
    expect_thrown<boris::Error>("count", [&] { Field::snapshots({0, 1, 2}, {a, b}); });
}

void sources(const Vec3 &x) {
    const std::vector<double> values{0, 0, 0, 0, 1, 3};
    boris::Mesh mesh{boris::Geometry::cartesian, 1, 0, {{{}, {0, 1}, {0, 1, 3}}}};
    mesh.B[0] = boris::GridValues(values, {1, 2, 3});
    expect("mesh", Field::mesh(mesh)(0, x).B, {0.2, 0, 0});
    expect("beyond it", Field::mesh(mesh).zero_outside()(0, {0, 2, 0}).B, {});
    expect("sampled",
           ramp().sampled({boris::Geometry::axisymmetric, 3, 0, {{{0, 1}, {}, {0, 1}}}})(0, x).B,
           x);
    const Field failing = Field::callback([](double, const Vec3 &) -> boris::EB { throw 5; });
    expect_thrown<int>("a callback's exception", [&] { (void)failing.sampled(mesh); });
    expect("on_axis", Field::on_axis({{0, 1}, {}, {0, 1}})(0, x).B, {-0.15, -0.2, 0.5});
    expect("flux", Field::flux({1, 2}, {0, 1, 3}, values, {3, 5}, {0, 1})(0, {2, 0, 0.5}).B,
           {-0.5, 2, 0.25});
    expect_thrown<boris::Error>("psi", [&] { Field::flux({1, 2}, {0, 1}, values, {3}); });
    const boris::Coil square{{{1, 1, 0}, {-1, 1, 0}, {-1, -1, 0}, {1, -1, 0}}, 1e7};
    expect("coils", Field::coils({square, square})(0, {}).B, {0, 0, 8 * std::sqrt(2)});
    expect("loop", Field::loop(2, 1e7)(0, {}).B, {0, 0, std::acos(-1)});
    expect("harmonics", Field::harmonics(1, {0, 0, 3, 0}, {0, 0, 0, 0}, 2)(0, {0, 0, 2}).B,
           {0, 0, 6});
}

} // namespace

int main() try {
    combinators({0.3, 0.4, 0.5});
    sources({0.3, 0.4, 0.5});
    std::puts("passed");
} catch (...) {
    return 1;
}
