/* B as a sum of solid harmonics. Y(n, m) is Y(m, m) times a real polynomial, Q. */
#ifndef FIELDS_KERNELS_HARMONICS_H
#define FIELDS_KERNELS_HARMONICS_H

#include "fields/kernels/formulas.h"

INLINE dual3 plus_multiple(dual3 sum, const double c[3], dual a) {
    return (dual3){plus_times(sum.x, c[0], a), plus_times(sum.y, c[1], a),
                   plus_times(sum.z, c[2], a)};
}

INLINE dual3 harmonics(const parameters *p, dual3 r) {
    r = scaled_by(constant(p->a), r);
    const dual over_r = over_root(square(r));
    const dual over_r2 = product(over_r, over_r);
    const dual3 image = scaled_by(over_r2, r);
    const dual3 none = {constant(0), constant(0), constant(0)};
    const harmonic *term = (const harmonic *)p->table;
    dual3 B = none;
    dual real_part = over_r; /* Of Y(m, m). */
    dual imaginary_part = constant(0);
    for (size_t m = 0; m <= p->count; m++) {
        const double onwards = term->previous;
        dual Q = constant(1);
        dual former = constant(0);
        dual3 reals = plus_multiple(none, term->real, Q);
        dual3 imaginaries = plus_multiple(none, term->imaginary, Q);
        term++;
        for (size_t n = m + 1; n <= p->count; n++, term++) {
            const dual next = plus_product(product(times(term->earlier, over_r2), former),
                                           times(term->previous, image.z), Q);
            former = Q;
            Q = next;
            reals = plus_multiple(reals, term->real, Q);
            imaginaries = plus_multiple(imaginaries, term->imaginary, Q);
        }
        B = plus_scaled(plus_scaled(B, real_part, reals), imaginary_part, imaginaries);
        const dual3 turned =
            from_cylindrical(image, times(onwards, real_part), times(onwards, imaginary_part), Q);
        real_part = turned.x;
        imaginary_part = turned.y;
    }
    return B;
}

#endif
