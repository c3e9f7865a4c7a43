/* Packs for AVX2 with FMA, and for AVX-512. */
#ifndef KERNELS_SIMD_AVX_H
#define KERNELS_SIMD_AVX_H

#include <immintrin.h>

#if VECTOR_BYTES == 64
#define AVX(operation) BY_PRECISION(_mm512_##operation##_ps, _mm512_##operation##_pd)
#define COMPARE BY_PRECISION(_mm512_cmp_ps_mask, _mm512_cmp_pd_mask)

typedef BY_PRECISION(__mmask16, __mmask8) flags;

INLINE flags not_finite(pack a) {
    enum { NAN_OR_INFINITY = 0x99 };
    return BY_PRECISION(_mm512_fpclass_ps_mask, _mm512_fpclass_pd_mask)(a, NAN_OR_INFINITY);
}

INLINE pack choose(flags f, pack a, pack b) {
    return AVX(mask_blend)(f, b, a);
}

INLINE bool any(flags f) {
    return f != 0;
}
#else
#define AVX(operation) BY_PRECISION(_mm256_##operation##_ps, _mm256_##operation##_pd)
#define COMPARE (flags) AVX(cmp)

typedef pack_bits flags;

INLINE flags not_finite(pack a) {
    return COMPARE(magnitude(a), splat(REAL_MAX), _CMP_NLE_UQ);
}

INLINE pack choose(flags f, pack a, pack b) {
    return AVX(blendv)(b, a, (pack)f);
}

INLINE bool any(flags f) {
    return AVX(movemask)((pack)f) != 0;
}
#endif

INLINE pack mad(pack a, pack b, pack c) {
    return AVX(fmadd)(a, b, c);
}

INLINE pack nmad(pack a, pack b, pack c) {
    return AVX(fnmadd)(a, b, c);
}

INLINE pack root(pack a) {
    return AVX(sqrt)(a);
}

INLINE flags exceeds(pack a, pack b) {
    return COMPARE(a, b, _CMP_NLE_UQ);
}

INLINE flags negative(pack a) {
    return COMPARE(a, splat(0), _CMP_LT_OQ);
}

#endif
