/* The vector arithmetic of watching for walls. */
#ifndef TRACING_KERNELS_H
#define TRACING_KERNELS_H

#include "base/rows.h"
#include "kernels/kernels.h"

/* A point of the half-plane through the z axis. */
typedef struct meridian_point {
    double R, z;
} meridian_point;

/* Edges, each by its middle, its direction and half its length. */
enum { EDGES_IN_A_BLOCK = 8 };
typedef struct edge_block {
    double R[EDGES_IN_A_BLOCK], z[EDGES_IN_A_BLOCK];
    double along_R[EDGES_IN_A_BLOCK], along_z[EDGES_IN_A_BLOCK], half[EDGES_IN_A_BLOCK];
} edge_block;

/*
 * A zone is a ball with no wall in it, which a lane keeps until it nears the rim. A round one is a
 * disc in (R, z), revolved: an orbit leaves that far more seldom.
 */
enum { ZONE_CENTRE = 0, ZONE_RADIUS2 = 3, ZONE_ROWS = 4 };

/* Steps that end at `x`, and whose squared paths are at most `pace2`·h²·(u₀² + u₁²) and `most2`·h².
 */
typedef struct zone_test {
    row *zone, *x, *u_before, *u_after;
    const double *steps; /* Optional: each lane's h, which is 1 otherwise. */
    double pace2, most2;
    bool round;
    uint8_t *marks; /* Set to 1 where a step may have left the zone. */
    bool marked;    /* Set if any was. */
} zone_test;

/* Those with an `i` work from that lane for as long as whole packs fit, and return the next. */
typedef struct wall_kernels {
    size_t (*test_zone)(zone_test *test, size_t end, size_t i);
    /* It stops at a pack in which some g is zero, not finite, or not of its side's sign. */
    size_t (*skip_quiet)(const double *sides, const double *g, size_t end, size_t i);
    /* A lower bound on the distance of the points' hull from any edge; negative if they may meet.
     */
    double (*gap)(const edge_block *blocks, size_t count, const meridian_point *points, size_t n);
} wall_kernels;

const wall_kernels *bo_wall_kernels(variant v);

#endif
