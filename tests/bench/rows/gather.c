/* Gathering from a map or a Yee grid, and pushing. */
#include "rows.h"

#include <math.h>
#include <stdlib.h>

static size_t cells; /* Along each axis; each is 1 wide. */

static void unsorted(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    for (int k = 0; k < 3; k++) {
        x[k] = (double)cells * (0.5 + 0.499 * noise(i, k));
        v[k] = noise(i, 3 + k);
    }
}

static void sorted(size_t i, size_t count, double x[3], double v[3]) {
    size_t cell = i * cells * cells * cells / count;
    unsorted(i, count, x, v);
    for (int k = 2; k >= 0; k--, cell /= cells)
        x[k] = (double)(cell % cells) + 0.5 + 0.49 * noise(i, k);
}

/* Returns the memory of all six components. */
static double *make_grid(boris_grid *g, int order, bool yee) {
    const size_t guards = yee ? 2 : 0, n = cells + 1 + 2 * guards, size = n * n * n;
    double *values = allocate(6 * size * sizeof *values);
    *g = (boris_grid){sizeof *g,
                      .order = order,
                      {cells, cells, cells},
                      {guards, guards, guards},
                      .spacing = {1, 1, 1}};
    for (size_t k = 0; k < 6; k++) {
        boris_grid_values *component = k < 3 ? &g->E[k] : &g->B[k - 3];
        *component = (boris_grid_values){
            values + k * size, {n, n, n}, {(ptrdiff_t)(8 * n * n), (ptrdiff_t)(8 * n), 8}};
        for (size_t a = 0; a < 3; a++)
            component->stagger[a] = yee && (a == k % 3) == (k < 3) ? 0.5 : 0;
        for (size_t i = 0; i < size; i++)
            values[k * size + i] = 10 * noise(i, (int)k);
    }
    return values;
}

static void contest(row r, int order, bool yee, start_fn *start) {
    if (!wanted(r.name))
        return;
    cells = settings.smoke ? 4 : yee ? 32 : 63;
    boris_grid grid;
    double *values = make_grid(&grid, order, yee);
    boris_field *field = NULL;
    must((yee ? boris_field_create_grid : boris_field_create_map)(&grid, &field));
    job *j = job_create((job_plan){sized(yee ? 262144 : 2000000), .solver = "boris/1A", .c = yee,
                                   .dt = 1e-6, .start = start});
    j->grid = &grid;
    must(boris_solver_use_field(j->solver, field));
    const rivals theirs = yee ? both(builds_of((loop)(LOOP_YEE + order - 1), j, NULL),
                                     builds_of((loop)(LOOP_YEE_SIMD + order - 1), j, NULL))
                              : builds_of(LOOP_MAP, j, NULL);
    agree(&r, (side){advance, j}, theirs, 1e-13);
    race(&r, (side){advance, j}, theirs);
    job_destroy(j);
    boris_field_destroy(field);
    free(values);
}

void gather_rows(void) {
    contest(
        (row){"map-sorted", "64³ linear map and push, sorted", "scalar gather", GOAL_FASTER, 3.5},
        1, false, sorted);
    contest((row){"map-unsorted", "The same, unsorted", "scalar gather", GOAL_FASTER, 3.5}, 1,
            false, unsorted);
    contest((row){"yee-1", "32³ Yee grid and push, shape 1", "textbook loop", GOAL_FASTER, 1}, 1,
            true, sorted);
    contest((row){"yee-2", "The same, shape 2", "textbook loop", GOAL_FASTER, 1}, 2, true, sorted);
    contest((row){"yee-3", "The same, shape 3", "textbook loop", GOAL_FASTER, 1}, 3, true, sorted);
}
