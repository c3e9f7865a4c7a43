/* A particle's bits depend on nothing but the particle. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdlib.h>
#include <string.h>

typedef struct run {
    const char *isa;
    enum layout layout;
    size_t count;
    int threads;
    bool batched;
} run;

static table result_of(const char *name, double c, enum call call, int32_t type, rng r, run how) {
    static const point_field points = {varied_field};
    boris_solver *solver = make_solver_on(how.isa, name, c, varied_field, NULL);
    if (how.batched)
        assert_ok(boris_solver_set_batch_field(solver, batched_field, (void *)&points));
    assert_ok(boris_solver_set_threads(solver, how.threads));
    const table t = make_table(how.layout, type, how.count);
    fill_table(&t, r);
    const boris_particles particles = table_particles(&t, -1.5);
    /* Where there is no limit, some lanes turn by large angles and others by small. */
    const bool large = isinf(describe(solver).step_limit) && call < ADVANCE;
    assert_ok(make_call(call, solver, &t, &particles, large ? 1.25 : 0.125));
    boris_solver_destroy(solver);
    return t;
}

static void assert_agree(const table *a, const table *b, double tolerance, const char *label) {
    for (size_t i = 0; i < a->count && i < b->count; i++)
        for (int k = 0; k < COLUMNS; k++) {
            const double values[2] = {get_cell(a, k, i), get_cell(b, k, i)};
            assert_that(tolerance ? fabs(values[0] - values[1]) <= tolerance
                                  : same_bits(values, values + 1, sizeof(double)),
                        "%s: particle %zu, column %d: %a and %a", label, i, k, values[0],
                        values[1]);
        }
}

static bool is_fused(const char *isa) {
    boris_solver *solver = make_solver_on(isa, "EB2B", 0, NULL, NULL);
    const bool fused = strcmp(describe(solver).isa, "baseline") != 0;
    boris_solver_destroy(solver);
    return fused;
}

START_TEST(across_instruction_sets_layouts_tails_and_threads) {
    const enum call call = (enum call)_i;
    rng r = {(uint64_t)call};
    size_t tail = 0;
    for (trial s = {1.25, .scheme = call < ADVANCE ? "2B" : NULL}; next_solver(&s);)
        for (int round = 0; round < (call < ADVANCE ? 36 : 6); round++) {
            const int32_t type = round % 2 ? BORIS_F32 : BORIS_F64;
            const char *isa = isa_names[round / 2 % ISA_COUNT];
            const char *other = isa_names[random_below(&r, ISA_COUNT)];
            const size_t count = 1 + tail++ % 37 + (random_below(&r, 8) ? 0 : 250);
            const rng seed = {random_bits(&r)};
            const table a = result_of(s.about.name, s.c, call, type, seed,
                                      (run){isa, SEPARATE, count + random_below(&r, 20), 1});
            const table b =
                result_of(s.about.name, s.c, call, type, seed,
                          (run){other, (enum layout)random_below(&r, LAYOUT_COUNT), count,
                                1 + (int)random_below(&r, 3), random_below(&r, 2)});
            const double rounding = type == BORIS_F32 ? 4e-6 : 1e-14;
            assert_agree(&a, &b, is_fused(isa) == is_fused(other) ? 0 : rounding, s.label);
            free(a.memory);
            free(b.memory);
        }
}
END_TEST

START_TEST(across_threads_in_a_large_batch) {
    for (enum call call = DRIFT; call < CALL_COUNT; call++) {
        /* One is so long that its kernel takes it to come from main memory. */
        const size_t count = call == KICK_DRIFT ? 140001 : 9001;
        const rng seed = {7};
        const table a =
            result_of("vay", 1.25, call, BORIS_F64, seed, (run){"avx512", SEPARATE, count, 1});
        const table b =
            result_of("vay", 1.25, call, BORIS_F64, seed, (run){"avx512", TRIPLES, count, 16});
        assert_agree(&a, &b, 0, "16 threads");
        free(a.memory);
        free(b.memory);
    }
}
END_TEST

START_TEST(alone_or_in_a_batch) {
    rng r = {11};
    for (trial s = {1.25, varied_field}; next_solver(&s);) {
        state batch[21];
        state alone[21];
        float charges[21];
        for (int i = 0; i < LENGTH(batch); i++) {
            alone[i] = batch[i] = (state){random_vec(&r, 1), random_vec(&r, 1)};
            charges[i] = (float)random_between(&r, -1, 1);
        }
        const field_value f = {random_vec(&r, 1), random_vec(&r, 1)};
        const boris_const_array fields[2][3] = {BORIS_SHARED(f.E.at), BORIS_SHARED(f.B.at)};
        boris_particles particles = particles_of(batch, LENGTH(batch), -1.3);
        particles.charge = (boris_const_array)BORIS_ARRAY(charges);
        assert_ok(boris_advance(s.solver, &particles, 0.25, 0.1, 3));
        assert_ok(boris_kick(s.solver, &particles, fields[0], fields[1], 0.3));
        for (int i = 0; i < LENGTH(batch); i++) {
            alone[i] = advanced(s.solver, -1.3 * charges[i], alone[i], 0.25, 0.1, 3);
            assert_ok(
                boris_kick_one(s.solver, -1.3 * charges[i], alone[i].v.at, f.E.at, f.B.at, 0.3));
        }
        assert_that(same_bits(batch, alone, sizeof batch), "%s", s.label);
    }
}
END_TEST

START_TEST(ten_steps_are_four_and_then_six) {
    const state start = {xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    for (trial s = {1.25, static_field}; next_solver(&s);) {
        const state ten = advanced(s.solver, -1.5, start, 0, 0.1, 10);
        const state four = advanced(s.solver, -1.5, start, 0, 0.1, 4);
        const state six = advanced(s.solver, -1.5, four, 0.4, 0.1, 6);
        assert_that(same_bits(&ten, &six, sizeof ten), "%s", s.label);
    }
}
END_TEST

START_TEST(whole_steps_round_to_float32_once) {
    const run how = {"avx512", STRUCTS, 40, 1};
    const table wide = result_of("boris/suzuki4", 0, ADVANCE, BORIS_F64, (rng){3}, how);
    const table narrow = result_of("boris/suzuki4", 0, ADVANCE, BORIS_F32, (rng){3}, how);
    for (size_t i = 0; i < how.count; i++)
        for (int k = 0; k < 6; k++)
            assert_near(get_cell(&narrow, k, i), (float)get_cell(&wide, k, i), 0, "float32");
    free(wide.memory);
    free(narrow.memory);
}
END_TEST

static int last_time(void *user, double t, const double x[3], double E[3], double B[3]) {
    *(double *)user = t;
    return static_field(NULL, t, x, E, B);
}

START_TEST(time_is_not_a_running_sum) {
    double t = 0;
    boris_solver *solver = make_solver("EB1A", 0, last_time, &t);
    advanced(solver, 0, (state){0}, 1, 0.1, 10001);
    ck_assert_double_eq(t, 1001);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, across_instruction_sets_layouts_tails_and_threads, 0, CALL_COUNT);
    tcase_add_test(tests, across_threads_in_a_large_batch);
    tcase_add_test(tests, alone_or_in_a_batch);
    tcase_add_test(tests, ten_steps_are_four_and_then_six);
    tcase_add_test(tests, whole_steps_round_to_float32_once);
    tcase_add_test(tests, time_is_not_a_running_sum);
}
