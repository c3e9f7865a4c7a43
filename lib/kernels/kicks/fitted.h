/*
 * The velocities along which the fitted schemes drift: v + g·b×(b×(v − d)), which is
 * v + G (v×τ + ε)×τ with G = g/τ². That stays finite as B vanishes.
 */
#ifndef KERNELS_KICKS_FITTED_H
#define KERNELS_KICKS_FITTED_H

#include "kernels/kicks/rotation.h"

INLINE vec3 fitted_velocity(vec3 v, force f, pack G) {
    return add_scaled(v, G, cross(add_cross(f.eps, v, f.tau), f.tau));
}

/* g = 1 − sin|τ|/|τ| */
INLINE kicked fitted_a(vec3 v, force f) {
    const pack tau2 = dot(f.tau, f.tau);
    return kicked_to(fitted_velocity(v, f, true_angle(tau2).e), tau2);
}

/* g = 1 − tan|τ|/|τ|. So near a pole that half the digits are lost, the step is refused. */
INLINE kicked fitted_b(vec3 v, force f) {
    const pack tau2 = dot(f.tau, f.tau);
    const angle a = true_angle(tau2);
    const pack cosine = nmad(tau2, a.c, ONE);
    const flags pole = exceeds(splat(0x1p-52), cosine * cosine);
    return (kicked){fitted_velocity(v, f, (a.e - a.c) / choose(pole, ONE, cosine)), tau2, pole};
}

#endif
