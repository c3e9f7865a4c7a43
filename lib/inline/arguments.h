/* What the public functions of boris_inline.h take and give, in the kicks' own terms. */
#ifndef INLINE_ARGUMENTS_H
#define INLINE_ARGUMENTS_H

#include "kernels/kicks/radiation.h"

INLINE force force_of(vec3 E, vec3 B, pack h, pack over_c) {
    return (force){scale(splat(0.5) * h, E), scale(splat(0.5) * h, B), over_c};
}

/* The NaN is made at run time, since a host's -ffast-math may forbid the constant. */
INLINE vec3 unless_too_large(kicked result) {
    if (!result.too_large)
        return result.u;
    return scale(root(-ONE - magnitude(result.probe)), result.u);
}

INLINE vec3 boris_inline_radiation(vec3 u, vec3 E, vec3 B, pack h, pack c, pack ratio) {
    return unless_too_large(radiate(u, ratio + ratio, force_of(E, B, h, ONE / c)));
}

#endif
