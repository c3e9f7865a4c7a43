/*
 * What every kick takes and gives, where a = (q/m)E, W = (q/m)B and the kick lasts h. The kicks are
 * also the source of boris_inline.h, so they keep to what C99, C++11 and OpenCL C share.
 */
#ifndef KERNELS_KICKS_KICK_H
#define KERNELS_KICKS_KICK_H

#include "kernels/algebra.h"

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

/* The result of a kick that has no limit. */
INLINE kicked kicked_to(vec3 u, pack probe) {
    return (kicked){u, probe, (flags){0}};
}

/* The second's result, which is bad if either is. */
INLINE kicked followed_by(kicked first, kicked second) {
    second.probe = mad(first.probe, splat(0), second.probe);
    second.too_large |= first.too_large;
    return second;
}

INLINE force scaled(real factor, force f) {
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
