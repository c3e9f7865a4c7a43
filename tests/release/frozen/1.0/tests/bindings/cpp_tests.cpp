#include <boris.hpp>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <thread>

using boris::Field;
using boris::Solver;
using boris::Vec3;

static_assert(std::is_nothrow_move_constructible_v<Solver> &&
              !std::is_copy_constructible_v<Solver>);
static_assert(std::is_move_assignable_v<Field> && !std::is_copy_assignable_v<Field>);
static_assert(!std::is_constructible_v<boris::Array, std::vector<double>>, "a temporary");
static_assert(!std::is_constructible_v<boris::Array, const std::vector<double> &>, "read-only");

#define EXPECT(...) expect((__VA_ARGS__), #__VA_ARGS__)

namespace {

void expect(bool condition, const char *what) {
    if (!condition) {
        throw std::logic_error(what);
    }
}

bool near(const Vec3 &a, const Vec3 &b) {
    return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < 1e-6;
}

template <class Exception, class Body>
Exception thrown_by(const Body &body) {
    try {
        body();
    } catch (const Exception &caught) {
        return caught;
    }
    throw std::logic_error("nothing was thrown");
}

void names_and_errors() {
    EXPECT(boris::version() == BORIS_VERSION_NUMBER && boris::solver_names().front() == "boris/2B");
    EXPECT(Solver("chin", {0.5, 0.5}, {1}).describe().step_limit == 2);
    const auto error = thrown_by<boris::Error>([] { Solver("EB2C"); });
    EXPECT(error.code() == boris::Code::name &&
           std::string(error.what()).find("EB2B") != std::string::npos);
    EXPECT(boris::status_text(boris::stop::edge).find("edge") != std::string::npos);
}

void views() {
    struct Ion {
        std::int16_t z = 2;
        float x = 0, u = 1, v = 0, w = 0;
    };
    std::vector<Ion> ions(20);
    std::vector<std::int32_t> status(20);
    std::vector<double> Ex(20), gamma(20), few(19);
    const boris::Particles p{0.5, boris::members(ions, &Ion::x),
                             boris::members(ions, &Ion::u, &Ion::v, &Ion::w),
                             boris::member(ions, &Ion::z), status};
    Solver solver("boris");
    for (const auto half : {boris::Half::first, boris::Half::second}) {
        solver.half_kick(p, {}, boris::shared(Vec3{0, 0, 1}), 4, half);
    }
    solver.drift(p, 1);
    EXPECT(near({ions[19].x, ions[19].u, ions[19].v}, {-0.6, -0.6, -0.8}));
    solver.set_light_speed(4.0 / 3);
    solver.kick_drift(p, {}, {}, 1, 1, gamma);
    EXPECT(near({gamma[19]}, {0.8}));
    EXPECT(thrown_by<boris::Error>([&] { solver.kick(p, {few}, {}, 1); }).code() ==
           boris::Code::size);
    Ex[3] = NAN;
    thrown_by<boris::Stopped>([&] { solver.kick(p, {Ex}, {}, 1); });
    EXPECT(status[3] == boris::stop::field && status[4] == 0);
}

void fields() {
    const Vec3 at{1, 0, 1};
    EXPECT(near(Field::gradient({0, 0, 1}, {{{}, {0, 0, 5}}})(0, at).B, {0, 5, 1}));
    EXPECT(near(Field::dipole({0, 0, 1}, {0, 0, 1})(0, at).B, {0, 0, -1}));
    EXPECT(near(Field::line_current({0, 0, 1})(0, at).B, {0, 1, 0}));
    EXPECT(near((Field::mirror(3, 1) + Field::tokamak(2, 1, 4))(0, at).B, {-3.5, 2, 6}));
    std::vector<float> values{0, 10, 20, 1, 11, 21};
    boris::Grid grid;
    grid.cells = {1, 0, 2};
    grid.spacing = {2, 0, 1};
    grid.E[1] = {values, {2, 1, 3}};
    const Field live = Field::grid(grid), packed = Field::map(grid);
    values[1] = 12;
    EXPECT(near(live(0, at).E, {0, 11.5, 0}) && near(packed(0, at).E, {0, 10.5, 0}));

    Solver solver("boris/leapfrog");
    const auto token = std::make_shared<double>(1);
    solver.set_field(
        Field::callback([token](double, const Vec3 &) { return boris::EB{{*token}}; }) +
        Field::batch_callback(
            [](double, boris::Points x, auto E, auto) { std::fill_n(E[0], x.size(), 1); }));
    std::vector<Vec3> x(3), v(3);
    solver.stagger({1, x, v}, 0, 1);
    solver.advance({1, x, v}, 0, 1, 3);
    solver.unstagger({1, x, v}, 3, 1);
    EXPECT(near(x[2], {9}) && near(v[2], {6}) && token.use_count() == 2);
    solver.set_batch_field([](double, boris::Points, auto, auto) {});
    solver.set_velocity_scale(2);
    solver.set_magnetic_factor(2);
    solver.advance(1, x[0], v[0], 0, 1);
    solver.kick(1, v[0], {}, {0, 0, 1}, 1);
    EXPECT(near(x[0], {21}) && near(v[0], {0, -6}) && token.use_count() == 1);
}

struct Complaint {
    double where;
    std::thread::id thread;
};

void exceptions_cross_threads() {
    const auto caller = std::this_thread::get_id();
    std::atomic<bool> thrown{false};
    Solver solver("EB2B");
    solver.set_threads(2);
    solver.set_field([&](double, const Vec3 &x) {
        if (std::this_thread::get_id() != caller) {
            thrown = true;
            throw Complaint{x[1], std::this_thread::get_id()};
        }
        while (!thrown) {
            std::this_thread::yield();
        }
        return boris::EB{};
    });
    std::vector<Vec3> x(1000, {0, 7, 0}), v(1000);
    const auto complaint = thrown_by<Complaint>([&] { solver.advance({1, x, v}, 0, 1); });
    EXPECT(complaint.where == 7 && complaint.thread != caller);

    // Host threads that share a solver each get their own.
    solver.set_threads(1);
    solver.set_field([](double t, const Vec3 &) -> boris::EB { throw Complaint{t, {}}; });
    std::atomic<int> right{0};
    const auto work = [&](double t) {
        for (int i = 0; i < 200; i++) {
            Vec3 here{}, speed{};
            right += thrown_by<Complaint>([&] { solver.advance(1, here, speed, t, 0); }).where == t;
        }
    };
    std::thread other(work, 1);
    work(2);
    other.join();
    EXPECT(right == 400);
}

void tracing() {
    Solver solver("EB2B");
    solver.set_field(Field::uniform({}, {4, 0, 0}));
    std::vector<Vec3> x(2), v{{0.25}, {2}};
    std::size_t rows = 0, crossings = 0;
    boris::Plan plan{
        {boris::Surface::plane({1}, {1}).recorded(),
         boris::Surface::zero_of([](double, const Vec3 &at, const Vec3 &) { return at[0] - 3; }),
         boris::Surface::box({-9, -9, -9}, {9, 9, 9})},
        2,
        true,
        1};
    plan.observer = [&](const boris::Record &record) { rows = record.row + 1; };
    plan.on_crossing = [&](const boris::Crossing &) { crossings++; };
    boris::Trace found;
    solver.trace({1, x, v}, 0, 2, 0.4, plan, &found);
    EXPECT(near({found.end_time[1], x[1][0], found.x[3][0]}, {1.5, 3, 1.6}) &&
           found.end_surface[1] == 1);
    EXPECT(rows == 4 && crossings == 1 && found.crossings.size() == 1 &&
           found.crossings[0].particle == 1);
    plan.progress = [](double) { throw 5; };
    EXPECT(thrown_by<int>([&] { solver.trace({1, x, v}, 0, 2, 0.4, plan); }) == 5);

    std::vector<double> energy(2);
    solver.diagnose({1, x, v}, 0, {energy});
    EXPECT(energy[1] == 2 && solver.advise_step({1, x, v}, 0, 1, 1, 1).dt == 0.25);
}

void centres() {
    Solver solver("guiding-centre-4");
    solver.set_field(Field::uniform({}, {0, 0, 1}));
    std::vector<boris::Centre> list(1);
    std::vector<Vec3> x(1), v(1);
    const std::vector<double> energy{0.5}, pitch{std::acos(0.8)}, phase{0};
    solver.centres_from_pitch({list}, 1, x, energy, pitch, 0);
    solver.trace_centres({list}, 0, 10, 1);
    solver.centres_to_particles({list}, {1, x, v}, phase, 0);
    EXPECT(near(x[0], {0, 0.6, 8}) && near(v[0], {0.6, 0, 0.8}));
    solver.centres_from_particles({list}, {1, x, v}, 0);
    EXPECT(near({list[0].x[1], list[0].x[2], list[0].v_perp}, {0, 8, 0.6}));
}

} // namespace

int main() try {
    names_and_errors();
    views();
    fields();
    exceptions_cross_threads();
    tracing();
    centres();
    std::puts("passed");
} catch (const std::exception &error) {
    std::printf("failed: %s\n", error.what());
    return 1;
} catch (...) {
    return 2;
}
