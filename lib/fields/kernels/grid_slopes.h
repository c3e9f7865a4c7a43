/* The slopes of a host's grid: the same gather, with the shape's derivative along one axis. */
#ifndef FIELDS_KERNELS_GRID_SLOPES_H
#define FIELDS_KERNELS_GRID_SLOPES_H

#include "fields/kernels/grid.h"

static void weigh_for_slopes(const grid_field *self, const query *q, int along, size_t begin,
                             size_t n, taps *all) {
    for (int s = 0; s < self->stencil_count; s++) {
        const stencil *each = &self->stencils[s];
        const axis *own = &self->on.axes[each->axis];
        for (size_t i = 0; i < n; i += LANES) {
            pack poison = splat(0);
            const pack f =
                place(each, in_cells(own, q->room, load(q->x[each->axis], begin + i), &poison),
                      &all[s], i);
            if (each->axis == along)
                store_slopes(self->on.order, f, splat(own->inverse_spacing), &all[s], i);
            else
                store_weights(self->on.order, f, &all[s], i);
        }
    }
}

static size_t sample_grid_and_slopes(const boris_field *field, const query *q, size_t begin) {
    const size_t end = sample_grid(field, q, begin);
    if (!q->jacobian)
        return end;
    const grid_field *self = (const grid_field *)field;
    scratch memory = q->scratch;
    taps *all = take_scratch(&memory, (size_t)self->stencil_count * sizeof *all);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n)
        for (int a = 0; a < 3; a++) {
            weigh_for_slopes(self, q, a, begin, n, all);
            for (size_t k = q->slope_rows > JACOBIAN_ROWS ? ROW_E : ROW_B; k < FIELD_ROWS; k++) {
                double *out = q->jacobian[slope_row(k, (size_t)a)] + begin;
                memset(out, 0, n * sizeof *out);
                if (self->components[k].array.element0 && self->on.axes[a].cells > 0)
                    gather_component(self, &self->components[k], all, n, out);
            }
        }
    return end;
}

#endif
