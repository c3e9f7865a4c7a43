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
    const pack middle = splat(0.5) * sigma;
    const pack r = root(mad(middle, middle, q));
    const flags cancels = negative(sigma);
    if (!RARELY(any(cancels)))
        return middle + r;
    /* Where r has overflowed, r·0 spoils a quotient that would be a harmless-looking 0. */
    return choose(cancels, mad(r, splat(0), q / choose(cancels, r - middle, ONE)), middle + r);
}

#endif
