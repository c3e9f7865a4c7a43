/* Tracing to a tolerance: its accuracy, its cost and its failures. */
#include "reference.h"
#include "runs.h"

static const char *const names[] = {"default", "dop853", "boris/kahan-li8", "vay/suzuki4"};
static field_value crossed = {{{0.1, 0, 0.02}}, {{0, 0.6, 0.8}}};
static const state oblique = {{{0.25, -0.5, 0.125}}, {{0.5, 0.75, -0.25}}};

START_TEST(the_error_after_a_few_turns_is_within_a_hundred_tolerances) {
    const state starts[] = {oblique, {{{0}}}};
    boris_solver *solver = make_solver(names[_i], 0, uniform_field, &crossed);
    for (int digits = 5; digits <= 11; digits += 2)
        for (int k = 0; k < 4; k++) {
            const double tolerance = pow(10, -digits), t_end = k % 2 ? -25 : 25;
            const result r = traced(solver, 1, starts[k / 2], (run){0, t_end, 0, tolerance});
            const state want = uniform_orbit(crossed, 1, starts[k / 2], t_end);
            ck_assert(r.code == BORIS_OK && r.t == t_end);
            assert_near(separation(r.state, want), 0, 100 * tolerance * norm(want.v), names[_i]);
        }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(every_solver_meets_a_tolerance_in_a_field_that_varies) {
    for (trial s = {1.25, varied_field}; next_solver(&s);) {
        const double tolerance = s.about.order > 2 ? 1e-9 : s.about.order > 1 ? 1e-6 : 1e-3;
        const state want =
            reference_orbit((motion){varied_field, NULL, -1.5, s.c}, oblique, 1, 5, 80);
        const result r = traced(s.solver, -1.5, oblique, (run){1, 5, 0, tolerance});
        assert_status(r, 0, s.label);
        assert_near(separation(r.state, want), 0, 100 * tolerance, s.label);
    }
}
END_TEST

START_TEST(radiation_reaction_follows_its_closed_form) {
    /* Across a uniform B, γ = coth(τW²t + arcoth γ₀). */
    field_value f = {.B = xyz(0, 0, 2)};
    boris_solver *solver = make_solver(names[_i], 1, uniform_field, &f);
    assert_ok(boris_solver_set_radiation_time(solver, 1e-3));
    const result r = traced(solver, 1, (state){.v = xyz(sqrt(24), 0, 0)}, (run){0, 50, 0, 1e-9});
    assert_near(lorentz(r.state.v, 1), 1 / tanh(0.2 + atanh(0.2)), 1e-7, names[_i]);
    boris_solver_destroy(solver);
}
END_TEST

static state cosmic_ray(double length, double speed) {
    const vec along = xyz(cos(0.2), 0, sin(0.2));
    return (state){scale(length, along), scale(speed, along)};
}

static boris_solver *in_dipole(const char *name, double moment) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_dipole(xyz(0, 0, -moment).at, xyz(0, 0, 0).at, &field));
    return solver_with(name, 0, field);
}

START_TEST(the_same_orbit_in_other_units_takes_the_same_steps) {
    const double length = 6.371e6, speed = 2.1e7, q_over_m = 9.58e7, time = length / speed;
    boris_solver *plain = in_dipole(names[_i], 3.6);
    boris_solver *si = in_dipole(names[_i], 3.6 * pow(length, 3) / (q_over_m * time));
    const result a = traced(plain, 1, cosmic_ray(1, 1), (run){0, 30, 0, 1e-7});
    const result b = traced(si, q_over_m, cosmic_ray(length, speed), (run){0, 30 * time, 0, 1e-7});
    ck_assert(a.steps == b.steps && a.evaluations == b.evaluations);
    assert_near(distance(a.state.x, scale(1 / length, b.state.x)), 0, 1e-10, names[_i]);
    boris_solver_destroy(plain);
    boris_solver_destroy(si);
}
END_TEST

/* SciPy's DOP853 takes 110 evaluations for an error of 1e-3 there, and about 200 for 1e-6. */
START_TEST(a_cosmic_ray_costs_little_more_than_it_does_elsewhere) {
    const vec want = xyz(-18.81619052788, -20.45834620879, -3.88705406196);
    boris_solver *solver = in_dipole(names[_i], 3.6);
    double fewest[2] = {INFINITY, INFINITY};
    for (int k = 4; k < 24; k++) {
        const result r = traced(solver, 1, cosmic_ray(1, 1), (run){0, 30, 0, pow(10, -k / 2.0)});
        for (int fine = 0; fine < 2; fine++)
            if (distance(r.state.x, want) <= (fine ? 1e-6 : 1e-3))
                fewest[fine] = fmin(fewest[fine], (double)r.evaluations);
    }
    assert_near(fewest[0], 0, (_i ? 1.2 : 3) * 110, names[_i]);
    assert_near(fewest[1], 0, (_i ? 1.2 : 3) * 200, names[_i]);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(the_default_keeps_the_speed_and_dt_is_the_longest_step) {
    boris_solver *solver = in_dipole("default", 30);
    const state start = {xyz(1, 0, 0), xyz(0, 0.8, 0.6)};
    const result r = traced(solver, 1, start, (run){0, 20, 0, 1e-4});
    assert_near(norm(r.state.v), 1, 1e-13, "speed");
    const result capped = traced(solver, 1, start, (run){0, -1, 1e-2, 1e-2});
    ck_assert(capped.steps >= 100 && capped.steps <= 102);
    boris_solver_destroy(solver);
}
END_TEST

static int switched_on(void *power, double t, const double x[3], double E[3], double B[3]) {
    (void)x, (void)B;
    E[0] = t > 1 ? pow(t - 1, *(const double *)power) : 0;
    return 0;
}

START_TEST(a_particle_at_rest_waits_for_its_force) {
    for (int n = 2; n <= 12; n += 10) {
        double power = n;
        boris_solver *solver = make_solver(names[_i], 0, switched_on, &power);
        const result r = traced(solver, 1, (state){0}, (run){0, 2, 0, 1e-8});
        assert_status(r, 0, names[_i]);
        assert_near(r.state.v.at[0], 1 / (power + 1), 1e-6, names[_i]);
        boris_solver_destroy(solver);
    }
}
END_TEST

static int point_charge(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)B;
    store(E, scale(-1 / pow(norm(load(x)), 3), load(x)));
    return 0;
}

START_TEST(each_way_to_fail_has_its_status) {
    boris_solver *solver = make_solver(names[_i], 0, point_charge, NULL);
    const state falling = {xyz(1, 0, 0)};
    result r = traced(solver, 1, falling, (run){0, 2, 0, 1e-8});
    assert_status(r, BORIS_STOP_COLLAPSE, names[_i]);
    assert_near(r.t, PI / sqrt(8), 1e-6, "the time of a free fall");
    assert_error(r.code, BORIS_ERROR_STOPPED, "collapsed");
    r = traced(solver, 1, falling, (run){0, 1, 0, 1e-16});
    assert_error(r.code, BORIS_ERROR_STOPPED, "tolerance");
    ck_assert(r.status == BORIS_STOP_TOLERANCE && r.t == 0 && r.state.x.at[0] == 1);
    r = traced(solver, 1, (state){xyz(1, 0, 0), xyz(0, 1, 0)}, (run){0, 1e9, 0, 1e-8, 50});
    assert_error(r.code, BORIS_ERROR_STOPPED, "max_steps");
    ck_assert(r.status == BORIS_STOP_MAX_STEPS && r.steps > 30 && r.steps <= 50);
    assert_near(r.state.x.at[1], sin(r.t), 1e-5, "where it stopped");
    assert_error(traced(solver, 1, falling, (run){0, 1, 0, -1}).code, BORIS_ERROR_VALUE,
                 "tolerance");
    assert_error(traced(solver, 1, falling, (run){0, 1, 0, NAN}).code, BORIS_ERROR_VALUE,
                 "tolerance");
    assert_error(traced(solver, 1, falling, (run){0, 1, 0, 0.1, -1}).code, BORIS_ERROR_VALUE,
                 "max_steps");
    boris_solver_destroy(solver);
}
END_TEST

/* A 1 MeV electron at L = 4, in units of its speed and shell: it mirrors at latitude 23.1323°. */
START_TEST(the_advised_step_suits_each_solver) {
    const state start = {xyz(1, 0, 0), xyz(0, sqrt(0.5), sqrt(0.5))};
    for (trial s = {0}; next_solver(&s);) {
        if ((SANITIZED || EMULATED) && s.about.order < 2)
            continue;
        boris_field *field = NULL;
        assert_ok(boris_field_create_dipole(xyz(0, 0, -2500).at, xyz(0, 0, 0).at, &field));
        assert_ok(boris_solver_use_field(s.solver, field));
        boris_field_destroy(field);
        state now = start;
        const boris_particles one = particles_of(&now, 1, 1);
        boris_advice advice = {sizeof advice};
        assert_ok(boris_advise_step(s.solver, &one, 0, 1, INFINITY, 0.1, &advice));
        double latitude = 0;
        for (int k = 0; k < 100; k++) {
            assert_ok(boris_trace(s.solver, &one, 0, advice.dt * ceil(0.012 / advice.dt), advice.dt,
                                  NULL));
            latitude = fmax(latitude, asin(now.x.at[2] / norm(now.x)) * 180 / PI);
        }
        assert_near(latitude, 23.1323, 0.005 * 23.1323, s.label);
        assert_that(!s.about.on_orbit || isfinite(s.about.step_limit) || !s.about.symmetric ||
                        s.about.order > 4 || 2500 * advice.dt > 5,
                    "%s", s.label);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_error_after_a_few_turns_is_within_a_hundred_tolerances, 0, 4);
    tcase_add_test(tests, every_solver_meets_a_tolerance_in_a_field_that_varies);
    tcase_add_loop_test(tests, radiation_reaction_follows_its_closed_form, 0, 2);
    tcase_add_loop_test(tests, the_same_orbit_in_other_units_takes_the_same_steps, 0, 4);
    tcase_add_loop_test(tests, a_cosmic_ray_costs_little_more_than_it_does_elsewhere, 0, 2);
    tcase_add_test(tests, the_default_keeps_the_speed_and_dt_is_the_longest_step);
    tcase_add_loop_test(tests, a_particle_at_rest_waits_for_its_force, 0, 2);
    tcase_add_loop_test(tests, each_way_to_fail_has_its_status, 0, 2);
    tcase_add_test(tests, the_advised_step_suits_each_solver);
}
