/*
 * Numbers that carry their gradient, so that a field's formula gives its Jacobian too. Where no
 * Jacobian is asked for, the compiler drops that work.
 */
#ifndef FIELDS_KERNELS_DUAL_H
#define FIELDS_KERNELS_DUAL_H

#include "fields/field.h"
#include "kernels/vec3.h"

typedef struct dual {
    pack value;
    vec3 slope;
} dual;

typedef struct dual3 {
    dual x, y, z;
} dual3;

INLINE dual constant(double a) {
    return (dual){splat(a), {splat(0), splat(0), splat(0)}};
}

INLINE dual3 position(vec3 r) {
    const pack o = splat(0);
    const pack l = splat(1);
    return (dual3){{r.x, {l, o, o}}, {r.y, {o, l, o}}, {r.z, {o, o, l}}};
}

INLINE dual plus(dual a, double c) {
    return (dual){a.value + splat(c), a.slope};
}

INLINE dual times(double c, dual a) {
    return (dual){splat(c) * a.value, scale(splat(c), a.slope)};
}

/* a + c·b */
INLINE dual plus_times(dual a, double c, dual b) {
    return (dual){mad(splat(c), b.value, a.value), add_scaled(a.slope, splat(c), b.slope)};
}

INLINE dual sum_of(dual a, dual b) {
    return (dual){a.value + b.value, add(a.slope, b.slope)};
}

INLINE dual either(flags f, dual a, dual b) {
    return (dual){choose(f, a.value, b.value),
                  {choose(f, a.slope.x, b.slope.x), choose(f, a.slope.y, b.slope.y),
                   choose(f, a.slope.z, b.slope.z)}};
}

INLINE dual product(dual a, dual b) {
    return (dual){a.value * b.value, add_scaled(scale(a.value, b.slope), b.value, a.slope)};
}

/* c + a·b */
INLINE dual plus_product(dual c, dual a, dual b) {
    return (dual){mad(a.value, b.value, c.value), add(c.slope, product(a, b).slope)};
}

INLINE dual3 scaled_by(dual s, dual3 a) {
    return (dual3){product(s, a.x), product(s, a.y), product(s, a.z)};
}

INLINE dual along(const double c[3], dual3 a) {
    return plus_times(plus_times(times(c[0], a.x), c[1], a.y), c[2], a.z);
}

/* c × a */
INLINE dual3 about(const double c[3], dual3 a) {
    return (dual3){plus_times(times(c[1], a.z), -c[2], a.y),
                   plus_times(times(c[2], a.x), -c[0], a.z),
                   plus_times(times(c[0], a.y), -c[1], a.x)};
}

/* c + s·a */
INLINE dual3 plus_scaled(dual3 c, dual s, dual3 a) {
    return (dual3){plus_product(c.x, s, a.x), plus_product(c.y, s, a.y), plus_product(c.z, s, a.z)};
}

INLINE dual inner(dual3 a, dual3 b) {
    return plus_product(plus_product(product(a.x, b.x), a.y, b.y), a.z, b.z);
}

INLINE dual square(dual3 a) {
    return inner(a, a);
}

/* x² + y² */
INLINE dual square_across(dual3 a) {
    return plus_product(product(a.x, a.x), a.y, a.y);
}

/* At a singularity, a quiet NaN instead of a division by zero. */
INLINE pack unless_zero(pack a) {
    return choose(exceeds(a, splat(DBL_MIN)), a, splat(NAN));
}

INLINE dual inverse(dual a) {
    const pack value = splat(1) / unless_zero(a.value);
    return (dual){value, scale(-value * value, a.slope)};
}

INLINE dual over_root(dual a) {
    const pack value = splat(1) / root(unless_zero(a.value));
    return (dual){value, scale(splat(-0.5) * value * value * value, a.slope)};
}

INLINE dual root_of(dual a) {
    const pack value = root(unless_zero(a.value));
    return (dual){value, scale(splat(0.5) / value, a.slope)};
}

INLINE vec3 value_of(dual3 a) {
    return (vec3){a.x.value, a.y.value, a.z.value};
}

INLINE void store_jacobian(row *jacobian, size_t i, dual3 B) {
    store_rows(jacobian, i, B.x.slope);
    store_rows(jacobian + 3, i, B.y.slope);
    store_rows(jacobian + 6, i, B.z.slope);
}

#endif
