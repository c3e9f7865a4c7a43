/* Bad plans, and callbacks that fail. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdatomic.h>

static field_value nothing;

START_TEST(a_bad_plan_is_refused_before_anything_is_written) {
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    state now = {.v = xyz(1, 0, 0)};
    const boris_particles one = particles_of(&now, 1, 1);
    double times[5] = {7};
    boris_crossing crossing;
    const boris_surface sphere = {sizeof sphere, BORIS_SPHERE, .radius = 5};
    boris_surface s = sphere;
    const boris_plan good = {sizeof good, &s, 1, .record_every = 1, 5, times};
    boris_plan p = good;
#define REFUSED(change, code, words)                                                               \
    p = good, s = sphere, change,                                                                  \
    assert_error(boris_trace(solver, &one, 0, 1, 0.3, &p), code, words)
    REFUSED(p.struct_size = 0, BORIS_ERROR_STRUCT_SIZE, "plan.struct_size");
    REFUSED(p.record_rows = 4, BORIS_ERROR_SIZE, "makes 5 records");
    REFUSED(p.record_every = 0, BORIS_ERROR_VALUE, "record_every");
    REFUSED(p.record_every = -1, BORIS_ERROR_VALUE, "record_every");
    REFUSED(p.surfaces = NULL, BORIS_ERROR_NULL, "surfaces");
    REFUSED(p.surface_count = SIZE_MAX, BORIS_ERROR_SIZE, "surface_count");
    REFUSED(p.crossings = &crossing, BORIS_ERROR_NULL, "crossing_count");
    REFUSED((p.crossings = &crossing, p.crossing_count = &crossing.particle,
             p.max_crossings = SIZE_MAX),
            BORIS_ERROR_SIZE, "overflows");
    REFUSED(s.struct_size = 0, BORIS_ERROR_STRUCT_SIZE, "surfaces[0].struct_size");
    REFUSED(s.shape = 0, BORIS_ERROR_VALUE, "shape");
    REFUSED(s.direction = 2, BORIS_ERROR_VALUE, "direction");
    REFUSED(s.radius = NAN, BORIS_ERROR_VALUE, "radius");
    REFUSED(s.shape = BORIS_BOX, BORIS_ERROR_VALUE, "corner");
    REFUSED(s.shape = BORIS_PLANE, BORIS_ERROR_VALUE, "normal");
    REFUSED(s.shape = BORIS_FUNCTION, BORIS_ERROR_NULL, "function");
    REFUSED(s.record = 1, BORIS_ERROR_NULL, "records crossings");
    assert_error(boris_trace(solver, &one, 0, -1, 0.3, NULL), BORIS_ERROR_VALUE, "negative");
    assert_error(boris_trace(solver, &one, 0, 1, 0, NULL), BORIS_ERROR_VALUE, "positive");
    assert_error(boris_trace(solver, &one, 0, NAN, 1, NULL), BORIS_ERROR_VALUE, "t_end");
    assert_error(boris_trace(solver, &one, 0, 1, 1e-300, NULL), BORIS_ERROR_SIZE, "steps");
    ck_assert(times[0] == 7 && now.x.at[0] == 0);
    boris_solver_destroy(solver);
}
END_TEST

/* Every callback shares one countdown, so that each call of each of them gets its turn to fail. */
static atomic_int countdown;

static int tick(void) {
    return atomic_fetch_sub(&countdown, 1) == 0;
}

static int field(void *user, double t, size_t n, const double *x, double *E, double *B) {
    (void)user, (void)t, (void)n, (void)x, (void)E, (void)B;
    return tick();
}

static int wall(void *place, double t, size_t n, const double *x, const double *v, double *g) {
    (void)t, (void)v;
    for (size_t i = 0; i < n; i++)
        g[i] = x[i] - *(const double *)place;
    return tick();
}

static int observer(void *user, size_t row, double t, size_t n, const size_t *index,
                    const double *x, const double *v) {
    (void)user, (void)row, (void)t, (void)n, (void)index, (void)x, (void)v;
    return tick();
}

static int on_crossing(void *user, const boris_crossing *crossing) {
    (void)user, (void)crossing;
    return tick();
}

START_TEST(whichever_callback_fails_all_that_is_reported_agrees) {
    enum { N = 6, ROWS = 5 };
    static double places[] = {1.3, 3.3};
    const boris_surface walls[] = {
        {sizeof *walls, BORIS_FUNCTION, 1, 1, .function = wall, &places[0]},
        {sizeof *walls, BORIS_FUNCTION, 1, 0, .function = wall, &places[1]}};
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    assert_ok(boris_solver_set_batch_field(solver, field, NULL));
    assert_ok(boris_solver_set_threads(solver, 1 + _i));
    int code = BORIS_ERROR_CALLBACK;
    int turn = 0;
    for (; code != BORIS_OK; turn++) {
        state states[N];
        int32_t status[N];
        double end_time[N];
        size_t crossed[N];
        vec x[ROWS][N];
        for (int i = 0; i < N; i++)
            states[i] = (state){.v = xyz(0.25 * (i + 1), 0, 0)};
        boris_particles particles = particles_of(states, N, 1);
        particles.status = status;
        const boris_plan plan = {sizeof plan,
                                 walls,
                                 2,
                                 end_time,
                                 .record_every = 1,
                                 ROWS,
                                 .record_x = (double *)x,
                                 .crossing_count = crossed,
                                 observer,
                                 on_crossing};
        countdown = turn;
        code = boris_trace(solver, &particles, 0, 4, 1, &plan);
        ck_assert_int_eq(code, countdown < 0 ? BORIS_ERROR_CALLBACK : BORIS_OK);
        for (int i = 0; i < N; i++) {
            const double at = states[i].x.at[0];
            assert_near(at, states[i].v.at[0] * end_time[i], 1e-14, "x");
            assert_that(crossed[i] == (at > 1.3), "turn %d, particle %d", turn, i);
            assert_that(status[i] == (at > 3.3 - 1e-9   ? BORIS_STOP_SURFACE
                                      : end_time[i] < 4 ? BORIS_STOP_INTERRUPTED
                                                        : 0),
                        "turn %d, particle %d", turn, i);
            for (int r = 0; r < ROWS; r++)
                assert_that(r <= end_time[i] ? x[r][i].at[0] == r * states[i].v.at[0]
                                             : isnan(x[r][i].at[0]),
                            "turn %d, particle %d", turn, i);
        }
    }
    ck_assert_int_gt(turn, 50);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, whichever_callback_fails_all_that_is_reported_agrees, 0, 2);
    tcase_add_test(tests, a_bad_plan_is_refused_before_anything_is_written);
}
