/* A packed map: its own copy of the values, in layers of nodes. */
#ifndef FIELDS_MAP_H
#define FIELDS_MAP_H

#include "fields/lattice.h"

/* The components of a map that share their nodes, which hold them side by side. */
typedef struct layer {
    double *nodes; /* From each stencil's lowest node on. */
    stencil stencils[3];
    size_t extent[3]; /* In nodes. */
    size_t stride[3]; /* In doubles. */
    size_t width;     /* Doubles in a node: 4 or 8. */
    size_t count;     /* How many of them are components, */
    size_t rows[8];   /* and which. */
} layer;

typedef struct map_field {
    lattice on;
    size_t layer_count;
    layer layers[FIELD_ROWS];
    bool present[FIELD_ROWS];
    bool masked;        /* Some of its nodes are NaN. */
    ruler rulers[3];    /* These two matter on uneven axes only. */
    double *weights[3]; /* From bo_spline_weights(). */
} map_field;

/* A block of particles' field, and its slopes along each of the map's own axes. */
typedef struct readings {
    _Alignas(CACHE_LINE) block_row of[4][FIELD_ROWS];
} readings;

typedef struct findings {
    _Alignas(CACHE_LINE) block_row cells[3];
    block_row poison;
    readings read;
    taps values[3], slopes[3];
} findings;

/* Packs a map whose description has been checked. It takes over the rulers, if any. */
int bo_pack_map(const boris_grid *given, ruler rulers[3], boris_field **field);

/* Gives a layer whose `count` and `extent` are set its width, its strides and nodes of zeros. */
int bo_allocate_layer(layer *to);

/* Whether the fields are maps on the same nodes, with only E and only B in turn. */
bool bo_can_join_maps(const boris_field *electric, const boris_field *magnetic);

/* Makes one map of two such. */
int bo_join_maps(const boris_field *electric, const boris_field *magnetic, boris_field **field);

#endif
