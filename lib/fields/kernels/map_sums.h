/* Sums a packed map's nodes, with weights that are known. */
#ifndef FIELDS_KERNELS_MAP_SUMS_H
#define FIELDS_KERNELS_MAP_SUMS_H

#include "fields/kernels/taps.h"
#include "fields/map.h"

/* One layer over one block. The axes that are present come first. */
typedef struct interpolation {
    const layer *from;
    const taps *along[3];
    size_t stride[3];
    const double *offset; /* Of each particle's first node, in doubles. */
    block_row *out;       /* FIELD_ROWS rows, of which the layer's own are written. */
    size_t count;
} interpolation;

/* As much of a node as one register holds. */
#if VECTOR_BYTES == 64
typedef pack slice;

INLINE slice load_slice(const double *at, size_t node_width) {
    return node_width == 8 ? load(at, 0) : (pack)_mm512_zextpd256_pd512(*(const quad *)at);
}

INLINE slice slice_mad(double w, slice a, slice c) {
    return mad(splat(w), a, c);
}
#else
typedef quad slice;
#define load_slice(at, node_width) ((void)(node_width), *(const quad *)(at))
#define slice_mad quad_mad
#endif

INLINE slice weigh(const taps *along, size_t i, const slice *values, int count) {
    slice sum = along->weight[0][i] * values[0];
#pragma GCC unroll 4
    for (int j = 1; j < count; j++)
        sum = slice_mad(along->weight[j][i], values[j], sum);
    return sum;
}

TEMPLATE slice sum_nodes(const interpolation *job, size_t i, const double *at, size_t node_width,
                         int width, int dimensions) {
    const int inner = dimensions - 1;
    const int depth = dimensions > 2 ? width : 1;
    const int height = dimensions > 1 ? width : 1;
    slice nodes[MAX_TAPS];
    slice lines[MAX_TAPS];
    slice planes[MAX_TAPS];
#pragma GCC unroll 4
    for (int k = 0; k < depth; k++) {
#pragma GCC unroll 4
        for (int j = 0; j < height; j++) {
            const double *line = at + k * job->stride[0] + j * job->stride[dimensions > 2];
            /* Axes that are absent have one node, so the innermost present one is dense. */
#pragma GCC unroll 4
            for (int l = 0; l < width; l++)
                nodes[l] = load_slice(line + l * node_width, node_width);
            lines[j] = weigh(job->along[inner], i, nodes, width);
        }
        planes[k] = dimensions > 1 ? weigh(job->along[dimensions > 2], i, lines, width) : lines[0];
    }
    return dimensions > 2 ? weigh(job->along[0], i, planes, width) : planes[0];
}

/* Whether neighbouring lanes are far apart in a map that is too large for the nearer caches. */
INLINE bool is_scattered(const interpolation *job) {
    const double far = 1 << 16; /* Doubles. */
    const double *at = job->offset;
    const size_t last = job->count - 1;
    return (fabs(at[0] - at[last]) > far) + (fabs(at[last / 2] - at[last]) > far) +
               (fabs(at[last / 4] - at[last / 2]) > far) >
           1;
}

INLINE void prefetch_stencil(const interpolation *job, size_t i, size_t node_width, int width) {
    const double *corner = job->from->nodes + (ptrdiff_t)job->offset[i];
    for (int k = 0; k < width; k++)
        for (int j = 0; j < width; j++) {
            const double *line = corner + k * job->stride[0] + j * job->stride[1];
            for (size_t l = 0; l < width * node_width; l += CACHE_LINE / sizeof(double))
                __builtin_prefetch(line + l);
        }
}

TEMPLATE void sum_block(const interpolation *job, double sums[BLOCK][8], size_t node_width,
                        int width, int dimensions) {
    const double *nodes = job->from->nodes;
    const size_t ahead = dimensions == 3 && is_scattered(job) ? (width == 2 ? 6 : 2) : job->count;
    for (size_t i = 0; i < job->count; i++) {
        if (i + ahead < job->count)
            prefetch_stencil(job, i + ahead, node_width, width);
        for (size_t part = 0; part < 8; part += sizeof(slice) / sizeof(double))
            *(slice *)&sums[i][part] =
                part < node_width ? sum_nodes(job, i, nodes + (ptrdiff_t)job->offset[i] + part,
                                              node_width, width, dimensions)
                                  : (slice){0};
    }
}

TEMPLATE void interpolate_with(const interpolation *shared, int width, int dimensions) {
    const interpolation job = *shared;
    const layer *from = job.from;
    _Alignas(CACHE_LINE) double sums[BLOCK][8];
    if (from->width == 8)
        sum_block(&job, sums, 8, width, dimensions);
    else
        sum_block(&job, sums, 4, width, dimensions);
    for (size_t i = 0; i < job.count; i += LANES) {
        pack slots[8];
        unzip(slots, sums[i], 8);
#pragma GCC unroll 6
        for (size_t slot = 0; slot < FIELD_ROWS; slot++)
            if (slot < from->count)
                store(job.out[from->rows[slot]], i, slots[slot]);
    }
}

/* clang-format off */
#define EACH_MAP(f) f(2, 1) f(2, 2) f(2, 3) f(4, 1) f(4, 2) f(4, 3)
#define DEFINE_MAP(width, dimensions) \
    static void interpolate_##width##dimensions(const interpolation *job) { interpolate_with(job, width, dimensions); }
#define LIST_MAP(width, dimensions) [(width) == 4][(dimensions) - 1] = interpolate_##width##dimensions,
EACH_MAP(DEFINE_MAP)

/* Linear or cubic, and by dimensions. */
static void (*const interpolators[2][3])(const interpolation *job) = {EACH_MAP(LIST_MAP)};
/* clang-format on */

#endif
