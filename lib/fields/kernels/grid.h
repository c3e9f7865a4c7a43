/* Gathers from a host's grid, in place. */
#ifndef FIELDS_KERNELS_GRID_H
#define FIELDS_KERNELS_GRID_H

#include "fields/kernels/stencil_sums.h"
#include "fields/kernels/taps.h"

/* Writes one component, for n lanes. */
static void gather_component(const grid_field *self, const gathered *from, taps *all, size_t n,
                             double *out) {
    _Alignas(CACHE_LINE) byte_offset offset[BLOCK];
    gathering g = {from->array, self->dimensions, {1, 1, 1}, .offset = offset, .out = out};
    for (int slot = 0; slot < self->dimensions; slot++) {
        const int s = from->stencil[slot];
        const axis *along = &self->on.axes[self->stencils[s].axis];
        const double last = along->cells - self->on.order - 1;
        g.width[slot] = self->on.order + 1;
        g.first[slot] = all[s].first;
        g.weights[slot] = all[s].weight;
        g.period[slot] = along->periodic ? along->cells : 0;
        for (size_t i = 0; along->periodic && i < n; i += LANES)
            g.wraps[slot] |= lanes_where(beyond(load(all[s].first, i), -0.5, last + 0.5), i);
    }
    gather_array(&g, n);
}

static size_t sample_grid(const boris_field *field, const query *q, size_t begin) {
    const grid_field *self = (const grid_field *)field;
    scratch memory = q->scratch;
    taps *all = take_scratch(&memory, (size_t)self->stencil_count * sizeof *all);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n) {
        lane_set outside = 0;
        for (size_t i = 0; i < n; i += LANES) {
            pack poison = splat(0);
            pack cells[3] = {poison, poison, poison};
            for (int a = 0; a < 3; a++)
                if (self->on.axes[a].cells > 0)
                    cells[a] =
                        in_cells(&self->on.axes[a], q->room, load(q->x[a], begin + i), &poison);
            for (int s = 0; s < self->stencil_count; s++) {
                const stencil *each = &self->stencils[s];
                store_weights(self->on.order, place(each, cells[each->axis], &all[s], i), &all[s],
                              i);
            }
            for (size_t k = 0; k < FIELD_ROWS; k++)
                if (!self->components[k].array.element0)
                    store(q->field[k], begin + i, poison);
            outside |= lanes_where(not_finite(poison), i);
        }
        for (size_t k = 0; k < FIELD_ROWS; k++) {
            if (self->components[k].array.element0)
                gather_component(self, &self->components[k], all, n, q->field[k] + begin);
            for (lane_set left = outside; left; left &= left - 1)
                q->field[k][begin + (size_t)__builtin_ctzll(left)] = NAN;
        }
    }
    return begin;
}

#endif
