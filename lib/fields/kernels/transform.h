/* Takes points into a source's axes, and its answer back out, scaled and oscillating. */
#ifndef FIELDS_KERNELS_TRANSFORM_H
#define FIELDS_KERNELS_TRANSFORM_H

#include "fields/kernels.h"
#include "fields/kernels/angles.h"
#include "fields/kernels/places.h"

/* No source may get a position that is not finite, so one that overflows becomes the largest. */
static size_t transform_points(const transform *shared, const query *q, row *to, size_t i) {
    const transform how = *shared;
    row *const from = q->x;
    for (const size_t count = q->count; i + LANES <= count; i += LANES) {
        const vec3 x = load_rows(from, i);
        vec3 own = how.turned ? in_own_axes(&how.at, x) : sub(x, splat3(how.at.shift));
        if (RARELY(any(not_finite(own.x + own.y + own.z)))) {
            const pack far = splat(DBL_MAX);
            own =
                (vec3){choose(not_finite(own.x), far, own.x), choose(not_finite(own.y), far, own.y),
                       choose(not_finite(own.z), far, own.z)};
        }
        store_rows(to, i, own);
    }
    return i;
}

/* The amplitude at time t, of the wave that is so many turns ahead. */
INLINE pack amplitude(const transform *how, pack t, double ahead) {
    return splat(how->factor) *
           cosine_of_turns(mad(splat(how->frequency), t, splat(how->turns + ahead)));
}

INLINE vec3 turned(const transform *how, vec3 a) {
    return how->turned ? turn(how->at.rotation, a) : a;
}

/* J becomes size·R·J·Rᵀ. */
INLINE void transform_jacobian(const transform *how, pack size, row *J, size_t i) {
    const vec3 x = turned(how, load_rows(J, i));
    const vec3 y = turned(how, load_rows(J + 3, i));
    const vec3 z = turned(how, load_rows(J + 6, i));
    const vec3 columns[3] = {turned(how, (vec3){x.x, y.x, z.x}), turned(how, (vec3){x.y, y.y, z.y}),
                             turned(how, (vec3){x.z, y.z, z.z})};
    for (size_t j = 0; j < 3; j++) {
        store(J[j], i, size * columns[j].x);
        store(J[3 + j], i, size * columns[j].y);
        store(J[6 + j], i, size * columns[j].z);
    }
}

/* For E or B, whose rows start at `first`, and whose wave is so many turns ahead. */
static void transform_slopes(const transform *how, const query *q, size_t first, double ahead,
                             pack size, size_t i) {
    if (slope_row(first, 0) < q->slope_rows)
        transform_jacobian(how, size, q->jacobian + slope_row(first, 0), i);
    if (q->slope_rows < SLOPE_ROWS)
        return;
    const pack t = q->times ? load(q->times, i) : splat(q->t);
    const pack rate = splat(2 * PI * how->frequency) * amplitude(how, t, ahead + 0.25);
    row *rates = q->jacobian + ROW_RATES + first;
    store_rows(rates, i,
               turned(how, add_scaled(scale(size, load_rows(rates, i)), rate,
                                      load_rows(q->field + first, i))));
}

static size_t transform_answer(const transform *shared, const query *q, size_t begin) {
    const transform how = *shared;
    const size_t end = begin + (q->count - begin) / LANES * LANES;
    const double *times = how.frequency != 0 ? q->times : NULL;
    _Alignas(CACHE_LINE) row sizes;
    for (size_t first = how.electric ? ROW_E : ROW_B; first <= ROW_B; first += 3) {
        const double ahead = first == ROW_B ? how.lead : 0;
        if (first == ROW_E || !how.electric || ahead != 0) {
            const pack common = how.frequency != 0 && !times ? amplitude(&how, splat(q->t), ahead)
                                                             : splat(how.factor);
            for (size_t i = begin; i < end; i += LANES)
                store(sizes, i, times ? amplitude(&how, load(times, i), ahead) : common);
        }
        for (size_t i = begin; i < end && q->jacobian; i += LANES)
            transform_slopes(shared, q, first, ahead, load(sizes, i), i);
        row *const vectors = q->field + first;
        for (size_t i = begin; i < end; i += LANES)
            store_rows(vectors, i, scale(load(sizes, i), turned(&how, load_rows(vectors, i))));
    }
    return end;
}

#endif
