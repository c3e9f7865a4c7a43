/* Vay's kick, which keeps E + v×B = 0. */
#ifndef KERNELS_KICKS_VAY_H
#define KERNELS_KICKS_VAY_H

#include "kernels/kicks/implicit_gamma.h"

/* With p = u + 2ε + u×τ/γ, the result is (Γ²p + Γ p×τ + (p·τ)τ)/(Γ² + τ²). */
INLINE kicked vay(vec3 u, force f) {
    const pack gamma2 = gamma_squared(u, f.k);
    const pack inverse = inverse_root(gamma2);
    const vec3 w = add_scaled(u, splat(2), f.eps);
    const vec3 turn = scale(inverse, cross(u, f.tau));
    const vec3 p = add(w, turn);

    /* σ = 1 + p² − τ², expanded so that p² and τ², which can both be huge, do not meet. */
    const pack mixed = dot(scale(splat(4) * f.k, f.eps), scale(f.k, turn));
    const pack sigma = nmad(gamma_product(u, f), inverse * inverse, gamma_squared(w, f.k) + mixed);
    const pack Gamma2 = implicit_gamma_squared(sigma, gamma_product(w, f));

    const pack Gamma = root(Gamma2);
    const pack denominator = add_dot(Gamma2, f.tau, f.tau);
    const vec3 across = scale(Gamma, add_cross(scale(Gamma, p), p, f.tau));
    return kicked_to(scale(ONE / denominator, add_scaled(across, dot(w, f.tau), f.tau)),
                     mad(gamma2, splat(0), denominator));
}

#endif
