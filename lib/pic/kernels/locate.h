/* Where particles are on the grid, and where their stencils lie. */
#ifndef PIC_KERNELS_LOCATE_H
#define PIC_KERNELS_LOCATE_H

#include "pic/kernels/block.h"

/* Cells from the origin beyond which a position has too few digits, or a cell's number overflows.
 */
#define FARTHEST BY_PRECISION(0x1p21, 0x1p47)
#define FARTHEST_INT32 fmin(FARTHEST, 0x1p30)

#define BELOW_ONE (1 - BY_PRECISION(0x1p-24, 0x1p-53))

/* Splits s + `cell` into a whole number and a fraction from 0 to below 1. */
INLINE pack split_cells(pack s, pack cell, pack *fraction) {
    const pack whole = round_down(s);
    const flags carries = negative(splat(BELOW_ONE) - (s - whole));
    *fraction = choose(carries, splat(0), s - whole);
    return cell + whole + choose(carries, splat(1), splat(0));
}

/* A position that is too far, or not finite, stops its lane and is taken as the origin. */
TEMPLATE void locate_with(block *b, int a, const real *x, const real *cell, location *at,
                          bool offsets) {
    const layout_axis *along = &b->job->layout.axes[a];
    const double farthest =
        offsets && b->job->pic.cell[a].type == BORIS_I32 ? FARTHEST_INT32 : FARTHEST;
    const pack origin = splat(along->origin);
    const pack per_cell = splat(along->per_cell);
    const pack reach = splat(offsets ? farthest / 2 : farthest * along->spacing);
    lane_set lost = 0;
    EACH_PACK_OF(b) {
        pack distance = offsets ? load(x, i) : load(x, i) - origin;
        pack whole = offsets ? load(cell, i) : splat(0);
        flags far = exceeds(magnitude(distance), reach);
        if (offsets)
            far |= exceeds(magnitude(whole), splat(farthest));
        if (RARELY(any(far))) {
            lost |= lanes_where(far, i);
            distance = choose(far, splat(0), distance);
            whole = choose(far, splat(0), whole);
        }
        if (offsets)
            store(at->node[a], i, whole);
        store(at->beyond[a], i, offsets ? distance : distance * per_cell);
    }
    stop_lanes(b, lost, BORIS_STOP_OUTSIDE);
}

static void locate(block *b, const real *const x[3], column *cell, location *at) {
    for (int a = 0; a < 3; a++)
        if (b->job->pic.cell[a].data)
            locate_with(b, a, x[a], cell[a], at, true);
        else if (b->job->layout.axes[a].cells > 0)
            locate_with(b, a, x[a], NULL, at, false);
}

/* A stencil and its axis, in registers. */
typedef struct placing {
    double period, lowest, highest;
    pack shift, per_period, room;
} placing;

INLINE placing placing_of(const layout *m, const layout_stencil *s) {
    const layout_axis *along = &m->axes[s->axis];
    /* The rounding of a position on the arrays' last node. */
    const double room = 4 * BY_PRECISION(FLT_EPSILON, DBL_EPSILON) * along->far_end;
    return (placing){along->period,
                     s->lowest,
                     s->highest,
                     splat(s->shift),
                     splat(along->per_period),
                     splat(0.5 + (room < 0x1p-10 ? room : 0x1p-10))};
}

/* The whole periods, in cells, that lie before a node. */
INLINE pack periods_before(const placing *p, pack node) {
    return round_down((node + splat(0.5)) * p->per_period) * splat(p->period);
}

/* For both of these, `period` is 0 on a bounded axis. */
INLINE ptrdiff_t within_period(ptrdiff_t element, ptrdiff_t period) {
    while (RARELY(period && (element < 0 || element >= period)))
        element += element < 0 ? period : -period;
    return element;
}

INLINE ptrdiff_t next_element(ptrdiff_t element, ptrdiff_t period) {
    return element + 1 == period ? 0 : element + 1;
}

/*
 * Returns a stencil's first element, and how far the point is along its polynomial. If it is
 * `careful`, on a bounded axis it keeps the stencil within the arrays, and `outside` gets the lanes
 * that need more. The others get the same bits either way.
 */
INLINE pack place_stencil(const placing *p, const location *at, int a, size_t i, bool careful,
                          pack *f, lane_set *outside) {
    const pack node = load(at->node[a], i);
    const pack shifted = load(at->beyond[a], i) - p->shift;
    const pack whole = round_down(shifted);
    *f = shifted - whole;
    if (!careful || p->period > 0)
        return node + whole;
    const pack first = clamp(node + whole, p->lowest, p->highest);
    *f = shifted - (first - node);
    const flags beyond = exceeds(magnitude(*f - splat(0.5)), p->room);
    *outside |= lanes_where(beyond, i);
    *f = choose(beyond, splat(0), *f);
    return first;
}

/* The least and the most first elements of a block, which tell whether it needs care. */
typedef struct span {
    pack least, most;
} span;

INLINE span empty_span(void) {
    return (span){splat(8 * FARTHEST), splat(-8 * FARTHEST)};
}

INLINE void widen(span *s, pack first) {
    *s = (span){lesser(s->least, first), greater(s->most, first)};
}

/* The lanes in which a stencil that is `extra` wider than its own would not lie in the arrays. */
INLINE flags overhangs(const placing *p, pack first, pack extra) {
    return negative(first - splat(p->lowest - 0.5)) |
           negative(splat(p->highest + 0.5) - first - extra);
}

INLINE bool needs_care(const placing *p, span s, pack extra) {
    return any(overhangs(p, s.least, splat(0)) | overhangs(p, s.most, extra));
}

#endif
