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

int bo_order_slots(const boris_grid *grid, const ptrdiff_t stride[3], int axes[3]) {
    int present = 0;
    for (int a = 0; a < 3; a++) {
        if (!grid->cells[a])
            continue;
        int slot = present++;
        for (; slot > 0 && llabs(stride[a]) < llabs(stride[axes[slot - 1]]); slot--)
            axes[slot] = axes[slot - 1];
        axes[slot] = a;
    }
    for (int a = 0, slot = present; a < 3; a++)
        if (!grid->cells[a])
            axes[slot++] = a;
    return present;
}

host_array bo_host_array(const boris_grid *grid, const boris_grid_values *values,
                         const int axes[3]) {
    host_array array = {(char *)values->data, .type = values->type};
    for (int slot = 0; slot < 3 && grid->cells[axes[slot]]; slot++) {
        array.stride[slot] = values->stride[axes[slot]];
        array.element0 += (ptrdiff_t)grid->guards[axes[slot]] * array.stride[slot];
    }
    return array;
}

static gathered describe(grid_field *self, const boris_grid *grid,
                         const boris_grid_values *values) {
    int axes[3] = {0};
    self->dimensions = bo_order_slots(grid, values->stride, axes);
    gathered c = {.array = bo_host_array(grid, values, axes)};
    for (int slot = 0; slot < self->dimensions; slot++)
        c.stencil[slot] = share_stencil(self, bo_stencil(grid, values, axes[slot]));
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
