/* The Lorentz factor Γ that Vay's and Higuera and Cary's kicks solve for. */
#ifndef KERNELS_KICKS_IMPLICIT_GAMMA_H
#define KERNELS_KICKS_IMPLICIT_GAMMA_H

#include "kernels/kicks/kick.h"

/* τ² + (p·τ/c)² */
INLINE pack gamma_product(vec3 p, force f) {
    const pack along = dot(scale(f.k, p), f.tau);
    return add_dot(along * along, f.tau, f.tau);
}

/* The positive root of Γ⁴ − σΓ² − q, in whichever form does not cancel. */
INLINE pack implicit_gamma_squared(pack sigma, pack q) {
    const pack half = splat(0.5) * sigma;
    const pack r = root(mad(half, half, q));
    const flags cancels = negative(sigma);
    if (!RARELY(any(cancels)))
        return half + r;
    /* Where r has overflowed, r·0 spoils a quotient that would be a harmless-looking 0. */
    return choose(cancels, mad(r, splat(0), q / choose(cancels, r - half, ONE)), half + r);
}

#endif
