/*
 * Structs that may grow, in both directions. This is built with today's header and with each frozen
 * one, whose structs are shorter. Every struct ends at a forbidden page.
 */
#include <boris.h>

#include "suite.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* How this run passes its structs: with so many further bytes, and one struct spoilt. */
static size_t extra;
static const char *spoilt;

static void *placed(const char *type, const void *list, size_t size, size_t count) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), longer = size + extra;
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_that(pages != MAP_FAILED && !mprotect(pages + page, page, PROT_NONE), "mmap");
    char *first = pages + page - count * longer;
    for (size_t i = 0; i < count; i++) {
        memcpy(first + i * longer, (const char *)list + i * size, size);
        memcpy(first + i * longer, &longer, sizeof longer);
    }
    if (spoilt && strcmp(spoilt, type) == 0)
        pages[page - 1] = 1;
    return first;
}

#define PLACED(type, ...) ((type *)placed(#type, &(type){__VA_ARGS__}, sizeof(type), 1))

static double x[1][3], v[1][3];
static boris_solver *solver, *for_centres;

static boris_particles *particle(void) {
    memcpy(x, (double[]){0.5, 0, 0}, sizeof x);
    memcpy(v, (double[]){0, 0, 2}, sizeof v);
    return PLACED(boris_particles, .count = 1, .q_over_m = 1, .x = BORIS_ROWS(x),
                  .v = BORIS_ROWS(v));
}

/* Returns from a use with a call's error, or else checks a value from the uniform field's orbit. */
#define EXPECT(call, got, want)                                                                    \
    do {                                                                                           \
        const int code = (call);                                                                   \
        if (code != BORIS_OK)                                                                      \
            return code;                                                                           \
        assert_near(got, want, 1e-12, #call);                                                      \
    } while (0)

static int use_particles(void) {
    const boris_const_array none[3] = {{0}};
    EXPECT(boris_drift(solver, particle(), 1), x[0][2], 2);
    EXPECT(boris_kick_drift(solver, particle(), none, none, 1, 2), x[0][2], 4);
    EXPECT(boris_advance(solver, particle(), 0, 0.5, 3), x[0][2], 3);
    EXPECT(boris_stagger(solver, particle(), 0, 0.5), x[0][2], 0);
    EXPECT(boris_trace(solver, particle(), 0, 4, 0.5, NULL), x[0][2], 8);
    return BORIS_OK;
}

static int use_grid(void) {
    static const double values[4] = {7, 7, 7, 7};
    const boris_grid *grid = PLACED(boris_grid, .order = 3, .cells = {4}, .spacing = {1},
                                    .periodic = {1}, .B = {{values, {4}, {sizeof *values}}});
    for (int map = 0; map < 2; map++) {
        boris_field *field = NULL;
        double B[3] = {0};
        EXPECT((map ? boris_field_create_map : boris_field_create_grid)(grid, &field), !field, 0);
        EXPECT(boris_field_evaluate(field, 0, 1, x[0], NULL, B), B[0], 7);
        boris_field_destroy(field);
    }
    return BORIS_OK;
}

static int use_description(void) {
    boris_description *about = PLACED(boris_description, 0);
    EXPECT(boris_solver_describe(for_centres, about), about->guiding_centre, 1);
    ck_assert_uint_eq(about->struct_size, sizeof *about + extra);
    return BORIS_OK;
}

static int use_plan(void) {
    const boris_surface walls[] = {{.shape = BORIS_PLANE, .point = {0, 0, 5}, .vector = {0, 0, 1}},
                                   {.shape = BORIS_SPHERE, .radius = 9},
                                   {.shape = BORIS_PLANE, .point = {0, 0, 3}, .vector = {0, 0, 1}}};
    double end = 0;
    const boris_plan *plan =
        PLACED(boris_plan, .surfaces = placed("boris_surface", walls, sizeof *walls, 3),
               .surface_count = 3, .end_time = &end);
    EXPECT(boris_trace(solver, particle(), 0, 4, 0.4, plan), end, 1.5);
    return BORIS_OK;
}

static int use_diagnostics(void) {
    double energy = 0;
    EXPECT(
        boris_diagnose(solver, particle(), 0, PLACED(boris_diagnostics, .kinetic_energy = &energy)),
        energy, 2);
    return BORIS_OK;
}

static int use_advice(void) {
    boris_advice *advice = PLACED(boris_advice, 0);
    EXPECT(boris_advise_step(solver, particle(), 0, 2, 1, 1, advice), advice->theta, 200);
    ck_assert_uint_eq(advice->struct_size, sizeof *advice + extra);
    return BORIS_OK;
}

static int use_centres(void) {
    boris_centre centre;
    const double zero = 0, energy = 8;
    const boris_centres *centres = PLACED(boris_centres, .count = 1, .data = &centre);
    EXPECT(boris_centres_from_pitch(for_centres, centres, 1, x[0], &energy, &zero, 0),
           centre.v_parallel, 4);
    EXPECT(boris_centres_from_particles(for_centres, centres, particle(), 0), centre.v_parallel, 2);
    EXPECT(boris_centres_trace(for_centres, centres, 0, 1, 0.5, NULL), centre.x[2], 2);
    EXPECT(boris_centres_to_particles(for_centres, centres, particle(), &zero, 1), x[0][2], 2);
    return BORIS_OK;
}

#if BORIS_VERSION_NUMBER >= 10100
static int use_mesh(void) {
    static const double nodes[2] = {0, 2};
    const boris_mesh *mesh =
        PLACED(boris_mesh, .order = 1, .axes = {{2, nodes}}, .B = {{nodes, {2}, {8}}});
    boris_field *maps[2] = {NULL, NULL};
    double B[3] = {0};
    EXPECT(boris_field_create_mesh(mesh, &maps[0]), !maps[0], 0);
    EXPECT(boris_field_create_sampled(maps[0], 0, mesh, &maps[1]), !maps[1], 0);
    EXPECT(boris_field_evaluate(maps[1], 0, 1, (double[]){0.5, 0, 0}, NULL, B), B[0], 0.5);
    boris_field_destroy(maps[0]);
    boris_field_destroy(maps[1]);
    return BORIS_OK;
}

static int use_pic(void) {
    double density[2] = {0};
    const double weight = 3;
    const boris_pic *pic = PLACED(
        boris_pic, .weight = BORIS_STRIDED(weight, 0),
        .grid = PLACED(boris_grid, .order = 1, .cells = {2}, .spacing = {1}, .periodic = {1}));
    EXPECT(boris_push(solver, particle(), 2, pic), x[0][2], 4);
    EXPECT(boris_deposit_charge(solver, particle(), pic, &(boris_grid_output){density, {2}, {8}}),
           density[1], 1.5);
    return BORIS_OK;
}
#endif

/* test_abi.py checks that every struct which starts with its size has a row. */
static const struct {
    const char *type;
    int (*use)(void);
} uses[] = {
    {"boris_particles", use_particles},
    {"boris_grid", use_grid},
    {"boris_description", use_description},
    {"boris_surface", use_plan},
    {"boris_plan", use_plan},
    {"boris_diagnostics", use_diagnostics},
    {"boris_advice", use_advice},
    {"boris_centres", use_centres},
#if BORIS_VERSION_NUMBER >= 10100
    {"boris_mesh", use_mesh},
    {"boris_pic", use_pic},
#endif
};

static void make_solvers(void) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_uniform((double[3]){0}, (double[]){0, 0, 100}, &field));
    assert_ok(boris_solver_create("EB2B", &solver));
    assert_ok(boris_solver_create("guiding-centre-2", &for_centres));
    assert_ok(boris_solver_use_field(solver, field));
    assert_ok(boris_solver_use_field(for_centres, field));
    boris_field_destroy(field);
}

START_TEST(passes_at_its_own_size_and_with_zeros_beyond_but_not_with_more) {
    make_solvers();
    spoilt = NULL;
    for (extra = 0; extra <= 512; extra = extra ? 4 * extra : 8)
        assert_ok(uses[_i].use());
    extra = 512;
    spoilt = uses[_i].type;
    assert_error(uses[_i].use(), BORIS_ERROR_STRUCT_SIZE, "beyond");
    boris_solver_destroy(solver);
    boris_solver_destroy(for_centres);
}
END_TEST

START_TEST(surfaces_of_unequal_sizes_are_refused) {
    boris_surface walls[3] = {{sizeof *walls, BORIS_SPHERE, .radius = 1},
                              {sizeof *walls + 8, BORIS_SPHERE, .radius = 2}};
    make_solvers();
    spoilt = NULL;
    assert_error(
        boris_trace(solver, particle(), 0, 1, 1, &(boris_plan){sizeof(boris_plan), walls, 2}),
        BORIS_ERROR_STRUCT_SIZE, "surfaces[1].struct_size");
    boris_solver_destroy(solver);
    boris_solver_destroy(for_centres);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, passes_at_its_own_size_and_with_zeros_beyond_but_not_with_more, 0,
                        LENGTH(uses));
    tcase_add_test(tests, surfaces_of_unequal_sizes_are_refused);
}
