/* The exact kick: φ = θ. */
#ifndef KERNELS_KICKS_EXACT_H
#define KERNELS_KICKS_EXACT_H

#include "kernels/kicks/rotation.h"

INLINE kicked exact_half(vec3 v, force f) {
    const pack theta2 = dot(f.tau, f.tau);
    return kicked_to(rotate(v, f.eps, f.tau, true_angle(theta2)), theta2);
}

INLINE kicked exact(vec3 v, force f) {
    return exact_half(v, scaled(2, f));
}

#endif
