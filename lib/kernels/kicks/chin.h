/* Chin's kick: sin(φ/2) = θ/2 = |τ|, which needs θ ≤ 2. */
#ifndef KERNELS_KICKS_CHIN_H
#define KERNELS_KICKS_CHIN_H

#include "kernels/kicks/rotation.h"

/* cos(φ/2), or 0 in the lanes that are beyond the limit. */
INLINE pack chin_cosine(force f, flags *too_large) {
    const pack tau2 = dot(f.tau, f.tau);
    *too_large = exceeds(tau2, ONE);
    return root(ONE - choose(*too_large, ONE, tau2));
}

INLINE kicked chin(vec3 v, force f) {
    flags too_large;
    const pack s = chin_cosine(f, &too_large);
    const angle phi = {s, splat(0.5), splat(0.25) / (ONE + s)};
    return (kicked){rotate(v, twice(f.eps), twice(f.tau), phi), s, too_large};
}

INLINE kicked chin_half(vec3 v, force f) {
    flags too_large;
    const pack cosine = chin_cosine(f, &too_large);
    const angle half_phi = {ONE, ONE / (ONE + cosine), splat(0)};
    return (kicked){rotate(v, f.eps, f.tau, half_phi), cosine, too_large};
}

#endif
