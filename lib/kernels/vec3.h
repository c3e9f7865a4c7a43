/* Three-vectors, one in each lane of a pack. */
#ifndef KERNELS_VEC3_H
#define KERNELS_VEC3_H

#include "base/rows.h"
#include "kernels/simd.h"

typedef struct vec3 {
    pack x, y, z;
} vec3;

INLINE vec3 splat3(const double a[3]) {
    return (vec3){splat(a[0]), splat(a[1]), splat(a[2])};
}

INLINE vec3 add(vec3 a, vec3 b) {
    return (vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

INLINE vec3 sub(vec3 a, vec3 b) {
    return (vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

INLINE vec3 scale(pack s, vec3 a) {
    return (vec3){s * a.x, s * a.y, s * a.z};
}

INLINE vec3 twice(vec3 a) {
    return add(a, a);
}

/* a + s·b */
INLINE vec3 add_scaled(vec3 a, pack s, vec3 b) {
    return (vec3){mad(s, b.x, a.x), mad(s, b.y, a.y), mad(s, b.z, a.z)};
}

INLINE pack dot(vec3 a, vec3 b) {
    return mad(a.z, b.z, mad(a.y, b.y, a.x * b.x));
}

/* s + a·b */
INLINE pack add_dot(pack s, vec3 a, vec3 b) {
    return mad(a.z, b.z, mad(a.y, b.y, mad(a.x, b.x, s)));
}

INLINE vec3 cross(vec3 a, vec3 b) {
    return (vec3){nmad(a.z, b.y, a.y * b.z), nmad(a.x, b.z, a.z * b.x), nmad(a.y, b.x, a.x * b.y)};
}

/* c + a × b */
INLINE vec3 add_cross(vec3 c, vec3 a, vec3 b) {
    return (vec3){nmad(a.z, b.y, mad(a.y, b.z, c.x)), nmad(a.x, b.z, mad(a.z, b.x, c.y)),
                  nmad(a.y, b.x, mad(a.x, b.y, c.z))};
}

/* `probe` if a is finite, and NaN if it is not. This cannot overflow, as a sum could. */
INLINE pack taint(pack probe, vec3 a) {
    return add_dot(probe, a, (vec3){splat(0), splat(0), splat(0)});
}

/* Lanes from i on, of three rows. In float64 only. */
INLINE vec3 load_rows(row *rows, size_t i) {
    return (vec3){load(rows[0], i), load(rows[1], i), load(rows[2], i)};
}

INLINE void store_rows(row *rows, size_t i, vec3 a) {
    store(rows[0], i, a.x);
    store(rows[1], i, a.y);
    store(rows[2], i, a.z);
}

#endif
