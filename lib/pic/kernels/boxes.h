/*
 * The gather for particles that are sorted by cell. The stencils of a bunch of them lie in one
 * small box. Each of its values is loaded once, into every lane, and has a weight of 0 in the lanes
 * whose stencil leaves it out. So the sums are those of stencil_sums.h, to the bit.
 */
#ifndef PIC_KERNELS_BOXES_H
#define PIC_KERNELS_BOXES_H

#include "pic/kernels/locate.h"

enum {
    BOXES_PAY = VECTOR_BYTES == 64, /* Narrower packs gather as fast lane by lane. */
    PACKS = SINGLE ? 2 : 4,
    BUNCH = PACKS * LANES,
    LONGEST_SIDE = 8,
    MOST_STENCILS_IN_A_BOX = 5, /* A box of a greater volume is the slower way. */
    MOST_SIDES = 6              /* As on a Yee grid. */
};

/* What a bunch's stencils cover along one axis. */
typedef struct box_side {
    pack weights[LONGEST_SIDE][PACKS];
    ptrdiff_t elements[LONGEST_SIDE];
    int length;
} box_side;

#define PARTNER(i, distance) (((i) ^ (distance)) % LANES)
#define MEET_PARTNERS(s, distance)                                                                 \
    (span) {                                                                                       \
        lesser((s).least, SHUFFLE((s).least, (s).least, PARTNER, distance)),                       \
            greater((s).most, SHUFFLE((s).most, (s).most, PARTNER, distance))                      \
    }

/* Gives every lane the span of them all. */
INLINE span whole_span(span s) {
    s = LANES > 8 ? MEET_PARTNERS(s, 8) : s;
    s = LANES > 4 ? MEET_PARTNERS(s, 4) : s;
    s = LANES > 2 ? MEET_PARTNERS(s, 2) : s;
    return MEET_PARTNERS(s, 1);
}

/* Moves each lane's weights `into[p]` elements along the side, which is at most `slack`. */
INLINE void spread_weights(box_side *side, column *weights, size_t begin, const pack into[PACKS],
                           int slack, int width) {
#pragma GCC unroll 4
    for (int p = 0; p < PACKS; p++) {
        pack own[MAX_TAPS];
        pack moved[MAX_TAPS];
        for (int l = 0; l < width; l++)
            moved[l] = own[l] = load(weights[l], begin + (size_t)p * LANES);
        pack left = into[p];
        for (int by = 0; by < slack; by++, left -= splat(1)) {
            const flags further = negative(splat(0.5) - left);
            side->weights[by][p] = choose(further, splat(0), moved[0]);
            for (int l = 0; l < width; l++)
                moved[l] = choose(further, own[l], l + 1 < width ? moved[l + 1] : splat(0));
        }
        for (int l = 0; l < width; l++)
            side->weights[slack + l][p] = moved[l];
    }
}

/* Returns false if the stencils are too far apart for a box. */
TEMPLATE bool measure_side_with(box_side *side, column *stencil, size_t begin, double period,
                                int width) {
    pack starts[PACKS];
    span seen = empty_span();
#pragma GCC unroll 4
    for (int p = 0; p < PACKS; p++) {
        starts[p] = load(stencil[FIRST], begin + (size_t)p * LANES);
        if (period > 0) { /* The image that is nearest to the first lane's. */
            const pack gap = starts[p] - splat(stencil[FIRST][begin]);
            starts[p] -= choose(negative(splat(period / 2) - gap), splat(period), splat(0));
            starts[p] += choose(negative(splat(period / 2) + gap), splat(period), splat(0));
        }
        widen(&seen, starts[p]);
    }
    seen = whole_span(seen);
    const ptrdiff_t slack = (ptrdiff_t)(seen.most - seen.least)[0];
    if (slack + width > LONGEST_SIDE)
        return false;
    side->length = (int)slack + width;
    const ptrdiff_t whole = (ptrdiff_t)period;
    ptrdiff_t element = within_period((ptrdiff_t)seen.least[0], whole);
    for (int tap = 0; tap < side->length; tap++) {
        side->elements[tap] = element;
        element = next_element(element, whole);
    }
    for (int p = 0; p < PACKS; p++)
        starts[p] -= seen.least;
    spread_weights(side, stencil + WEIGHTS, begin, starts, (int)slack, width);
    return true;
}

static bool measure_side(const block *b, int s, size_t begin, box_side *side) {
    const layout_stencil *stencil = &b->job->layout.stencils[s];
    const double period = b->job->layout.axes[stencil->axis].period;
    column *columns = b->spare + s * STENCIL_COLUMNS;
    return stencil->order == 0   ? measure_side_with(side, columns, begin, period, 1)
           : stencil->order == 1 ? measure_side_with(side, columns, begin, period, 2)
           : stencil->order == 2 ? measure_side_with(side, columns, begin, period, 3)
                                 : measure_side_with(side, columns, begin, period, 4);
}

INLINE pack splat_at(const char *at) {
    return splat(BY_PRECISION(float_at, double_at)(at));
}

/* Returns false if a sum is not finite, since the cause may lie outside that lane's stencil. */
TEMPLATE bool sum_box_with(const host_array *array, const box_side *const sides[3], real *out,
                           int length) {
    ptrdiff_t along[LONGEST_SIDE];
    for (int l = 0; l < length; l++)
        along[l] = sides[0]->elements[l] * array->stride[0];
    pack sums[PACKS] = {0};
    for (int k = 0; k < sides[2]->length; k++) {
        const char *start = array->element0 + sides[2]->elements[k] * array->stride[2];
        pack planes[PACKS] = {0};
#pragma GCC unroll 1
        for (int j = 0; j < sides[1]->length; j++) {
            const char *at = start + sides[1]->elements[j] * array->stride[1];
            pack lines[PACKS];
            for (int p = 0; p < PACKS; p++)
                lines[p] = sides[0]->weights[0][p] * splat_at(at + along[0]);
#pragma GCC unroll 8
            for (int l = 1; l < length; l++)
                for (int p = 0; p < PACKS; p++)
                    lines[p] = mad(sides[0]->weights[l][p], splat_at(at + along[l]), lines[p]);
            for (int p = 0; p < PACKS; p++)
                planes[p] = mad(sides[1]->weights[j][p], lines[p], planes[p]);
        }
        for (int p = 0; p < PACKS; p++)
            sums[p] = mad(sides[2]->weights[k][p], planes[p], sums[p]);
    }
    flags spoilt = not_finite(sums[0]);
    for (int p = 0; p < PACKS; p++) {
        spoilt |= not_finite(sums[p]);
        store(out, (size_t)p * LANES, with_one_zero(sums[p]));
    }
    return !any(spoilt);
}

/* clang-format off */
#define EACH_LENGTH(f) f(1) f(2) f(3) f(4) f(5) f(6) f(7) f(8)
#define DEFINE_BOX(length) \
    static bool sum_box_##length(const host_array *array, const box_side *const sides[3], real *out) { \
        return sum_box_with(array, sides, out, length); \
    }
#define LIST_BOX(length) sum_box_##length,
EACH_LENGTH(DEFINE_BOX)

static bool (*const box_sums[LONGEST_SIDE])(const host_array *array, const box_side *const sides[3], real *out) = {
    EACH_LENGTH(LIST_BOX)};
/* clang-format on */

/* That of an absent axis. */
#define ONE_IN_LANE(i, unused) 1
#define ONES                                                                                       \
    { EACH_LANE(ONE_IN_LANE, 0) }
static const box_side flat_side = {.weights[0][0] = ONES,
                                   ONES,
#if !SINGLE
                                   ONES,
                                   ONES,
#endif
                                   .length = 1};

INLINE void gather_box(gathering *g, const int stencils[3], const box_side *all, size_t begin) {
    const box_side *sides[3] = {&all[stencils[0]],
                                g->dimensions > 1 ? &all[stencils[1]] : &flat_side,
                                g->dimensions > 2 ? &all[stencils[2]] : &flat_side};
    const int volume = sides[0]->length * sides[1]->length * sides[2]->length;
    if (volume <= MOST_STENCILS_IN_A_BOX * g->width[0] * g->width[1] * g->width[2] &&
        box_sums[sides[0]->length - 1](&g->array, sides, g->out + begin))
        g->done |= (((lane_set)1 << BUNCH) - 1) << begin;
}

/* A look at a bunch's two ends, which spares most particles that are far apart the measuring. */
INLINE bool ends_are_within(const block *b, size_t begin, real cells) {
    const location *at = &b->from;
    const size_t last = begin + BUNCH - 1;
    bool within = true;
    for (int a = 0; a < 3; a++)
        if (b->job->layout.axes[a].cells > 0)
            within &= ABSOLUTE((at->node[a][last] - at->node[a][begin]) +
                               (at->beyond[a][last] - at->beyond[a][begin])) < cells;
    return within;
}

/*
 * Gathers each component for the whole bunches that lie in a box, and marks their lanes as done.
 * A long box pays only at a seam, where the other way is slow.
 */
static void gather_boxes(block *b, bool at_a_seam) {
    const layout *m = &b->job->layout;
    box_side sides[MOST_SIDES];
    for (size_t begin = 0; begin + BUNCH <= b->padded; begin += BUNCH) {
        bool fits = m->stencil_count <= MOST_SIDES && ends_are_within(b, begin, at_a_seam ? 5 : 2);
        for (int s = 0; fits && s < m->stencil_count; s++)
            fits = measure_side(b, s, begin, &sides[s]);
        for (size_t k = 0; fits && k < FIELD_ROWS; k++)
            if (m->fields[k].array.element0 && m->fields[k].array.type == REAL_TYPE)
                gather_box(&b->components[k], m->fields[k].stencil, sides, begin);
    }
}

#endif
