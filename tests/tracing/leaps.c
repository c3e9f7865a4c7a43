/* Far from walls, many steps are taken at once. No result may show it. */
#include "runs.h"

enum { N = 37, STEPS = 700 };

static const char *const names[] = {"EB2B", "boris/leapfrog", "boris/kahan-li8"};

typedef struct bunch {
    state states[N];
    double end_time[N];
    int64_t evaluations[N];
    int32_t status[N];
} bunch;

static int ignore(void *user, size_t row, double t, size_t n, const size_t *index, const double *x,
                  const double *v) {
    (void)user, (void)row, (void)t, (void)n, (void)index, (void)x, (void)v;
    return 0;
}

static double climb_of(size_t i) {
    return 0.1 + 0.02 * (double)i;
}

/* Helices about the z axis, `size` to a call. A record at every step leaves no room for a leap. */
static void trace_helices(const boris_solver *solver, const boris_surface *wall, size_t size,
                          bool one_by_one, bunch *b) {
    memset(b, 0, sizeof *b);
    for (size_t i = 0; i < N; i++)
        b->states[i] = (state){xyz(0, 0.1, 0), xyz(0.1, 0, climb_of(i))};
    for (size_t i = 0; i < N; i += size) {
        boris_particles some = particles_of(b->states + i, size, 1);
        some.status = b->status + i;
        const boris_plan plan = {sizeof plan,
                                 wall,
                                 1,
                                 b->end_time + i,
                                 .record_every = one_by_one,
                                 .observer = one_by_one ? ignore : NULL,
                                 .evaluations = b->evaluations + i};
        assert_ok(boris_trace(solver, &some, 0, STEPS * 0.01, 0.01, &plan));
    }
}

/* Each body is thinner than a step where it can be, and is met at z = 1. */
START_TEST(a_leap_stops_short_of_every_wall) {
    static const double lid[][2] = {{0, 1}, {3, 1}, {3, 1.0001}, {0, 1.0001}};
    const boris_surface walls[] = {
        SURFACE(BORIS_PLANE, .point = {0, 0, 1}, {0, 0, 1}),
        SURFACE(BORIS_BOX, .point = {-1, -1, 1}, {1, 1, 1.0001}),
        SURFACE(BORIS_SPHERE, .radius = sqrt(1.01)),
        SURFACE(BORIS_CYLINDER, .point = {0, 0, 10001}, {1, 0, 0}, 10000),
        SURFACE(BORIS_POLYGON, .vertices = lid[0], LENGTH(lid))};
    for (int relativistic = 0; relativistic <= 1; relativistic++) {
        boris_field *field = NULL;
        assert_ok(boris_field_create_uniform((double[3]){0}, (double[]){0, 0, 1}, &field));
        boris_solver *solver = solver_with(names[_i], relativistic, field);
        for (size_t k = 0; k < LENGTH(walls); k++) {
            static bunch plain, other;
            trace_helices(solver, &walls[k], N, true, &plain);
            for (size_t size = 1; size <= N; size += N - 1) {
                trace_helices(solver, &walls[k], size, false, &other);
                assert_that(same_bits(&plain, &other, sizeof plain), "%s, wall %zu", names[_i], k);
            }
            for (size_t i = 0; i < N; i++) {
                const double u = climb_of(i);
                const double time = sqrt(1 + relativistic * (0.01 + u * u)) / u;
                ck_assert_int_eq(plain.status[i], time < 7 ? BORIS_STOP_SURFACE : 0);
                assert_near(plain.end_time[i], fmin(time, 7), 1e-4, names[_i]);
            }
        }
        boris_solver_destroy(solver);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_leap_stops_short_of_every_wall, 0, LENGTH(names));
}
