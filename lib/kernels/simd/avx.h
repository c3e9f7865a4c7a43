/* Packs for AVX2 with FMA, and for AVX-512. */
#ifndef KERNELS_SIMD_AVX_H
#define KERNELS_SIMD_AVX_H

#include <immintrin.h>
#include <stddef.h>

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

INLINE unsigned bit_mask(flags f) {
    return f;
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

INLINE unsigned bit_mask(flags f) {
    return (unsigned)AVX(movemask)((pack)f);
}
#endif

INLINE bool any(flags f) {
    return bit_mask(f) != 0;
}

/* Three numbers to and from a quad, which has room for four. No other byte is touched. */
#if VECTOR_BYTES == 64
#define LOAD_THREE(at) BY_PRECISION(_mm_maskz_loadu_ps, _mm256_maskz_loadu_pd)(7, at)
/* The empty asm keeps GCC from merging this with an extraction, which faults on masked bytes. */
#define STORE_THREE(at, a)                                                                         \
    do {                                                                                           \
        BY_PRECISION(__m128, __m256d) three = (a);                                                 \
        __asm__("" : "+v"(three));                                                                 \
        BY_PRECISION(_mm_mask_storeu_ps, _mm256_mask_storeu_pd)(at, 7, three);                     \
    } while (0)
#else
#define THREE BY_PRECISION(_mm_setr_epi32, _mm256_setr_epi64x)(-1, -1, -1, 0)
#define LOAD_THREE(at) BY_PRECISION(_mm_maskload_ps, _mm256_maskload_pd)((const void *)(at), THREE)
/* Not a masked store, which takes AMD's processors many times as long as these two. */
#define STORE_THREE(at, a)                                                                         \
    do {                                                                                           \
        const BY_PRECISION(__m128, __m256d) three = (a);                                           \
        const real third = three[2];                                                               \
        memcpy(at, &three, 2 * sizeof(real));                                                      \
        memcpy((at) + 2 * sizeof(real), &third, sizeof third);                                     \
    } while (0)
#endif

/* A pack's quads, from and to triples that lie `step` bytes apart. */
INLINE pack load_quads(const char *at, ptrdiff_t step) {
#if LANES == 16
    pack a = _mm512_insertf32x4(_mm512_zextps128_ps512(LOAD_THREE(at)), LOAD_THREE(at + step), 1);
    a = _mm512_insertf32x4(a, LOAD_THREE(at + 2 * step), 2);
    return _mm512_insertf32x4(a, LOAD_THREE(at + 3 * step), 3);
#elif LANES == 8 && SINGLE
    return _mm256_set_m128(LOAD_THREE(at + step), LOAD_THREE(at));
#elif LANES == 8
    return _mm512_insertf64x4(_mm512_zextpd256_pd512(LOAD_THREE(at)), LOAD_THREE(at + step), 1);
#else
    (void)step;
    return LOAD_THREE(at);
#endif
}

INLINE void store_quads(char *at, ptrdiff_t step, pack a) {
#if LANES == 16
    STORE_THREE(at, _mm512_castps512_ps128(a));
    STORE_THREE(at + step, _mm512_extractf32x4_ps(a, 1));
    STORE_THREE(at + 2 * step, _mm512_extractf32x4_ps(a, 2));
    STORE_THREE(at + 3 * step, _mm512_extractf32x4_ps(a, 3));
#elif LANES == 8
    STORE_THREE(at, BY_PRECISION(_mm256_castps256_ps128, _mm512_castpd512_pd256)(a));
    STORE_THREE(at + step, BY_PRECISION(_mm256_extractf128_ps(a, 1), _mm512_extractf64x4_pd(a, 1)));
#else
    (void)step;
    STORE_THREE(at, a);
#endif
}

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
