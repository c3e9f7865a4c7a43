/* Diagnostics and step advice, on cases worked by hand. */
#include "lattices.h"
#include "solvers.h"
#include "suite.h"

typedef struct report {
    double energy, frequency, radius, centre[3], moment, pitch;
} report;

static report diagnose(const boris_solver *solver, state s, double q_over_m, int code) {
    report r;
    const boris_particles one = particles_of(&s, 1, q_over_m);
    const boris_diagnostics d = {sizeof d, &r.energy, &r.frequency, &r.radius,
                                 r.centre, &r.moment, &r.pitch};
    ck_assert_int_eq(boris_diagnose(solver, &one, 0, &d), code);
    return r;
}

/* u = (3, 0, −4) with γ = 13/12, in B = 2ẑ; and the same in other units. */
START_TEST(every_quantity) {
    const double unit = _i ? 1e-3 : 1;
    field_value f = {.B = xyz(0, 0, 2 / unit)};
    boris_solver *solver = make_solver("vay", 12, uniform_field, &f);
    assert_ok(boris_solver_set_magnetic_factor(solver, unit));
    assert_ok(boris_solver_set_velocity_scale(solver, unit));
    const report r =
        diagnose(solver, (state){xyz(1, 1, 1), xyz(3 / unit, 0, -4 / unit)}, -0.5, BORIS_OK);
    assert_near(r.energy, 12, 1e-14, "energy");
    assert_near(r.frequency, 12.0 / 13, 1e-15, "frequency");
    assert_near(r.radius, 3, 1e-15, "radius");
    assert_near(distance(load(r.centre), xyz(1, 4, 1)), 0, 1e-15, "centre");
    assert_near(r.moment / unit, 9.0 / 4, 1e-15, "moment");
    assert_near(r.pitch, acos(-0.8), 1e-15, "pitch");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_slow_particles_energy_does_not_cancel_and_needs_no_field) {
    boris_solver *solver = make_solver("EB2B", 3e8, NULL, NULL);
    state s = {.v = xyz(0, 1e-3, 0)};
    double energy = 0;
    const boris_particles one = particles_of(&s, 1, 1);
    assert_ok(
        boris_diagnose(solver, &one, 0, &(boris_diagnostics){sizeof(boris_diagnostics), &energy}));
    assert_near(energy, 5e-7, 1e-21, "energy");
    assert_error(boris_diagnose(solver, &one, 0,
                                &(boris_diagnostics){sizeof(boris_diagnostics), NULL, &energy}),
                 BORIS_ERROR_NO_FIELD, "field");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(no_field_and_bad_states_give_no_plausible_number) {
    field_value f = {0};
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &f);
    report r = diagnose(solver, (state){.v = xyz(1, 0, 0)}, 1, BORIS_OK);
    ck_assert(r.frequency == 0 && isinf(r.radius) && isinf(r.moment) && isnan(r.pitch) &&
              isnan(r.centre[0]));
    r = diagnose(solver, (state){xyz(NAN, 0, 0)}, 1, BORIS_ERROR_STOPPED);
    ck_assert(isnan(r.energy) && isnan(r.frequency));
    boris_solver_destroy(solver);
}
END_TEST

/* B = (100 − 25y)x̂ has L = 4, so v = 2 and dt = 1/2 give θ = 50, ρ = 0.02 and K = 12.5. */
START_TEST(advice_rates_a_step_and_meets_both_bounds) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_gradient(xyz(100, 0, 0).at, (double[9]){0, -25}, &field));
    boris_solver *solver = solver_with("EB2B", 0, field);
    state states[200] = {[150] = {.v = xyz(7, 0, 2)}};
    const boris_particles particles = particles_of(states, 200, -1);
    boris_advice advice = {sizeof advice};
    assert_ok(boris_advise_step(solver, &particles, 0, -0.5, INFINITY, 0.125, &advice));
    assert_near(advice.theta, 50, 1e-13, "theta");
    assert_near(advice.K, 12.5, 1e-13, "K");
    assert_near(advice.dt, 0.05, 1e-16, "dt by K");
    assert_ok(boris_advise_step(solver, &particles, 0, 0.5, 1, 0.125, &advice));
    assert_near(advice.dt, 0.01, 1e-16, "dt by theta");
    assert_error(boris_advise_step(solver, &particles, 0, 1, 1, 0, &advice), BORIS_ERROR_VALUE,
                 "max_K");
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_quantity, 0, 2);
    tcase_add_test(tests, a_slow_particles_energy_does_not_cancel_and_needs_no_field);
    tcase_add_test(tests, no_field_and_bad_states_give_no_plausible_number);
    tcase_add_test(tests, advice_rates_a_step_and_meets_both_bounds);
}
