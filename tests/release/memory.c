/* Each allocation fails in turn. The linker sends the library's calls here. */
#include "lattices.h"
#include "solvers.h"
#include "specimens.h"
#include "suite.h"

#include <errno.h>
#include <pthread.h>

static bool counting;
static long until_failure, live, total;

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *block);

static bool granted(void) {
    if (counting && until_failure-- == 0)
        return false;
    live += counting;
    total += counting;
    return true;
}

void *__wrap_malloc(size_t size) {
    return granted() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return granted() ? __real_calloc(count, size) : NULL;
}

#ifndef _WIN32
void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return granted() ? __real_aligned_alloc(alignment, size) : NULL;
}
#endif

void __wrap_free(void *block) {
    live -= counting && block;
    __real_free(block);
}

static int threads_allowed = 1024, threads_refused;

int __real_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *argument) {
    if (threads_allowed-- > 0)
        return __real_pthread_create(thread, attributes, run, argument);
    threads_refused++;
    return EAGAIN;
}

/* A call that fails must say so and hold nothing, and then work when it is made again. */
#define RETRIED(call)                                                                              \
    do {                                                                                           \
        const long before = live;                                                                  \
        const bool was_due = until_failure >= 0;                                                   \
        const int code = (call);                                                                   \
        if (was_due && until_failure < 0) {                                                        \
            assert_that(code == BORIS_ERROR_MEMORY && live == before, "%s", #call);                \
            assert_ok(call);                                                                       \
        } else {                                                                                   \
            assert_that(code == BORIS_OK, "%s", #call);                                            \
        }                                                                                          \
    } while (0)

static state use_everything(const boris_grid *grid) {
    static const point_field points = {varied_field};
    const vec one = xyz(1, 1, 1);
    boris_field *f[8];
    boris_solver *s[2];
    state now = {xyz(0.5, 0.5, 0.5), xyz(0.1, 0, 0)};
    const boris_particles particle = particles_of(&now, 1, 1);
    const boris_surface wall = {sizeof wall, BORIS_SPHERE, .radius = 9};
    RETRIED(boris_field_create_map(grid, &f[0]));
    RETRIED(boris_field_create_grid(grid, &f[1]));
    RETRIED(boris_field_create_sum(f[0], f[1], &f[2]));
    RETRIED(boris_field_create_uniform(one.at, one.at, &f[3]));
    RETRIED(boris_field_create_dipole(one.at, one.at, &f[4]));
    RETRIED(boris_field_create_tokamak(1, 1, 1, &f[5]));
    RETRIED(boris_field_create_callback(varied_field, NULL, &f[6]));
    RETRIED(boris_field_create_batch_callback(batched_field, (void *)&points, &f[7]));
    RETRIED(boris_solver_create("EB2B", &s[0]));
    RETRIED(boris_solver_create_scheme("vay", 1, (double[]){0.5, 0.5}, one.at, &s[1]));
    RETRIED(boris_solver_set_field(s[0], varied_field, NULL));
    RETRIED(boris_solver_set_batch_field(s[0], batched_field, (void *)&points));
    RETRIED(boris_solver_use_field(s[1], f[2]));
    const long so_far = total;
    RETRIED(boris_advance(s[0], &particle, 0, 0.01, 10));
    assert_that(total == so_far, "a push allocated");
    RETRIED(
        boris_trace(s[1], &particle, 0, 0.1, 0.01, &(boris_plan){sizeof(boris_plan), &wall, 1}));
    for (int k = 0; k < 8; k++)
        boris_field_destroy(f[k]);
    boris_solver_destroy(s[0]);
    boris_solver_destroy(s[1]);
    return now;
}

START_TEST(a_failed_allocation_is_an_error_that_leaks_and_changes_nothing) {
    boris_grid grid = {.order = 3, .cells = {2, 2, 2}, .guards = {2, 2, 2}, .spacing = {1, 1, 1}};
    fill_grid(&grid, (filling){varied_field, .yee = true});
    const state want = use_everything(&grid);
    long turn = 0;
    do {
        until_failure = turn++;
        counting = true;
        const state got = use_everything(&grid);
        counting = false;
        ck_assert(live == 0 && same_bits(&got, &want, sizeof got));
    } while (until_failure < 0);
    ck_assert_int_gt(turn, 40);
    free_grid(&grid);
}
END_TEST

START_TEST(no_kind_of_field_leaks_when_an_allocation_fails) {
    long turn = 0;
    do {
        boris_field *fields[SPECIMEN_COUNT];
        until_failure = turn++;
        counting = true;
        const int code = make_specimens(fields);
        for (int k = 0; k < SPECIMEN_COUNT; k++)
            boris_field_destroy(fields[k]);
        counting = false;
        assert_that(live == 0 && code == (until_failure < 0 ? BORIS_ERROR_MEMORY : BORIS_OK),
                    "turn %ld", turn);
    } while (until_failure < 0);
    ck_assert_int_gt(turn, 200);
}
END_TEST

START_TEST(the_work_of_a_thread_that_cannot_start_is_done) {
    enum { N = 1000 };
    static state states[N];
    const boris_particles particles = particles_of(states, N, 1);
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &(field_value){.E = xyz(2, 0, 0)});
    for (int i = 0; i < N; i++)
        states[i] = (state){.x = xyz(i, 0, 0)};
    assert_ok(boris_solver_set_threads(solver, 4));
    threads_allowed = _i;
    threads_refused = 0;
    assert_ok(boris_advance(solver, &particles, 0, 0.5, 6));
    ck_assert_int_eq(threads_refused, 1);
    for (int i = 0; i < N; i++)
        assert_that(states[i].x.at[0] == i + 9, "particle %d", i);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(walls_and_edges_do_not_leak_when_an_allocation_fails) {
    static const double corners[][2] = {{0, -1}, {2, 0}, {0, 1}};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON, .vertices = corners[0], 3};
    const boris_surface walls[] = {wall, wall};
    boris_field *source = NULL, *limited = NULL;
    assert_ok(boris_field_create_uniform(xyz(1, 0, 0).at, xyz(0, 0, 0).at, &source));
    assert_ok(boris_field_create_zero_outside(source, NULL, xyz(1, 1, 1).at, &limited));
    boris_solver *solver = make_solver("dop853", 0, NULL, NULL);
    assert_ok(boris_solver_use_field(solver, limited));
    long turn = 0;
    do {
        state now = {0};
        const boris_particles one = particles_of(&now, 1, 1);
        until_failure = turn++;
        counting = true;
        const int code = boris_trace(
            solver, &one, 0, 9, 0, &(boris_plan){sizeof(boris_plan), walls, 2, .tolerance = 1e-6});
        counting = false;
        ck_assert(live == 0 && code == (until_failure < 0 ? BORIS_ERROR_MEMORY : BORIS_OK));
        assert_near(now.x.at[0], code ? 0 : 2, 1e-12, "x");
    } while (until_failure < 0);
    ck_assert_int_gt(turn, 5);
    boris_solver_destroy(solver);
    boris_field_destroy(limited);
    boris_field_destroy(source);
}
END_TEST

/* The particle's centre is at (0.1, −0.0006, 0), and both reach z = 1 at t = 1.25. */
static void stream_to_a_wall(const boris_solver *solver, boris_centre *centre, state *now) {
    const boris_surface wall = {sizeof wall, BORIS_PLANE, .point = {0, 0, 1}, {0, 0, 1}};
    const boris_plan plan = {sizeof plan, &wall, 1, .tolerance = 1e-6};
    const boris_centres centres = {sizeof centres, 1, centre};
    const boris_particles one = particles_of(now, 1, 1);
    if (!describe(solver).guiding_centre) {
        RETRIED(boris_trace(solver, &one, 0, 2, 0, &plan));
        return;
    }
    RETRIED(boris_centres_from_pitch(solver, &centres, 1, now->x.at, now->v.at, now->v.at, 0));
    RETRIED(boris_centres_from_particles(solver, &centres, &one, 0));
    RETRIED(boris_centres_trace(solver, &centres, 0, 2, 0, &plan));
    RETRIED(boris_centres_to_particles(solver, &centres, &one, &(double){0}, 1.25));
}

START_TEST(centres_and_hybrid_survive_a_failed_allocation) {
    boris_solver *solver = make_solver(_i ? "hybrid" : "guiding-centre", 0, uniform_field,
                                       &(field_value){.B = xyz(0, 0, 1e3)});
    long turn = 0;
    do {
        state now = {xyz(0.1, 0, 0), xyz(0.6, 0, 0.8)};
        boris_centre centre;
        until_failure = turn++;
        counting = true;
        stream_to_a_wall(solver, &centre, &now);
        counting = false;
        ck_assert(live == 0);
        assert_near(distance(now.x, xyz(0.1, -6e-4, 1)), 6e-4, 1e-7, "the gyroradius");
    } while (until_failure < 0);
    ck_assert_int_gt(turn, _i ? 2 : 5);
    boris_solver_destroy(solver);
}
END_TEST

/*
 * Particles coast a quarter of a cell along a periodic line, on four threads. Returns the call's
 * result, having checked that it did all of that or none of it.
 */
static int coast_along_a_line(void) {
    enum { N = 9000, CELLS = 8 };
    static double x[N], v[N];
    double J[CELLS] = {0};
    const double weight = 2;
    for (int i = 0; i < N; i++) {
        x[i] = i % CELLS;
        v[i] = 0.5;
    }
    const boris_grid grid = {sizeof grid, .order = 1, .cells = {CELLS}, .spacing = {1},
                             .periodic = {1}};
    const boris_particles particles = {
        sizeof particles, N, 1, {BORIS_ARRAY(x)}, .v = {BORIS_ARRAY(v)}};
    const boris_pic pic = {
        sizeof pic, &grid, {{J, {CELLS}, {sizeof *J}, {0.5}}}, .weight = BORIS_STRIDED(weight, 0)};
    boris_solver *solver = make_solver("boris", 0, NULL, NULL);
    assert_ok(boris_solver_set_threads(solver, 4));
    counting = true;
    const int code = boris_push(solver, &particles, 0.5, &pic);
    counting = false;
    for (int i = 0; i < N; i++)
        assert_that(x[i] == i % CELLS + (code ? 0 : 0.25), "particle %d", i);
    for (int i = 0; i < CELLS; i++)
        assert_near(J[i], code ? 0 : weight * 0.5 * N / CELLS, 1e-9, "w·v/V");
    boris_solver_destroy(solver);
    return code;
}

START_TEST(a_threaded_pic_step_is_done_whole_or_not_at_all) {
    threads_allowed = (int[]){1024, 1, 0}[_i];
    long turn = 0;
    do {
        until_failure = turn++;
        const int code = coast_along_a_line();
        ck_assert(live == 0 && code == (until_failure < 0 ? BORIS_ERROR_MEMORY : BORIS_OK));
    } while (until_failure < 0);
    ck_assert_int_gt(turn, 2);
    threads_allowed = 1024;
}
END_TEST

void add_tests(TCase *tests) {
    /* With mingw-w64, the first use of a thread-local variable allocates it. */
    (void)boris_last_error(), (void)boris_last_callback_result();
    tcase_add_loop_test(tests, centres_and_hybrid_survive_a_failed_allocation, 0, 2);
    tcase_add_loop_test(tests, a_threaded_pic_step_is_done_whole_or_not_at_all, 0, 3);
    tcase_add_test(tests, walls_and_edges_do_not_leak_when_an_allocation_fails);
    tcase_add_test(tests, a_failed_allocation_is_an_error_that_leaks_and_changes_nothing);
    tcase_add_test(tests, no_kind_of_field_leaks_when_an_allocation_fails);
    tcase_add_loop_test(tests, the_work_of_a_thread_that_cannot_start_is_done, 0, 3);
}
