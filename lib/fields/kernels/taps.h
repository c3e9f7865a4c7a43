/*
 * B-spline weights. They are computed across particles, in packs; the sums over nodes then run
 * across each particle's neighbouring values, in quads, because gathers are slow.
 */
#ifndef FIELDS_KERNELS_TAPS_H
#define FIELDS_KERNELS_TAPS_H

#include "fields/lattice.h"
#include "kernels/shapes.h"
#include "kernels/vec3.h"

#ifdef __FMA__
#include <immintrin.h>
#endif

typedef double quad __attribute__((vector_size(4 * sizeof(double))));

/* c + w·a */
INLINE quad quad_mad(double w, quad a, quad c) {
#ifdef __FMA__
    return _mm256_fmadd_pd(_mm256_set1_pd(w), a, c);
#else
    if (!FUSED)
        return c + w * a;
    return (quad){fma(w, a[0], c[0]), fma(w, a[1], c[1]), fma(w, a[2], c[2]), fma(w, a[3], c[3])};
#endif
}

/* A zero limit gets the sign with which no difference is −0, about which the variants differ. */
INLINE flags beyond(pack x, double low, double high) {
    return negative(x + splat(0.0 - low)) | negative(splat(high + 0.0) - x);
}

INLINE pack from_axis(vec3 x) {
    return root(x.x * x.x + x.y * x.y);
}

INLINE pack in_period(const axis *along, pack cells) {
    return nmad(round_down(cells * splat(1 / along->cells)), splat(along->cells), cells);
}

/*
 * A coordinate in cells from the origin. Outside the domain it is 0, so that no position reads
 * beyond the arrays, and `poison` becomes NaN.
 */
INLINE pack in_cells(const axis *along, double room, pack x, pack *poison) {
    const flags outside = beyond(x, along->low - room, along->high + room);
    *poison = choose(outside, splat(NAN), *poison);
    const pack origin = splat(along->origin);
    pack s = (choose(outside, origin, x) - origin) * splat(along->inverse_spacing);
    /* After an absurd shift, the room may be so many cells that they overflow. */
    if (RARELY(room > 1))
        s = clamp(s, -0x1p50, 0x1p50);
    return along->periodic ? in_period(along, s) : s;
}

/* Stores the first node, and returns how far the point is along that stencil's polynomial. */
INLINE pack place(const stencil *s, pack cells, taps *out, size_t i) {
    const pack at = cells - splat(s->shift);
    const pack first = clamp(round_down(at), s->lowest, s->highest);
    store(out->first, i, first);
    return at - first;
}

INLINE void store_weights(int order, pack f, taps *out, size_t i) {
    store_shape(order, f, out->weight, sizeof *out->weight / sizeof(double), i);
}

/* The derivatives of those weights, times `unit`. */
INLINE void store_slopes(int order, pack f, pack unit, taps *out, size_t i) {
    const pack g = splat(1) - f;
    if (order == 1) {
        store(out->weight[0], i, -unit);
        store(out->weight[1], i, unit);
    } else if (order == 2) {
        store(out->weight[0], i, -g * unit);
        store(out->weight[1], i, (g - f) * unit);
        store(out->weight[2], i, f * unit);
    } else {
        store(out->weight[0], i, splat(-0.5) * g * g * unit);
        store(out->weight[1], i, f * mad(splat(1.5), f, splat(-2)) * unit);
        store(out->weight[2], i, g * nmad(splat(1.5), g, splat(2)) * unit);
        store(out->weight[3], i, splat(0.5) * f * f * unit);
    }
}

#define EVERY_OTHER(i, first) (2 * (i) + (first))

/* Turns `count` numbers (4 or 8) for each of LANES particles into `count` packs. */
INLINE void unzip(pack *packs, const double *numbers, size_t count) {
    for (size_t k = 0; k < count; k++)
        packs[k] = load(numbers, k * LANES);
#if LANES > 1
#pragma GCC unroll 3
    for (size_t round = 1; round < count; round *= 2) {
        pack next[8];
        for (size_t k = 0; k < count / 2; k++) {
            next[k] = SHUFFLE(packs[2 * k], packs[2 * k + 1], EVERY_OTHER, 0);
            next[k + count / 2] = SHUFFLE(packs[2 * k], packs[2 * k + 1], EVERY_OTHER, 1);
        }
        for (size_t k = 0; k < count; k++)
            packs[k] = next[k];
    }
#endif
}

/* How many lanes from `begin` on make the next block of whole packs. */
INLINE size_t block_size(const query *q, size_t begin) {
    return smaller(BLOCK, (q->count - begin) / LANES * LANES);
}

#endif
