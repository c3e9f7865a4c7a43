/* Describes a host's grid to the kernel that gathers from it in place. */
#include "base/error.h"
#include "fields/lattice.h"

#include <stdlib.h>

int bo_read_host_grid(boris_grid *grid, const boris_grid *given) {
    TRY(bo_read_grid(grid, given));
    if (grid->geometry != BORIS_CARTESIAN)
        return FAIL(BORIS_ERROR_UNSUPPORTED,
                    "a grid used in place is Cartesian; make an axisymmetric one a map");
    if (grid->order < 1 || grid->order > 3)
        return FAIL(BORIS_ERROR_VALUE, "grid.order is %d; a particle shape's is 1, 2 or 3",
                    grid->order);
    for (size_t k = 0; k < FIELD_ROWS; k++)
        for (int a = 0; a < 3 && component_of(grid, k)->data; a++) {
            if (!grid->cells[a])
                continue;
            const stencil s = bo_stencil(grid, component_of(grid, k), a);
            TRY(grid->periodic[a] ? bo_check_nodes(grid, k, a, 0, (double)grid->cells[a] - 1)
                                  : bo_check_nodes(grid, k, a, s.lowest, s.highest + grid->order));
        }
    return BORIS_OK;
}

static int share_stencil(grid_field *self, stencil s) {
    for (int i = 0; i < self->stencil_count; i++)
        if (self->stencils[i].axis == s.axis && self->stencils[i].shift == s.shift)
            return i;
    self->stencils[self->stencil_count] = s;
    return self->stencil_count++;
}

static grid_component describe(grid_field *self, const boris_grid *grid,
                               const boris_grid_values *values) {
    grid_component c = {values->data, {-1, -1, -1}, .single = values->type == BORIS_F32};
    int count = 0;
    for (int a = 0; a < 3; a++) {
        if (!grid->cells[a])
            continue;
        const ptrdiff_t stride = values->stride[a];
        int place = count++;
        for (; place > 0 && llabs(stride) < llabs(c.stride[place - 1]); place--) {
            c.stencil[place] = c.stencil[place - 1];
            c.stride[place] = c.stride[place - 1];
        }
        c.stencil[place] = share_stencil(self, bo_stencil(grid, values, a));
        c.stride[place] = stride;
        c.node0 += (ptrdiff_t)grid->guards[a] * stride;
    }
    c.contiguous = c.stride[0] == (ptrdiff_t)(c.single ? sizeof(float) : sizeof(double));
    self->dimensions = count;
    return c;
}

int boris_field_create_grid(const boris_grid *grid, boris_field **field) {
    CLEAR(field);
    boris_grid own;
    TRY(bo_read_host_grid(&own, grid));
    grid = &own;
    TRY(bo_new_lattice(sizeof(grid_field), grid, GRID, 0, field));
    grid_field *self = (grid_field *)*field;
    self->given = own;
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (component_of(grid, k)->data)
            self->components[k] = describe(self, grid, component_of(grid, k));
    (*field)->scratch = (size_t)self->stencil_count * sizeof(taps);
    return BORIS_OK;
}

const boris_grid *bo_grid_of(const boris_field *field) {
    const bool is_grid = field->sample == bo_sample_by_kernel && field->kernel == GRID;
    return is_grid ? &((const grid_field *)field)->given : NULL;
}
