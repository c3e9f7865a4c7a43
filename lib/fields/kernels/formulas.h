/* B of each analytic field, at r from its origin. */
#ifndef FIELDS_KERNELS_FORMULAS_H
#define FIELDS_KERNELS_FORMULAS_H

#include "fields/analytic.h"
#include "fields/kernels/dual.h"

INLINE dual3 uniform(const parameters *p, dual3 r) {
    (void)r;
    return (dual3){constant(p->strength[0]), constant(p->strength[1]), constant(p->strength[2])};
}

INLINE dual3 gradient(const parameters *p, dual3 r) {
    return (dual3){plus(along(p->matrix, r), p->strength[0]),
                   plus(along(p->matrix + 3, r), p->strength[1]),
                   plus(along(p->matrix + 6, r), p->strength[2])};
}

/* (3(m·r)r/r² − m)/r³ */
INLINE dual3 dipole(const parameters *p, dual3 r) {
    const double *m = p->strength;
    const dual over_r = over_root(square(r));
    const dual over_r2 = product(over_r, over_r);
    const dual radial = product(times(3, along(m, r)), over_r2);
    const dual3 direction = {plus_product(constant(-m[0]), radial, r.x),
                             plus_product(constant(-m[1]), radial, r.y),
                             plus_product(constant(-m[2]), radial, r.z)};
    return scaled_by(product(over_r, over_r2), direction);
}

/* a·(n × r)/|n × r|², for the unit vector n along the current a. */
INLINE dual3 line_current(const parameters *p, dual3 r) {
    const dual3 around = about(p->strength, r);
    return scaled_by(times(p->a, inverse(square(around))), around);
}

/* (−b·xz, −b·yz, a + b·z²) */
INLINE dual3 mirror(const parameters *p, dual3 r) {
    const dual inwards = times(-p->b, r.z);
    return (dual3){product(inwards, r.x), product(inwards, r.y),
                   plus_product(constant(p->a), times(p->b, r.z), r.z)};
}

/* The Cartesian vector R·(radial·R̂ + toroidal·φ̂) + axial·ẑ. */
INLINE dual3 from_cylindrical(dual3 r, dual radial, dual toroidal, dual axial) {
    return (dual3){plus_product(product(radial, r.x), times(-1, toroidal), r.y),
                   plus_product(product(radial, r.y), toroidal, r.x), axial};
}

/* Turns slopes along r, φ and z into those along x, y and z. */
INLINE dual chain(dual a, dual3 x, pack over_r) {
    const pack radial = a.slope.x * over_r;
    const pack around = a.slope.y * over_r * over_r;
    return (dual){a.value,
                  {nmad(around, x.y.value, radial * x.x.value),
                   mad(around, x.x.value, radial * x.y.value), a.slope.z}};
}

/* [a φ̂ + b((R − c)ẑ − z R̂)]/R */
INLINE dual3 tokamak(const parameters *p, dual3 r) {
    const dual over_R = over_root(square_across(r));
    const dual over_R2 = product(over_R, over_R);
    return from_cylindrical(r, product(times(-p->b, r.z), over_R2), times(p->a, over_R2),
                            plus_times(constant(p->b), -p->b * p->c, over_R));
}

typedef dual3 (*formula)(const parameters *p, dual3 r);

TEMPLATE size_t evaluate(formula B_at, bool with_jacobian, const boris_field *field, const query *q,
                         size_t i) {
    /* Copies, which the stores cannot be taken to change. */
    const parameters p = ((const analytic_field *)field)->is;
    const query to = *q;
    for (; i + LANES <= to.count; i += LANES) {
        const dual3 B = B_at(&p, position(sub(load_rows(to.x, i), splat3(p.origin))));
        store_rows(to.field + ROW_E, i, splat3(p.E));
        store_rows(to.field + ROW_B, i, value_of(B));
        if (with_jacobian)
            store_jacobian(to.jacobian, i, B);
    }
    return i;
}

#endif
