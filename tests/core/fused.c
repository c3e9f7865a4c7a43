/* The fast paths give what the general ones do. */
#include "lattices.h"
#include "random.h"
#include "solvers.h"
#include "suite.h"

enum { N = 139, FORMULAS = 6 };

static boris_field *formula(int which) {
    const double a[9] = {0.5, -1, 2, 0.25, 0, 1, -0.5, 0.125, -0.5}, far[3] = {3, 2, -2},
                 zero[3] = {0};
    boris_field *field = NULL;
    assert_ok(which == 0   ? boris_field_create_uniform(zero, a, &field)
              : which == 1 ? boris_field_create_gradient(a, a, &field)
              : which == 2 ? boris_field_create_dipole((double[]){20, -10, 50}, far, &field)
              : which == 3 ? boris_field_create_line_current(a, far, &field)
              : which == 4 ? boris_field_create_mirror(2, 1.5, &field)
                           : boris_field_create_tokamak(1, 1, 2, &field));
    return field;
}

/* The same field, where the library cannot see its formula. */
static int hidden(void *user, double t, const double x[3], double E[3], double B[3]) {
    boris_field_evaluate(user, t, 1, x, E, B);
    return 0;
}

static boris_particles scattered(state states[N], bool charged) {
    static int16_t charge[N];
    rng r = {1};
    for (int i = 0; i < N; i++) {
        states[i] = (state){add(random_vec(&r, 0.25), xyz(1, 0, 0)), random_vec(&r, 1)};
        charge[i] = (int16_t)(i % 4 - 1);
    }
    states[0].v = xyz(0, 0, 1.25); /* γ² is just 2. */
    boris_particles particles = particles_of(states, N, -0.75);
    particles.charge = (boris_const_array){charged ? charge : NULL, sizeof *charge, BORIS_I16};
    return particles;
}

static const char *const names[] = {"boris/2B", "vay/leapfrog", "boris/LF", "boris/suzuki4"};

START_TEST(a_formula_moves_particles_as_its_callback_does) {
    for (int round = 0; round < FORMULAS * 4; round++) {
        state fused[N];
        state general[N];
        const char *name = names[(round + round / 4) % 4];
        const double c = round % 2 ? 1.25 : 0;
        boris_field *field = formula(round / 4);
        boris_solver *solver = make_solver_on(isa_names[_i], name, c, hidden, field);
        const boris_particles some = scattered(fused, round % 4 > 1),
                              same = scattered(general, round % 4 > 1);
        assert_ok(boris_solver_set_velocity_scale(solver, round % 3 ? 1 : 0.5));
        assert_ok(boris_advance(solver, &same, 0, 0.02, 20));
        assert_ok(boris_solver_use_field(solver, field));
        assert_ok(boris_advance(solver, &some, 0, 0.02, 20));
        for (int i = 0; i < N; i++)
            assert_near(separation(fused[i], general[i]), 0, 1e-13, name);
        boris_solver_destroy(solver);
        boris_field_destroy(field);
    }
}
END_TEST

START_TEST(bits_do_not_depend_on_mates_records_or_how_a_run_is_divided) {
    state whole[N];
    state parts[N];
    state traced[N];
    static vec x[5][N];
    boris_solver *solver = solver_with("boris/2B", _i % 2 ? 1.25 : 0, formula(2 + _i / 2));
    const boris_particles all = scattered(whole, false), recorded = scattered(traced, false);
    const boris_plan plan = {sizeof plan, .record_every = 70, .record_rows = 5,
                             .record_x = (double *)x};
    scattered(parts, false);
    assert_ok(boris_advance(solver, &all, 0, 0.125, 280));
    assert_ok(boris_trace(solver, &recorded, 0, 35, 0.125, &plan));
    for (int i = 0; i < N; i++)
        for (int row = 1; row < 5; row++) {
            parts[i] = advanced(solver, -0.75, advanced(solver, -0.75, parts[i], 0, 0.125, 1), 0,
                                0.125, 69);
            assert_that(same_bits(&parts[i].x, &x[row][i], sizeof(vec)), "particle %d", i);
        }
    ck_assert(same_bits(whole, parts, sizeof whole) && same_bits(whole, traced, sizeof whole));
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_lane_that_fails_in_a_long_leap_stops_at_its_own_step) {
    state states[N];
    int32_t status[N];
    int64_t steps[N];
    boris_field *field = NULL;
    assert_ok(boris_field_create_dipole((double[]){0, 0, 1}, (double[3]){0}, &field));
    boris_solver *solver = solver_with("boris/1A", _i ? 1e30 : 0, field);
    boris_particles particles = scattered(states, false);
    particles.status = status;
    particles.steps_done = steps;
    const state mate = advanced(solver, -0.75, states[38], 0, 0.25, 100);
    states[37] = (state){xyz(0, 0, 10), xyz(0, 0, -1)};   /* Along the axis, into the centre. */
    states[39] = (state){xyz(0, 0, 1e-55), xyz(1, 0, 0)}; /* Where θ² overflows. */
    assert_error(boris_advance(solver, &particles, 0, 0.25, 100), BORIS_ERROR_STOPPED, "2 of 139");
    ck_assert(status[37] == BORIS_STOP_FIELD && steps[37] == 40 && states[37].x.at[2] == 0);
    ck_assert(status[39] == BORIS_STOP_OVERFLOW && steps[39] == 0 && states[39].v.at[0] == 1);
    ck_assert(steps[38] == 100 && same_bits(&mate, &states[38], sizeof mate));
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(one_particle_in_a_point_callback_has_the_bits_of_many) {
    for (trial s = {1.25, varied_field}; next_solver(&s);) {
        state states[N];
        boris_particles some = scattered(states, false);
        some.count = 5;
        const state alone = advanced(s.solver, -0.75, states[3], 0.5, 0.02, 70);
        assert_ok(boris_advance(s.solver, &some, 0.5, 0.02, 70));
        assert_that(same_bits(&alone, &states[3], sizeof alone), "%s", s.label);
    }
}
END_TEST

START_TEST(a_plain_small_call_is_still_checked) {
    double a[12][64] = {{0}};
    const boris_const_array E[3] = BORIS_SEPARATE(a[6], a[7], a[8]),
                            B[3] = BORIS_SEPARATE(a[9], a[10], a[11]);
    boris_particles p = {sizeof p, 64, 1, BORIS_SEPARATE(a[0], a[1], a[2]),
                         .v = BORIS_SEPARATE(a[3], a[4], a[5])};
    boris_solver *solver = make_solver("boris", _i ? 1e30 : 0, NULL, NULL);
    for (int i = 0; i < 64; i++)
        a[6][i] = i == 41 ? NAN : 2;
    assert_error(boris_kick_drift(solver, &p, E, B, 1, 1), BORIS_ERROR_STOPPED, "particle 41");
    for (int i = 0; i < 64; i++)
        ck_assert(a[0][i] == 2 * (i != 41) && a[3][i] == a[0][i]);
    assert_error(boris_kick_drift(solver, &p, E, B, 1, NAN), BORIS_ERROR_VALUE, "drift_dt");
    for (int sign = -1; sign <= 1; sign += 2) {
        p.v[1].data = (double *)a + 64 * 4 + sign;
        assert_error(boris_kick_drift(solver, &p, E, B, 1, 1), BORIS_ERROR_STRIDE, "overlap");
    }
    ck_assert(a[3][0] == 2);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_formula_moves_particles_as_its_callback_does, 0, ISA_COUNT);
    tcase_add_loop_test(tests, bits_do_not_depend_on_mates_records_or_how_a_run_is_divided, 0, 6);
    tcase_add_loop_test(tests, a_lane_that_fails_in_a_long_leap_stops_at_its_own_step, 0, 2);
    tcase_add_test(tests, one_particle_in_a_point_callback_has_the_bits_of_many);
    tcase_add_loop_test(tests, a_plain_small_call_is_still_checked, 0, 2);
}
