/*
 * The arithmetic in which kernels are written. A kernel source is compiled once for each
 * variant, and the build defines:
 *
 *   VARIANT       the variant's name, which VARIANT_NAME() appends to a symbol;
 *   VECTOR_BYTES  the size of a pack, or 0 for one number;
 *   SINGLE        1 for float32 and 0 for float64.
 *
 * Every operation is rounded as IEEE 754 says, and none is fused unless it is written so.
 * That is why all variants with a fused multiply-add give the same bits. Each provides:
 *
 *   pack, flags      LANES numbers, with + − * /, and LANES truths, with |
 *   splat(a)         a in every lane
 *   mad(a, b, c)     c + a·b
 *   nmad(a, b, c)    c − a·b
 *   root(a), magnitude(a)
 *   exceeds(a, b)    a > b or a is NaN, for a and b that are not negative
 *   negative(a)      a < 0; either answer for −0 and NaN
 *   not_finite(a)
 *   choose(f, a, b)  f ? a : b
 *   any(f)
 *   bit_mask(f)      bit i is lane i
 *
 * No comparison raises an exception, since a field outside its domain is a quiet NaN.
 */
#ifndef KERNELS_SIMD_H
#define KERNELS_SIMD_H

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__FAST_MATH__) || __FINITE_MATH_ONLY__
#error "libboris needs IEEE arithmetic to find bad particles: build it without -ffast-math"
#endif

#define INLINE static inline __attribute__((always_inline, unused))

/* A large function that is specialised by inlining. A build for checking keeps one copy of it. */
#if defined(__OPTIMIZE__) && !defined(ONE_COPY)
#define TEMPLATE INLINE
#else
#define TEMPLATE static __attribute__((noinline, unused))
#endif

/* The builtin takes a long, which on Windows would drop half of a set of lanes. */
#define RARELY(condition) __builtin_expect(!!(condition), 0)

#define PASTE(a, b) a##_##b
#define EXPAND_AND_PASTE(a, b) PASTE(a, b)
#define VARIANT_NAME(symbol) EXPAND_AND_PASTE(symbol, VARIANT)

#if SINGLE
typedef float real;
typedef uint32_t real_bits;
#define REAL_BYTES 4
#define BY_PRECISION(float32, float64) float32
#else
typedef double real;
typedef uint64_t real_bits;
#define REAL_BYTES 8
#define BY_PRECISION(float32, float64) float64
#endif

#define REAL_MAX BY_PRECISION(FLT_MAX, DBL_MAX)

/* Without the instruction, fma() is a library call that is 10 to 1000 times slower. */
#if defined(__FMA__) || defined(__ARM_FEATURE_FMA) || defined(__FP_FAST_FMA)
#define FUSED 1
#else
#define FUSED 0
#endif

#if VECTOR_BYTES == 0
#include "kernels/simd/scalar.h"
#else
#include "kernels/simd/vector.h"
#endif

/*
 * 1/√a for a normal a > 0, to an ulp; NaN for NaN. Division and square root share one slow unit,
 * which multiplications relieve. The first guess is made from a's bits, since the processor's own
 * estimate would differ between instruction sets.
 */
INLINE pack inverse_root(pack a) {
    if (!FUSED)
        return splat(1) / root(a);
    pack_bits bits;
    pack y;
    memcpy(&bits, &a, sizeof a);
    bits = BY_PRECISION(0x5f375a86, 0x5fe6eb50c7b537a9) - (bits >> 1); /* Within 3.5%. */
    memcpy(&y, &bits, sizeof y);
    /* With e = 1 − a·y², the root is y·(1 + e/2 + 3e²/8 + 5e³/16 + …). */
    for (int round = 0; round < 2; round++) {
        const pack e = nmad(a * y, y, splat(1));
        const pack tail = SINGLE ? splat(0.375) : mad(e, splat(0.3125), splat(0.375));
        y = mad(y * e, mad(e, tail, splat(0.5)), y);
    }
    return y;
}

/* a less the nearest whole number, for a ≥ 0. */
INLINE pack past_nearest(pack a) {
    const pack whole = splat(BY_PRECISION(0x1p23, 0x1p52)); /* From here on, all are integers. */
    return choose(exceeds(a, whole), splat(0), a - ((a + whole) - whole));
}

/* Neither needs an aligned address. */
INLINE pack load(const void *array, size_t index) {
    pack a;
    memcpy(&a, (const char *)array + index * sizeof(real), sizeof a);
    return a;
}

INLINE void store(void *array, size_t index, pack a) {
    memcpy((char *)array + index * sizeof(real), &a, sizeof a);
}

/* A build for checking inlines only the operations above: a sanitizer takes minutes over more. */
#ifdef ONE_COPY
#undef INLINE
#define INLINE TEMPLATE
#endif

#endif
