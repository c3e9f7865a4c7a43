/* A clock for each particle: start times, records at given times, and the count of evaluations. */
#include "random.h"
#include "reference.h"
#include "runs.h"

#include <stdatomic.h>
#include <string.h>

enum { N = 300, ROWS = 7 };

static const struct {
    const char *name;
    double dt, tolerance;
} ways[] = {{"default", 0, 1e-6}, {"dop853", 0, 1e-6},         {"boris/leapfrog", 0, 1e-2},
            {"EB2B", 0.11, 0},    {"boris/leapfrog", 0.11, 0}, {"dop853", 0.3, 0}};

typedef struct bunch {
    state states[N];
    int32_t status[N];
    int64_t steps[N], evaluations[N];
    double end_time[N];
    size_t crossed[N];
} bunch;

static double births[N];
static const double times[ROWS] = {0, 0.3, 0.3, 1.01, 2, 3.3, 4};
static atomic_long points;

static int counted(void *user, double t, const double x[3], double E[3], double B[3]) {
    points++;
    return t < 0 || t > 4 || varied_field(user, t, x, E, B);
}

static void trace_bunch(const boris_solver *solver, int way, bunch *b, size_t batch,
                        boris_plan plan) {
    const boris_surface surfaces[] = {SURFACE(BORIS_SPHERE, BORIS_OUTWARDS, .radius = 2.5),
                                      SURFACE(BORIS_PLANE, .record = 1, .vector = {0, 1, 0})};
    rng r = {5};
    memset(b, 0, sizeof *b);
    for (int i = 0; i < N; i++) {
        b->states[i] = (state){random_vec(&r, 1), random_vec(&r, 0.5)};
        births[i] = (i * 7 % 41) / 10.0;
    }
    for (size_t i = 0; i < N; i += batch) {
        boris_particles p = particles_of(b->states + i, batch, -1.5);
        p.status = b->status + i;
        p.steps_done = b->steps + i;
        plan.struct_size = sizeof plan;
        plan.surfaces = surfaces;
        plan.surface_count = 2;
        plan.end_time = b->end_time + i;
        plan.crossing_count = b->crossed + i;
        plan.tolerance = ways[way].tolerance;
        plan.start_times = births + i;
        plan.evaluations = b->evaluations + i;
        assert_ok(boris_trace(solver, &p, 0, 4, ways[way].dt, &plan));
    }
}

static void assert_all_counted(const bunch *b) {
    for (int i = 0; i < N; i++)
        points -= b->evaluations[i];
    ck_assert_int_eq(points, 0);
}

START_TEST(bits_and_counts_do_not_depend_on_mates_or_threads) {
    static bunch alone, together;
    boris_solver *solver = make_solver(ways[_i].name, 1.25, counted, NULL);
    points = 0;
    trace_bunch(solver, _i, &alone, 1, (boris_plan){0});
    assert_all_counted(&alone);
    for (int threads = 1; threads <= 3; threads += 2) {
        assert_ok(boris_solver_set_threads(solver, threads));
        trace_bunch(solver, _i, &together, N, (boris_plan){0});
        assert_all_counted(&together);
        ck_assert(same_bits(&alone, &together, sizeof alone));
    }
    static vec x[ROWS][N];
    for (int given = 0; given <= 1; given++) {
        if (!given && ways[_i].tolerance == 0)
            continue;
        trace_bunch(solver, _i, &together, N,
                    (boris_plan){.record_rows = ROWS,
                                 .record_x = (double *)x,
                                 .record_times = given ? times : NULL});
        assert_all_counted(&together);
        ck_assert(same_bits(alone.states, together.states, sizeof alone.states));
        for (int r = 0; r < ROWS; r++)
            for (int i = 0; i < N; i++) {
                const double t = given ? times[r] : r * (4.0 / (ROWS - 1));
                assert_that(isnan(x[r][i].at[1]) == (t < births[i] || t > alone.end_time[i]),
                            "row %d of particle %d", r, i);
            }
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_start_time_is_as_good_as_a_call_from_that_time) {
    const state start = {xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    for (trial s = {1.25, varied_field}; next_solver(&s);)
        for (int sign = -1; sign <= 1; sign += 2) {
            const double own[] = {0.3 * sign, sign, 0};
            state states[] = {start, start, start};
            const boris_particles all = particles_of(states, 3, 1);
            assert_ok(boris_trace(s.solver, &all, 0, sign, 0.15 * sign,
                                  &(boris_plan){sizeof(boris_plan), .start_times = own}));
            for (int i = 0; i < 3; i++)
                assert_near(
                    separation(states[i],
                               traced(s.solver, 1, start, (run){own[i], sign, 0.15 * sign}).state),
                    0, 0, s.label);
        }
}
END_TEST

static int in_order(void *next, size_t row, double t, size_t n, const size_t *index,
                    const double *x, const double *v) {
    (void)t, (void)index, (void)x, (void)v;
    return n != 1 || row != (*(size_t *)next)++;
}

/* Given times are as accurate as the orbit. Those of a sketch are good to a part in a thousand. */
START_TEST(records_lie_on_the_orbit) {
    enum { MANY = 400 };
    field_value f = {xyz(0.1, 0, 0.02), xyz(0, 0.6, 0.8)};
    const state start = {.v = xyz(1, 0, 0)};
    boris_solver *solver = make_solver(_i % 2 ? "dop853" : "default", 0, uniform_field, &f);
    const bool sketched = _i / 2 == 2, fixed = _i / 2 == 1;
    double wanted[MANY], t[MANY];
    vec x[MANY], v[MANY];
    for (int r = 0; r < MANY; r++)
        wanted[r] = -20 * (sketched ? r / (MANY - 1.0) : pow(r / (MANY - 1.0), 2));
    state now = start;
    size_t seen = 0;
    int64_t evaluations = 0;
    const boris_particles one = particles_of(&now, 1, 1);
    const boris_plan plan = {sizeof plan,
                             .record_rows = MANY,
                             t,
                             (double *)x,
                             (double *)v,
                             .observer = in_order,
                             .user = &seen,
                             .tolerance = fixed ? 0 : 1e-9,
                             .record_times = sketched ? NULL : wanted,
                             &evaluations};
    assert_ok(boris_trace(solver, &one, 0, -20, fixed ? -0.3 : 0, &plan));
    ck_assert(seen == MANY && same_bits(&x[MANY - 1], &now.x, sizeof now.x));
    for (int r = 0; r < MANY; r++) {
        const state want = uniform_orbit(f, 1, start, wanted[r]);
        assert_near(t[r], wanted[r], sketched ? 1e-14 : 0, "t");
        assert_near(distance(x[r], want.x), 0, sketched ? 1e-6 : 1e-7, "x");
        assert_near(distance(v[r], want.v), 0, sketched ? 1e-3 : 1e-7, "v");
    }
    const result bare = traced(solver, 1, start, (run){0, -20, 0, 1e-9});
    ck_assert(!sketched || (double)evaluations < 1.12 * (double)bare.evaluations);
    boris_solver_destroy(solver);
}
END_TEST

static int within_the_run(void *ends, double t, const double x[3], double E[3], double B[3]) {
    const double *end = ends;
    return t < fmin(end[0], end[1]) || t > fmax(end[0], end[1]) || static_field(NULL, t, x, E, B);
}

START_TEST(the_field_is_needed_only_at_the_times_asked_for) {
    static const double cases[][3] = {
        {0, 2.3, 0.1}, {0.1, 0.4, 0.1}, {0.7, 0.1, -0.2}, {0, -0.3, -0.1}};
    double ends[2];
    for (trial s = {0, within_the_run, ends}; next_solver(&s);)
        for (int k = 0; k < 2 * LENGTH(cases); k++) {
            memcpy(ends, cases[k / 2], sizeof ends);
            assert_ok(traced(s.solver, 1, (state){0},
                             (run){ends[0], ends[1], cases[k / 2][2], k % 2 * 1e-2})
                          .code);
        }
}
END_TEST

static int batches(void *calls, double t, size_t n, const double *x, double *E, double *B) {
    (void)t, (void)x, (void)E;
    ++*(long *)calls;
    points += (long)n;
    for (size_t i = 0; i < n; i++)
        B[2 * n + i] = 1;
    return 0;
}

/* An eighth go on to the end; or else the lives are spread a thousandfold, in no order. */
START_TEST(fixed_steps_keep_a_callback_batched_as_particles_end) {
    static state states[4000];
    long calls = 0;
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    assert_ok(boris_solver_set_batch_field(solver, batches, &calls));
    for (int i = 0; i < LENGTH(states); i++)
        states[i] =
            (state){.v = xyz(0, 0, _i ? 5 * pow(1000, -fmod(0.618034 * i, 1)) : i % 8 != 0)};
    const boris_particles all = particles_of(states, LENGTH(states), 1);
    points = 0;
    assert_ok(
        boris_trace(solver, &all, 0, 1000, 0.25,
                    &(boris_plan){sizeof(boris_plan),
                                  &SURFACE(BORIS_PLANE, .point = {0, 0, 5.1}, {0, 0, 1}), 1}));
    ck_assert_int_gt(points, 30 * calls);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(bad_times_are_refused) {
    boris_solver *solver = make_solver("EB2B", 0, varied_field, NULL);
    state now = {0};
    double t[2];
    const boris_particles one = particles_of(&now, 1, 1);
#define REFUSED(words, ...)                                                                        \
    assert_error(                                                                                  \
        boris_trace(solver, &one, 0, 1, 0.1, &(boris_plan){sizeof(boris_plan), __VA_ARGS__}),      \
        BORIS_ERROR_VALUE, words)
    REFUSED("out of order", .record_rows = 2, t, .record_times = (double[]){0.5, 0.4});
    REFUSED("out of range", .record_rows = 2, t, .record_times = (double[]){0.5, 1.1});
    REFUSED("record_times[0]", .record_rows = 1, t, .record_times = (double[]){NAN});
    REFUSED("start_times[0]", .start_times = (double[]){-0.1});
    REFUSED("record_every", .record_every = 1, 2, t, .tolerance = 1e-3);
    ck_assert(norm(now.v) == 0);
    boris_solver_destroy(solver);
}
END_TEST

/* Newtonian radiation damps a gyration as exp(−time·W²·t), so it was faster in the past. */
START_TEST(the_top_speed_grows_when_radiation_runs_backwards) {
    boris_solver *solver = make_solver("default", 0, NULL, NULL);
    boris_field *field = NULL;
    assert_ok(boris_field_create_uniform((double[]){0, 0, 0}, (double[]){0, 0, 1}, &field));
    assert_ok(boris_solver_use_field(solver, field));
    assert_ok(boris_solver_set_radiation_time(solver, 0.01));
    state one = {.v = xyz(1, 0, 0)};
    double top = 0;
    const boris_particles alone = particles_of(&one, 1, 1);
    const boris_plan plan = {sizeof plan, .tolerance = 1e-9, .top_speed = &top};
    assert_ok(boris_trace(solver, &alone, 0, -10, 0, &plan));
    assert_near(top, exp(0.1), 1e-7, "the top speed");
    boris_field_destroy(field);
    boris_solver_destroy(solver);
}
END_TEST

/* From rest in crossed fields, a cycloid: the speed is 2E/B after half a turn, and 0 after one. */
START_TEST(the_top_speed_is_seen_between_the_ends) {
    const double turn = 8 * atan(1);
    field_value f = {xyz(0.5, 0, 0), xyz(0, 0, 1)};
    boris_solver *solver = make_solver("default", 0, uniform_field, &f);
    state states[] = {{.v = xyz(0, 0, 0)}, {.v = xyz(NAN, 0, 0)}, {.v = xyz(0, -3, 0)}};
    double top[LENGTH(states)];
    const boris_particles all = particles_of(states, LENGTH(states), 1);
    const boris_plan plan = {sizeof plan, .tolerance = _i ? 1e-9 : 0, .top_speed = top};
    ck_assert_int_eq(boris_trace(solver, &all, 0, turn, turn / 100, &plan), BORIS_ERROR_STOPPED);
    assert_near(norm(states[0].v), 0, 1e-6, "the last speed");
    assert_near(top[0], 1, 2e-4, "from rest");
    assert_near(top[1], 0, 0, "with a bad state");
    assert_near(top[2], 3, 1e-6, "from its fastest");
    boris_solver_destroy(solver);
    solver = make_solver("EB2B", 0, uniform_field, &f);
    const boris_particles alone = particles_of(states, 1, 1);
    assert_ok(boris_trace(solver, &alone, 0, turn, turn / 100, &plan));
    assert_near(top[0], 1, 1e-3, "alone");
    boris_solver_destroy(solver);
}
END_TEST

/* E is a triangle in time, of height 3 and base 3e-4, so its impulse is 4.5e-4. */
START_TEST(a_short_pulse_among_snapshots_is_not_missed) {
    const double times[] = {-5, 1, 7, 7.0001, 7.0003, 20, 90};
    const double forwards = _i % 2 ? -1 : 1;
    boris_field *parts[2], *list[LENGTH(times)], *pulse, *other, *sum;
    for (int k = 0; k < 2; k++)
        assert_ok(boris_field_create_uniform(xyz(3 * k, 0, 0).at, xyz(0, 0, 0).at, &parts[k]));
    for (int k = 0; k < LENGTH(times); k++)
        list[k] = parts[k == 3];
    assert_ok(boris_field_create_snapshots(LENGTH(times), times, list, 1, &pulse));
    assert_ok(boris_field_create_snapshots(3, (double[]){-5, 7, 100}, list, 1, &other));
    assert_ok(boris_field_create_sum(other, pulse, &sum));
    boris_solver *solver = solver_with(_i / 2 ? "dop853" : "default", 0, sum);
    const result r = traced(solver, 1, (state){.v = xyz(0, 1, 0)},
                            (run){forwards > 0 ? -5 : 90, forwards > 0 ? 90 : -5, 0, 1e-9});
    assert_status(r, 0, "the pulse");
    assert_near(r.state.v.at[0], forwards * 4.5e-4, 1e-9, "its impulse");
    ck_assert_int_lt(r.steps, 60);
    boris_solver_destroy(solver);
    boris_field_destroy(parts[0]);
    boris_field_destroy(parts[1]);
    boris_field_destroy(pulse);
    boris_field_destroy(other);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_short_pulse_among_snapshots_is_not_missed, 0, 4);
    tcase_add_test(tests, the_top_speed_grows_when_radiation_runs_backwards);
    tcase_add_loop_test(tests, the_top_speed_is_seen_between_the_ends, 0, 2);
    tcase_add_loop_test(tests, bits_and_counts_do_not_depend_on_mates_or_threads, 0, LENGTH(ways));
    tcase_add_test(tests, a_start_time_is_as_good_as_a_call_from_that_time);
    tcase_add_loop_test(tests, records_lie_on_the_orbit, 0, 6);
    tcase_add_test(tests, the_field_is_needed_only_at_the_times_asked_for);
    tcase_add_loop_test(tests, fixed_steps_keep_a_callback_batched_as_particles_end, 0, 2);
    tcase_add_test(tests, bad_times_are_refused);
}
