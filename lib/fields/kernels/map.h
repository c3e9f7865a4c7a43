/* Interpolates a packed map. */
#ifndef FIELDS_KERNELS_MAP_H
#define FIELDS_KERNELS_MAP_H

#include "fields/kernels/formulas.h"
#include "fields/kernels/taps.h"

typedef double block_row[BLOCK];

/* One layer over one block. The axes that are present come first. */
typedef struct interpolation {
    const layer *from;
    const taps *along[3];
    size_t stride[3];
    const double *offset; /* Of each particle's first node, in doubles. */
    block_row *out;       /* FIELD_ROWS rows, of which the layer's own are written. */
    size_t count;
} interpolation;

/* The weighted sum along axis a, of `count` quads that lie `stride` doubles apart. */
INLINE quad weigh(const taps *along, size_t i, const double *at, size_t stride, int count) {
    quad sum = along->weight[0][i] * *(const quad *)at;
#pragma GCC unroll 4
    for (int j = 1; j < count; j++)
        sum = quad_mad(along->weight[j][i], *(const quad *)(at + j * stride), sum);
    return sum;
}

INLINE quad sum_nodes(const interpolation *job, size_t i, const double *at, int width,
                      int dimensions) {
    const int inner = dimensions - 1;
    quad lines[MAX_TAPS];
    quad planes[MAX_TAPS];
    if (dimensions == 1)
        return weigh(job->along[0], i, at, job->stride[0], width);
    const int depth = dimensions == 3 ? width : 1;
#pragma GCC unroll 4
    for (int k = 0; k < depth; k++) {
#pragma GCC unroll 4
        for (int j = 0; j < width; j++)
            lines[j] =
                weigh(job->along[inner], i, at + k * job->stride[0] + j * job->stride[inner - 1],
                      job->stride[inner], width);
        planes[k] = weigh(job->along[inner - 1], i, (const double *)lines, 4, width);
    }
    return dimensions == 2 ? planes[0] : weigh(job->along[0], i, (const double *)planes, 4, width);
}

INLINE void interpolate_with(const interpolation *shared, int width, int dimensions) {
    const interpolation job = *shared;
    const double *nodes = job.from->nodes;
    const size_t node_width = job.from->width;
    _Alignas(CACHE_LINE) double sums[BLOCK][8];
    for (size_t i = 0; i < job.count; i++)
        for (size_t part = 0; part < node_width; part += 4)
            *(quad *)&sums[i][part] =
                sum_nodes(&job, i, nodes + (ptrdiff_t)job.offset[i] + part, width, dimensions);
    for (size_t slot = 0; slot < job.from->count; slot++) {
        double *out = job.out[job.from->rows[slot]];
        for (size_t i = 0; i < job.count; i++)
            out[i] = sums[i][slot];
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

/* What a block of particles finds, in the map's own axes. */
typedef struct findings {
    _Alignas(CACHE_LINE) block_row cells[3];
    block_row poison;
    block_row value[FIELD_ROWS];
    block_row slope[3][FIELD_ROWS]; /* Along each axis. */
} findings;

static void interpolate_layer(const lattice *on, const layer *from, findings *found, size_t n,
                              bool with_slopes) {
    taps values[3];
    taps slopes[3];
    _Alignas(CACHE_LINE) block_row offset = {0};
    interpolation job = {from, .offset = offset, .out = found->value, .count = n};
    int axes[3];
    int dimensions = 0;
    for (int a = 0; a < 3; a++) {
        if (on->axes[a].cells == 0)
            continue;
        const stencil s = from->stencils[a];
        for (size_t i = 0; i < n; i += LANES) {
            const pack f = place(&s, load(found->cells[a], i), &values[a], i);
            store_weights(on->order, f, &values[a], i);
            if (with_slopes)
                store_slopes(f, splat(on->axes[a].inverse_spacing), &slopes[a], i);
            const pack node = load(values[a].first, i) - splat(s.lowest);
            store(offset, i, mad(node, splat((double)from->stride[a]), load(offset, i)));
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

INLINE dual3 cartesian(const map_field *self, const findings *found, const query *q, size_t first,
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

static size_t sample_map(const boris_field *field, const query *q, size_t begin) {
    const map_field *self = (const map_field *)field;
    const lattice *on = &self->on;
    findings found;
    if (q->jacobian)
        memset(found.slope, 0, sizeof found.slope);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n) {
        for (size_t i = 0; i < n; i += LANES) {
            pack poison = splat(0);
            for (int a = 0; a < 3; a++) {
                pack x = load(q->x[a], begin + i);
                if (a == 0 && on->axisymmetric)
                    cylinder_point(on, q, begin + i, &x);
                if (on->axes[a].cells > 0)
                    store(found.cells[a], i, in_cells(&on->axes[a], x, &poison));
            }
            store(found.poison, i, poison);
        }
        for (size_t k = 0; k < self->layer_count; k++)
            interpolate_layer(on, &self->layers[k], &found, n, q->jacobian != NULL);
        for (size_t i = 0; i < n; i += LANES) {
            for (size_t first = ROW_E; first <= ROW_B; first += 3)
                store_rows(q->field + first, begin + i,
                           value_of(cartesian(self, &found, q, first, begin, i, false)));
            if (q->jacobian)
                store_jacobian(q->jacobian, begin + i,
                               cartesian(self, &found, q, ROW_B, begin, i, true));
        }
    }
    return begin;
}

#endif
