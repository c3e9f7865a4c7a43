/* Seeded calls with wild numbers: each is refused whole, or leaves every particle sound. */
#include "calls.h"
#include "lattices.h"
#include "solvers.h"
#include "suite.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static double wild(rng *r, size_t one_in) {
    static const double extremes[] = {0,    DBL_TRUE_MIN, DBL_MIN, 1e-160,   1e-30, 1e19,
                                      3e38, 1e155,        DBL_MAX, INFINITY, NAN};
    if (random_below(r, one_in))
        return random_between(r, -1, 1);
    return (random_below(r, 2) ? 1 : -1) * extremes[random_below(r, LENGTH(extremes))];
}

static int wild_field(void *r, double t, const double x[3], double E[3], double B[3]) {
    assert_that(isfinite(t) && isfinite(x[0]) && isfinite(x[1]) && isfinite(x[2]),
                "a bad argument");
    for (int k = 0; k < 6; k++)
        (k < 3 ? E : B)[k % 3] = wild(r, 200);
    return 0;
}

static boris_solver *wild_solver(rng *r, const char *name) {
    boris_solver *solver =
        make_solver_on(isa_names[random_below(r, ISA_COUNT)], name, 0, wild_field, r);
    boris_field *field = NULL;
    const vec a = xyz(wild(r, 8), wild(r, 8), 1e3 * wild(r, 8));
    if (random_below(r, 2) && boris_field_create_dipole(a.at, xyz(0, 0, 0).at, &field) == BORIS_OK)
        assert_ok(boris_solver_use_field(solver, field));
    boris_field_destroy(field);
    boris_solver_set_light_speed(solver, wild(r, 3));
    boris_solver_set_velocity_scale(solver, wild(r, 3));
    boris_solver_set_magnetic_factor(solver, wild(r, 3));
    if (!random_below(r, 8))
        boris_solver_set_radiation_time(solver, 1e-3 * wild(r, 3));
    return solver;
}

enum { MOST = 40 };

static void fill_wildly(const table *t, rng r) {
    for (size_t i = 0; i < t->count; i++)
        for (int k = 0; k < COLUMNS; k++) {
            const double value = wild(&r, 40);
            const bool fits = t->columns[k].type == BORIS_F64 || !(fabs(value) > FLT_MAX);
            set_cell(t, k, i, fits ? value : INFINITY);
        }
}

START_TEST(pushes) {
    rng r = {(uint64_t)_i};
    int sound = 0;
    for (int round = 0; round < 1500; round++) {
        const char *name = boris_solver_name(random_below(&r, 50));
        boris_solver *solver = wild_solver(&r, name);
        const enum call call = (enum call)random_below(&r, CALL_COUNT);
        const enum layout layout = (enum layout)random_below(&r, LAYOUT_COUNT);
        const size_t count = random_below(&r, MOST);
        const table t = make_table(layout, round % 2, count),
                    before = make_table(layout, round % 2, count);
        fill_wildly(&t, r);
        fill_wildly(&before, r);
        int32_t status[MOST] = {-1};
        int64_t steps[MOST];
        boris_particles particles = table_particles(&t, wild(&r, 6));
        particles.status = status;
        particles.steps_done = steps;
        const int code = make_call(call, solver, &t, &particles, wild(&r, 6));

        int stopped = 0;
        const bool ran = code == BORIS_OK || code == BORIS_ERROR_STOPPED;
        assert_that(ran || (same_bits(t.memory, before.memory, t.bytes) && status[0] == -1), "%d",
                    round);
        for (size_t i = 0; i < count && ran; i++) {
            stopped += status[i] != 0;
            sound += status[i] == 0;
            for (int k = 0; k < 6; k++) {
                const double pair[2] = {get_cell(&t, k, i), get_cell(&before, k, i)};
                const bool kept = same_bits(pair, pair + 1, sizeof *pair);
                assert_that(kept || (isfinite(pair[0]) && (!status[i] || steps[i] > 0)),
                            "round %d, %s, call %d: particle %zu", round, name, call, i);
            }
        }
        assert_that((stopped > 0) == (code == BORIS_ERROR_STOPPED), "round %d", round);
        free(t.memory);
        free(before.memory);
        boris_solver_destroy(solver);
    }
    ck_assert_int_gt(sound, 10000);
}
END_TEST

START_TEST(centres_with_surfaces) {
    rng r = {(uint64_t)_i};
    int sound = 0;
    for (int round = 0; round < 200; round++) {
        boris_solver *solver = wild_solver(&r, round % 5 ? "guiding-centre-2" : "guiding-centre");
        const table t = make_table(SEPARATE, BORIS_F64, 11);
        fill_wildly(&t, r);
        boris_centre list[11];
        int32_t status[11];
        const boris_centres centres = {sizeof centres, 11, list, status};
        const boris_particles particles = table_particles(&t, 1e3 * wild(&r, 6));
        const boris_surface s = {
            sizeof s,   1 + round % 3, round % 2, 0, {wild(&r, 6) - 1, -1, -1}, {wild(&r, 6), 1, 1},
            wild(&r, 6)};
        const double dt = wild(&r, 6);
        int code = round % 4 < 2 ? boris_centres_from_particles(solver, &centres, &particles, 0)
                                 : boris_centres_from_pitch(solver, &centres, particles.q_over_m,
                                                            t.columns[0].data, t.columns[3].data,
                                                            t.columns[4].data, 0);
        if (code == BORIS_OK || code == BORIS_ERROR_STOPPED)
            code = boris_centres_trace(solver, &centres, 0, 9 * dt, dt,
                                       &(boris_plan){sizeof(boris_plan), &s, 1, .max_steps = 200});
        for (int i = 0; i < 11 && (code == BORIS_OK || code == BORIS_ERROR_STOPPED); i++) {
            const double values[] = {list[i].x[0],       list[i].x[1],   list[i].x[2],
                                     list[i].v_parallel, list[i].v_perp, list[i].mu};
            for (int k = 0; k < LENGTH(values); k++)
                assert_that(isfinite(values[k]) == (status[i] != BORIS_STOP_STATE), "round %d",
                            round);
            sound += status[i] == 0;
        }
        free(t.memory);
        boris_solver_destroy(solver);
    }
    ck_assert_int_gt(sound, 30);
}
END_TEST

START_TEST(tolerances_with_surfaces) {
    static const char *const names[] = {"default", "dop853", "EC2A", "hybrid"};
    rng r = {(uint64_t)_i};
    int sound = 0;
    for (int round = 0; round < 200; round++) {
        boris_solver *solver = wild_solver(&r, names[random_below(&r, LENGTH(names))]);
        const table t = make_table(SEPARATE, round % 2, 11);
        fill_wildly(&t, r);
        int32_t status[11];
        double x[3][11][3];
        boris_particles particles = table_particles(&t, wild(&r, 6));
        particles.status = status;
        const double corners[] = {0, wild(&r, 6), 2, -1, wild(&r, 6), 2};
        const boris_surface s = {sizeof s,    1 + round / 2 % 6,         0,
                                 0,           {wild(&r, 6) - 1, -1, -1}, {wild(&r, 6), 1, 1},
                                 wild(&r, 6), .vertices = corners,       3};
        const int code = boris_trace(solver, &particles, 0, wild(&r, 6), 0,
                                     &(boris_plan){sizeof(boris_plan), &s, 1, .record_rows = 3,
                                                   .record_x = (double *)x, .tolerance = 1e-3, 40});
        for (size_t i = 0; i < 11 && (code == BORIS_OK || code == BORIS_ERROR_STOPPED); i++) {
            for (int k = 0; k < 6; k++)
                assert_that(isfinite(get_cell(&t, k, i)) || status[i] == BORIS_STOP_STATE,
                            "round %d", round);
            sound += status[i] == 0;
        }
        free(t.memory);
        boris_solver_destroy(solver);
    }
    ck_assert_int_gt(sound, 30);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, tolerances_with_surfaces, 0, 2);
    tcase_add_loop_test(tests, pushes, 0, 2);
    tcase_add_loop_test(tests, centres_with_surfaces, 0, 2);
}
