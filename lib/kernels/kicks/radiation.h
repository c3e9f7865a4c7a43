/* Radiation reaction: the reduced Landau-Lifshitz force of Tamburini and others (2010). */
#ifndef KERNELS_KICKS_RADIATION_H
#define KERNELS_KICKS_RADIATION_H

#include "kernels/kicks/kick.h"

/*
 * u + w·[l×τ + (v·ε)ε/c² − γ²(l² − (v·ε)²/c²)v/c²], for l = ε + v×τ and the v of `at`. With
 * w = 4·(radiation time)/h, that adds the force's impulse over the kick's time h. It is too large
 * where it would take half of u away.
 */
INLINE kicked add_radiation(vec3 u, pack w, vec3 at, force f) {
    const pack gamma2 = gamma_squared(at, f.k);
    const pack inverse = inverse_root(gamma2);
    const vec3 v = scale(inverse, at);
    const vec3 l = add_cross(f.eps, v, f.tau);
    const vec3 l_over_c = scale(f.k, l);
    const pack work = dot(scale(f.k, v), scale(f.k, f.eps));
    const pack drag = gamma2 * nmad(work, work, dot(l_over_c, l_over_c));
    const vec3 sum = add_cross(add_scaled(scale(work, f.eps), -drag, v), l, f.tau);
    const pack rate = w * inverse * add_dot(drag, f.tau, f.tau);
    return (kicked){add_scaled(u, w, sum), rate, exceeds(magnitude(rate), splat(0.5))};
}

/*
 * The force alone, by the midpoint rule. Half of it on each side of a kick is symmetric but for
 * the fourth power of the loss, so compositions keep their order.
 */
TEMPLATE kicked radiate(vec3 u, pack w, force f) {
    const kicked middle = add_radiation(u, splat(0.5) * w, u, f);
    return followed_by(middle, add_radiation(u, w, middle.u, f));
}

#endif
