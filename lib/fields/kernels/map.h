/* Interpolates a packed map. */
#ifndef FIELDS_KERNELS_MAP_H
#define FIELDS_KERNELS_MAP_H

#include "fields/kernels/angles.h"
#include "fields/kernels/cubics.h"
#include "fields/kernels/formulas.h"
#include "fields/kernels/map_sums.h"

/* Writes the weights along one axis. A point within `lean` cells of a node takes the cell on that
 * side. */
static void weigh_axis(const map_field *self, const stencil *shared, double lean, findings *found,
                       size_t n, bool with_slopes) {
    const stencil s = *shared;
    const axis along = self->on.axes[s.axis];
    const ruler *uneven = &self->rulers[s.axis];
    const int order = self->on.order;
    const pack unit = splat(along.inverse_spacing);
    taps *values = &found->values[s.axis];
    taps *slopes = &found->slopes[s.axis];
    for (size_t i = 0; i < n; i += LANES) {
        pack cells = load(found->cells[s.axis], i);
        if (RARELY(lean != 0))
            cells = along.periodic ? in_period(&along, cells + splat(lean)) : cells + splat(lean);
        if (!uneven->nodes) {
            const pack f = place(&s, cells, values, i) - splat(lean);
            store_weights(order, f, values, i);
            if (with_slopes)
                store_slopes(order, f, unit, slopes, i);
            continue;
        }
        pack cell;
        int64_t offsets[LANES];
        const pack d = locate(uneven, cells, &cell) - splat(lean);
        store(values->first, i, cell + splat(s.lowest));
        store_integers(offsets, splat(16) * cell);
        for (int k = 0; k <= order; k++) {
            const jet weight = cubic_at(self->weights[s.axis] + 4 * k, offsets, d);
            store(values->weight[k], i, weight.value);
            if (with_slopes)
                store(slopes->weight[k], i, weight.slope * unit);
        }
    }
}

static void interpolate_layer(const map_field *self, const layer *from, const double lean[3],
                              findings *found, readings *out, size_t n, bool with_slopes) {
    _Alignas(CACHE_LINE) block_row offset;
    interpolation job = {from, .offset = offset, .out = out->of[0], .count = n};
    int axes[3];
    int dimensions = 0;
    for (int a = 0; a < 3; a++) {
        if (self->on.axes[a].cells == 0)
            continue;
        weigh_axis(self, &from->stencils[a], lean[a], found, n, with_slopes);
        const pack lowest = splat(from->stencils[a].lowest);
        const pack stride = splat((double)from->stride[a]);
        for (size_t i = 0; i < n; i += LANES)
            store(offset, i,
                  mad(load(found->values[a].first, i) - lowest, stride,
                      dimensions ? load(offset, i) : splat(0)));
        job.along[dimensions] = &found->values[a];
        job.stride[dimensions] = from->stride[a];
        axes[dimensions++] = a;
    }
    if (dimensions == 0)
        return;
    void (*const interpolate)(const interpolation *) =
        interpolators[self->on.order == 3][dimensions - 1];
    interpolate(&job);
    for (int d = 0; d < dimensions && with_slopes; d++) {
        interpolation derivative = job;
        derivative.along[d] = &found->slopes[axes[d]];
        derivative.out = out->of[1 + axes[d]];
        interpolate(&derivative);
    }
}

static bool any_masked(const layer *from, const readings *read, size_t n) {
    for (size_t slot = 0; slot < from->count; slot++)
        for (size_t i = 0; i < n; i += LANES)
            if (any(not_finite(load(read->of[0][from->rows[slot]], i))))
                return true;
    return false;
}

/*
 * A point on the border of the cells that a masked node spoils is also in a good cell, whichever
 * side that is on. So lanes that found NaN try the cells that they are within rounding of.
 */
static void avoid_masks(const map_field *self, const layer *from, findings *found, readings *spare,
                        size_t n, bool with_slopes) {
    for (unsigned sides = 0; sides < 8 && any_masked(from, &found->read, n); sides++) {
        double lean[3];
        for (unsigned a = 0; a < 3; a++)
            lean[a] = sides >> a & 1 ? 0x1p-30 : -0x1p-30;
        interpolate_layer(self, from, lean, found, spare, n, with_slopes);
        for (size_t kind = 0; kind < (with_slopes ? 4 : 1); kind++)
            for (size_t slot = 0;
                 slot < from->count && (kind == 0 || self->on.axes[kind - 1].cells > 0); slot++) {
                double *values = found->read.of[kind][from->rows[slot]];
                for (size_t i = 0; i < n; i += LANES)
                    store(values, i,
                          choose(not_finite(load(values, i)),
                                 load(spare->of[kind][from->rows[slot]], i), load(values, i)));
            }
    }
}

/*
 * A lane's position, and its distance from the z axis. The Jacobian has terms in B_r/r, so for it
 * a point on the axis is moved off by a sliver of a cell.
 */
INLINE dual3 cylinder_point(const lattice *on, const query *q, size_t i, pack *r) {
    vec3 x = load_rows(q->x, i);
    *r = from_axis(x);
    if (q->jacobian && on->axes[0].cells > 0) {
        const pack sliver = splat(0x1p-26 / on->axes[0].inverse_spacing);
        const flags on_axis = exceeds(sliver, *r);
        x = (vec3){choose(on_axis, sliver, x.x), choose(on_axis, splat(0), x.y), x.z};
        *r = choose(on_axis, sliver, *r);
    }
    return position(x);
}

static void find_cells(const lattice *on, const query *q, size_t begin, size_t n, findings *found) {
    const double room = q->room;
    for (size_t i = 0; i < n; i += LANES)
        store(found->poison, i, splat(0));
    for (int a = 0; a < 3; a++) {
        const axis along = on->axes[a];
        const double *coordinate = q->x[a] + begin;
        if (along.cells > 0 && on->cylindrical && a < 2) {
            for (size_t i = 0; i < n; i += LANES) {
                pack r;
                const dual3 x = cylinder_point(on, q, begin + i, &r);
                store(found->cells[a], i, a == 0 ? r : azimuth(x.x.value, x.y.value));
            }
            coordinate = found->cells[a];
        }
        for (size_t i = 0; i < n && along.cells > 0; i += LANES) {
            pack poison = load(found->poison, i);
            store(found->cells[a], i, in_cells(&along, room, load(coordinate, i), &poison));
            store(found->poison, i, poison);
        }
    }
}

INLINE dual component(const map_field *self, const findings *found, size_t k, size_t i,
                      bool with_slopes) {
    dual result = constant(0);
    if (self->present[k])
        result.value = load(found->read.of[0][k], i);
    result.value += load(found->poison, i);
    if (self->present[k] && with_slopes)
        result.slope = (vec3){load(found->read.of[1][k], i), load(found->read.of[2][k], i),
                              load(found->read.of[3][k], i)};
    return result;
}

TEMPLATE dual3 cartesian(const map_field *self, const findings *found, const query *q, size_t first,
                         size_t begin, size_t i, bool with_slopes) {
    const dual3 own = {component(self, found, first, i, with_slopes),
                       component(self, found, first + 1, i, with_slopes),
                       component(self, found, first + 2, i, with_slopes)};
    if (!self->on.cylindrical)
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
    query copy = *shared;
    const query *q = &copy;
    const bool with_slopes = q->jacobian != NULL;
    const bool electric = !(field->traits & NO_E);
    findings *found = take_scratch(&copy.scratch, sizeof *found);
    readings *spare = self->masked ? take_scratch(&copy.scratch, sizeof *spare) : NULL;
    for (size_t a = 0; a < 3 && with_slopes; a++)
        if (self->on.axes[a].cells == 0)
            memset(found->read.of[1 + a], 0, sizeof found->read.of[0]);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n) {
        find_cells(&self->on, shared, begin, n, found);
        for (size_t k = 0; k < self->layer_count; k++) {
            interpolate_layer(self, &self->layers[k], (double[3]){0}, found, &found->read, n,
                              with_slopes);
            if (spare)
                avoid_masks(self, &self->layers[k], found, spare, n, with_slopes);
        }
        for (size_t i = 0; i < n; i += LANES) {
            const pack none = load(found->poison, i);
            store_rows(q->field + ROW_E, begin + i,
                       electric ? value_of(cartesian(self, found, q, ROW_E, begin, i, false))
                                : (vec3){none, none, none});
            store_rows(q->field + ROW_B, begin + i,
                       value_of(cartesian(self, found, q, ROW_B, begin, i, false)));
        }
        for (size_t k = 0; k < smaller(q->slope_rows / JACOBIAN_ROWS, 1 + electric); k++)
            for (size_t i = 0; i < n; i += LANES)
                store_jacobian(q->jacobian + k * JACOBIAN_ROWS, begin + i,
                               cartesian(self, found, q, k ? ROW_E : ROW_B, begin, i, true));
    }
    return begin;
}

#endif
