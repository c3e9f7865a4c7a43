/*
 * The deposit for particles that are sorted by cell. Those of a block that share a window are a
 * crowd: their currents are summed in packs, and each element of the host's arrays is written once.
 */
#ifndef PIC_KERNELS_CROWDS_H
#define PIC_KERNELS_CROWDS_H

#include "engine/arrays.h"
#include "pic/kernels/windows.h"

/* Fewer are deposited faster one by one. After a probe that finds none, so many are passed over. */
enum { FEWEST_IN_A_CROWD = 12, PASSED_OVER = 16 };

typedef struct crowd {
    _Alignas(CACHE_LINE) pack_bits members[BLOCK / LANES]; /* Every bit is set in their lanes. */
    pack sums[MAX_TAPS * MAX_TAPS * MAX_TAPS + 1];         /* One for each element. */
    size_t begin, end;                                     /* The packs that hold them. */
} crowd;

typedef struct pack_factors {
    pack mean, spread, flow;
} pack_factors;

INLINE pack_factors factors_in(const crowd *c, const window *w, int tap, size_t i) {
    return (pack_factors){load(w->mean[tap], i), load(w->spread[tap], i),
                          (pack)((pack_bits)load(w->flow[tap], i) & c->members[i / LANES])};
}

/* Writes the sums of the current along slot `own`, lane by lane. */
INLINE void sum_crowd_along(crowd *c, const window *w, int own, int width, int dimensions) {
    const int length = extent_of(0, own, width, dimensions);
    const int plane = length * extent_of(1, own, width, dimensions);
    for (int k = 0; k < extent_of(2, own, width, dimensions); k++) {
        pack sums[MAX_TAPS * MAX_TAPS];
#pragma GCC unroll 16
        for (int e = 0; e < plane; e++)
            sums[e] = splat(0);
        for (size_t i = c->begin; i < c->end; i += LANES) {
#pragma GCC unroll 16
            for (int e = 0; e < plane; e++) {
                const pack_factors f[3] = {factors_in(c, &w[0], e % length, i),
                                           factors_in(c, &w[1], e / length, i),
                                           factors_in(c, &w[2], k, i)};
                sums[e] = mad(f[own].flow, BRACKET(f, own, dimensions, mad, splat(1)), sums[e]);
            }
        }
#pragma GCC unroll 16
        for (int e = 0; e < plane; e++)
            c->sums[k * plane + e] = sums[e];
    }
}

#define EVERY_OTHER(i, first) (2 * (i) + (first))

/* Turns n packs into their n totals, side by side. */
INLINE void total_packs(pack *sums, size_t n) {
#pragma GCC unroll 4
    for (int lanes = LANES; lanes > 1; lanes /= 2) {
        sums[n] = splat(0);
        n = (n + 1) / 2;
        for (size_t e = 0; e < n; e++)
            sums[e] = SHUFFLE(sums[2 * e], sums[2 * e + 1], EVERY_OTHER, 0) +
                      SHUFFLE(sums[2 * e], sums[2 * e + 1], EVERY_OTHER, 1);
    }
}

/* `i` is any of the crowd's lanes. */
TEMPLATE void deposit_crowd_with(const block *b, const deposited targets[3], crowd *c, size_t i,
                                 int width, int dimensions) {
    const windows *all = (const windows *)b->spare;
#pragma GCC unroll 3
    for (int own = 0; own < 3; own++) {
        const host_array array = targets[own].array;
        if (!array.element0)
            continue;
        const int n[3] = {extent_of(0, own, width, dimensions),
                          extent_of(1, own, width, dimensions),
                          extent_of(2, own, width, dimensions)};
        ptrdiff_t table[3][WIDEST];
        tabulate_window(b, &targets[own], i, n, dimensions, table);
        sum_crowd_along(c, all->slots, own, width, dimensions);
        total_packs(c->sums, (size_t)n[0] * (size_t)n[1] * (size_t)n[2]);
        const real *total = (const real *)c->sums;
        for (int k = 0; k < n[2]; k++)
            for (int j = 0; j < n[1]; j++)
#pragma GCC unroll 4
                for (int l = 0; l < n[0]; l++)
                    add_to_element(array.element0 + table[0][l] + table[1][j] + table[2][k],
                                   array.type, *total++);
    }
}

/* clang-format off */
#define EACH_SHAPE(f, dimensions) f(dimensions, 2) f(dimensions, 3) f(dimensions, 4)
#define EACH_CROWD(f) EACH_SHAPE(f, 1) EACH_SHAPE(f, 2) EACH_SHAPE(f, 3)
#define DEFINE_CROWD(dimensions, width) \
    static void deposit_crowd_##dimensions##width(const block *b, const deposited targets[3], crowd *c, size_t i) { \
        deposit_crowd_with(b, targets, c, i, width, dimensions); \
    }
#define LIST_CROWD(dimensions, width) [(dimensions) - 1][(width) - 2] = deposit_crowd_##dimensions##width,
EACH_CROWD(DEFINE_CROWD)

static void (*const crowd_deposits[3][MAX_TAPS - 1])(const block *b, const deposited targets[3], crowd *c, size_t i) = {
    EACH_CROWD(LIST_CROWD)};
/* clang-format on */

/* The lanes whose window starts where that of `lane` does. */
static lane_set lanes_beside(const block *b, size_t lane) {
    const window *w = ((const windows *)b->spare)->slots;
    const int dimensions = b->job->layout.dimensions;
    lane_set apart = 0;
    EACH_PACK_OF(b) {
        pack gap = splat(0);
        for (int slot = 0; slot < dimensions; slot++)
            gap += magnitude(load(w[slot].first, i) - splat(w[slot].first[lane]));
        apart |= lanes_where(exceeds(gap, splat(0)), i);
    }
    return ~apart;
}

/* Whether the lowest lane shares its window with the next, and with one a whole crowd on. */
INLINE bool starts_a_crowd(const block *b, lane_set lanes) {
    const window *w = ((const windows *)b->spare)->slots;
    const int lowest = __builtin_ctzll(lanes);
    const lane_set further = lanes >> lowest >> (FEWEST_IN_A_CROWD - 1);
    if (!further)
        return false;
    const int far = lowest + FEWEST_IN_A_CROWD - 1 + __builtin_ctzll(further);
    const int next = __builtin_ctzll(lanes & (lanes - 1));
    real gap = 0;
    for (int slot = 0; slot < b->job->layout.dimensions; slot++) {
        const real *first = w[slot].first;
        gap += ABSOLUTE(first[next] - first[lowest]) + ABSOLUTE(first[far] - first[lowest]);
    }
    return gap == 0;
}

#define BIT_OF_LANE(i, unused) ((real_bits)1 << (i))

INLINE void enrol(crowd *c, lane_set members) {
    c->begin = (size_t)__builtin_ctzll(members) / LANES * LANES;
    c->end = 64 - (size_t)__builtin_clzll(members);
    for (size_t i = c->begin; i < c->end; i += LANES)
        c->members[i / LANES] =
            (pack_bits)(((pack_bits){EACH_LANE(BIT_OF_LANE, 0)} & (real_bits)(members >> i)) != 0);
}

/* Deposits the crowds among `lanes`, which keep their stencils, and returns their members. */
static lane_set deposit_crowds(const block *b, const deposited targets[3], lane_set lanes) {
    const layout *m = &b->job->layout;
    lane_set done = 0;
    crowd c;
    while (lanes) {
        const size_t lowest = (size_t)__builtin_ctzll(lanes);
        const lane_set members = starts_a_crowd(b, lanes) ? lanes & lanes_beside(b, lowest) : 0;
        if (__builtin_popcountll(members) < FEWEST_IN_A_CROWD) {
            lanes &= ~((((lane_set)1 << PASSED_OVER) - 1) << lowest);
            continue;
        }
        enrol(&c, members);
        crowd_deposits[m->dimensions - 1][m->order - 1](b, targets, &c, lowest);
        lanes &= ~members;
        done |= members;
    }
    return done;
}

#endif
