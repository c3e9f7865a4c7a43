/* B of thin wires: straight segments, and a circle. On a wire, to rounding, it is NaN. */
#ifndef FIELDS_KERNELS_WIRES_H
#define FIELDS_KERNELS_WIRES_H

#include "fields/kernels/formulas.h"

INLINE dual3 from_point(const double at[3], dual3 r) {
    return (dual3){plus(r.x, -at[0]), plus(r.y, -at[1]), plus(r.z, -at[2])};
}

/*
 * A segment L, from whose ends the point is at a and b, gives (L × b)(|a| + |b|)/(|a||b|(|a||b| +
 * a·b)) (Hanson and Hirshman, 2002). Beside the wire that last sum cancels, and is |L × b|²/(|a||b|
 * − a·b).
 */
INLINE dual3 coils(const parameters *p, dual3 r) {
    dual3 B = {constant(0), constant(0), constant(0)};
    const corner *c = (const corner *)p->table;
    for (const corner *const end = c + p->count; c < end;) {
        const corner *const last = c + (ptrdiff_t)c->closing;
        dual3 a = from_point(last->at, r);
        dual to_a = root_of(square(a));
        for (; c <= last; c++) {
            const dual3 b = from_point(c->at, r);
            const dual to_b = root_of(square(b));
            const dual3 around = about(c->step, b);
            const dual lengths = product(to_a, to_b);
            const dual overlap = inner(a, b);
            const flags beside = exceeds(splat(0.5) * lengths.value, lengths.value + overlap.value);
            dual above = sum_of(to_a, to_b);
            dual below = sum_of(lengths, overlap);
            if (RARELY(any(beside))) {
                dual area = square(around);
                area.value =
                    choose(exceeds(area.value, splat(c->thickness)), area.value, splat(NAN));
                above = either(beside, product(above, plus_times(lengths, -1, overlap)), above);
                below = either(beside, area, below);
            }
            B = plus_scaled(B, product(times(c->strength, above), inverse(product(lengths, below))),
                            around);
            a = b;
            to_a = to_b;
        }
    }
    return B;
}

/*
 * In units of the radius, with S = 1 + ρ² + z², and P the product of the least and the greatest
 * distance from the wire. The elliptic integrals come from the arithmetic-geometric mean M of those
 * distances and from τ = Σ 2ⁿ⁻¹cₙ²/ρ², with cₙ half the gap in round n:
 *
 *     B = b·[z(4 − Sτ)(x, y), 2(S − ρ²τ) − ρ²(4 − Sτ)]/(MP²)
 *
 * All are smooth in ρ², and nothing cancels on the axis or far away.
 */
INLINE dual3 loop(const parameters *p, dual3 r) {
    r = scaled_by(constant(p->a), r);
    const dual rho2 = square_across(r);
    const dual S = plus(plus_product(rho2, r.z, r.z), 1);
    const dual excess = plus(S, -2);
    dual P2 = plus_product(product(excess, excess), times(4, r.z), r.z);
    P2.value =
        choose(exceeds(P2.value, splat(64 * DBL_EPSILON * DBL_EPSILON)), P2.value, splat(NAN));
    const dual P = root_of(P2);
    const dual mean2 = times(0.5, sum_of(S, P));
    dual M = root_of(mean2);
    dual geometric = root_of(P);
    dual gap = inverse(mean2); /* cₙ²/ρ² */
    dual tau = gap;
    /* That is enough rounds for the point nearest the wire. */
    for (int n = 1; n <= 8; n++) {
        const dual next = times(0.5, sum_of(M, geometric));
        geometric = root_of(product(M, geometric));
        M = next;
        /* A gap that no longer counts is dropped before it turns subnormal, and slow. */
        gap = either(exceeds(gap.value, splat(0x1p-80) * tau.value), gap, constant(0));
        gap = product(product(gap, product(gap, rho2)), inverse(times(16, product(M, M))));
        tau = plus_times(tau, 1 << n, gap);
    }
    const dual size = times(p->b, inverse(product(M, P2)));
    const dual radial = plus(times(-1, product(S, tau)), 4);
    const dual axial = plus_times(times(2, S), -1, product(rho2, plus_times(radial, 2, tau)));
    return from_cylindrical(r, product(size, product(r.z, radial)), constant(0),
                            product(size, axial));
}

#endif
