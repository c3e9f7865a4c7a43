/* Packs from one address for each lane. No byte is read but those of the numbers asked for. */
#ifndef PIC_KERNELS_PAIRS_H
#define PIC_KERNELS_PAIRS_H

#include "kernels/simd.h"

#define REAL_TYPE BY_PRECISION(BORIS_F32, BORIS_F64)

INLINE float float_at(const char *at) {
    float a;
    memcpy(&a, at, sizeof a);
    return a;
}

INLINE double double_at(const char *at) {
    double a;
    memcpy(&a, at, sizeof a);
    return a;
}

#define OWN_NUMBER(lane, at) BY_PRECISION(float_at, double_at)(lanes[lane] + (at))
#define FLOAT_NUMBER(lane, at) float_at(lanes[lane])

INLINE pack load_singles(const char *const lanes[LANES], ptrdiff_t at) {
    return (pack){EACH_LANE(OWN_NUMBER, at)};
}

INLINE pack load_floats(const char *const lanes[LANES]) {
    return (pack){EACH_LANE(FLOAT_NUMBER, 0)};
}

/* Sixteen bytes hold the pairs of this many lanes, and shuffles within them are the fastest. */
enum { PAIRS = 8 / REAL_BYTES };
typedef double chunk __attribute__((vector_size(16)));

INLINE chunk load_chunk(const char *const *lanes, ptrdiff_t at) {
    chunk a;
    if (SINGLE)
        a = (chunk){double_at(lanes[0] + at), double_at(lanes[PAIRS - 1] + at)};
    else
        memcpy(&a, lanes[0] + at, sizeof a);
    return a;
}

/* The chunks of every other group of PAIRS lanes. */
INLINE pack load_chunks(const char *const *lanes, ptrdiff_t at) {
#if VECTOR_BYTES == 16
    return (pack)load_chunk(lanes, at);
#else
    const __m256d low = _mm256_set_m128d(load_chunk(lanes + 2 * PAIRS, at), load_chunk(lanes, at));
#if VECTOR_BYTES == 32
    return (pack)low;
#else
    const __m256d high =
        _mm256_set_m128d(load_chunk(lanes + 6 * PAIRS, at), load_chunk(lanes + 4 * PAIRS, at));
    return (pack)_mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
#endif
#endif
}

#define OF_A_PAIR(i, which)                                                                        \
    ((i) / (2 * PAIRS) * 2 * PAIRS + (i) % PAIRS * 2 + (which) + (i) / PAIRS % 2 * LANES)

/* The number at each address, and the one after it. */
INLINE void load_pairs(pack pair[2], const char *const lanes[LANES], ptrdiff_t at) {
    const pack even = load_chunks(lanes, at);
    const pack odd = load_chunks(lanes + PAIRS, at);
    pair[0] = SHUFFLE(even, odd, OF_A_PAIR, 0);
    pair[1] = SHUFFLE(even, odd, OF_A_PAIR, 1);
}

#endif
