/*
 * The weights of Esirkepov's (2001) current. On each axis, S and S + D are a particle's shape at
 * the ends of its move, over a window that holds both. The current through the face after node i is
 *
 *     FLOW(i) · (MEAN·MEAN + SPREAD·SPREAD),
 *
 * where the products are of the other two axes, MEAN = S + D/2, SPREAD = D/√12, and FLOW is the
 * charge that leaves the nodes up to i, over the time and the face's area.
 */
#ifndef PIC_KERNELS_WINDOWS_H
#define PIC_KERNELS_WINDOWS_H

#include "pic/kernels/locate.h"

enum { WIDEST = MAX_TAPS + 1 };

typedef struct window {
    column first; /* Its first node. */
    column mean[WIDEST], spread[WIDEST], flow[WIDEST - 1];
} window;

typedef struct windows {
    window slots[3];
    lane_set crosses[3]; /* The two shapes start at different nodes, so the window is wider. */
    lane_set
        overhangs[2]; /* A window as wide as the shape, or one wider, passes a seam or an end. */
} windows;

/* What multiplies the flow along slot `own`, in any type that has this `mad` and this `one`. */
#define BRACKET(f, own, dimensions, mad, one)                                                      \
    BRACKET_OF(f, (own) == 0, 2 - ((own) == 2), dimensions, mad, one)
#define BRACKET_OF(f, p, q, dimensions, mad, one)                                                  \
    ((q) < (dimensions)   ? mad((f)[p].mean, (f)[q].mean, (f)[p].spread * (f)[q].spread)           \
     : (p) < (dimensions) ? (f)[p].mean                                                            \
                          : (one))

/* A window has one face fewer than it has nodes. */
INLINE int extent_of(int slot, int own, int width, int dimensions) {
    return slot < dimensions ? width - (slot == own) : 1;
}

/* The offsets of the n[slot] elements of lane i's window along each slot, across any seams. */
INLINE void tabulate_window(const block *b, const deposited *target, size_t i, const int n[3],
                            int dimensions, ptrdiff_t table[3][WIDEST]) {
    const layout *m = &b->job->layout;
    const window *w = ((const windows *)b->spare)->slots;
    table[0][0] = table[1][0] = table[2][0] = 0;
#pragma GCC unroll 3
    for (int slot = 0; slot < dimensions; slot++) {
        const ptrdiff_t period = (ptrdiff_t)m->axes[m->nodes[slot].axis].period;
        ptrdiff_t element =
            within_period((ptrdiff_t)w[slot].first[i] + target->shift[slot], period);
        for (int tap = 0; tap < n[slot]; tap++) {
            table[slot][tap] = element * target->array.stride[slot];
            element = next_element(element, period);
        }
    }
}

/* Node l's weight, from a shape that starts at node 0 or, if it is `later`, at node 1. */
INLINE pack in_window(const pack *weights, int order, int l, flags later) {
    return choose(later, l > 0 ? weights[l - 1] : splat(0), l <= order ? weights[l] : splat(0));
}

/* Returns false if it had to be careful and was not. */
TEMPLATE bool open_window_with(block *b, const location *to, windows *all, int slot, int order,
                               bool careful) {
    const layout_stencil *s = &b->job->layout.nodes[slot];
    const placing p = placing_of(&b->job->layout, s);
    const pack speed = splat(b->job->speeds[slot]);
    const int a = s->axis;
    window *w = &all->slots[slot];
    span seen = empty_span();
    pack farthest = splat(0);
    lane_set outside = 0;
    lane_set too_far = 0;
    lane_set crosses = 0;
    EACH_PACK_OF(b) {
        pack f[2];
        pack before[MAX_TAPS];
        pack after[MAX_TAPS];
        const pack start = place_stencil(&p, &b->from, a, i, careful, &f[0], &outside);
        const pack end = place_stencil(&p, to, a, i, careful, &f[1], &outside);
        store_shape(order, f[0], before, LANES, 0);
        store_shape(order, f[1], after, LANES, 0);
        pack first = lesser(start, end);
        const flags backwards = exceeds(start - first, splat(0));
        const flags forwards = exceeds(end - first, splat(0));
        const pack jump = magnitude(end - start);
        crosses |= lanes_where(backwards | forwards, i);
        farthest = greater(farthest, jump);
        if (careful) {
            first -= p.period > 0 ? periods_before(&p, first) : splat(0);
            too_far |= lanes_where(exceeds(jump, splat(1)), i);
            for (int extra = 0; extra < 2; extra++)
                all->overhangs[extra] |= lanes_where(overhangs(&p, first, splat(extra)), i);
        }
        widen(&seen, first);
        store(w->first, i, first);

        const pack current = load(b->density, i) * speed;
        pack flow = splat(0);
#pragma GCC unroll 5
        for (int l = 0; l <= order + 1; l++) {
            const pack S = in_window(before, order, l, backwards);
            const pack D = in_window(after, order, l, forwards) - S;
            store(w->mean[l], i, mad(splat(0.5), D, S));
            store(w->spread[l], i, splat(0.28867513459481288225) * D);
            flow = nmad(current, D, flow);
            if (l <= order)
                store(w->flow[l], i, flow);
        }
    }
    stop_lanes(b, outside, BORIS_STOP_OUTSIDE);
    stop_lanes(b, too_far, BORIS_STOP_STEP_LIMIT);
    all->crosses[slot] = crosses;
    return careful || !(needs_care(&p, seen, splat(1)) || any(exceeds(farthest, splat(1))));
}

static void open_window(block *b, const location *to, windows *all, int slot) {
    const int order = b->job->layout.order;
    if (order == 1 && !open_window_with(b, to, all, slot, 1, false))
        open_window_with(b, to, all, slot, 1, true);
    if (order == 2 && !open_window_with(b, to, all, slot, 2, false))
        open_window_with(b, to, all, slot, 2, true);
    if (order == 3 && !open_window_with(b, to, all, slot, 3, false))
        open_window_with(b, to, all, slot, 3, true);
}

/* Along an absent axis the flow is the charge's own: its density times its velocity. */
static void open_absent_window(block *b, window *w, int slot) {
    const pack speed = splat(b->job->speeds[slot]);
    const real *v = b->new_v[b->job->layout.nodes[slot].axis];
    const pack most = splat(largest_deposit(b));
    lane_set overflows = 0;
    EACH_PACK_OF(b) {
        const pack flow = load(b->density, i) * (speed * load(v, i) * load(b->inverse_gamma, i));
        overflows |= lanes_where(exceeds(magnitude(flow), most), i);
        store(w->flow[0], i, flow);
    }
    stop_lanes(b, overflows, BORIS_STOP_OVERFLOW);
}

/* For the move from the location `from` to `to`. */
static void open_windows(block *b, const location *to, windows *all) {
    const layout *m = &b->job->layout;
    all->overhangs[0] = all->overhangs[1] = 0;
    for (int slot = 0; slot < 3; slot++) {
        all->crosses[slot] = 0;
        if (slot < m->dimensions)
            open_window(b, to, all, slot);
        else if (m->targets[slot].array.element0)
            open_absent_window(b, &all->slots[slot], slot);
    }
}

#endif
