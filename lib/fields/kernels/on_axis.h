/* The field near the axis, from a table along it. splined.h has the formula. */
#ifndef FIELDS_KERNELS_ON_AXIS_H
#define FIELDS_KERNELS_ON_AXIS_H

#include "fields/kernels/cubics.h"
#include "fields/kernels/formulas.h"
#include "fields/splined.h"

INLINE dual in_z(pack value, pack slope) {
    return (dual){value, {splat(0), splat(0), slope}};
}

TEMPLATE size_t evaluate_on_axis(const on_axis_field *self, row *jacobian, const query *shared,
                                 size_t i) {
    const query q = *shared;
    const domain box = bo_widened(self->head.bounds.list->box, q.room);
    const ruler z = self->z;
    const pack unit = splat(z.inverse_spacing);
    for (; i + LANES <= q.count; i += LANES) {
        const dual3 x = position(load_rows(q.x, i));
        const flags outside = beyond(x.z.value, box.low[2], box.high[2]);
        const pack none = choose(outside, splat(NAN), splat(0));
        pack cell;
        int64_t offsets[LANES];
        const pack d =
            locate(&z, along_ruler(&z, choose(outside, splat(z.origin), x.z.value)), &cell) + none;
        store_integers(offsets, splat(8) * cell);
        const jet f = cubic_at((const double *)self->cubics, offsets, d);
        const jet g = cubic_at((const double *)self->cubics + 4, offsets, d);
        const dual r2 = square_across(x);
        const dual on_axis = in_z(f.value, f.slope * unit);
        const dual off_axis = product(r2, in_z(g.value, g.slope * unit));
        dual3 vector;
        if (self->around != 0) {
            const dual u = plus_times(times(0.5, on_axis), -1. / 16, off_axis);
            vector = from_cylindrical(x, constant(0), times(self->around, u), constant(0));
        } else {
            const dual radial =
                plus_times(times(-0.5, in_z(f.slope * unit, f.bend * unit * unit)), 1. / 16,
                           product(r2, in_z(g.slope * unit, g.bend * unit * unit)));
            vector = from_cylindrical(x, radial, constant(0), plus_times(on_axis, -0.25, off_axis));
        }
        store_rows(q.field + ROW_B - self->first_row, i, (vec3){none, none, none});
        store_rows(q.field + self->first_row, i, value_of(vector));
        if (jacobian)
            store_jacobian(jacobian, i, vector);
    }
    return i;
}

static size_t sample_on_axis(const boris_field *field, const query *q, size_t begin) {
    const on_axis_field *self = (const on_axis_field *)field;
    const size_t first = slope_row(self->first_row, 0);
    for (size_t k = 0; q->jacobian && k < first; k++)
        memset(q->jacobian[k] + begin, 0, (q->count - begin) * sizeof(double));
    return first < q->slope_rows ? evaluate_on_axis(self, q->jacobian + first, q, begin)
                                 : evaluate_on_axis(self, NULL, q, begin);
}

#endif
