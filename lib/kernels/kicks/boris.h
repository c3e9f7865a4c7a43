/* Boris's kick: tan(φ/2) = θ/2. */
#ifndef KERNELS_KICKS_BORIS_H
#define KERNELS_KICKS_BORIS_H

#include "kernels/kicks/rotation.h"

/*
 * u + 2(γF + F×τ + (ε·τ)τ)/(γ² + τ²), for F = γε + u×τ. That equals "add ε, turn, add ε" and costs
 * no more, but keeps the digits of u when a long step makes ε far larger. Unless it is `electric`,
 * ε is zero.
 */
INLINE kicked boris_turn_if(vec3 u, force f, pack gamma, pack gamma2, int electric) {
    const pack denominator = add_dot(gamma2, f.tau, f.tau);
    const vec3 F = add_cross(electric ? scale(gamma, f.eps) : f.eps, u, f.tau);
    const vec3 across = add_cross(scale(gamma, F), F, f.tau);
    const vec3 change = electric ? add_scaled(across, dot(f.eps, f.tau), f.tau) : across;
    return kicked_to(add_scaled(u, splat(2) / denominator, change), denominator);
}

INLINE kicked boris_turn(vec3 u, force f, pack gamma, pack gamma2) {
    return boris_turn_if(u, f, gamma, gamma2, 1);
}

INLINE kicked boris(vec3 v, force f) {
    return boris_turn(v, f, ONE, ONE);
}

/* It turns by φ/2, whose cosine is 1/r. */
INLINE kicked boris_half(vec3 v, force f) {
    const pack r = root(add_dot(ONE, f.tau, f.tau));
    const pack c = ONE / mad(r, r, r);
    return kicked_to(rotate(v, f.eps, f.tau, (angle){mad(r, c, c), c, c}), r);
}

/* The square of the γ that it turns with. */
INLINE pack boris_relativistic_gamma2(vec3 u, force f) {
    return gamma_squared(add(u, f.eps), f.k);
}

INLINE kicked boris_relativistic(vec3 u, force f) {
    const pack gamma2 = boris_relativistic_gamma2(u, f);
    return boris_turn(u, f, root(gamma2), gamma2);
}

#endif
