/* Points in placed axes and regions. */
#ifndef FIELDS_KERNELS_PLACES_H
#define FIELDS_KERNELS_PLACES_H

#include "fields/kernels/taps.h"

/* For numbers that are not NaN. */
#if VECTOR_BYTES > 16
#define least AVX(min)
#define greatest AVX(max)
#else
#define least(a, b) choose(negative((a) - (b)), a, b)
#define greatest(a, b) choose(negative((a) - (b)), b, a)
#endif

/* M·a, for a matrix that is stored by rows. */
INLINE vec3 turn(const double M[9], vec3 a) {
    return (vec3){dot(splat3(M), a), dot(splat3(M + 3), a), dot(splat3(M + 6), a)};
}

/* Mᵀ·a */
INLINE vec3 turn_back(const double M[9], vec3 a) {
    return add_scaled(add_scaled(scale(a.x, splat3(M)), a.y, splat3(M + 3)), a.z, splat3(M + 6));
}

INLINE vec3 in_own_axes(const placement *at, vec3 x) {
    return turn_back(at->rotation, sub(x, splat3(at->shift)));
}

INLINE flags outside_of(const domain *d, vec3 x) {
    flags outside = beyond(x.x, d->low[0], d->high[0]) | beyond(x.y, d->low[1], d->high[1]) |
                    beyond(x.z, d->low[2], d->high[2]);
    if (isfinite(d->high[RADIAL]))
        outside |= beyond(from_axis(x), d->low[RADIAL], d->high[RADIAL]);
    return outside;
}

static size_t skip_inside(const region *shared, row *rows, size_t i, size_t end) {
    const region r = *shared;
    const bool placed = !bo_is_in_place(&shared->at);
    for (; i + LANES <= end; i += LANES) {
        const vec3 x = load_rows(rows, i);
        if (any(outside_of(&r.box, placed ? in_own_axes(&r.at, x) : x)))
            break;
    }
    return i;
}

static size_t mark_outside(const region *shared, const query *q, double *marks, size_t i) {
    const region r = *shared;
    const bool placed = !bo_is_in_place(&shared->at);
    for (; i + LANES <= q->count; i += LANES) {
        const vec3 x = load_rows(q->x, i);
        store(marks, i,
              choose(outside_of(&r.box, placed ? in_own_axes(&r.at, x) : x), splat(NAN),
                     load(marks, i)));
    }
    return i;
}

static size_t enclose(domain *box, const query *q, size_t begin) {
    const size_t end = begin + (q->count - begin) / LANES * LANES;
    pack low[3];
    pack high[3];
    for (size_t a = 0; a < 3; a++) {
        low[a] = splat(box->low[a]);
        high[a] = splat(box->high[a]);
    }
    for (size_t i = begin; i < end; i += LANES)
        for (size_t a = 0; a < 3; a++) {
            low[a] = least(low[a], load(q->x[a], i));
            high[a] = greatest(high[a], load(q->x[a], i));
        }
    for (size_t a = 0; a < 3; a++) {
        double ends[2][LANES];
        store(ends[0], 0, low[a]);
        store(ends[1], 0, high[a]);
        for (size_t lane = 0; lane < LANES; lane++) {
            box->low[a] = ends[0][lane] < box->low[a] ? ends[0][lane] : box->low[a];
            box->high[a] = ends[1][lane] > box->high[a] ? ends[1][lane] : box->high[a];
        }
    }
    return end;
}

#endif
