/* What kernels need to compare sizes. None of these numbers is negative. */
#ifndef ENGINE_SIZES_H
#define ENGINE_SIZES_H

#include "kernels/vec3.h"

/* It is NaN if a is. */
INLINE pack larger(pack a, pack b) {
    return choose(exceeds(a, b), a, b);
}

/* a/b, but at most 1e100. */
INLINE pack bounded_ratio(pack a, pack b) {
    return a / (mad(splat(1e-100), a, b) + splat(DBL_MIN));
}

INLINE pack squared(vec3 a) {
    return dot(a, a);
}

#endif
