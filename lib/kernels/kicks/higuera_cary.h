/* Higuera and Cary's kick: Boris's, with the γ of the mean of the old and new u. */
#ifndef KERNELS_KICKS_HIGUERA_CARY_H
#define KERNELS_KICKS_HIGUERA_CARY_H

#include "kernels/kicks/boris.h"
#include "kernels/kicks/implicit_gamma.h"

INLINE pack higuera_cary_gamma2(vec3 u, force f) {
    const vec3 m = add(u, f.eps);
    const pack sigma = gamma_squared(m, f.k) - dot(f.tau, f.tau);
    return implicit_gamma_squared(sigma, gamma_product(m, f));
}

INLINE kicked higuera_cary(vec3 u, force f) {
    const pack Gamma2 = higuera_cary_gamma2(u, f);
    return boris_turn(u, f, root(Gamma2), Gamma2);
}

#endif
