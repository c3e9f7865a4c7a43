/* Packs from one address for each lane. Nothing is read beyond the numbers asked for. */
#ifndef KERNELS_PAIRS_H
#define KERNELS_PAIRS_H

#include "kernels/simd.h"

#include <boris.h>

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

INLINE real_bits lane_of(pack_bits a, int lane) {
#if LANES == 1
    (void)lane;
    return a;
#else
    return a[lane];
#endif
}

#define OWN_NUMBER(lane, at) BY_PRECISION(float_at, double_at)(lanes[lane] + (at))
#define FLOAT_NUMBER(lane, at) float_at(lanes[lane] + (at))

INLINE pack load_singles(const char *const lanes[LANES], ptrdiff_t at) {
    return (pack){EACH_LANE(OWN_NUMBER, at)};
}

INLINE pack load_floats(const char *const lanes[LANES], ptrdiff_t at) {
    return (pack){EACH_LANE(FLOAT_NUMBER, at)};
}

#if LANES == 1
INLINE void load_neighbours(pack pair[2], const char *const lanes[LANES], ptrdiff_t at) {
    pair[0] = load_singles(lanes, at);
    pair[1] = load_singles(lanes, at + REAL_BYTES);
}
#else
/* Sixteen bytes hold the pairs of this many lanes, and shuffles within them are the fastest. */
enum { PAIRS = 8 / REAL_BYTES };
typedef double chunk __attribute__((vector_size(16)));

INLINE chunk chunk_at(const char *const *lanes, ptrdiff_t at) {
    chunk a;
    memcpy(&a, lanes[0] + at, sizeof a);
    return a;
}

INLINE chunk chunk_of_pairs(const char *const *lanes, ptrdiff_t at) {
    return SINGLE ? (chunk){double_at(lanes[0] + at), double_at(lanes[PAIRS - 1] + at)}
                  : chunk_at(lanes, at);
}

/* Joins the chunks that `load_one` finds for every `step`th lane. */
INLINE pack load_chunks(chunk (*load_one)(const char *const *, ptrdiff_t), const char *const *lanes,
                        size_t step, ptrdiff_t at) {
#if VECTOR_BYTES == 16
    (void)step;
    return (pack)load_one(lanes, at);
#else
    const __m256d low = _mm256_set_m128d(load_one(lanes + step, at), load_one(lanes, at));
#if VECTOR_BYTES == 32
    return (pack)low;
#else
    const __m256d high =
        _mm256_set_m128d(load_one(lanes + 3 * step, at), load_one(lanes + 2 * step, at));
    return (pack)_mm512_insertf64x4(_mm512_castpd256_pd512(low), high, 1);
#endif
#endif
}

#define OF_A_PAIR(i, which)                                                                        \
    ((i) / (2 * PAIRS) * 2 * PAIRS + (i) % PAIRS * 2 + (which) + (i) / PAIRS % 2 * LANES)

/* The number at each address, and the one after it. */
INLINE void load_neighbours(pack pair[2], const char *const lanes[LANES], ptrdiff_t at) {
    const pack even = load_chunks(chunk_of_pairs, lanes, 2 * PAIRS, at);
    const pack odd = load_chunks(chunk_of_pairs, lanes + PAIRS, 2 * PAIRS, at);
    pair[0] = SHUFFLE(even, odd, OF_A_PAIR, 0);
    pair[1] = SHUFFLE(even, odd, OF_A_PAIR, 1);
}

#endif

#define OF_A_QUAD(i, unused) ((i) / 4 * 4 + (i) % 2 * 3 + (i) / 2 % 2 * LANES)

/* The same where three float32 components lie side by side, so that a chunk spans a pair. */
INLINE void load_neighbours_of_triples(pack pair[2], const char *const lanes[LANES], ptrdiff_t at) {
#if SINGLE
    pack quads[4];
    for (int k = 0; k < 4; k++)
        quads[k] = load_chunks(chunk_at, lanes + k, 4, at);
    const pack even = SHUFFLE(quads[0], quads[1], OF_A_QUAD, 0);
    const pack odd = SHUFFLE(quads[2], quads[3], OF_A_QUAD, 0);
    pair[0] = SHUFFLE(even, odd, OF_A_PAIR, 0);
    pair[1] = SHUFFLE(even, odd, OF_A_PAIR, 1);
#else
    pair[0] = load_singles(lanes, at);
    pair[1] = load_singles(lanes, at + 3 * REAL_BYTES);
#endif
}

#endif
