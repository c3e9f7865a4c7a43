/* The library raises no floating-point exception, keeps the host's mode, and needs little stack. */
#include "calls.h"
#include "lattices.h"
#include "solvers.h"
#include "specimens.h"
#include "suite.h"

#include <fenv.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

enum { TRAPPED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

/* Where the processor cannot trap, the flags tell the same. */
static void set_traps(void) {
    feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(TRAPPED);
}

static void assert_quiet(const char *label) {
    fedisableexcept(TRAPPED);
    assert_that(!fetestexcept(TRAPPED), "%s raised %#x", label, fetestexcept(TRAPPED));
}

static int patchy_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    return x[0] > 0 ? varied_field(user, t, x, E, B) : 0;
}

START_TEST(no_trap_for_any_solver_or_tail_with_zero_B_v_or_q) {
    static const float charges[33] = {1, 0, -1, 1, 0, 0, 1, [16] = 1, [32] = 1};
    setenv("BORIS_ISA", isa_names[_i], 1);
    for (trial s = {1.25, patchy_field}; next_solver(&s);)
        for (size_t round = 0; round < 2 * 33; round++) {
            const table t = make_table(SEPARATE, round % 2 ? BORIS_F32 : BORIS_F64, 1 + round / 2);
            fill_table(&t, (rng){round});
            /* Each particle has its own choice of v, E and B zeroed. */
            for (size_t i = 0; i < t.count; i++)
                for (int k = 3; k < 12; k++)
                    if ((i + round / 2) >> (k / 3 - 1) & 1)
                        set_cell(&t, k, i, 0);
            boris_particles particles = table_particles(&t, round % 5 ? 1 : 0);
            particles.charge =
                (boris_const_array){round % 3 ? charges : NULL, sizeof(float), BORIS_F32};
            set_traps();
            for (enum call call = strstr(s.about.name, "/2B") ? DRIFT : ADVANCE; call < CALL_COUNT;
                 call++)
                assert_ok(make_call(call, s.solver, &t, &particles, 0.125));
            assert_quiet(s.label);
            free(t.memory);
        }
    unsetenv("BORIS_ISA");
}
END_TEST

static double strength = 1e3;

static int ignore(void *user, size_t row, double t, size_t n, const size_t *index, const double *x,
                  const double *v) {
    (void)user, (void)row, (void)t, (void)n, (void)index, (void)x, (void)v;
    return 0;
}

/* Past a polygon and a hard edge, from rest too, with records between the steps. */
static void trace_to_tolerances(const boris_field *source) {
    enum { N = 11, ROWS = 9 };
    static const double corners[][2] = {{0, -0.7}, {0.6, -0.7}, {0.3, 0}, {0.6, 0.7}, {0, 0.7}};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON, .vertices = corners[0], 5};
    boris_field *limited = NULL;
    assert_ok(boris_field_create_zero_outside(source, NULL, xyz(1, 1, 0.3).at, &limited));
    for (int k = 0; k < 4; k++) {
        state states[N];
        vec x[ROWS][N];
        for (int i = 0; i < N; i++)
            states[i] = (state){.v = scale(i > 0, xyz(sin(i), 0, cos(i)))};
        boris_solver *solver = make_solver(k % 2 ? "dop853" : "default", 2, NULL, NULL);
        assert_ok(boris_solver_use_field(solver, k / 2 ? limited : source));
        const boris_particles particles = particles_of(states, N, 0.1);
        assert_ok(boris_trace(solver, &particles, 0, 2, 0,
                              &(boris_plan){sizeof(boris_plan), &wall, k > 0, .record_rows = ROWS,
                                            .record_x = (double *)x, .tolerance = 1e-4}));
        boris_solver_destroy(solver);
    }
    boris_field_destroy(limited);
}

/* They become centres, and particles again at the wall, at the hard edge or at the end. */
static void switch_kinds(const boris_field *source) {
    enum { N = 11, ROWS = 9 };
    static const double corners[][2] = {{0, -0.4}, {0.6, -0.4}, {0.6, 0.7}, {0, 0.7}};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON, .vertices = corners[0], 4};
    boris_field *limited = NULL;
    assert_ok(boris_field_create_zero_outside(source, NULL, xyz(1, 1, 0.3).at, &limited));
    boris_solver *solver = solver_with("hybrid", 2, limited);
    state states[N];
    uint8_t is_centre[ROWS][N];
    for (int i = 0; i < N; i++)
        states[i] = (state){.v = scale(i > 0, xyz(sin(i), 0, cos(i)))};
    const boris_particles particles = particles_of(states, N, 1);
    assert_ok(boris_trace(solver, &particles, 0, 0.8, 0,
                          &(boris_plan){sizeof(boris_plan), &wall, 1, .record_rows = ROWS,
                                        .tolerance = 1e-4, .record_is_centre = *is_centre}));
    ck_assert(is_centre[1][3] && is_centre[1][6] && !is_centre[ROWS - 1][6]);
    assert_near(states[3].x.at[2], -0.4, 1e-9, "the hit");
    boris_solver_destroy(solver);
}

/* The deepest calls: a sum with a grid in it, differenced for a gradient, and left at its edge. */
static void *trace_everything(void *unused) {
    enum { N = 150 };
    static state states[N];
    static boris_centre list[N];
    static double numbers[3 * N];
    boris_grid g = {.order = 3,
                    .cells = {4, 4, 4},
                    .guards = {2, 2, 2},
                    .origin = {-1, -1, -1},
                    .spacing = {0.5, 0.5, 0.5}};
    boris_field *terms[5];
    fill_grid(&g, (filling){mirror_field, &strength, .yee = true});
    assert_ok(boris_field_create_grid(&g, &terms[0]));
    assert_ok(boris_field_create_map(&g, &terms[1]));
    assert_ok(boris_field_create_callback(mirror_field, &strength, &terms[2]));
    assert_ok(boris_field_create_sum(terms[0], terms[1], &terms[3]));
    assert_ok(boris_field_create_sum(terms[2], terms[3], &terms[4]));
    const boris_surface box = {sizeof box,      BORIS_BOX, BORIS_OUTWARDS, 0, {-INFINITY, -2, -0.5},
                               {2, INFINITY, 2}};
    const boris_plan plan = {sizeof plan, &box, 1, .record_every = 1, .observer = ignore};
    const boris_particles particles = particles_of(states, N, 1);
    const boris_centres centres = {sizeof centres, N, list};
    for (int i = 0; i < N; i++)
        states[i] = (state){.v = scale(i % 10 > 0, xyz(sin(i), 0, cos(i)))};

    boris_solver *solvers[2] = {solver_with("guiding-centre-4", 0, terms[4]),
                                make_solver("EB2B", 0, NULL, NULL)};
    assert_ok(boris_solver_use_field(solvers[1], terms[4]));
    set_traps();
    assert_ok(boris_centres_from_particles(solvers[0], &centres, &particles, 0));
    assert_ok(boris_centres_trace(solvers[0], &centres, 0, 2, 0.125, &plan));
    assert_ok(boris_centres_from_pitch(solvers[0], &centres, 1, numbers, numbers, numbers, 0));
    assert_ok(boris_trace(solvers[1], &particles, 0, 2, 0.02, &plan));
    trace_to_tolerances(terms[4]);
    switch_kinds(terms[4]);
    assert_ok(boris_advise_step(solvers[1], &particles, 0, 1, INFINITY, 1,
                                &(boris_advice){sizeof(boris_advice)}));
    for (int q = 0; q < 2; q++) {
        const boris_particles maybe_neutral = particles_of(states, N, q);
        assert_ok(boris_diagnose(
            solvers[1], &maybe_neutral, 0,
            &(boris_diagnostics){sizeof(boris_diagnostics), .gyrocentre = (double *)list}));
    }
    assert_quiet("tracing");
    for (int k = 0; k < 4; k++)
        boris_field_destroy(terms[k]);
    boris_solver_destroy(solvers[0]);
    boris_solver_destroy(solvers[1]);
    free_grid(&g);
    return unused;
}

/* Building each kind of field, and following particles and centres in it. */
static void *visit_every_field(void *unused) {
    enum { N = 11 };
    boris_field *fields[SPECIMEN_COUNT];
    assert_ok(make_specimens(fields));
    for (int k = 0; k < SPECIMEN_COUNT; k++) {
        state states[N];
        for (int i = 0; i < N; i++)
            states[i] = (state){xyz(0.5, 0.4, 0.3 + 0.03 * i), scale(1e-2, xyz(sin(i), 0, cos(i)))};
        const boris_particles particles = particles_of(states, N, 100);
        const boris_plan plan = {sizeof plan, .tolerance = 1e-3, .max_steps = 20};
        boris_solver *solver = make_solver("hybrid", 0, NULL, NULL);
        if (boris_solver_use_field(solver, fields[k]) ==
            BORIS_ERROR_UNSUPPORTED) { /* Not smooth. */
            boris_solver_destroy(solver);
            solver = solver_with("default", 0, fields[k]);
        } else {
            boris_field_destroy(fields[k]);
        }
        const int code = boris_trace(solver, &particles, 0, 0.5, 0, &plan);
        assert_that(code == BORIS_OK || code == BORIS_ERROR_STOPPED, "field %d", k);
        boris_solver_destroy(solver);
    }
    return unused;
}

START_TEST(the_deepest_calls_fit_128_kB_of_stack_and_do_not_trap) {
    pthread_attr_t attributes;
    pthread_t thread;
    setenv("BORIS_ISA", isa_names[_i], 1);
    pthread_attr_init(&attributes);
    /* A sanitizer pads every variable. The guard is wider than any frame, so none can leap it. */
    ck_assert_int_eq(
        pthread_attr_setstacksize(&attributes, (SANITIZED ? 2048 : 128) * (size_t)1024), 0);
    ck_assert_int_eq(pthread_attr_setguardsize(&attributes, (size_t)1 << 20), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, trace_everything, NULL), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, visit_every_field, NULL), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    unsetenv("BORIS_ISA");
}
END_TEST

START_TEST(the_hosts_mode_is_kept_and_reaches_the_librarys_threads) {
    state states[2][200];
    boris_solver *solver = make_solver("EB2B", 0, magnetic_field, NULL);
    const boris_particles first = particles_of(states[0], 200, 1),
                          second = particles_of(states[1], 200, 1);
    for (int i = 0; i < 200; i++)
        states[0][i] = states[1][i] = (state){.v = xyz(0.1, 0.2, 0.3)};
    assert_ok(boris_solver_set_threads(solver, 3));
    assert_ok(boris_advance(solver, &first, 0, 0, 1));
    fesetround(FE_UPWARD);
    assert_ok(boris_advance(solver, &first, 0, 0.1, 1000));
    assert_ok(boris_solver_set_threads(solver, 1));
    assert_ok(boris_advance(solver, &second, 0, 0.1, 1000));
    ck_assert(fegetround() == FE_UPWARD && fegetexcept() == 0);
    fesetround(FE_TONEAREST);
    ck_assert(same_bits(states[0], states[1], sizeof states[0]));
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_trap_for_any_solver_or_tail_with_zero_B_v_or_q, 0, ISA_COUNT);
    tcase_add_loop_test(tests, the_deepest_calls_fit_128_kB_of_stack_and_do_not_trap, 0, ISA_COUNT);
    tcase_add_test(tests, the_hosts_mode_is_kept_and_reaches_the_librarys_threads);
}
