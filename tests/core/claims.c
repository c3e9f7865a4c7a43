/* Each solver's description, measured. What it does not claim must be measurably false. */
#include "reference.h"
#include "solvers.h"
#include "suite.h"

static const state start = {{{0.25, -0.5, 0.125}}, {{0.5, 0.75, -0.25}}};
static const double q_over_m = -1.5, light_speed = 1.25;

static void assert_claim(const trial *s, bool claimed, double error, double tolerance) {
    assert_that(claimed ? error < tolerance : error > 100 * tolerance,
                "%s: the claim is %d and the error %g", s->label, claimed, error);
}

START_TEST(order) {
    /* By order: steps that are fine enough to show it, with errors still above rounding. */
    static const int steps[] = {[1] = 1024, [2] = 256, [4] = 48, [6] = 16, [8] = 10};
    for (trial s = {light_speed, varied_field}; next_solver(&s);) {
        const state truth =
            reference_orbit((motion){varied_field, NULL, q_over_m, s.c}, start, 0.25, 2.25, 40);
        double errors[2];
        for (int fine = 0; fine < 2; fine++) {
            const int n = steps[s.about.order] << fine;
            errors[fine] =
                separation(synchronous(s.solver, q_over_m, start, 0.25, 2.0 / n, n), truth);
        }
        assert_near(measured_order(errors[0], errors[1]), s.about.order, 0.2, s.label);
    }
}
END_TEST

START_TEST(symmetry) {
    for (trial s = {light_speed, varied_field}; next_solver(&s);) {
        const state there = advanced(s.solver, q_over_m, start, 0.25, 0.25, 8);
        const state back = advanced(s.solver, q_over_m, there, 2.25, -0.25, 8);
        assert_claim(&s, s.about.symmetric, separation(back, start), 1e-13);
    }
}
END_TEST

START_TEST(every_solver_runs_backwards) {
    for (trial s = {light_speed, varied_field}; next_solver(&s);) {
        const state truth =
            reference_orbit((motion){varied_field, NULL, q_over_m, s.c}, start, 1, 0, 20);
        assert_near(separation(synchronous(s.solver, q_over_m, start, 1, -1e-3, 1000), truth), 0,
                    s.about.order == 1 ? 2e-3 : 2e-6, s.label);
    }
}
END_TEST

START_TEST(a_magnetic_field_keeps_the_speed) {
    for (trial s = {light_speed, magnetic_field}; next_solver(&s);)
        if (is_made_of_kicks(&s))
            assert_near(norm(synchronous(s.solver, q_over_m, start, 0, 0.125, 50).v), norm(start.v),
                        2e-14, s.label);
}
END_TEST

static double *coordinate(state *s, int k) {
    return k < 3 ? &s->x.at[k] : &s->v.at[k - 3];
}

static double determinant(double a[6][6]) {
    double product = 1;
    for (int i = 0; i < 6; i++) {
        product *= a[i][i]; /* A short step is near enough the identity to need no pivoting. */
        for (int j = i + 1; j < 6; j++)
            for (int k = 5; k >= i; k--)
                a[j][k] -= a[j][i] / a[i][i] * a[i][k];
    }
    return product;
}

START_TEST(volume) {
    const double h = 1e-5;
    for (trial s = {light_speed, varied_field}; next_solver(&s);) {
        double jacobian[6][6];
        for (int j = 0; j < 6; j++) {
            state ends[2] = {start, start};
            for (int side = 0; side < 2; side++) {
                *coordinate(&ends[side], j) += side ? h : -h;
                ends[side] = advanced(s.solver, q_over_m, ends[side], 0.25, 0.5, 1);
            }
            for (int i = 0; i < 6; i++)
                jacobian[i][j] = (*coordinate(&ends[1], i) - *coordinate(&ends[0], i)) / (2 * h);
        }
        const double error = fabs(determinant(jacobian) - 1);
        /* A high order leaves any loss of volume too small to tell from the differences' error. */
        if (s.about.keeps_volume || s.about.order <= 2)
            assert_claim(&s, s.about.keeps_volume, error, 1e-9);
    }
}
END_TEST

/* How far the states stray from the circle of the true orbit, which has radius 1 about the z axis.
 */
static double off_orbit(const trial *s, double theta) {
    state now = {xyz(1, 0, 0), xyz(0, -1, 0)};
    double worst = 0;
    for (int n = 0; n < 20; n++) {
        now = advanced(s->solver, 1, now, 0, theta, 1);
        worst = fmax(worst, fabs(norm(now.x) - 1));
    }
    return worst;
}

START_TEST(on_orbit) {
    field_value field = {.B = xyz(0, 0, 1)};
    for (trial s = {light_speed, uniform_field, &field}; next_solver(&s);) {
        const double theta = fmin(2.5, 0.9 * s.about.step_limit);
        assert_claim(&s, s.about.on_orbit, off_orbit(&s, theta), 1e-13);
        if (s.about.on_orbit && isinf(s.about.step_limit))
            assert_near(off_orbit(&s, 1000), 0, 1e-9, s.label);
    }
}
END_TEST

static int counted_field(void *calls, double t, const double x[3], double E[3], double B[3]) {
    ++*(int *)calls;
    return varied_field(NULL, t, x, E, B);
}

START_TEST(evaluations) {
    int calls = 0;
    for (trial s = {0, counted_field, &calls}; next_solver(&s);) {
        calls = 0;
        advanced(s.solver, q_over_m, start, 0, 0.01, 100);
        assert_that(calls / 100 == s.about.evaluations && calls % 100 <= 1, "%s made %d", s.label,
                    calls);
    }
}
END_TEST

START_TEST(step_limit) {
    field_value field = {.B = xyz(0, 0, 1)};
    for (trial s = {light_speed, uniform_field, &field}; next_solver(&s);) {
        const double limit = s.about.step_limit;
        state now = advanced(s.solver, 1, start, 0, isinf(limit) ? 1e6 : 0.999 * limit, 1);
        if (!isinf(limit))
            assert_error(boris_advance_one(s.solver, 1, now.x.at, now.v.at, 0, -1.001 * limit, 1),
                         BORIS_ERROR_STOPPED, "limit");
    }
}
END_TEST

START_TEST(staggering) {
    field_value field = {xyz(1, 0, 0), xyz(0, 0, 0)};
    for (trial s = {0, uniform_field, &field}; next_solver(&s);) {
        state now = start;
        state want = start;
        const boris_particles one = particles_of(&now, 1, 1);
        if (s.about.staggering == BORIS_STAGGERED_POSITION)
            want.x = add_scaled(start.x, -0.25, start.v);
        if (s.about.staggering == BORIS_STAGGERED_VELOCITY)
            want.v.at[0] -= 0.25;
        assert_ok(boris_stagger(s.solver, &one, 0, 0.5));
        assert_near(separation(now, want), 0, 0, s.label);
        assert_ok(boris_unstagger(s.solver, &one, 0, 0.5));
        assert_near(separation(now, start), 0, 0, s.label);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, order);
    tcase_add_test(tests, symmetry);
    tcase_add_test(tests, every_solver_runs_backwards);
    tcase_add_test(tests, a_magnetic_field_keeps_the_speed);
    tcase_add_test(tests, volume);
    tcase_add_test(tests, on_orbit);
    tcase_add_test(tests, evaluations);
    tcase_add_test(tests, step_limit);
    tcase_add_test(tests, staggering);
}
