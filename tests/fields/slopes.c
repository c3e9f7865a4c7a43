/* What the layers above rely on, for a field of every kind: slopes, traits, bounds and bits. */
#include "base/aligned.h"
#include "fields/field.h"

#include "random.h"
#include "solvers.h"
#include "specimens.h"
#include "suite.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

enum { ROWS = FIELD_ROWS + SLOPE_ROWS };

typedef struct batch {
    _Alignas(CACHE_LINE) row x[3];
    row times;
    row answer[ROWS];
} batch;

static boris_field *fields[SPECIMEN_COUNT];

static void destroy_specimens(void) {
    for (int k = 0; k < SPECIMEN_COUNT; k++)
        boris_field_destroy(fields[k]);
}

/* With just the scratch that the field declares, and rubbish in all that it should write. */
static void ask(const boris_field *field, batch *b, size_t count, size_t slopes, bool own_times) {
    row steps;
    for (size_t lane = 0; lane < TILE; lane++)
        steps[lane] = 1e-6;
    const size_t bytes = scratch_size(field->scratch + (slopes ? DIFFERENCES_SCRATCH : 0));
    char *memory = allocate_aligned(bytes + CACHE_LINE);
    memset(memory, 0x55, bytes);
    memset(b->answer, 0x55, sizeof b->answer);
    const query q = {field->isa,      b->times[0],
                     count,           b->x,
                     b->answer,       slopes ? b->answer + FIELD_ROWS : NULL,
                     {memory, bytes}, own_times ? b->times : NULL};
    ck_assert_int_eq(
        slopes ? bo_sample_with_slopes(field, &q, slopes, &(differencing){steps, steps, 0, 1})
               : field->sample(field, &q),
        0);
    free_aligned(memory);
}

static void scatter(batch *b, rng r, double low, double high) {
    for (size_t lane = 0; lane < TILE; lane++) {
        for (size_t k = 0; k < 3; k++)
            b->x[k][lane] = random_between(&r, low, high);
        b->times[lane] = random_between(&r, 0, 1);
    }
}

static bool same_or_both_nan(double a, double b) {
    return same_bits(&a, &b, sizeof a) || (isnan(a) && isnan(b));
}

START_TEST(slopes_agree_with_differences) {
    static batch exact, sides[2];
    assert_ok(make_specimens(fields));
    scatter(&exact, (rng){7}, 0.26, 0.8);
    ask(fields[_i], &exact, TILE - 1, SLOPE_ROWS, true);
    for (size_t along = 0; along <= IN_TIME; along++) {
        for (int side = 0; side < 2; side++) {
            sides[side] = exact;
            for (size_t lane = 0; lane < TILE; lane++)
                (along == IN_TIME ? sides[side].times : sides[side].x[along])[lane] +=
                    side ? 1e-6 : -1e-6;
            ask(fields[_i], &sides[side], TILE - 1, 0, true);
        }
        for (size_t k = 0; k < FIELD_ROWS; k++)
            for (size_t lane = 0; lane < TILE - 1; lane++) {
                const double want = (sides[1].answer[k][lane] - sides[0].answer[k][lane]) / 2e-6;
                const size_t at = slope_row(k, along);
                const double got = exact.answer[FIELD_ROWS + at][lane];
                assert_that(fabs(got - want) < 1e-7 * (1 + fabs(want)), "row %zu: %g, not %g", at,
                            got, want);
                assert_that(at < slope_rows_of(fields[_i]) || got == 0, "row %zu is not zero", at);
                assert_that(k >= ROW_B || !(fields[_i]->traits & NO_E) ||
                                exact.answer[k][lane] == 0,
                            "there is an E");
            }
    }
    for (size_t slopes = JACOBIAN_ROWS; slopes < SLOPE_ROWS; slopes += JACOBIAN_ROWS) {
        sides[0] = exact;
        ask(fields[_i], &sides[0], TILE - 1, slopes, true);
        for (size_t k = 0; k < FIELD_ROWS + slopes; k++)
            ck_assert(same_bits(sides[0].answer[k], exact.answer[k], (TILE - 1) * sizeof(double)));
    }
    destroy_specimens();
}
END_TEST

START_TEST(traits_are_not_lost) {
    /* Whether each is static, has no E, and is never differenced. */
    static const char *const claims[3] = {"0001111111011111111111000100000010110",
                                          "0000011111000010000000000000000000010",
                                          "0000111111111111111111100100000000111"};
    assert_ok(make_specimens(fields));
    const unsigned traits[3] = {STATIC, NO_E, OWN_GRADIENT};
    for (int k = 0; k < 3 * SPECIMEN_COUNT; k++)
        assert_that(!(fields[k / 3]->traits & traits[k % 3]) == (claims[k % 3][k / 3] == '0'),
                    "specimen %d, trait %d", k / 3, k % 3);
    boris_field *f[6];
    assert_ok(boris_field_create_moved(fields[8], (double[]){1, 2, 3}, NULL, &f[0]));
    assert_ok(boris_field_create_zero_outside(f[0], NULL, NULL, &f[1]));
    assert_ok(boris_field_create_sum(f[1], fields[6], &f[2]));
    assert_ok(boris_field_create_oscillating(f[2], 0, 1, f[1], &f[3]));
    assert_ok(boris_field_create_oscillating(f[3], 1, 1, f[1], &f[4]));
    assert_ok(
        boris_field_create_snapshots(2, (double[]){0, 1}, (boris_field *[]){f[2], f[3]}, 1, &f[5]));
    for (int k = 0; k < 6; k++) {
        ck_assert_uint_eq(f[k]->traits & (STATIC | NO_E | BOUNDED),
                          NO_E | (k < 4 ? STATIC : 0) | (k == 0 ? BOUNDED : 0));
        ck_assert_uint_eq(f[k]->edges.count, k > 0);
        ck_assert(f[k]->latest == (k == 5 ? 1 : INFINITY));
        boris_field_destroy(f[k]);
    }
    destroy_specimens();
}
END_TEST

/* The points include the axis, the origin, a wire, and many that are outside. */
START_TEST(a_lane_alone_gets_the_same_bits_and_raises_nothing) {
    static batch all, one;
    setenv("BORIS_ISA", isa_names[_i], 1);
    assert_ok(make_specimens(fields));
    scatter(&all, (rng){3}, -0.2, 1.3);
    for (size_t lane = 0; lane < 6; lane++) {
        set_lane(all.x,
                 (double[][3]){
                     {0, 0, 0.5}, {0}, {1.5}, {0, 0, 1}, {-0.0, 0.25, 0.25}, {1e9, 0, -1e9}}[lane],
                 3, lane);
        all.times[lane] = 0.5 * (double)lane - 0.5;
    }
    for (int k = 0; k < 2 * SPECIMEN_COUNT; k++) {
        const size_t slopes = k % 2 ? SLOPE_ROWS : 0;
        feclearexcept(FE_ALL_EXCEPT);
        ask(fields[k / 2], &all, TILE, slopes, true);
        for (size_t lane = 0; lane < TILE; lane += 1 + lane / 8) {
            for (size_t a = 0; a < 3; a++)
                one.x[a][0] = all.x[a][lane];
            one.times[0] = all.times[lane];
            ask(fields[k / 2], &one, 1, slopes, false);
            for (size_t r = 0; r < FIELD_ROWS + slopes; r++)
                assert_that(same_or_both_nan(one.answer[r][0], all.answer[r][lane]),
                            "specimen %d, lane %zu, row %zu", k / 2, lane, r);
        }
        assert_that(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), "specimen %d raised",
                    k / 2);
    }
    destroy_specimens();
    unsetenv("BORIS_ISA");
}
END_TEST

/* Halves its way to a face of the bounds, where the nested sources round differently. */
START_TEST(what_the_bounds_call_inside_is_defined) {
    static batch b;
    rng r = {5};
    assert_ok(make_specimens(fields));
    boris_field *field = bo_retain_field(fields[(int[]){8, 9, 11, 13, 17}[_i]]);
    vec inside = xyz(0.5, 0.5, 0.5);
    for (int depth = 0; depth < 3; depth++) {
        double M[9];
        boris_field *moved;
        const vec shift = random_vec(&r, 100);
        set_rotation(M, random_vec(&r, 1), 2);
        assert_ok(boris_field_create_moved(field, shift.at, M, &moved));
        boris_field_destroy(field);
        assert_ok(boris_field_create_sum(moved, fields[4], &field));
        boris_field_destroy(moved);
        inside = add(shift,
                     xyz(dot(load(M), inside), dot(load(M + 3), inside), dot(load(M + 6), inside)));
    }
    for (int round = 0; round < 40; round++) {
        vec ends[2] = {inside, add_scaled(inside, 1e3, unit(random_vec(&r, 1)))};
        for (int k = 0; k < 70; k++) {
            const vec middle = scale(0.5, add(ends[0], ends[1]));
            set_lane(b.x, middle.at, 3, 0);
            ends[bo_first_outside(field, field->isa, b.x, 0, 1) == 0] = middle;
        }
        ck_assert(isfinite(evaluated_at(field, 0, ends[0]).B.at[0]));
        ck_assert(
            isnan(evaluated_at(field, 0, add_scaled(ends[1], 1e-6, sub(ends[1], inside))).B.at[0]));
    }
    boris_field_destroy(field);
    destroy_specimens();
}
END_TEST

static int limited(void *user, double t, const double x[3], double E[3], double B[3]) {
    assert_that(t >= 0 && t <= 1, "asked at t = %g", t);
    varied_field(user, t, x, E, B);
    E[0] += x[0] > 0.5 ? NAN : 0;
    return 0;
}

START_TEST(a_callback_is_differenced_on_one_side_at_a_face_or_a_limit_of_time) {
    static batch b = {.x = {{0.5, 0.5}}, .times = {0, 1}};
    boris_field *field;
    assert_ok(boris_field_create_callback(limited, NULL, &field));
    ask(field, &b, 2, SLOPE_ROWS, true);
    for (size_t lane = 0; lane < 2; lane++) {
        assert_near(b.answer[FIELD_ROWS + slope_row(ROW_B + 1, 0)][lane], -0.5, 1e-9, "in x");
        assert_near(b.answer[FIELD_ROWS + slope_row(ROW_E, 0)][lane], 0, 1e-9, "in x");
        assert_near(b.answer[FIELD_ROWS + slope_row(ROW_E + 2, IN_TIME)][lane], -b.times[lane] / 8,
                    1e-7, "in t");
    }
    boris_field_destroy(field);
}
END_TEST

static int count_calls(void *calls, double t, size_t n, const double *x, double *E, double *B) {
    (void)x, (void)B;
    ++*(int *)calls;
    for (size_t i = 0; i < n; i++)
        E[i] = t;
    return 0;
}

START_TEST(a_batch_callback_is_called_for_each_run_of_times_unless_it_is_static) {
    static batch b = {.times = {1, 1, 1, 2, 3, 3, 1}};
    int calls = 0;
    boris_field *field, *fixed;
    assert_ok(boris_field_create_batch_callback(count_calls, &calls, &field));
    assert_ok(boris_field_create_static(field, 9, &fixed));
    ask(field, &b, 7, 0, true);
    ck_assert(calls == 4 && same_bits(b.answer[ROW_E], b.times, 7 * sizeof(double)));
    ask(fixed, &b, 7, 0, true);
    ck_assert(calls == 5 && b.answer[ROW_E][6] == 9);
    boris_field_destroy(field);
    boris_field_destroy(fixed);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, slopes_agree_with_differences, 0, SPECIMEN_COUNT);
    tcase_add_test(tests, traits_are_not_lost);
    tcase_add_loop_test(tests, a_lane_alone_gets_the_same_bits_and_raises_nothing, 0, ISA_COUNT);
    tcase_add_loop_test(tests, what_the_bounds_call_inside_is_defined, 0, 5);
    tcase_add_test(tests, a_callback_is_differenced_on_one_side_at_a_face_or_a_limit_of_time);
    tcase_add_test(tests, a_batch_callback_is_called_for_each_run_of_times_unless_it_is_static);
}
