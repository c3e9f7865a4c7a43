#include "lattices.h"

#include "solvers.h"
#include "suite.h"

#include <stdlib.h>

boris_grid_values *grid_component(boris_grid *grid, int k) {
    return k < 3 ? &grid->E[k] : &grid->B[k - 3];
}

static void fill_component(boris_grid *grid, int k, filling how) {
    boris_grid_values *values = grid_component(grid, k);
    const size_t size = how.type == BORIS_F32 ? sizeof(float) : sizeof(double);
    size_t bytes = size * (size_t)(1 + how.gap);
    for (int j = 0; j < 3; j++) {
        const int a = how.x_fastest ? j : 2 - j;
        const bool shifted = how.yee && (a == k % 3) == (k < 3);
        values->stagger[a] = shifted ? 0.5 : 0;
        values->count[a] = !grid->cells[a] ? 1
                                           : grid->cells[a] + 2 * grid->guards[a] +
                                                 !(shifted || grid->periodic[a]);
        values->stride[a] = (ptrdiff_t)bytes;
        bytes *= values->count[a];
    }
    char *data = malloc(bytes);
    for (size_t at = 0; at < bytes; at += size * (size_t)(1 + how.gap)) {
        vec x;
        for (int a = 0; a < 3; a++) {
            const double i = (double)(at / (size_t)values->stride[a] % values->count[a]);
            const double cells = i - (double)grid->guards[a] + values->stagger[a];
            x.at[a] = grid->cells[a] ? grid->origin[a] + cells * grid->spacing[a] : 0;
        }
        const field_value f = sample(how.field, how.user, 0, x);
        const double value = (k < 3 ? f.E : f.B).at[k % 3];
        if (how.type == BORIS_F32)
            *(float *)(data + at) = (float)value;
        else
            *(double *)(data + at) = value;
    }
    values->data = data;
    values->type = how.type;
}

void fill_grid(boris_grid *grid, filling how) {
    grid->struct_size = sizeof *grid;
    for (int k = 0; k < 6; k++)
        fill_component(grid, k, how);
}

void free_grid(boris_grid *grid) {
    for (int k = 0; k < 6; k++)
        free((void *)grid_component(grid, k)->data);
}

/* Nine copies make a whole pack and a tail, which must agree. */
field_value evaluated(const boris_field *field, vec x) {
    vec points[9];
    vec E[9];
    vec B[9];
    for (int i = 0; i < 9; i++)
        points[i] = x;
    const int code = boris_field_evaluate(field, 0, 9, (double *)points, (double *)E, (double *)B);
    assert_that(code == (isnan(B[0].at[0]) ? BORIS_ERROR_STOPPED : BORIS_OK), "code %d", code);
    assert_that(same_bits(E, E + 8, sizeof *E) && same_bits(B, B + 8, sizeof *B), "lanes differ");
    return (field_value){E[0], B[0]};
}

double field_distance(field_value a, field_value b) {
    return distance(a.E, b.E) + distance(a.B, b.B);
}

boris_solver *solver_with(const char *name, double c, boris_field *field) {
    boris_solver *solver = make_solver(name, c, NULL, NULL);
    assert_ok(boris_solver_use_field(solver, field));
    boris_field_destroy(field);
    return solver;
}
