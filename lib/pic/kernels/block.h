/*
 * A block of particles, which goes through each part of the step in turn. A short one is padded to
 * whole packs with copies of its first particle, so that all lanes do the same and none traps.
 */
#ifndef PIC_KERNELS_BLOCK_H
#define PIC_KERNELS_BLOCK_H

#include "kernels/shapes.h"
#include "pic/job.h"

enum { PIC_BLOCK = 64 };

/* One number for each lane. The padding keeps many of these from sharing a few sets of the cache.
 */
enum { COLUMN = PIC_BLOCK + CACHE_LINE / REAL_BYTES };
typedef real column[COLUMN];
typedef BY_PRECISION(int32_t, int64_t) byte_offset;

#define THREE_COLUMNS(c) (c)[0], (c)[1], (c)[2]

/* One bit for each lane. */
typedef uint64_t lane_set;

#define EACH_PACK_OF(b) for (size_t i = 0, end_ = (b)->padded; i < end_; i += LANES)
#define EACH_LANE_OF(set)                                                                          \
    for (lane_set left_ = (set), i = 0; left_ && (i = (lane_set)__builtin_ctzll(left_), true);     \
         left_ &= left_ - 1)

INLINE lane_set lanes_where(flags f, size_t i) {
    return (lane_set)bit_mask(f) << i;
}

/* Positions along the axes that are present: a node, or else 0, and the cells beyond it. */
typedef struct location {
    column node[3], beyond[3];
} location;

typedef struct block {
    _Alignas(CACHE_LINE) column copied[STATE_ROWS];
    column cell[3], charge;
    column density; /* Each particle's charge over a cell's volume. */
    column field[FIELD_ROWS];
    column new_x[3], new_v[3], new_cell[3];
    column drifted[3], inverse_gamma, middle[3], energy;
    location from, to; /* The ends of the move that makes the current. */
    byte_offset offset[3][COLUMN];
    double weight[PIC_BLOCK];

    const real *x[3], *v[3]; /* In the host's own arrays if they are dense, or else in `copied`. */
    size_t first, ahead; /* The host's index of lane 0, and how many particles follow the block. */
    const pic_job *job;
    const kernels *copies;
    column *spare; /* For the gather's weights, and then the deposit's. */
    size_t count, padded;
    lane_set going; /* The real particles that have not stopped. */
    uint8_t fault[PIC_BLOCK];
} block;

/* A lane keeps its first fault. It goes on through the arithmetic, and is left out at the end. */
INLINE void stop_lanes(block *b, lane_set set, int32_t fault) {
    EACH_LANE_OF(set & b->going) b->fault[i] = (uint8_t)fault;
    b->going &= ~set;
}

/* The offset of whole element `index`. A negative one is in two's complement. */
INLINE pack_bits bytes_to(pack index, ptrdiff_t stride) {
    return SINGLE ? to_integers(index) * (real_bits)stride
                  : to_integers(index * splat((double)stride));
}

#endif
