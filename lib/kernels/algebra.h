/* Three-vectors, one in each lane of a pack. boris_inline.h is made from this too. */
#ifndef KERNELS_ALGEBRA_H
#define KERNELS_ALGEBRA_H

#include "kernels/simd.h"

typedef struct vec3 {
    pack x, y, z;
} vec3;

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

#endif
