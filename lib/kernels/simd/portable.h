/* Packs of 16 bytes, for any processor. Compilers turn the loops into single instructions. */
#ifndef KERNELS_SIMD_PORTABLE_H
#define KERNELS_SIMD_PORTABLE_H

#ifdef __SSE2__
#include <emmintrin.h>
#endif

typedef pack_bits flags;

INLINE pack mad(pack a, pack b, pack c) {
    if (!FUSED)
        return c + a * b;
    for (int i = 0; i < LANES; i++)
        c[i] = BY_PRECISION(fmaf, fma)(a[i], b[i], c[i]);
    return c;
}

INLINE pack nmad(pack a, pack b, pack c) {
    return mad(-a, b, c);
}

INLINE pack root(pack a) {
#ifdef __SSE2__
    return BY_PRECISION(_mm_sqrt_ps, _mm_sqrt_pd)(a);
#else
    for (int i = 0; i < LANES; i++)
        a[i] = BY_PRECISION(sqrtf, sqrt)(a[i]);
    return a;
#endif
}

INLINE flags negative(pack a) {
    return -((pack_bits)a >> (8 * REAL_BYTES - 1));
}

/* Magnitudes are ordered as their bits are, and a comparison of integers cannot trap. */
INLINE flags exceeds(pack a, pack b) {
    return negative((pack)((pack_bits)magnitude(b) - (pack_bits)magnitude(a)));
}

INLINE flags not_finite(pack a) {
    return exceeds(a, splat(REAL_MAX));
}

INLINE pack choose(flags f, pack a, pack b) {
    return (pack)((f & (pack_bits)a) | (~f & (pack_bits)b));
}

INLINE unsigned bit_mask(flags f) {
#ifdef __SSE2__
    return (unsigned)BY_PRECISION(_mm_movemask_ps((__m128)f), _mm_movemask_pd((__m128d)f));
#else
    unsigned mask = 0;
    for (unsigned i = 0; i < LANES; i++)
        mask |= (unsigned)(f[i] & 1U) << i;
    return mask;
#endif
}

INLINE bool any(flags f) {
#ifdef __SSE2__
    return _mm_movemask_ps((__m128)f) != 0;
#else
    uint64_t halves[2];
    memcpy(halves, &f, sizeof halves);
    return (halves[0] | halves[1]) != 0;
#endif
}

#endif
