/* A centre's or a hybrid particle's bits depend on no batch, thread count or instruction set. */
#include "runs.h"

enum { N = 200 };

typedef struct results {
    state particles[N];
    boris_centre centres[N];
    int32_t status[N];
    int64_t evaluations[N];
    double end_time[N];
} results;

/* The cusp, with a slow wave of E and B, so that every term of the equations counts. */
static boris_field *stirred_cusp(void) {
    boris_field *parts[3] = {cusp()}, *sum = NULL;
    assert_ok(boris_field_create_uniform(xyz(1, 2, 0.1).at, xyz(0, 3, 0).at, &parts[1]));
    assert_ok(boris_field_create_oscillating(parts[1], 0.2, 0, NULL, &parts[2]));
    assert_ok(boris_field_create_sum(parts[0], parts[2], &sum));
    for (int k = 0; k < 3; k++)
        boris_field_destroy(parts[k]);
    return sum;
}

/* Some start too near the null, some reach it, some hit the wall and the rest go on. */
static void trace_in_batches(results *r, const char *name, const char *isa, size_t batch,
                             int threads) {
    boris_solver *solver = make_solver_on(isa, name, 3, NULL, NULL);
    boris_field *field = stirred_cusp();
    const boris_surface wall = {sizeof wall, BORIS_PLANE, .point = {0, 0, 1}, {0, 0, 1}};
    assert_ok(boris_solver_use_field(solver, field));
    assert_ok(boris_solver_set_threads(solver, threads));
    memset(r, 0, sizeof *r);
    for (int i = 0; i < N; i++)
        r->particles[i] = (state){xyz(0.02, 0, 0.05 + 0.9 * i / N), xyz(sin(i) / 4, 0, cos(i))};
    for (size_t i = 0; i < N; i += batch) {
        boris_particles some = particles_of(r->particles + i, batch, -1);
        const boris_centres centres = centres_of(r->centres + i, batch, r->status + i);
        const boris_plan plan = {sizeof plan,
                                 &wall,
                                 1,
                                 r->end_time + i,
                                 .tolerance = 1e-6,
                                 .evaluations = r->evaluations + i};
        some.status = r->status + i;
        if (describe(solver).guiding_centre) {
            (void)boris_centres_from_particles(solver, &centres, &some, 0);
            (void)boris_centres_trace(solver, &centres, 0, 0.4, 0, &plan);
        } else {
            assert_ok(boris_trace(solver, &some, 0, 0.4, 0, &plan));
        }
    }
    boris_solver_destroy(solver);
    boris_field_destroy(field);
}

START_TEST(no_batch_thread_or_fused_instruction_set_changes_a_bit) {
    static results alone, together;
    const char *name = _i < 2 ? centre_solvers[_i] : "hybrid";
    trace_in_batches(&alone, name, isa_names[ISA_COUNT - 1], 1, 1);
    int hits = 0, finished = 0;
    for (int i = 0; i < N; i++) {
        hits += alone.status[i] == BORIS_STOP_SURFACE;
        finished += alone.status[i] == 0;
    }
    ck_assert(hits > 10 && finished > 10 && (_i == 2 || hits + finished < N - 10));
    for (int isa = ISA_COUNT > 1; isa < ISA_COUNT; isa++)
        for (int threads = 1; threads <= 2; threads++) {
            trace_in_batches(&together, name, isa_names[isa], threads == 1 ? 25 : N, threads);
            assert_that(same_bits(&alone, &together, sizeof alone), "%s on %d threads",
                        isa_names[isa], threads);
        }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_batch_thread_or_fused_instruction_set_changes_a_bit, 0, 3);
}
