/* A Newtonian kick by any angle φ, in a form that never divides by |W|. */
#ifndef KERNELS_KICKS_ROTATION_H
#define KERNELS_KICKS_ROTATION_H

#include "base/pi.h"
#include "kernels/kicks/kick.h"

typedef struct angle {
    pack s; /* sin φ/θ */
    pack c; /* (1 − cos φ)/θ² */
    pack e; /* (1 − s)/θ² */
} angle;

/*
 * v + s v×T + c (v×T)×T + A + c A×T + e (A×T)×T, for A = h·a, T = h·W and θ = |T|.
 * It turns v about the drift by φ, and adds the part of A along T.
 */
TEMPLATE vec3 rotate(vec3 v, vec3 A, vec3 T, angle phi) {
    const vec3 p = add_scaled(scale(phi.s, v), phi.c, A);
    const vec3 q = add_scaled(scale(phi.c, v), phi.e, A);
    return add(v, add_cross(A, add_cross(p, q, T), T));
}

/* Σ (−z)ⁿ/(2n + first)!, to rounding for z ≤ (π/2)². */
INLINE pack series(pack z, int first) {
    const real factorial[] = {1.,
                              1.,
                              2.,
                              6.,
                              24.,
                              120.,
                              720.,
                              5040.,
                              40320.,
                              362880.,
                              3628800.,
                              39916800.,
                              479001600.,
                              6227020800.,
                              87178291200.,
                              1307674368000.,
                              20922789888000.,
                              355687428096000.,
                              6402373705728000.,
                              121645100408832000.,
                              2432902008176640000.,
                              51090942171709440000.};
    const int terms = BY_PRECISION(6, 10);
    pack sum = splat(1 / factorial[2 * (terms - 1) + first]);
#pragma GCC unroll 10
    for (int n = terms - 2; n >= 0; n--)
        sum = nmad(z, sum, splat(1 / factorial[2 * n + first]));
    return sum;
}

INLINE angle small_angle(pack theta2) {
    const pack e = series(theta2, 3);
    return (angle){nmad(theta2, e, ONE), series(theta2, 2), e};
}

/* θ/2 less the nearest multiple of π. Its error is of the size of θ's own rounding. */
INLINE pack reduced_half(pack theta) {
    return splat(PI) * past_nearest(theta * splat(0.5 / PI));
}

/* The angle φ = θ, from θ². */
TEMPLATE angle true_angle(pack theta2) {
    const flags large = exceeds(theta2, splat(PI * PI / 4));
    if (!RARELY(any(large)))
        return small_angle(theta2);

    const pack theta = root(choose(large, theta2, ONE));
    const pack r = reduced_half(theta);
    const angle small = small_angle(choose(large, r * r, theta2));
    const pack inverse = ONE / theta;
    const pack sine = r * small.s * inverse; /* sin(θ/2)/θ, up to a sign that cancels */
    const pack s = (sine + sine) * nmad(r * r, small.c, ONE);
    return (angle){choose(large, s, small.s), choose(large, (sine + sine) * sine, small.c),
                   choose(large, (ONE - s) * inverse * inverse, small.e)};
}

#endif
