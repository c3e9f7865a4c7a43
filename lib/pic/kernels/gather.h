/* The fields at a block's particles. */
#ifndef PIC_KERNELS_GATHER_H
#define PIC_KERNELS_GATHER_H

#include "engine/arrays.h"
#include "pic/kernels/boxes.h"

/* Returns false if it had to be careful and was not. `wraps` gets the lanes that cross a seam. */
TEMPLATE bool weigh_with(block *b, const layout_stencil *s, column *out, int order, bool careful,
                         lane_set *wraps) {
    const placing p = placing_of(&b->job->layout, s);
    const int a = s->axis;
    span seen = empty_span();
    lane_set outside = 0;
    EACH_PACK_OF(b) {
        pack f;
        pack first = place_stencil(&p, &b->from, a, i, careful, &f, &outside);
        if (careful && p.period > 0) {
            first -= periods_before(&p, first);
            *wraps |= lanes_where(overhangs(&p, first, splat(0)), i);
        }
        widen(&seen, first);
        store(out[FIRST], i, first);
        store_shape(order, f, out[WEIGHTS], COLUMN, i);
    }
    stop_lanes(b, outside, BORIS_STOP_OUTSIDE);
    return careful || !needs_care(&p, seen, splat(0));
}

/* Returns the lanes whose stencil crosses a periodic seam. */
static lane_set weigh(block *b, const layout_stencil *s, column *out) {
    lane_set wraps = 0;
    const bool done = s->order == 0   ? weigh_with(b, s, out, 0, false, NULL)
                      : s->order == 1 ? weigh_with(b, s, out, 1, false, NULL)
                      : s->order == 2 ? weigh_with(b, s, out, 2, false, NULL)
                                      : weigh_with(b, s, out, 3, false, NULL);
    if (!done)
        weigh_with(b, s, out, s->order, true, &wraps);
    return wraps;
}

/* What the gather needs of each component, and that is the same for every block. */
static void describe_components(block *b) {
    const layout *m = &b->job->layout;
    for (size_t k = 0; k < FIELD_ROWS; k++) {
        const gathered *field = &m->fields[k];
        gathering *g = &b->components[k];
        *g = (gathering){field->array, m->dimensions, .width = {1, 1, 1}, .offset = b->offset[0],
                         .out = b->field[k]};
        for (int slot = 0; slot < m->dimensions && field->array.element0; slot++) {
            const int s = field->stencil[slot];
            g->first[slot] = b->spare[s * STENCIL_COLUMNS + FIRST];
            g->weights[slot] = b->spare + s * STENCIL_COLUMNS + WEIGHTS;
            g->width[slot] = m->stencils[s].order + 1;
            g->period[slot] = m->axes[m->stencils[s].axis].period;
        }
    }
}

/* Requests the next block's part of an array. A burst for all the arrays at once would stall. */
INLINE void prefetch_next(const block *b, boris_const_array array) {
    if (!array.data || array.stride != REAL_BYTES)
        return;
    const char *next = element_of(array, b->first + b->count);
    for (size_t at = 0; at < smaller(b->ahead, BLOCK) * REAL_BYTES; at += CACHE_LINE)
        __builtin_prefetch(next + at);
}

/* At the location `from`. The columns of absent components stay zero. */
static void gather(block *b) {
    const layout *m = &b->job->layout;
    lane_set wraps[MAX_STENCILS];
    prefetch_next(b, b->job->pic.weight);
    lane_set any_wraps = 0;
    for (int s = 0; s < m->stencil_count; s++) {
        wraps[s] = weigh(b, &m->stencils[s], b->spare + s * STENCIL_COLUMNS);
        any_wraps |= wraps[s];
    }
    for (size_t k = 0; k < FIELD_ROWS; k++)
        b->components[k].done = 0;
    if (BOXES_PAY)
        gather_boxes(b, any_wraps != 0);
    for (size_t k = 0; k < FIELD_ROWS; k++) {
        gathering *g = &b->components[k];
        prefetch_next(b, as_input(k < 3 ? b->job->particles.x[k] : b->job->particles.v[k - 3]));
        if (!g->array.element0 || !~g->done)
            continue;
        for (int slot = 0; slot < m->dimensions; slot++)
            g->wraps[slot] = wraps[m->fields[k].stencil[slot]];
        gather_array(g, b->padded);
    }
}

#endif
