/* Radiation reaction, against closed forms and the equation of motion. */
#include "reference.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <string.h>

static field_value across = {.B = {{0, 0, 2}}};

static boris_solver *radiating(const char *name, double c, double time, boris_field_fn field,
                               void *user) {
    boris_solver *solver = make_solver(name, c, field, user);
    assert_ok(boris_solver_set_radiation_time(solver, time));
    return solver;
}

/* Across a uniform B, γ = coth(τW²t + arcoth γ₀). */
static double cooled(double gamma, double tau, double W, double t) {
    return 1 / tanh(tau * W * W * t + atanh(1 / gamma));
}

START_TEST(every_solver_cools_as_the_closed_form_says) {
    const state start = {.v = xyz(30, 0, 0)};
    for (trial s = {3, uniform_field, &across}; next_solver(&s);) {
        assert_ok(boris_solver_set_radiation_time(s.solver, 1e-3));
        const state end = synchronous(s.solver, -1, start, 0, 0.05, 500);
        if (s.c > 0)
            assert_near(lorentz(end.v, 3), cooled(lorentz(start.v, 3), 1e-3, 2, 25), 1e-5, s.label);
        else /* The limit of large c, in which the speed falls as exp(−τW²t). */
            assert_near(norm(end.v), 30 * exp(-0.1), 1e-6, s.label);
        ck_assert(!describe(s.solver).keeps_volume);
    }
}
END_TEST

START_TEST(an_electron_cools_in_si_units_in_both_precisions_and_by_its_charge_squared) {
    enum { N = 19 };
    const double c = 299792458, m = 9.1093837e-31, q_over_m = -1.75882e11, tau = 6.266e-24;
    const double field[3] = {0, 0, 1e5}, dt = 1e-15;
    const float field32[3] = {0, 0, 1e5F};
    double p[N][3] = {{0}};
    float p32[N][3] = {{0}};
    int16_t charge[N];
    for (int i = 0; i < N; i++) {
        p32[i][0] = (float)(p[i][0] = 1000 * m * c);
        charge[i] = (int16_t)(i % 3);
    }
    boris_solver *solver = radiating("boris", c, tau, NULL, NULL);
    assert_ok(boris_solver_set_velocity_scale(solver, 1 / m));
    const boris_particles wide = {sizeof wide, N, q_over_m, .v = BORIS_ROWS(p),
                                  BORIS_ARRAY(charge)};
    const boris_particles narrow = {sizeof narrow, N, q_over_m, .v = BORIS_ROWS(p32),
                                    BORIS_ARRAY(charge)};
    const boris_const_array none[3] = {{0}}, B[3] = BORIS_SHARED(field),
                            B32[3] = BORIS_SHARED(field32);
    double one[3] = {p[0][0]};
    for (int step = 0; step < 200; step++) {
        assert_ok(boris_kick(solver, &wide, none, B, dt));
        assert_ok(boris_kick(solver, &narrow, none, B32, dt));
        assert_ok(boris_kick_one(solver, q_over_m, one, (double[3]){0}, field, dt));
    }
    for (int i = 0; i < N; i++) {
        const double Z = charge[i];
        const double want = cooled(hypot(1, 1000), tau * Z * Z, Z * q_over_m * 1e5, 200 * dt);
        assert_near(lorentz(load(p[i]), m * c) / want, 1, 1e-4, "float64");
        assert_near(lorentz(xyz(p32[i][0], p32[i][1], 0), m * c) / want, 1, 2e-4, "float32");
    }
    ck_assert(same_bits(one, p[1], sizeof one));
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_field_along_the_motion_takes_nothing) {
    boris_solver *solver = radiating("vay", 1, 0.01, uniform_field, &(field_value){xyz(2, 2, 1)});
    const state end = advanced(solver, 1, (state){.v = xyz(2, 2, 1)}, 0, 0.125, 16);
    assert_near(distance(end.v, xyz(6, 6, 3)), 0, 1e-13, "u = u₀ + Et");
    boris_solver_destroy(solver);
}
END_TEST

static const double C = 1.5, TAU = 2e-3;

/* x' and u', as the method is published. */
static state slope(double t, state s) {
    const field_value f = sample(varied_field, NULL, t, s.x);
    const double gamma = lorentz(s.v, C);
    const vec v = scale(1 / gamma, s.v), L = add(f.E, cross(v, f.B));
    const double power = dot(v, f.E) / C;
    const vec loss = add_scaled(add_scaled(cross(L, f.B), power / C, f.E),
                                -gamma * gamma * (dot(L, L) - power * power) / (C * C), v);
    return (state){v, add_scaled(L, TAU, loss)};
}

static state moved(state s, double h, state rate) {
    return (state){add_scaled(s.x, h, rate.x), add_scaled(s.v, h, rate.v)};
}

static state by_runge_kutta(state s, double t_end, int steps) {
    const double h = t_end / steps;
    for (int n = 0; n < steps; n++) {
        const state a = slope(n * h, s), b = slope((n + 0.5) * h, moved(s, h / 2, a));
        const state c = slope((n + 0.5) * h, moved(s, h / 2, b));
        const state d = slope((n + 1) * h, moved(s, h, c));
        s = moved(moved(moved(moved(s, h / 6, a), h / 3, b), h / 3, c), h / 6, d);
    }
    return s;
}

START_TEST(schemes_keep_their_order_in_any_field) {
    static const char *const names[] = {"boris/2B", "higuera-cary/leapfrog", "vay/suzuki4",
                                        "boris/kahan-li6"};
    const state start = {xyz(0.1, 0.2, 0.3), xyz(2, -1, 0.5)};
    const state want = by_runge_kutta(start, 2, 4000);
    boris_solver *solver = radiating(names[_i], C, TAU, varied_field, NULL);
    const double coarse = separation(synchronous(solver, 1, start, 0, 0.2, 10), want);
    const double fine = separation(synchronous(solver, 1, start, 0, 0.1, 20), want);
    assert_near(measured_order(coarse, fine), describe(solver).order, 0.2, names[_i]);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_loss_that_one_kick_cannot_hold_stops_and_bad_times_are_refused) {
    boris_solver *solver = radiating("boris", 1, 1, uniform_field, &across);
    state fast = {.v = xyz(100, 0, 0)};
    int32_t status = 0;
    boris_particles particle = particles_of(&fast, 1, 1);
    particle.status = &status;
    assert_error(boris_advance(solver, &particle, 0, 0.1, 1), BORIS_ERROR_STOPPED, "limit");
    ck_assert(status == BORIS_STOP_STEP_LIMIT && fast.v.at[0] == 100);
    assert_error(boris_solver_set_radiation_time(solver, -1), BORIS_ERROR_VALUE, "radiation time");
    assert_error(boris_solver_set_radiation_time(solver, NAN), BORIS_ERROR_VALUE, "radiation time");
    assert_ok(boris_solver_set_radiation_time(solver, 0));
    assert_near(norm(advanced(solver, 1, fast, 0, 0.1, 9).v), 100, 1e-12, "with it off again");
    boris_solver_destroy(solver);
    solver = make_solver("guiding-centre-2", 0, NULL, NULL);
    assert_error(boris_solver_set_radiation_time(solver, 1), BORIS_ERROR_UNSUPPORTED, "centres");
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_solver_cools_as_the_closed_form_says);
    tcase_add_test(tests,
                   an_electron_cools_in_si_units_in_both_precisions_and_by_its_charge_squared);
    tcase_add_test(tests, a_field_along_the_motion_takes_nothing);
    tcase_add_loop_test(tests, schemes_keep_their_order_in_any_field, 0, 4);
    tcase_add_test(tests, a_loss_that_one_kick_cannot_hold_stops_and_bad_times_are_refused);
}
