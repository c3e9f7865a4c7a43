/* A particle that cannot go on keeps its last good state, and harms no other. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdatomic.h>
#include <stdlib.h>

enum { N = 300 };
static int32_t status[N];
static int64_t steps_done[N];

static boris_particles watched(boris_particles p) {
    for (int i = 0; i < N; i++)
        steps_done[i] = status[i] = -1;
    p.status = status;
    p.steps_done = steps_done;
    return p;
}

START_TEST(in_a_part_of_a_step) {
    static const struct {
        size_t particle;
        int column;
        double value;
        int32_t status;
    } faults[] = {{5, 7, NAN, BORIS_STOP_FIELD},
                  {6, 11, INFINITY, BORIS_STOP_FIELD},
                  {127, 4, NAN, BORIS_STOP_STATE},
                  {299, 0, -INFINITY, BORIS_STOP_STATE}};
    const int32_t type = _i % 2 ? BORIS_F32 : BORIS_F64;
    const enum call call = _i / 2 < LAYOUT_COUNT ? WITH_GAMMA : KICK_DRIFT;
    for (trial s = {1.25, .scheme = "2B"}; next_solver(&s);) {
        table t[3]; /* Spoilt and pushed, spoilt, and pushed. */
        for (int k = 0; k < 3; k++) {
            t[k] = make_table((enum layout)(_i / 2 % LAYOUT_COUNT), type, N);
            fill_table(&t[k], (rng){2});
            for (int f = 0; f < LENGTH(faults) && k < 2; f++)
                set_cell(&t[k], faults[f].column, faults[f].particle, faults[f].value);
        }
        const boris_particles spoilt = watched(table_particles(&t[0], 1));
        const boris_particles sound = table_particles(&t[2], 1);
        assert_error(make_call(call, s.solver, &t[0], &spoilt, 0.5), BORIS_ERROR_STOPPED,
                     "4 of 300 particles stopped; the first is particle 5: its field");
        assert_ok(make_call(call, s.solver, &t[2], &sound, 0.5));
        for (size_t i = 0, f = 0; i < N; i++) {
            const int32_t want = faults[f].particle == i ? faults[f++].status : 0;
            assert_that(status[i] == want && steps_done[i] == !want, "%s: %zu", s.label, i);
            for (int k = 0; k < COLUMNS; k++) {
                const double pair[2] = {get_cell(&t[0], k, i), get_cell(&t[want ? 1 : 2], k, i)};
                assert_that(same_bits(pair, pair + 1, sizeof *pair), "%s: %zu", s.label, i);
            }
        }
        for (int k = 0; k < 3; k++)
            free(t[k].memory);
    }
}
END_TEST

static int field_with_hole(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t;
    B[0] = 1;
    E[1] = x[0] > 1 ? NAN : 0;
    return !isfinite(x[0] + x[1] + x[2]);
}

static void line_up(state *states) {
    for (int i = 0; i < N; i++)
        states[i] = (state){xyz(-0.0123 * (i * 7 % N), 0, 0), xyz(1, 0.5, 0)};
}

static void assert_at_whole_steps(const trial *s, const state *states) {
    state starts[N];
    line_up(starts);
    assert_ok(boris_solver_set_field(s->solver, field_with_hole, NULL));
    for (int i = 0; i < N; i++) {
        const state want = advanced(s->solver, 1, starts[i], 0, 0.25, steps_done[i]);
        assert_that(same_bits(&want, &states[i], sizeof want), "%s: %d", s->label, i);
        assert_that((status[i] == 0) == (steps_done[i] == 10), "%s: %d", s->label, i);
    }
}

START_TEST(in_whole_steps) {
    for (trial s = {1.25, field_with_hole}; next_solver(&s);) {
        state states[N];
        line_up(states);
        assert_ok(boris_solver_set_threads(s.solver, 1 + _i));
        const boris_particles particles = watched(particles_of(states, N, 1));
        assert_error(boris_advance(s.solver, &particles, 0, 0.25, 10), BORIS_ERROR_STOPPED,
                     "the first is particle 0: its field");
        assert_at_whole_steps(&s, states);
        for (int i = 0; i < N; i++)
            assert_that(status[i] ? status[i] == BORIS_STOP_FIELD && states[i].x.at[0] > 0.5
                                  : states[i].x.at[0] < 1.3,
                        "%s: %d", s.label, i);
    }
}
END_TEST

static int failing_field(void *left, double t, const double x[3], double E[3], double B[3]) {
    return atomic_fetch_sub((atomic_int *)left, 1) <= 0 ? 42 : field_with_hole(NULL, t, x, E, B);
}

START_TEST(after_a_callback_fails) {
    atomic_int left;
    for (trial s = {1.25, failing_field, &left}; next_solver(&s);) {
        state states[N];
        line_up(states);
        assert_ok(boris_solver_set_threads(s.solver, 1 + _i));
        left = 1501 * s.about.evaluations;
        const boris_particles particles = watched(particles_of(states, N, 1));
        assert_error(boris_advance(s.solver, &particles, 0, 0.25, 10), BORIS_ERROR_CALLBACK,
                     "field callback returned 42");
        ck_assert_int_eq(boris_last_callback_result(), 42);
        assert_at_whole_steps(&s, states);
        int interrupted = 0;
        for (int i = 0; i < N; i++)
            interrupted += status[i] == BORIS_STOP_INTERRUPTED;
        ck_assert_int_gt(interrupted, 0);
    }
}
END_TEST

START_TEST(no_callback_sees_a_bad_position) {
    for (trial s = {0, field_with_hole}; next_solver(&s);) {
        state states[3] = {{xyz(0, NAN, 0)}, {xyz(0, 0, 0), xyz(-1e308, 0, 0)}, {xyz(0, 0, 0)}};
        const boris_particles particles = watched(particles_of(states, 3, 0));
        assert_error(boris_advance(s.solver, &particles, 0, 1, 9), BORIS_ERROR_STOPPED, "2 of 3");
        ck_assert(status[0] == BORIS_STOP_STATE && status[1] == BORIS_STOP_OVERFLOW && !status[2]);
        ck_assert(isfinite(states[1].x.at[0]) && steps_done[1] < 2);
    }
}
END_TEST

START_TEST(beyond_the_limit_of_chin) {
    boris_solver *solver = make_solver("EC2A", 0, NULL, NULL);
    double v[20][3] = {{0}};
    double strength[20];
    for (int i = 0; i < 20; i++) {
        v[i][0] = 1;
        strength[i] = i == 9 ? 2.001 : 2;
    }
    const boris_const_array fields[6] = {[5] = BORIS_ARRAY(strength)};
    const boris_particles p = watched((boris_particles){sizeof p, 20, 1, .v = BORIS_ROWS(v)});
    assert_error(boris_kick(solver, &p, fields, fields + 3, 1), BORIS_ERROR_STOPPED, "limit");
    for (int i = 0; i < 20; i++)
        ck_assert(v[i][0] == (i == 9 ? 1 : -1) && status[i] == (i == 9) * BORIS_STOP_STEP_LIMIT);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_result_too_large_for_float32) {
    field_value zero = {0};
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &zero);
    float x[3][3] = {{0}};
    float narrow[3][3] = {{1}, {3e38F}, {1}};
    double wide[3][3] = {{1}, {3e38}, {1}};
    const boris_particles p[2] = {
        watched((boris_particles){sizeof *p, 3, 1, BORIS_ROWS(x), BORIS_ROWS(narrow)}),
        watched((boris_particles){sizeof *p, 3, 1, BORIS_ROWS(x), BORIS_ROWS(wide)})};
    for (int k = 0; k < 4; k++) {
        assert_error(k < 2 ? boris_drift(solver, &p[k], 2)
                           : boris_advance(solver, &p[k - 2], 0, 1, 2),
                     BORIS_ERROR_STOPPED, "particle 1: its result overflows");
        ck_assert(x[1][0] == 0 && x[0][0] == 2.0F * (k + 1) && x[2][0] == x[0][0]);
        ck_assert_int_eq(steps_done[1], 0);
    }
    boris_solver_destroy(solver);
}
END_TEST

/* τ² overflows float32, which must not leave v unturned. */
START_TEST(an_overflow_on_the_way_gives_no_wrong_result) {
    const float strength = 1e25F;
    const boris_const_array fields[6] = {[5] = BORIS_STRIDED(strength, 0)};
    for (trial s = {1.25, .scheme = "2B"}; next_solver(&s);) {
        float v[20][3] = {{0}};
        vec want = xyz(0x1p-50, 0, 0);
        for (int i = 0; i < 20; i++)
            v[i][0] = 0x1p-50F;
        const boris_particles p = {sizeof p, 20, 1, .v = BORIS_ROWS(v)};
        ck_assert_int_eq(
            boris_kick(s.solver, &p, fields, fields + 3, 1),
            boris_kick_one(s.solver, 1, want.at, xyz(0, 0, 0).at, xyz(0, 0, strength).at, 1));
        assert_near(v[7][0], want.at[0], 1e-22, s.label);
        vec tiny = xyz(1e-200, 0, 0);
        assert_error(boris_kick_one(s.solver, 1, tiny.at, xyz(0, 0, 0).at, xyz(0, 0, 1e200).at, 1),
                     BORIS_ERROR_STOPPED, "particle 0");
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, in_a_part_of_a_step, 0, 4 * LAYOUT_COUNT);
    tcase_add_loop_test(tests, in_whole_steps, 0, 2);
    tcase_add_loop_test(tests, after_a_callback_fails, 0, 2);
    tcase_add_test(tests, no_callback_sees_a_bad_position);
    tcase_add_test(tests, beyond_the_limit_of_chin);
    tcase_add_test(tests, a_result_too_large_for_float32);
    tcase_add_test(tests, an_overflow_on_the_way_gives_no_wrong_result);
}
