/* What vector packs share, in the vector extensions of GCC and Clang. */
#ifndef KERNELS_SIMD_VECTOR_H
#define KERNELS_SIMD_VECTOR_H

#define LANES (VECTOR_BYTES / REAL_BYTES)

typedef real pack __attribute__((vector_size(VECTOR_BYTES)));
typedef real_bits pack_bits __attribute__((vector_size(VECTOR_BYTES)));

/* EACH_LANE(f, a) is f(0, a), f(1, a), and so on. */
#define LANES_2(f, i, a) f((i), a), f((i) + 1, a)
#define LANES_4(f, i, a) LANES_2(f, i, a), LANES_2(f, (i) + 2, a)
#define LANES_8(f, i, a) LANES_4(f, i, a), LANES_4(f, (i) + 4, a)
#if LANES == 2
#define EACH_LANE(f, a) LANES_2(f, 0, a)
#elif LANES == 4
#define EACH_LANE(f, a) LANES_4(f, 0, a)
#elif LANES == 8
#define EACH_LANE(f, a) LANES_8(f, 0, a)
#else
#define EACH_LANE(f, a) LANES_8(f, 0, a), LANES_8(f, 8, a)
#endif

/* Lane i of the result is lane source(i, argument) of a and b laid end to end. */
#ifdef __clang__
#define SHUFFLE(a, b, source, argument) __builtin_shufflevector(a, b, EACH_LANE(source, argument))
#else
#define SHUFFLE(a, b, source, argument)                                                            \
    __builtin_shuffle(a, b, (pack_bits){EACH_LANE(source, argument)})
#endif

#define SAME_IN_LANE(i, a) (a)

INLINE pack splat(double a) {
    return (pack){EACH_LANE(SAME_IN_LANE, (real)a)};
}

INLINE pack magnitude(pack a) {
    return (pack)((pack_bits)a & BY_PRECISION(INT32_MAX, INT64_MAX));
}

#if VECTOR_BYTES > 16
#include "kernels/simd/avx.h"
#else
#include "kernels/simd/portable.h"
#endif

#endif
