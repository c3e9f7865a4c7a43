/* The vector arithmetic of watching for walls. */
#ifndef TRACING_KERNELS_H
#define TRACING_KERNELS_H

#include "tracing/walls.h"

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
 * A lane's zone is a disc in (R, z) with no polygon's edge in it. An orbit in a torus seldom leaves
 * one, so few steps need a look at the edges.
 */
enum { ZONE_R, ZONE_Z, ZONE_RADIUS2, ZONE_ROWS };

/* A zone's ZONE_RADIUS2 is the square of its radius over this; see reach_squared(). */
#define ZONE_MARGIN 1.25

/* A lane's clearing is a ball with none of the field's faces in it. */
enum { CLEARING_X, CLEARING_RADIUS2 = 3, CLEARING_ROWS };

/* Why a step needs a closer look. */
enum { LEAVES_ZONE = 1, MAY_CROSS = 2, ENDS_OUTSIDE = 4, LEAVES_CLEARING = 8 };

/* Room is counted in lengths of a step's path, up to so many. */
#define MOST_ROOM 1024.0

/* How much farther than its cubic a path is taken to stray from its chord, at the most. */
#define PATH_BULGE 1.5

/* The steps of a tile, to be marked if they come near a wall. */
typedef struct path_test {
    row *x_before, *u_before, *x, *u;
    const double *steps; /* Optional: each lane's factor on the step. */
    double pace[3];      /* The step, times x′/u at rest. */
    double over_c;
    double path2, most2; /* A path's square is at most path2·(u₀² + u₁²), and most2 unless 0. */
    uint8_t *marks;
    bool marked; /* Set if any was. */
} path_test;

/* Those with an `i` work from that lane for as long as whole packs fit, and return the next. */
typedef struct wall_kernels {
    size_t (*test_zone)(path_test *test, row *zone, size_t end, size_t i);
    size_t (*test_shape[BORIS_POLYGON])(path_test *test, const wall *w, const double *sides,
                                        size_t end, size_t i);
    /* For the straight way ahead of the state before, and for the hull of the step. */
    size_t (*test_ahead)(path_test *test, row *clearing, size_t end, size_t i);
    size_t (*test_hull)(path_test *test, row *clearing, size_t end, size_t i);
    /* These write each lane's room at the step's end, within its zone or from a wall. */
    size_t (*room_in_zone)(const path_test *test, row *zone, double *room, size_t end, size_t i);
    size_t (*room_from[BORIS_POLYGON])(const path_test *test, const wall *w, const double *sides,
                                       double *room, size_t end, size_t i);
    /* It stops at a pack in which some g is zero, not finite, or not of its side's sign. */
    size_t (*skip_quiet)(const double *sides, const double *g, size_t end, size_t i);
    /* A lower bound on the distance of the points' hull from any edge; negative if they may meet.
     */
    double (*gap)(const edge_block *blocks, size_t count, const meridian_point *points, size_t n);
} wall_kernels;

const wall_kernels *bo_wall_kernels(variant v);

#define RUN_WALL_KERNEL(set, kernel, lane, ...)                                                    \
    bo_wall_kernels((set)->scalar)                                                                 \
        ->kernel(__VA_ARGS__, bo_wall_kernels((set)->vector)->kernel(__VA_ARGS__, lane))

#endif
