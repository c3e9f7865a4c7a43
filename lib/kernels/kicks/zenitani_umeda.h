/* Zenitani and Umeda's kick: add ε, turn by the true angle, add ε. */
#ifndef KERNELS_KICKS_ZENITANI_UMEDA_H
#define KERNELS_KICKS_ZENITANI_UMEDA_H

#include "kernels/kicks/rotation.h"

INLINE kicked exact_turn(vec3 m, force f, pack gamma) {
    const vec3 T = scale(splat(2) / gamma, f.tau);
    const pack theta2 = dot(T, T);
    const vec3 none = {splat(0), splat(0), splat(0)};
    return kicked_to(add(rotate(m, none, T, true_angle(theta2)), f.eps), theta2 + gamma);
}

INLINE kicked zenitani_umeda(vec3 v, force f) {
    return exact_turn(add(v, f.eps), f, ONE);
}

INLINE kicked zenitani_umeda_relativistic(vec3 u, force f) {
    const vec3 m = add(u, f.eps);
    return exact_turn(m, f, root(gamma_squared(m, f.k)));
}

#endif
