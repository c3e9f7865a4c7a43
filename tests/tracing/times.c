/* End times, records, observers and progress. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <string.h>

static field_value nothing;

START_TEST(summed_time_adds_no_step) {
    static const struct {
        double t, t_end, dt;
        int64_t steps;
    } cases[] = {{0, 5, 0.01, 500},        {0, 1, 0.3, 4},     {0.1, 0.4, 0.1, 3},
                 {1e6, 1e6 + 0.7, 0.1, 7}, {1, -1.1, -0.3, 7}, {2, 2, 0.5, 0},
                 {0, 1 + 1e-12, 0.5, 3},   {0, 1e-30, 1, 1}};
    for (int i = 0; i < LENGTH(cases); i++) {
        int64_t steps = -1;
        assert_ok(boris_count_steps(cases[i].t, cases[i].t_end, cases[i].dt, &steps));
        ck_assert_int_eq(steps, cases[i].steps);
    }
}
END_TEST

START_TEST(the_end_state_belongs_to_the_end_time) {
    field_value f = {xyz(0, 1, 0)};
    for (trial s = {0, uniform_field, &f}; next_solver(&s);)
        for (int sign = -1; sign <= 1; sign += 2) {
            state now = {.v = xyz(1, 0, 0)};
            double end_time = 0;
            const boris_particles one = particles_of(&now, 1, 1);
            const boris_plan plan = {sizeof plan, .end_time = &end_time};
            assert_ok(boris_trace(s.solver, &one, 0, sign, 0.3 * sign, &plan));
            ck_assert_double_eq(end_time, sign);
            assert_near(now.x.at[0], sign, 2e-15, s.label);
            assert_near(now.v.at[1], sign, 2e-15, s.label);
            if (s.about.order > 1)
                assert_near(now.x.at[1], 0.5, 2e-15, s.label);
        }
}
END_TEST

START_TEST(each_record_is_the_synchronous_state_at_its_time) {
    const state start = {xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    for (trial s = {1.25, varied_field}; next_solver(&s);) {
        state now = start;
        double t[4];
        vec x[4];
        vec v[4];
        const boris_particles one = particles_of(&now, 1, -1.5);
        const boris_plan plan = {sizeof plan, .record_every = 3, 4, t, (double *)x, (double *)v};
        assert_ok(boris_trace(s.solver, &one, 0.25, 1.125, 0.125, &plan));
        for (int r = 0; r < 4; r++) {
            const int steps = r < 3 ? 3 * r : 7;
            ck_assert_double_eq(t[r], 0.25 + steps * 0.125);
            assert_near(separation((state){x[r], v[r]},
                                   synchronous(s.solver, -1.5, start, 0.25, 0.125, steps)),
                        0, s.about.staggering ? 1e-14 : 0, s.label);
        }
        assert_near(separation((state){x[3], v[3]}, now), 0, 0, s.label);
    }
}
END_TEST

enum { N = 300, ROWS = 22, CROSSINGS = 6 };

typedef struct outcome {
    state states[N];
    int32_t status[N], surface[N];
    int64_t steps_done[N];
    double end_time[N];
    size_t crossing_count[N];
    boris_crossing crossings[N][CROSSINGS];
} outcome;

static vec recorded[ROWS][N], observed[ROWS][N];
static size_t rows_seen[N];

static int observe(void *user, size_t row, double t, size_t n, const size_t *index, const double *x,
                   const double *v) {
    (void)user, (void)v;
    for (size_t i = 0; i < n; i++) {
        if (rows_seen[index[i]]++ != row || t != fmin(0.2 * (double)row, 4.1))
            return 1;
        observed[row][index[i]] = xyz(x[i], x[n + i], x[2 * n + i]);
    }
    return 0;
}

static void trace_in_batches(const boris_solver *solver, outcome *o, size_t batch,
                             boris_plan plan) {
    static const boris_surface surfaces[] = {
        {sizeof *surfaces, BORIS_SPHERE, BORIS_OUTWARDS, .radius = 2.5},
        {sizeof *surfaces, BORIS_PLANE, .record = 1, .vector = {0, 1, 0}}};
    rng r = {8};
    memset(o, 0, sizeof *o);
    for (int i = 0; i < N; i++)
        o->states[i] = (state){random_vec(&r, 1), random_vec(&r, 0.5)};
    for (size_t i = 0; i < N; i += batch) {
        boris_particles p = particles_of(o->states + i, batch, -1.5);
        p.status = o->status + i;
        p.steps_done = o->steps_done + i;
        plan.struct_size = sizeof plan;
        plan.surfaces = surfaces;
        plan.surface_count = 2;
        plan.end_time = o->end_time + i;
        plan.end_surface = o->surface + i;
        plan.max_crossings = CROSSINGS;
        plan.crossings = o->crossings[i];
        plan.crossing_count = o->crossing_count + i;
        assert_ok(boris_trace(solver, &p, 0, 4.1, 0.2, &plan));
    }
    for (size_t i = 0; i < N; i++)
        for (size_t k = 0; k < o->crossing_count[i]; k++)
            o->crossings[i][k].particle += i / batch * batch;
}

START_TEST(results_do_not_depend_on_threads_batches_or_records) {
    static outcome plain;
    static outcome other;
    for (trial s = {1.25, static_field}; next_solver(&s);) {
        if (s.about.evaluations > 3)
            continue;
        trace_in_batches(s.solver, &plain, 1 + 2 * (s.next % 2), (boris_plan){0});
        assert_ok(boris_solver_set_threads(s.solver, 3));
        memset(rows_seen, 0, sizeof rows_seen);
        trace_in_batches(
            s.solver, &other, N,
            (boris_plan){
                .record_every = 1, ROWS, .record_x = (double *)recorded, .observer = observe});
        assert_that(same_bits(&plain, &other, sizeof plain), "%s", s.label);
        int stopped = 0;
        for (int i = 0; i < N; i++) {
            stopped += plain.status[i] == BORIS_STOP_SURFACE;
            assert_that(rows_seen[i] == (size_t)plain.steps_done[i] + 1, "%s: %d", s.label, i);
            for (size_t r = 0; r < ROWS; r++)
                assert_that(r < rows_seen[i] ? distance(recorded[r][i], observed[r][i]) == 0
                                             : isnan(recorded[r][i].at[2]),
                            "%s: %d", s.label, i);
        }
        ck_assert(stopped > 30 && stopped < N - 30);
    }
}
END_TEST

typedef struct watcher {
    double fraction, limit;
    int calls;
} watcher;

static int progress(void *user, double fraction) {
    watcher *w = user;
    ck_assert(fraction >= w->fraction && fraction <= 1);
    w->fraction = fraction;
    w->calls++;
    return fraction > w->limit;
}

START_TEST(progress_rises_to_one_and_can_cancel) {
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    assert_ok(boris_solver_set_threads(solver, 1 + _i));
    for (int cancel = 0; cancel < 2; cancel++) {
        state states[N];
        int64_t steps_done[N];
        for (int i = 0; i < N; i++)
            states[i] = (state){.v = xyz(1, 0, 0)};
        boris_particles particles = particles_of(states, N, 1);
        particles.steps_done = steps_done;
        watcher w = {.limit = cancel ? 0 : 2};
        const boris_plan plan = {sizeof plan, .progress = progress, &w};
        const int code = boris_trace(solver, &particles, 0, cancel ? 1e12 : 1e4, 1, &plan);
        ck_assert_int_eq(code, cancel ? BORIS_ERROR_CANCELLED : BORIS_OK);
        ck_assert(cancel ? w.fraction < 1 : w.fraction == 1 && w.calls > 2);
        for (int i = 0; i < N; i++)
            assert_near(states[i].x.at[0], (double)steps_done[i], 0, "x");
    }
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, progress_rises_to_one_and_can_cancel, 0, 2);
    tcase_add_test(tests, summed_time_adds_no_step);
    tcase_add_test(tests, the_end_state_belongs_to_the_end_time);
    tcase_add_test(tests, each_record_is_the_synchronous_state_at_its_time);
    tcase_add_test(tests, results_do_not_depend_on_threads_batches_or_records);
}
