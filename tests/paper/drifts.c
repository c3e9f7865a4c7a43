/*
 * The paper's experiments in non-uniform fields. The numbers come from a literal transcription
 * of its equations; docs/paper.md says where they differ from the print.
 */
#include "reference.h"
#include "solvers.h"
#include "suite.h"

enum { B1A, B1B, BLF, B2B, SOLVERS, MAX_STEPS = 20000 };
static const char *const names[] = {"B1A", "B1B", "BLF", "B2B"};

typedef struct experiment {
    boris_field_fn field;
    state start;
    double dt;
    int steps;
    double parameter;
} experiment;

static vec path[MAX_STEPS + 1];

/* BLF's positions are half a step behind their times. */
static void run(experiment e, int which) {
    boris_solver *solver = make_solver(names[which], 0, e.field, &e.parameter);
    const boris_particles one = particles_of(&e.start, 1, -1);
    assert_ok(boris_stagger(solver, &one, 0, e.dt));
    for (int n = 0; n <= e.steps; n++) {
        path[n] = e.start.x;
        assert_ok(boris_advance(solver, &one, n * e.dt, e.dt, 1));
    }
    boris_solver_destroy(solver);
}

typedef struct range {
    double low, high;
} range;

enum { RADIUS = 3 };

/* Of one coordinate, less rate·t + curve·t², where t is `lag` steps behind. */
static range extent(experiment e, int axis, double rate, double curve, double lag) {
    range r = {INFINITY, -INFINITY};
    for (int n = 0; n <= e.steps; n++) {
        const double t = (n - lag) * e.dt;
        const double value =
            axis == RADIUS ? norm(path[n]) : path[n].at[axis] - (rate + curve * t) * t;
        r = (range){value > r.low ? r.low : value, value < r.high ? r.high : value};
    }
    return r;
}

static double width(range r) {
    return r.high - r.low;
}

#define FIELD(name)                                                                                \
    static int name(void *user, double t, const double x[3], double E[3], double B[3])
#define DONE return (void)user, (void)t, (void)x, (void)E, 0

FIELD(gradient) {
    B[0] = 100 - 25 * x[1];
    DONE;
}

START_TEST(gradient_drift) {
    static const double offsets[] = {-0.499, 0.499, -0.001};
    experiment e = {gradient, {.v = xyz(0, 0, 2)}, 0.5, 400};
    for (int s = B1A; s <= BLF; s++) {
        run(e, s);
        const range z = extent(e, 2, 0.004941, 0, 0);
        assert_near(width(extent(e, 1, 0, 0, 0)), 1.0007, 1e-4, names[s]);
        assert_near((z.low + z.high) / 2, offsets[s], 1e-3, names[s]);
    }
    run(e, B2B);
    assert_near(width(extent(e, 2, 0.004941, 0, 0)), 0.0618, 1e-4, "B2B in z");
    assert_near(width(extent(e, 1, 0, 0, 0)), 0.054, 1e-3, "B2B in y");
    e.steps = 20000;
    run(e, B2B);
    assert_near(path[e.steps].at[2] / (e.steps * e.dt), 0.0049411, 0.0618 / 1e4, "drift");
}
END_TEST

FIELD(line_current) {
    const vec r = xyz(x[0] - 10, x[1] - 10, 0);
    store(B, scale(800 / dot(r, r), xyz(r.at[1], -r.at[0], 0)));
    DONE;
}

START_TEST(curvature_drift) {
    static const double diameters[] = {0.02723, 0.02475, 0.02596, 0.00407};
    const experiment e = {line_current, {xyz(0, 10, 0), xyz(0.16, 1, 0)}, 0.16, 400};
    for (int s = 0; s < SOLVERS; s++) {
        run(e, s);
        assert_near(width(extent(e, 2, 0.0012648, 0, 0)), diameters[s], 1e-5, names[s]);
    }
    assert_near(path[e.steps].at[2] / (e.steps * e.dt), 0.001266, 0.00407 / 64, "drift");
}
END_TEST

FIELD(crossed) {
    E[2] = 1;
    B[0] = 250;
    DONE;
}

START_TEST(electric_drift) {
    const experiment e = {crossed, {.v = xyz(0.1, 0, 0.4)}, 0.1975, 1000};
    const double radius = 0.00160008;
    run(e, B1A);
    assert_near(extent(e, 2, 0, 0, 0).low, -0.07905, 1e-5, "EB1A");
    run(e, B1B);
    assert_near(extent(e, 2, 0, 0, 0).high, 0.07902, 1e-5, "EB1B");
    run(e, BLF);
    assert_near(width(extent(e, 1, 0.004, 0, 0)), 2 * radius * hypot(1, 250 * e.dt / 2), 1e-5,
                "EBLF");
    run(e, B2B);
    assert_near(width(extent(e, 1, 0.004, 0, 0)) / 2, radius, 1e-7, "EB2B in y");
    assert_near(width(extent(e, 2, 0, 0, 0)) / 2, radius, 1e-7, "EB2B in z");
}
END_TEST

FIELD(rising) {
    E[1] = -2 * t;
    B[0] = 100;
    DONE;
}

START_TEST(polarisation_drift) {
    const experiment e = {rising, {.v = xyz(0, 0, 0.1)}, 0.5, 40};
    run(e, B1A);
    assert_near(extent(e, 2, 0, 0.01, 0).low, -0.052467, 1e-6, "EB1A");
    run(e, B1B);
    assert_near(extent(e, 2, 0, 0.01, 0).high, 0.047515, 1e-6, "EB1B");
    run(e, BLF);
    assert_near(extent(e, 2, 0, 0.01, 0.5).low, -0.025625, 1e-6, "EBLF");
    assert_near(extent(e, 2, 0, 0.01, 0.5).high, 0.024390, 1e-6, "EBLF");
    run(e, B2B);
    assert_near(extent(e, 2, 0, 0.01, 0).low, -0.0010017, 1e-7, "EB2B");
    assert_near(extent(e, 2, 0, 0.01, 0).high, 0.0009966, 1e-7, "EB2B");
}
END_TEST

FIELD(gaussian) {
    B[2] = exp(-x[0] * x[0] - x[1] * x[1]);
    DONE;
}

static experiment in_gaussian(double speed) {
    return (experiment){gaussian, {xyz(0.1, 0, 0), xyz(0, speed, 0)}, sqrt(99) * 0.2 / speed, 600};
}

static void assert_radii(experiment e, int which, double low, double high, double tolerance) {
    run(e, which);
    assert_near(extent(e, RADIUS, 0, 0, 0).low, low, tolerance, names[which]);
    assert_near(extent(e, RADIUS, 0, 0, 0).high, high, tolerance, names[which]);
}

START_TEST(gaussian_field) {
    const experiment printed = in_gaussian(0.1 * exp(-0.01));
    const experiment circular = in_gaussian(0.1 * exp(-1));
    assert_radii(printed, B2B, 0.027, 0.505, 1e-3);
    assert_radii(circular, B2B, 0.1, 0.1, 1e-9);
    assert_radii(circular, BLF, 1, 1, 1e-9);
    for (int k = 0; k < 4; k++) {
        run(k < 2 ? printed : circular, k % 2 ? B1A : B1B);
        ck_assert_double_gt(norm(path[600]), 10);
    }
}
END_TEST

FIELD(ring) {
    const double r = hypot(x[0], x[1]);
    store(E, scale(-*(const double *)user / (r * r * r), xyz(x[0], x[1], 0)));
    B[2] = r;
    DONE;
}

START_TEST(ring_field) {
    experiment e = {ring, {xyz(0, -1, 0), xyz(0.1, 0.01, 0)}, 2.1 * PI, 300, 0.01};
    assert_radii(e, BLF, 0.599, 1.496, 1e-3);
    assert_radii(e, B2B, 0.790, 1.058, 1e-3);
    /* The least-squares slope of the angle. */
    double angle = 0;
    double moment = 0;
    for (int n = 1; n <= 300; n++) {
        angle += atan2(cross(path[n - 1], path[n]).at[2], dot(path[n - 1], path[n]));
        moment += (n - 150) * angle;
    }
    assert_near(fabs(moment) / (150 * 151 * 301 / 3.0) / e.dt, 0.01019, 1e-5,
                "the rate of circling");
    for (int s = B1A; s <= B1B; s++) {
        run(e, s);
        ck_assert_double_gt(width(extent(e, RADIUS, 0, 0, 0)), 2 * (1.058 - 0.790));
    }

    e.parameter = 0.1; /* As printed. */
    e.steps = 5;
    run(e, B2B);
    for (int n = 0; n <= 5; n++)
        ck_assert((norm(path[n]) > 0.5 && norm(path[n]) < 2) == (n < 5));
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, gradient_drift);
    tcase_add_test(tests, curvature_drift);
    tcase_add_test(tests, electric_drift);
    tcase_add_test(tests, polarisation_drift);
    tcase_add_test(tests, gaussian_field);
    tcase_add_test(tests, ring_field);
}
