/* What every kick takes and gives. With a = (q/m)E and W = (q/m)B, a kick of h has: */
#ifndef KERNELS_KICKS_KICK_H
#define KERNELS_KICKS_KICK_H

#include "kernels/vec3.h"

typedef struct force {
    vec3 eps; /* ε = h·a/2, in the units of the stored velocity */
    vec3 tau; /* τ = h·W/2 */
    pack k;   /* The stored velocity's unit, over c */
} force;

typedef struct kicked {
    vec3 u;
    pack probe;      /* A denominator, whose overflow would leave u finite and wrong. */
    flags too_large; /* The step is beyond the kick's limit. */
} kicked;

#define ONE splat(1)

INLINE force scaled(double factor, force f) {
    return (force){scale(splat(factor), f.eps), scale(splat(factor), f.tau), f.k};
}

/* γ². In float32 it scales before it squares: an electron's (mc)² is subnormal in SI units. */
INLINE pack gamma_squared(vec3 u, pack k) {
    if (!SINGLE)
        return mad(dot(u, u), k * k, ONE);
    const vec3 over_c = scale(k, u);
    return add_dot(ONE, over_c, over_c);
}

#endif
