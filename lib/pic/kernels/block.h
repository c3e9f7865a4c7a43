/*
 * A block of particles, which goes through each part of the step in turn. A short one is padded to
 * whole packs with copies of its first particle, so that all lanes do the same and none traps.
 */
#ifndef PIC_KERNELS_BLOCK_H
#define PIC_KERNELS_BLOCK_H

#include "fields/kernels/stencil_sums.h"
#include "pic/job.h"

#define THREE_COLUMNS(c) (c)[0], (c)[1], (c)[2]

#define ABSOLUTE BY_PRECISION(fabsf, fabs)

#define EACH_PACK_OF(b) for (size_t i = 0, end_ = (b)->padded; i < end_; i += LANES)
#define EACH_LANE_OF(set)                                                                          \
    for (lane_set left_ = (set), i = 0; left_ && (i = (lane_set)__builtin_ctzll(left_), true);     \
         left_ &= left_ - 1)

/* Positions along the axes that are present: a node, or else 0, and the cells beyond it. */
typedef struct location {
    column node[3], beyond[3];
} location;

/* The columns of one stencil of the gather. */
enum { FIRST = 0, WEIGHTS = 1, STENCIL_COLUMNS = WEIGHTS + MAX_TAPS };

typedef struct block {
    _Alignas(CACHE_LINE) column copied[STATE_ROWS];
    column cell[3], charge;
    column density; /* Each particle's charge over a cell's volume. */
    column field[FIELD_ROWS];
    column new_x[3], new_v[3], new_cell[3];
    column drifted[3], inverse_gamma, middle[3], energy;
    location from, to; /* The ends of the move that makes the current. */
    byte_offset offset[3][COLUMN];
    double weight[BLOCK];

    const real *x[3], *v[3]; /* In the host's own arrays if they are dense, or else in `copied`. */
    size_t first, ahead; /* The host's index of lane 0, and how many particles follow the block. */
    const pic_job *job;
    const kernels *copies;
    gathering components[FIELD_ROWS];
    column *spare; /* For the gather's weights, and then the deposit's. */
    size_t count, padded;
    lane_set going; /* The real particles that have not stopped. */
    uint8_t fault[BLOCK];
} block;

/* The most that one particle may add to an element, in the kernel's type and in the arrays'. */
INLINE double largest_deposit(const block *b) {
    return (SINGLE || b->job->layout.narrow_targets ? FLT_MAX : DBL_MAX) / 4;
}

/* A lane keeps its first fault. It goes on through the arithmetic, and is left out at the end. */
INLINE void stop_lanes(block *b, lane_set set, int32_t fault) {
    EACH_LANE_OF(set & b->going) b->fault[i] = (uint8_t)fault;
    b->going &= ~set;
}

#endif
