/* A seeded generator that gives the same numbers everywhere: `rng r = {seed};`. */
#ifndef TESTS_RANDOM_H
#define TESTS_RANDOM_H

#include "vec.h"

#include <stddef.h>
#include <stdint.h>

typedef struct rng {
    uint64_t counter;
} rng;

/* Steele, Lea and Flood's SplitMix64. */
static inline uint64_t random_bits(rng *r) {
    uint64_t z = r->counter += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30U)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27U)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31U);
}

static inline size_t random_below(rng *r, size_t bound) {
    return (size_t)(random_bits(r) % bound);
}

static inline double random_between(rng *r, double low, double high) {
    return low + (high - low) * (double)(random_bits(r) >> 11U) * 0x1p-53;
}

/* A point in the cube from −size to size. */
static inline vec random_vec(rng *r, double size) {
    vec a;
    for (int k = 0; k < 3; k++)
        a.at[k] = random_between(r, -size, size);
    return a;
}

#endif
