/* The parts of a step, charges, absent components, units and mixed types. */
#include "reference.h"
#include "solvers.h"
#include "suite.h"

#include <string.h>

static const state start = {{{0.25, -0.5, 0.125}}, {{0.5, 0.75, -0.25}}};
static field_value field = {{{0.3, -0.2, 0.1}}, {{0.4, 0.5, -0.6}}};
static const boris_const_array E[3] = BORIS_SHARED(field.E.at), B[3] = BORIS_SHARED(field.B.at);
static const boris_const_array none[3];

START_TEST(drift_kick_drift_is_a_step_of_2B) {
    for (trial s = {1.25, uniform_field, &field, "2B"}; next_solver(&s);) {
        state parts[2] = {start, start};
        const boris_particles apart = particles_of(parts, 1, -1.5);
        const boris_particles fused = particles_of(parts + 1, 1, -1.5);
        assert_ok(boris_drift(s.solver, &apart, 0.25));
        assert_ok(boris_kick(s.solver, &apart, E, B, 0.5));
        assert_ok(boris_drift(s.solver, &apart, 0.25));
        assert_ok(boris_drift(s.solver, &fused, 0.25));
        assert_ok(boris_kick_drift(s.solver, &fused, E, B, 0.5, 0.25));
        const state whole = advanced(s.solver, -1.5, start, 0, 0.5, 1);
        assert_near(separation(parts[0], whole), 0, 0, s.label);
        assert_near(separation(parts[1], whole), 0, 0, s.label);
    }
}
END_TEST

START_TEST(two_halves_make_one_kick_and_a_half_can_be_undone) {
    for (trial s = {1.25, .scheme = "2B"}; next_solver(&s);)
        for (int power = -30; power < 8; power++) {
            const double dt = fmin(ldexp(1, power), s.about.step_limit);
            state now = start;
            vec whole = start.v;
            const boris_particles one = particles_of(&now, 1, 1);
            assert_ok(boris_half_kick(s.solver, &one, E, B, -dt, BORIS_FIRST_HALF));
            assert_ok(boris_half_kick(s.solver, &one, E, B, dt, BORIS_FIRST_HALF));
            assert_near(separation(now, start), 0, 2e-15 * (1 + dt * dt), s.label);
            assert_ok(boris_half_kick(s.solver, &one, E, B, dt, BORIS_FIRST_HALF));
            assert_ok(boris_half_kick(s.solver, &one, E, B, dt, BORIS_SECOND_HALF));
            assert_ok(boris_kick_one(s.solver, 1, whole.at, field.E.at, field.B.at, dt));
            assert_near(distance(now.v, whole), 0, 4e-15 * (1 + dt * dt), s.label);
        }
}
END_TEST

START_TEST(the_exact_kick_is_exact_at_every_angle) {
    boris_solver *solver = make_solver_on(isa_names[_i], "exact", 0, NULL, NULL);
    for (int k = -40; k < 150; k++) {
        const double dt = pow(1.1, k);
        vec v = start.v;
        assert_ok(boris_kick_one(solver, 1, v.at, field.E.at, field.B.at, dt));
        assert_near(distance(v, uniform_orbit(field, 1, start, dt).v), 0, 1e-15 * (1 + dt),
                    "exact");
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(charges_of_every_type) {
    enum { N = 300 };
    static int16_t shorts[N];
    static int32_t ints[2 * N];
    static float floats[N];
    static double doubles[N];
    static state states[N];
    const boris_const_array charges[] = {BORIS_ARRAY(shorts), BORIS_STRIDED(ints[0], 8),
                                         BORIS_ARRAY(floats), BORIS_ARRAY(doubles)};
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    for (int i = 0; i < N; i++) {
        doubles[i] = floats[i] = (float)(ints[2 * i] = shorts[i] = (int16_t)(i % 7 - 3));
        states[i] = start;
    }
    boris_particles particles = particles_of(states, N, 0.5);
    particles.charge = charges[_i];
    assert_ok(boris_kick(solver, &particles, E, none, 2));
    for (int i = 0; i < N; i++)
        assert_near(distance(states[i].v, add_scaled(start.v, i % 7 - 3, field.E)), 0, 1e-15, "v");
    boris_solver_destroy(solver);
}
END_TEST

static int flat_field(void *user, double t, const double x[3], double E_out[3], double B_out[3]) {
    return x[1] != 0 || x[2] != 0 || uniform_field(user, t, x, E_out, B_out);
}

START_TEST(an_absent_position_reads_as_zero_and_stays_so) {
    for (trial s = {1.25, flat_field, &field}; next_solver(&s);) {
        state now = start;
        boris_particles one = particles_of(&now, 1, 1);
        one.x[1].data = one.x[2].data = NULL;
        assert_ok(boris_advance(s.solver, &one, 0, 0.1, 5));
        assert_ok(boris_solver_set_field(s.solver, uniform_field, &field));
        state want = advanced(s.solver, 1, start, 0, 0.1, 5);
        want.x = xyz(want.x.at[0], start.x.at[1], start.x.at[2]);
        assert_near(separation(now, want), 0, 0, s.label);
    }
}
END_TEST

START_TEST(one_velocity_component_is_enough_without_B) {
    for (trial s = {.scheme = "2B"}; next_solver(&s);) {
        float x[40] = {0};
        float v[40] = {0};
        const float push = 3;
        const boris_particles line = {sizeof line, 40, 0.5, {BORIS_ARRAY(x)}, {BORIS_ARRAY(v)}};
        const boris_const_array along[3] = {BORIS_STRIDED(push, 0)};
        assert_ok(boris_kick_drift(s.solver, &line, along, none, 2, 4));
        assert_ok(boris_drift(s.solver, &line, 1));
        for (int i = 0; i < 40; i++)
            assert_that(x[i] == 15 && v[i] == 3, "%s: %g, %g", s.label, x[i], v[i]);
        assert_error(boris_kick(s.solver, &line, E, none, 1), BORIS_ERROR_NULL, "E[1]");
        assert_error(boris_kick(s.solver, &line, along, B, 1), BORIS_ERROR_NULL, "v[1]");
    }
}
END_TEST

START_TEST(units_change_no_orbit) {
    const double factor = 1 / 2.9979e10, velocity_scale = 1 / 9.109e-31;
    field_value gaussian = {field.E, scale(1 / factor, field.B)};
    for (trial s = {1.25, uniform_field, &field}; next_solver(&s);) {
        const state want = synchronous(s.solver, -1.5, start, 0, 0.3, 7);
        assert_ok(boris_solver_set_field(s.solver, uniform_field, &gaussian));
        assert_ok(boris_solver_set_magnetic_factor(s.solver, factor));
        assert_ok(boris_solver_set_velocity_scale(s.solver, velocity_scale));
        state got = synchronous(s.solver, -1.5,
                                (state){start.x, scale(1 / velocity_scale, start.v)}, 0, 0.3, 7);
        got.v = scale(velocity_scale, got.v);
        assert_near(separation(got, want), 0, 1e-14, s.label);
    }
}
END_TEST

START_TEST(one_float64_array_makes_the_arithmetic_float64) {
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    double x[20][3] = {{0}};
    float v[20][3];
    state want = {.v = start.v};
    for (int i = 0; i < 60; i++)
        v[i / 3][i % 3] = (float)start.v.at[i % 3];
    const boris_particles mixed = {sizeof mixed, 20, 1, BORIS_ROWS(x), BORIS_ROWS(v)};
    const boris_particles wide = particles_of(&want, 1, 1);
    assert_ok(boris_kick_drift(solver, &mixed, E, B, 0.5, 0.5));
    assert_ok(boris_kick_drift(solver, &wide, E, B, 0.5, 0.5));
    for (int i = 0; i < 60; i++)
        ck_assert(x[i / 3][i % 3] == want.x.at[i % 3] &&
                  v[i / 3][i % 3] == (float)want.v.at[i % 3]);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_exact_kick_is_exact_at_every_angle, 0, ISA_COUNT);
    tcase_add_loop_test(tests, charges_of_every_type, 0, 4);
    tcase_add_test(tests, drift_kick_drift_is_a_step_of_2B);
    tcase_add_test(tests, two_halves_make_one_kick_and_a_half_can_be_undone);
    tcase_add_test(tests, an_absent_position_reads_as_zero_and_stays_so);
    tcase_add_test(tests, one_velocity_component_is_enough_without_B);
    tcase_add_test(tests, units_change_no_orbit);
    tcase_add_test(tests, one_float64_array_makes_the_arithmetic_float64);
}
