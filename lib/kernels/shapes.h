/* B-spline particle shapes, and the whole numbers that place them on a grid. */
#ifndef KERNELS_SHAPES_H
#define KERNELS_SHAPES_H

#include "kernels/simd.h"

/* Adding this rounds a smaller number to a whole one, which is then in the low bits. */
#define TO_WHOLE BY_PRECISION(0x1.8p23, 0x1.8p52)

/* For |a| < 2⁵¹; in float32, 2²². */
INLINE pack round_down(pack a) {
#if VECTOR_BYTES > 16
    return AVX(floor)(a);
#else
    const pack nearest = (a + splat(TO_WHOLE)) - splat(TO_WHOLE);
    return nearest - choose(negative(a - nearest), splat(1), splat(0));
#endif
}

/* For whole numbers of that size. A negative one is in two's complement. */
INLINE pack_bits to_integers(pack a) {
    pack_bits bits;
    a += splat(TO_WHOLE);
    memcpy(&bits, &a, sizeof a);
    return bits - BY_PRECISION(0x4b400000U, 0x4338000000000000U);
}

INLINE void store_integers(BY_PRECISION(int32_t, int64_t) * to, pack a) {
    const pack_bits bits = to_integers(a);
    memcpy(to, &bits, sizeof bits);
}

/* These three are for numbers that are not NaN. */
INLINE pack lesser(pack a, pack b) {
#if VECTOR_BYTES > 16
    return AVX(min)(a, b);
#else
    return choose(negative(b - a), b, a);
#endif
}

INLINE pack greater(pack a, pack b) {
#if VECTOR_BYTES > 16
    return AVX(max)(a, b);
#else
    return choose(negative(a - b), b, a);
#endif
}

INLINE pack clamp(pack a, double low, double high) {
    return lesser(greater(a, splat(low)), splat(high));
}

/*
 * Stores the order + 1 weights of a point that is f of the way along its stencil's polynomial, from
 * lane i of rows that hold `length` numbers each.
 */
INLINE void store_shape(int order, pack f, void *rows, size_t length, size_t i) {
    const pack g = splat(1) - f;
    const pack half = splat(0.5);
    if (order == 0) {
        store(rows, i, splat(1));
    } else if (order == 1) {
        store(rows, i, g);
        store(rows, i + length, f);
    } else if (order == 2) {
        store(rows, i, half * g * g);
        store(rows, i + length, mad(f, g, half));
        store(rows, i + 2 * length, half * f * f);
    } else {
        store(rows, i, splat(1. / 6) * g * g * g);
        store(rows, i + length, mad(f * f, mad(half, f, splat(-1)), splat(2. / 3)));
        store(rows, i + 2 * length, mad(g * g, mad(half, g, splat(-1)), splat(2. / 3)));
        store(rows, i + 3 * length, splat(1. / 6) * f * f * f);
    }
}

#endif
