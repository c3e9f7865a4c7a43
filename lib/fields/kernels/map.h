/* Interpolates a packed map. */
#ifndef FIELDS_KERNELS_MAP_H
#define FIELDS_KERNELS_MAP_H

#include "fields/kernels/formulas.h"
#include "fields/kernels/taps.h"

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

TEMPLATE void sum_block(const interpolation *job, double sums[BLOCK][8], size_t node_width,
                        int width, int dimensions) {
    const double *nodes = job->from->nodes;
    for (size_t i = 0; i < job->count; i++)
        for (size_t part = 0; part < 8; part += sizeof(slice) / sizeof(double))
            *(slice *)&sums[i][part] =
                part < node_width ? sum_nodes(job, i, nodes + (ptrdiff_t)job->offset[i] + part,
                                              node_width, width, dimensions)
                                  : (slice){0};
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

static void interpolate_layer(const lattice *on, const layer *from, findings *found, size_t n,
                              bool with_slopes) {
    taps *values = found->values;
    taps *slopes = found->slopes;
    _Alignas(CACHE_LINE) block_row offset;
    interpolation job = {from, .offset = offset, .out = found->value, .count = n};
    int axes[3];
    int dimensions = 0;
    for (int a = 0; a < 3; a++) {
        if (on->axes[a].cells == 0)
            continue;
        const stencil s = from->stencils[a];
        const pack stride = splat((double)from->stride[a]);
        const int order = on->order;
        for (size_t i = 0; i < n; i += LANES) {
            const pack f = place(&s, load(found->cells[a], i), &values[a], i);
            store_weights(order, f, &values[a], i);
            if (with_slopes)
                store_slopes(f, splat(on->axes[a].inverse_spacing), &slopes[a], i);
            const pack node = load(values[a].first, i) - splat(s.lowest);
            store(offset, i, mad(node, stride, dimensions ? load(offset, i) : splat(0)));
        }
        job.along[dimensions] = &values[a];
        job.stride[dimensions] = from->stride[a];
        axes[dimensions++] = a;
    }
    if (dimensions == 0)
        return;
    void (*const interpolate)(const interpolation *) =
        interpolators[on->order == 3][dimensions - 1];
    interpolate(&job);
    for (int d = 0; d < dimensions && with_slopes; d++) {
        interpolation derivative = job;
        derivative.along[d] = &slopes[axes[d]];
        derivative.out = found->slope[axes[d]];
        interpolate(&derivative);
    }
}

/*
 * A lane's position, and its distance from the z axis. The Jacobian has terms in B_r/r, so for it
 * a point on the axis is moved off by a sliver of a cell.
 */
INLINE dual3 cylinder_point(const lattice *on, const query *q, size_t i, pack *r) {
    vec3 x = load_rows(q->x, i);
    *r = from_axis(x);
    if (q->jacobian) {
        const pack sliver = splat(0x1p-26 / on->axes[0].inverse_spacing);
        const flags on_axis = exceeds(sliver, *r);
        x = (vec3){choose(on_axis, sliver, x.x), choose(on_axis, splat(0), x.y), x.z};
        *r = choose(on_axis, sliver, *r);
    }
    return position(x);
}

INLINE dual component(const map_field *self, const findings *found, size_t k, size_t i,
                      bool with_slopes) {
    dual result = constant(0);
    if (self->present[k])
        result.value = load(found->value[k], i);
    result.value += load(found->poison, i);
    if (self->present[k] && with_slopes)
        result.slope = (vec3){load(found->slope[0][k], i), load(found->slope[1][k], i),
                              load(found->slope[2][k], i)};
    return result;
}

/* Turns a slope along r into one along x and y. */
INLINE dual chain(dual a, dual3 x, pack over_r) {
    const pack radial = a.slope.x * over_r;
    return (dual){a.value, {radial * x.x.value, radial * x.y.value, a.slope.z}};
}

TEMPLATE dual3 cartesian(const map_field *self, const findings *found, const query *q, size_t first,
                         size_t begin, size_t i, bool with_slopes) {
    const dual3 own = {component(self, found, first, i, with_slopes),
                       component(self, found, first + 1, i, with_slopes),
                       component(self, found, first + 2, i, with_slopes)};
    if (!self->on.axisymmetric)
        return own;
    pack r;
    const dual3 x = cylinder_point(&self->on, q, begin + i, &r);
    /* On the axis, x and y are zero, and so is the field across it. */
    const pack over_r = splat(1) / choose(exceeds(r, splat(0)), r, splat(1));
    const dual per_r = chain((dual){over_r, {-over_r * over_r, splat(0), splat(0)}}, x, over_r);
    return from_cylindrical(x, product(per_r, chain(own.x, x, over_r)),
                            product(per_r, chain(own.y, x, over_r)), chain(own.z, x, over_r));
}

static size_t sample_map(const boris_field *field, const query *shared, size_t begin) {
    const map_field *self = (const map_field *)field;
    const lattice *on = &self->on;
    query copy = *shared;
    const query *q = &copy;
    findings *found = take_scratch(&copy.scratch, sizeof *found);
    if (q->jacobian)
        memset(found->slope, 0, sizeof found->slope);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n) {
        for (size_t i = 0; i < n; i += LANES)
            store(found->poison, i, splat(0));
        for (int a = 0; a < 3; a++) {
            const axis along = on->axes[a];
            for (size_t i = 0; i < n && along.cells > 0; i += LANES) {
                pack x = load(q->x[a], begin + i);
                pack poison = load(found->poison, i);
                if (a == 0 && on->axisymmetric)
                    cylinder_point(on, q, begin + i, &x);
                store(found->cells[a], i, in_cells(&along, x, &poison));
                store(found->poison, i, poison);
            }
        }
        for (size_t k = 0; k < self->layer_count; k++)
            interpolate_layer(on, &self->layers[k], found, n, q->jacobian != NULL);
        for (size_t i = 0; i < n; i += LANES) {
            for (size_t first = ROW_E; first <= ROW_B; first += 3)
                store_rows(q->field + first, begin + i,
                           value_of(cartesian(self, found, q, first, begin, i, false)));
            if (q->jacobian)
                store_jacobian(q->jacobian, begin + i,
                               cartesian(self, found, q, ROW_B, begin, i, true));
        }
    }
    return begin;
}

#endif
