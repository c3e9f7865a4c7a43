/* Three-vectors, with their loads and stores. */
#ifndef KERNELS_VEC3_H
#define KERNELS_VEC3_H

#include "base/rows.h"
#include "kernels/algebra.h"

INLINE vec3 splat3(const double a[3]) {
    return (vec3){splat(a[0]), splat(a[1]), splat(a[2])};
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
