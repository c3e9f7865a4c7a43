/* The paper's results for a uniform field. Its charge over mass is −1. */
#include "reference.h"
#include "solvers.h"
#include "suite.h"

#include <stdio.h>

static field_value field = {.B = {{0, 0, 2}}};
static const state start = {{{0.5, 0, 0}}, {{0, 1, 0}}};
static const char kicks[] = "MBC";
static const char *const schemes[] = {"1A", "1B", "LF", "2A", "2B"};

typedef struct circle {
    double x, y, radius;
} circle;

static void assert_on_circle(char kick, const char *scheme, double dt, circle c, double tolerance) {
    char name[8];
    (void)snprintf(name, sizeof name, "%c%s", kick, scheme);
    boris_solver *solver = make_solver(name, 0, uniform_field, &field);
    state now = start;
    const boris_particles one = particles_of(&now, 1, -1);
    assert_ok(boris_stagger(solver, &one, 0, dt));
    for (int n = 0; n < 30; n++) {
        const state before = now;
        now = advanced(solver, -1, now, 0, dt, 1);
        ck_assert(distance(now.x, before.x) > 1e-3);
        assert_near(distance(now.x, xyz(c.x, c.y, 0)), c.radius, tolerance, name);
    }
    boris_solver_destroy(solver);
}

START_TEST(the_printed_circles) {
    /* The centre's x and the radius: for 1A, 1B and LF; for 2A; for 2B. */
    static const double table[3][3][2] = {
        {{0.10730092, 0.55536037}, {-0.05536037, 0.55536037}, {0.10730092, 0.39269908}},
        {{0, 0.63577714}, {-0.13577714, 0.63577714}, {0, 0.5}},
        {{0.19050455, 0.5}, {0, 0.5}, {0.19050455, 0.30949545}}};
    static const double y[] = {-0.39269908, 0.39269908, 0, 0, 0};
    for (int k = 0; k < 3; k++)
        for (int s = 0; s < 5; s++) {
            const double *row = table[k][s < 3 ? 0 : s - 2];
            assert_on_circle(kicks[k], schemes[s], PI / 4, (circle){row[0], y[s], row[1]}, 1.5e-8);
        }
}
END_TEST

START_TEST(the_closed_forms_for_centre_and_radius) {
    static const double thetas[] = {0.01, 0.3, 1, 1.9, 2.5, 5, 20, 100};
    for (int i = 0; i < LENGTH(thetas); i++)
        for (int k = 0; k < (thetas[i] < 2 ? 3 : 2); k++) {
            const double half = thetas[i] / 2, r = 0.5;
            const double turn = k == 0 ? half : k == 1 ? atan(half) : asin(half);
            const double corner = r * half / sin(turn), side = r * half / tan(turn);
            const circle circles[] = {{r - side, -r * half, fabs(corner)},
                                      {r - side, r * half, fabs(corner)},
                                      {r - side, 0, fabs(corner)},
                                      {r - corner, 0, fabs(corner)},
                                      {r - side, 0, fabs(side)}};
            for (int s = 0; s < 5; s++)
                assert_on_circle(kicks[k], schemes[s], half, circles[s], 1e-13 * (1 + half * half));
        }
}
END_TEST

static field_value crossed = {{{0.3, -0.2, 0.1}}, {{0.48, 0.64, -0.6}}};
static const state oblique = {{{0.25, -0.5, 0.125}}, {{0.5, 0.75, -0.25}}};

/* The true orbit at time t, but with the gyration at the phase that it has at time `phase`. */
static state true_orbit(double t, double phase) {
    const vec b = crossed.B;
    const vec drift = cross(crossed.E, b);
    const state then = uniform_orbit(crossed, -1, oblique, t);
    const state turned = uniform_orbit(crossed, -1, oblique, phase);
    state mixed = {add_scaled(turned.x, t - phase, drift), turned.v};
    mixed.x = add_scaled(mixed.x, dot(sub(then.x, mixed.x), b), b);
    mixed.v = add_scaled(mixed.v, dot(sub(then.v, mixed.v), b), b);
    return mixed;
}

static void assert_on_true_orbit(const char *name, double theta, double angle) {
    boris_solver *solver = make_solver(name, 0, uniform_field, &crossed);
    const state got = advanced(solver, -1, oblique, 0, theta, 7);
    const state want = true_orbit(7 * theta, 7 * angle);
    assert_near(distance(got.x, want.x), 0, 1e-14 * (1 + norm(want.x)) * (1 + theta), name);
    assert_near(distance(got.v, want.v), 0, 1e-14 * (1 + norm(want.v)) * (1 + theta), name);
    boris_solver_destroy(solver);
}

START_TEST(EB2B_is_on_the_true_orbit_at_any_step) {
    /* E is at right angles to B, so that no acceleration hides the gyroradius of about 1. */
    const field_value kept = crossed;
    crossed = (field_value){xyz(0.3, -0.2, 0), xyz(0, 0, 1)};
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &crossed);
    for (int power = -2; power <= 6; power++) {
        const double theta = pow(10, power);
        const state got = advanced(solver, -1, oblique, 0, theta, 7);
        assert_near(separation(got, true_orbit(7 * theta, 14 * atan(theta / 2))), 0,
                    1e-14 * (1 + theta), "EB2B");
    }
    boris_solver_destroy(solver);
    crossed = kept;
    for (int power = -2; power <= 6; power++)
        assert_on_true_orbit("EB2B", pow(10, power), 2 * atan(pow(10, power) / 2));
}
END_TEST

START_TEST(EC2A_is_on_the_true_orbit_up_to_its_limit) {
    static const double thetas[] = {0.01, 0.5, 1, 1.9, 1.999};
    for (int i = 0; i < LENGTH(thetas); i++)
        assert_on_true_orbit("EC2A", thetas[i], 2 * asin(thetas[i] / 2));
}
END_TEST

START_TEST(the_fitted_schemes_are_exact) {
    static const double thetas[] = {1e-3, 0.5, 2, 4, 2 * PI, 50, 1000};
    for (int i = 0; i < LENGTH(thetas); i++) {
        assert_on_true_orbit("exact/fitted-2A", thetas[i], thetas[i]);
        assert_on_true_orbit("exact/fitted-2B", thetas[i], thetas[i]);
    }
    boris_solver *solver = make_solver("exact/fitted-2B", 0, uniform_field, &crossed);
    state now = oblique;
    assert_error(boris_advance_one(solver, -1, now.x.at, now.v.at, 0, PI, 1), BORIS_ERROR_STOPPED,
                 "limit");
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_printed_circles);
    tcase_add_test(tests, the_closed_forms_for_centre_and_radius);
    tcase_add_test(tests, EB2B_is_on_the_true_orbit_at_any_step);
    tcase_add_test(tests, EC2A_is_on_the_true_orbit_up_to_its_limit);
    tcase_add_test(tests, the_fitted_schemes_are_exact);
}
