/* Boris's kick: tan(φ/2) = θ/2. */
#ifndef KERNELS_KICKS_BORIS_H
#define KERNELS_KICKS_BORIS_H

#include "kernels/kicks/rotation.h"

/* m + 2(γm + m×τ)×τ/(γ² + τ²) + ε, for m = u + ε. */
INLINE kicked boris_turn(vec3 m, force f, pack gamma, pack gamma2) {
    const pack denominator = add_dot(gamma2, f.tau, f.tau);
    const vec3 turn = cross(add_cross(scale(gamma, m), m, f.tau), f.tau);
    return (kicked){add_scaled(add(m, f.eps), splat(2) / denominator, turn), .probe = denominator};
}

INLINE kicked boris(vec3 v, force f) {
    return boris_turn(add(v, f.eps), f, ONE, ONE);
}

/* It turns by φ/2, whose cosine is 1/r. */
INLINE kicked boris_half(vec3 v, force f) {
    const pack r = root(add_dot(ONE, f.tau, f.tau));
    const pack c = ONE / mad(r, r, r);
    return (kicked){rotate(v, f.eps, f.tau, (angle){mad(r, c, c), c, c}), .probe = r};
}

INLINE kicked boris_relativistic(vec3 u, force f) {
    const vec3 m = add(u, f.eps);
    const pack gamma2 = gamma_squared(m, f.k);
    return boris_turn(m, f, root(gamma2), gamma2);
}

#endif
