/* Points in placed axes and regions. */
#ifndef FIELDS_KERNELS_PLACES_H
#define FIELDS_KERNELS_PLACES_H

#include "fields/kernels/taps.h"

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

#endif
