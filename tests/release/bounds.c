/* Nothing is read or written beyond an array, or between its elements. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST = 35, ISLANDS = 5 * MOST };
static size_t page;
static char *pages;

/* Every other page is forbidden. */
static void make_islands(void) {
    page = (size_t)sysconf(_SC_PAGESIZE);
    pages = mmap(NULL, (2 * ISLANDS + 1) * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (size_t i = 0; i < ISLANDS; i++)
        assert_that(!mprotect(pages + (2 * i + 1) * page, page, PROT_READ | PROT_WRITE),
                    "mprotect");
}

static char *on_island(size_t island, size_t bytes, bool at_end) {
    return pages + (2 * island + 1) * page + (at_end ? page - bytes : 0);
}

static void push_all_ways(const boris_solver *solver, const table *t) {
    const boris_particles particles = table_particles(t, 1);
    fill_table(t, (rng){1});
    for (enum call call = DRIFT; call < CALL_COUNT; call++)
        assert_ok(make_call(call, solver, t, &particles, 0.125));
}

START_TEST(arrays_and_elements_that_touch_a_forbidden_page) {
    boris_solver *solver = make_solver_on(isa_names[_i], "vay/leapfrog", 1, varied_field, NULL);
    make_islands();
    for (size_t round = 0; round < 12 * MOST; round++) {
        const int32_t type = round % 2 ? BORIS_F32 : BORIS_F64;
        const size_t size = round % 2 ? 4 : 8, shape = round / 4 % 3;
        const bool at_end = round / 2 % 2;
        table t = {.count = 1 + round / 12};
        for (size_t k = 0; k < COLUMNS; k++) {
            /* Separate arrays; rows of three; and each triple on an island of its own. */
            const boris_array shapes[] = {
                {on_island(k, t.count * size, at_end), (ptrdiff_t)size, type},
                {on_island(k / 3, 3 * t.count * size, at_end) + k % 3 * size, (ptrdiff_t)(3 * size),
                 type},
                {on_island(k / 3 * MOST, 3 * size, at_end) + k % 3 * size, (ptrdiff_t)(2 * page),
                 type}};
            t.columns[k] = shapes[shape];
        }
        push_all_ways(solver, &t);
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(bytes_between_elements_keep_their_values) {
    boris_solver *solver = make_solver_on(isa_names[_i], "vay/leapfrog", 1, varied_field, NULL);
    for (int round = 0; round < 2 * LAYOUT_COUNT; round++) {
        const table t = make_table((enum layout)(round / 2), round % 2, 300);
        const table fresh = make_table((enum layout)(round / 2), round % 2, 300);
        push_all_ways(solver, &t);
        fill_table(&t, (rng){2});
        fill_table(&fresh, (rng){2});
        ck_assert(same_bits(t.memory, fresh.memory, t.bytes));
        free(t.memory);
        free(fresh.memory);
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_grid_that_touches_a_forbidden_page_at_any_position) {
    static const double places[] = {-1e308,    -1e18, -1e-300,   0, 1e-17, 0.5,  1,
                                    2 - 1e-15, 2,     2 + 4e-16, 3, 1e18,  1e308};
    rng r = {1};
    setenv("BORIS_ISA", isa_names[_i], 1);
    make_islands();
    for (int round = 0; round < 24; round++) {
        const int order = 1 + round % 3, periodic = round / 3 % 2, single = round / 6 % 2;
        const size_t guards = !periodic && order > 1, n = periodic ? 2 : 3 + 2 * guards;
        const ptrdiff_t size = single ? 4 : 8;
        const boris_grid g = {sizeof g,
                              0,
                              order,
                              {2, 2, 2},
                              {guards, guards, guards},
                              {0},
                              {1, 1, 1},
                              {periodic, periodic, periodic},
                              {{on_island(0, n * n * n * (size_t)size, round / 12),
                                {n, n, n},
                                {size * (ptrdiff_t)(n * n), size * (ptrdiff_t)n, size},
                                .type = single}}};
        double x[999][3];
        double E[999][3];
        for (int i = 0; i < 3 * 999; i++)
            x[i / 3][i % 3] = places[random_below(&r, LENGTH(places))];
        boris_field *field = NULL;
        assert_ok(boris_field_create_grid(&g, &field));
        assert_error(boris_field_evaluate(field, 0, 999, (double *)x, (double *)E, NULL),
                     BORIS_ERROR_STOPPED, "not defined");
        boris_field_destroy(field);
    }
    unsetenv("BORIS_ISA");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, arrays_and_elements_that_touch_a_forbidden_page, 0, ISA_COUNT);
    tcase_add_loop_test(tests, bytes_between_elements_keep_their_values, 0, ISA_COUNT);
    tcase_add_loop_test(tests, a_grid_that_touches_a_forbidden_page_at_any_position, 0, ISA_COUNT);
}
