/* The test values of other codes, and the faults that their users have reported. */
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <float.h>

static const double c = 299792458, electron = -1.602176634e-19 / 9.1093837015e-31;

static state pushed(const char *name, double light_speed, field_value f, double q_over_m,
                    state start, double dt, int steps) {
    boris_solver *solver = make_solver(name, light_speed, uniform_field, &f);
    const state end = synchronous(solver, q_over_m, start, 0, dt, steps);
    boris_solver_destroy(solver);
    return end;
}

START_TEST(warpx_force_free) {
    const field_value f = {xyz(-2.994174829214179e8, 0, 0), xyz(0, 0, 1)};
    const state start = {.v = xyz(0, 19.974984355438178 * c, 0)};
    assert_near(pushed("vay/leapfrog", c, f, 1, start, 0.01, 10000).x.at[0], 0, 1e-3, "vay");
    assert_near(pushed("higuera-cary/leapfrog", c, f, 1, start, 0.01, 10000).x.at[0], 0, 1e-3,
                "hc");
    assert_near(fabs(pushed("boris/leapfrog", c, f, 1, start, 0.01, 10000).x.at[0]), 2321.39585,
                1e-3, "boris");
}
END_TEST

START_TEST(warpx_velocity_synchronisation) {
    const state end = pushed("boris/leapfrog", c, (field_value){xyz(0, 0, -1)}, electron,
                             (state){xyz(0, 0, 0.1)}, 1e-6, 5);
    assert_near(end.v.at[2], 879410.0053860815, 1e-9, "u");
}
END_TEST

/* That code starts and ends with a whole kick of dt/2, where boris_stagger() takes half a kick. */
START_TEST(testparticle_gyration) {
    field_value f = {.B = xyz(0, 0, 0.01)};
    const double dt = 3e-11;
    boris_solver *solver = make_solver("boris/leapfrog", 0, uniform_field, &f);
    state now = {.v = xyz(0, 1e5, 0)};
    assert_ok(boris_kick_one(solver, electron, now.v.at, f.E.at, f.B.at, -dt / 2));
    now = advanced(solver, electron, now, 0, dt, 1000);
    assert_ok(boris_kick_one(solver, electron, now.v.at, f.E.at, f.B.at, dt / 2));
    const state want = {xyz(-1.0199137926394769e-4, 3.46340469171306e-5, 0),
                        xyz(-60893.043824907196, -79322.36263335795, 0)};
    assert_near(distance(now.x, want.x) / norm(want.x), 0, 1.5e-8, "x");
    assert_near(distance(now.v, want.v) / norm(want.v), 0, 1.5e-8, "v");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(testparticle_electric_drift) {
    const state end = pushed("boris/leapfrog", 0, (field_value){xyz(0, 1, 0), xyz(0, 0, 1)}, 1,
                             (state){.v = xyz(1, 0, 0)}, 0.1, 100);
    assert_near(separation(end, (state){xyz(10, 0, 0), xyz(1, 0, 0)}), 0, 1e-13, "drift");
}
END_TEST

START_TEST(picongpu_phase_lag) {
    static const double lags[] = {0.195269, 0.050925, 0.012872, 0.003227, 0.000807};
    const double gamma = 1.1547, period = 2 * PI * gamma / (-electron * 50);
    const state start = {.v = xyz(c * sqrt(gamma * gamma - 1), 0, 0)};
    for (int k = 0; k < LENGTH(lags); k++) {
        const vec u = pushed("boris", c, (field_value){.B = xyz(0, 0, 50)}, electron, start,
                             period / (10 << k), 10 << k)
                          .v;
        assert_near(-atan2(u.at[1], u.at[0]), lags[k], 1e-6, "lag");
    }
}
END_TEST

START_TEST(plasmapy_one_step) {
    const state end =
        pushed("EB1A", 0, (field_value){.B = xyz(0, 0, 5)}, 1, (state){.v = xyz(5, 0, 0)}, 0.01, 1);
    assert_near(distance(end.v, xyz(4.9937539, -0.24984385, 0)), 0, 1e-7, "v");
}
END_TEST

static const state along_x = {.v = {{1, 0, 0}}};

START_TEST(the_start_and_the_output_keep_the_speed) {
    field_value f = {.B = xyz(0, 0, 1)};
    for (trial s = {2, uniform_field, &f}; next_solver(&s);)
        if (is_made_of_kicks(&s))
            assert_near(norm(synchronous(s.solver, 1, along_x, 0, 1, 1).v), 1,
                        2 * DBL_EPSILON * (s.about.evaluations + 2), s.label);
}
END_TEST

START_TEST(output_is_not_stale_and_B_may_vanish) {
    static const double strengths[] = {0, 1e-200, 1e-9};
    field_value f = {xyz(1, 0, 0), xyz(0, 0, strengths[_i])};
    for (trial s = {0, uniform_field, &f}; next_solver(&s);) {
        const state end = synchronous(s.solver, 1, (state){0}, 0, 0.1, 10);
        assert_near(end.v.at[0], 1, 1e-14, s.label);
        assert_near(fabs(end.x.at[0] - 0.5), s.about.order == 1 ? 0.05 : 0, 1e-14, s.label);
    }
}
END_TEST

static int ramp(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)x, (void)B;
    E[0] = t;
    return 0;
}

START_TEST(fields_are_sampled_at_the_right_time) {
    for (trial s = {2, ramp}; next_solver(&s);)
        for (int t = 0; t <= 10; t += 10)
            assert_near(fabs(synchronous(s.solver, 1, (state){0}, t, 0.1, 10).v.at[0] - (t + 0.5)),
                        s.about.order == 1 ? 0.05 : 0, 1e-13, s.label);
}
END_TEST

START_TEST(the_sign_of_the_charge) {
    field_value f = {.B = xyz(0, 0, 1)};
    for (trial s = {1e6, uniform_field, &f}; next_solver(&s);)
        for (int q = -1; q <= 1; q += 2)
            assert_near(
                distance(synchronous(s.solver, q, along_x, 0, PI / 2000, 1000).x, xyz(1, -q, 0)), 0,
                s.about.order == 1 ? 2e-3 : 1e-6, s.label);
}
END_TEST

START_TEST(no_stray_factor_of_c) {
    const double proton = 1.602176634e-19 / 1.67262192369e-27;
    /* q/m, speed, B, the factor on B, and a millimetre: in SI and in Gaussian units. */
    const double systems[2][5] = {{proton, 1e5, 1, 1, 1e-3},
                                  {proton * c / 100, 1e7, 1e4, 0.01 / c, 0.1}};
    const double *u = systems[_i];
    field_value f = {.B = xyz(0, 0, u[2])};
    for (trial s = {0, uniform_field, &f, "2B"}; next_solver(&s);) {
        assert_ok(boris_solver_set_magnetic_factor(s.solver, u[3]));
        const state start = {.v = xyz(u[1], 0, 0)};
        const state end = synchronous(s.solver, u[0], start, 0, PI / proton / 20000, 20000);
        assert_near(-end.x.at[1] / 2 / u[4], 1.04396849, 1e-8, s.label);
    }
}
END_TEST

START_TEST(neutral_particles_go_straight) {
    field_value f = {xyz(1, 2, 3), xyz(1, 2, 3)};
    for (trial s = {2, uniform_field, &f}; next_solver(&s);) {
        const state want = {scale(5 / lorentz(along_x.v, s.c), along_x.v), along_x.v};
        assert_near(separation(synchronous(s.solver, 0, along_x, 0, 0.5, 10), want), 0, 3e-14,
                    s.label);
    }
}
END_TEST

START_TEST(two_half_kicks_are_one_kick) {
    boris_solver *solver = make_solver("boris", 0, NULL, NULL);
    const double B[3] = {0, 0, 1};
    const boris_const_array fields[2][3] = {{{0}}, BORIS_SHARED(B)};
    state now = along_x;
    const boris_particles one = particles_of(&now, 1, 1);
    assert_ok(boris_half_kick(solver, &one, fields[0], fields[1], 4, BORIS_FIRST_HALF));
    assert_ok(boris_half_kick(solver, &one, fields[0], fields[1], 4, BORIS_SECOND_HALF));
    assert_near(distance(now.v, xyz(-0.6, -0.8, 0)), 0, 1e-15, "v");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(no_false_force_at_high_gamma) {
    const field_value f = {xyz(-sqrt(399) / 20, 0, 0), xyz(0, 0, 1)};
    const state start = {.v = xyz(0, sqrt(399), 0)};
    assert_near(pushed("vay", 1, f, 1, start, 1, 1).v.at[0], 0, 1e-15, "vay");
    assert_near(pushed("higuera-cary", 1, f, 1, start, 1, 1).v.at[0], 0, 1e-15, "higuera-cary");
    assert_near(pushed("boris", 1, f, 1, start, 1, 1).v.at[0], -3.1099e-4, 1e-8, "boris");
}
END_TEST

START_TEST(a_float32_position_moves_in_one_long_call) {
    field_value f = {0};
    for (trial s = {0, uniform_field, &f}; next_solver(&s);) {
        float x[1][3] = {{100}};
        float v[1][3] = {{10}};
        const boris_particles one = {sizeof one, 1, 1, BORIS_ROWS(x), BORIS_ROWS(v)};
        assert_ok(boris_advance(s.solver, &one, 0, 1e-7, 10000));
        assert_near(x[0][0], 100.01F, 0, s.label);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, output_is_not_stale_and_B_may_vanish, 0, 3);
    tcase_add_loop_test(tests, no_stray_factor_of_c, 0, 2);
    tcase_add_test(tests, warpx_force_free);
    tcase_add_test(tests, warpx_velocity_synchronisation);
    tcase_add_test(tests, testparticle_gyration);
    tcase_add_test(tests, testparticle_electric_drift);
    tcase_add_test(tests, picongpu_phase_lag);
    tcase_add_test(tests, plasmapy_one_step);
    tcase_add_test(tests, the_start_and_the_output_keep_the_speed);
    tcase_add_test(tests, fields_are_sampled_at_the_right_time);
    tcase_add_test(tests, the_sign_of_the_charge);
    tcase_add_test(tests, neutral_particles_go_straight);
    tcase_add_test(tests, two_half_kicks_are_one_kick);
    tcase_add_test(tests, no_false_force_at_high_gamma);
    tcase_add_test(tests, a_float32_position_moves_in_one_long_call);
}
