/* Checks a map's description and lays out its layers. map_values.c fills them. */
#include "base/aligned.h"
#include "base/error.h"
#include "fields/map_values.h"
#include "fields/spline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static int check_geometry(const boris_grid *grid) {
    if (grid->order != 1 && grid->order != 3)
        return FAIL(BORIS_ERROR_VALUE, "grid.order is %d; a map's is 1 (linear) or 3 (cubic)",
                    grid->order);
    if (grid->geometry != BORIS_AXISYMMETRIC)
        return BORIS_OK;
    if (!grid->cells[0] || grid->cells[1])
        return FAIL(BORIS_ERROR_VALUE,
                    "an axisymmetric map has cells in r (axis 0), and none in phi (axis 1)");
    if (grid->origin[0] < 0 || grid->periodic[0])
        return FAIL(BORIS_ERROR_VALUE,
                    "in an axisymmetric map, r is not periodic and grid.origin[0] is not negative");
    return BORIS_OK;
}

/* The values must reach to within half a cell of each face, from where they are extrapolated. */
static int check_nodes(const boris_grid *grid, size_t k, int a) {
    const boris_grid_values *values = component_of(grid, k);
    const double cells = (double)grid->cells[a];
    const double stagger = values->stagger[a];
    if (grid->periodic[a])
        return bo_check_nodes(grid, k, a, 0, cells - 1);
    if (touches_axis(grid, a) && 2 * stagger != floor(2 * stagger))
        return FAIL(BORIS_ERROR_VALUE,
                    "grid.%s.stagger[0] is %g; at the axis it must be a multiple of 1/2",
                    bo_component_names[k], stagger);
    const double first = floor(0.5 - stagger);
    TRY(bo_check_nodes(grid, k, a, first, ceil(cells - 0.5 - stagger)));
    return bo_check_nodes(grid, k, a, first,
                          (touches_axis(grid, a) ? first : -(double)grid->guards[a]) + grid->order);
}

static int check(const boris_grid *grid) {
    TRY(check_geometry(grid));
    for (size_t k = 0; k < FIELD_ROWS; k++)
        for (int a = 0; a < 3; a++)
            if (component_of(grid, k)->data && grid->cells[a])
                TRY(check_nodes(grid, k, a));
    return BORIS_OK;
}

static stencil map_stencil(const boris_grid *grid, const boris_grid_values *values, int a) {
    if (!grid->cells[a])
        return (stencil){.axis = a};
    stencil s = bo_stencil(grid, values, a);
    if (grid->periodic[a])
        return s;
    /* The first node of a cubic's stencil lies one before its interval. */
    const double first_node = -(double)grid->guards[a] - (grid->order == 3);
    s.highest = fmin(s.highest, first_node + (double)values->count[a] - 2);
    if (!touches_axis(grid, a))
        s.lowest = fmax(s.lowest, first_node);
    s.highest = fmax(s.highest, first_node);
    s.lowest = fmin(s.lowest, s.highest);
    return s;
}

static void join_layer(map_field *self, const boris_grid *grid, size_t k) {
    stencil stencils[3];
    for (int a = 0; a < 3; a++)
        stencils[a] = map_stencil(grid, component_of(grid, k), a);
    size_t i = 0;
    while (i < self->layer_count && !same_stencils(self->layers[i].stencils, stencils))
        i++;
    self->layer_count += i == self->layer_count;
    layer *joined = &self->layers[i];
    memcpy(joined->stencils, stencils, sizeof stencils);
    joined->rows[joined->count++] = k;
    self->present[k] = true;
}

int bo_allocate_layer(layer *to) {
    to->width = to->count > 4 ? 8 : 4;
    size_t size = to->width;
    for (int a = 2; a >= 0; a--) {
        to->stride[a] = size;
        TRY(bo_check_fits(to->extent[a], size * sizeof(double), "the map"));
        size *= to->extent[a];
    }
    const size_t bytes = (size * sizeof(double) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
    to->nodes = allocate_aligned(bytes);
    if (!to->nodes)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a map of %zu bytes", bytes);
    memset(to->nodes, 0, bytes);
    return BORIS_OK;
}

static int fill_layer(map_field *self, layer *to, const boris_grid *grid) {
    for (int a = 0; a < 3; a++) {
        const stencil *s = &to->stencils[a];
        to->extent[a] = grid->cells[a] ? (size_t)(s->highest - s->lowest + grid->order + 1) : 1;
    }
    TRY(bo_allocate_layer(to));
    for (size_t slot = 0; slot < to->count; slot++)
        TRY(bo_pack_component(to, slot, grid, self->rulers));
    self->masked |= !bo_all_finite(to->nodes, to->extent[0] * to->stride[0]);
    return BORIS_OK;
}

static void release(boris_field *field) {
    map_field *self = (map_field *)field;
    for (size_t i = 0; i < self->layer_count; i++)
        free_aligned(self->layers[i].nodes);
    for (size_t a = 0; a < 3; a++) {
        bo_free_ruler(&self->rulers[a]);
        free(self->weights[a]);
    }
}

static int fill(map_field *self, const boris_grid *grid) {
    for (size_t a = 0; a < 3; a++)
        if (self->rulers[a].nodes)
            TRY(bo_spline_weights(&self->rulers[a], grid->order, &self->weights[a]));
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (component_of(grid, k)->data)
            join_layer(self, grid, k);
    for (size_t i = 0; i < self->layer_count; i++)
        TRY(fill_layer(self, &self->layers[i], grid));
    self->on.head.scratch = sizeof(findings) + (self->masked ? sizeof(readings) : 0);
    return BORIS_OK;
}

int bo_pack_map(const boris_grid *given, ruler rulers[3], boris_field **field) {
    boris_grid own = *given;
    const boris_grid *grid = &own;
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (bo_all_zero(grid, k))
            (k < ROW_B ? own.E : own.B)[k % 3].data = NULL;
    TRY(bo_new_lattice(sizeof(map_field), grid, MAP, 0, field));
    map_field *self = (map_field *)*field;
    (*field)->release = release;
    if (rulers) {
        memcpy(self->rulers, rulers, sizeof self->rulers);
        memset(rulers, 0, sizeof self->rulers);
    }
    return bo_finish_field(fill(self, grid), field);
}

int boris_field_create_map(const boris_grid *grid, boris_field **field) {
    CLEAR(field);
    boris_grid own;
    TRY(bo_read_grid(&own, grid));
    TRY(check(&own));
    return bo_pack_map(&own, NULL, field);
}
