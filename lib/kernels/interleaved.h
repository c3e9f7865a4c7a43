/* Packs of three-vectors, from and to (N,3) data, by shuffles in registers. */
#ifndef KERNELS_INTERLEAVED_H
#define KERNELS_INTERLEAVED_H

#include "kernels/algebra.h"

/* Lane i of component k is number 3i + k of three packs laid end to end. */
#define FROM_FIRST_TWO(i, k) (3 * (i) + (k) < 2 * LANES ? 3 * (i) + (k) : 0)
#define FROM_THIRD(i, k) (3 * (i) + (k) < 2 * LANES ? (i) : 3 * (i) + (k)-LANES)
#define COMPONENT(a, b, c, k) SHUFFLE(SHUFFLE(a, b, FROM_FIRST_TWO, k), c, FROM_THIRD, k)

/* Lane i of pack p is number j = p·LANES + i, which is lane j/3 of component j mod 3. */
#define NUMBER(i, p) ((p)*LANES + (i))
#define FROM_X_OR_Y(i, p) (NUMBER(i, p) / 3 + (NUMBER(i, p) % 3 == 1 ? LANES : 0))
#define FROM_Z(i, p) (NUMBER(i, p) % 3 == 2 ? LANES + NUMBER(i, p) / 3 : (i))
#define INTERLEAVED(x, y, z, p) SHUFFLE(SHUFFLE(x, y, FROM_X_OR_Y, p), z, FROM_Z, p)

INLINE vec3 load_interleaved(const void *triples, size_t i) {
    const pack a = load(triples, 3 * i);
    const pack b = load(triples, 3 * i + LANES);
    const pack c = load(triples, 3 * i + LANES + LANES);
    return (vec3){COMPONENT(a, b, c, 0), COMPONENT(a, b, c, 1), COMPONENT(a, b, c, 2)};
}

INLINE void store_interleaved(void *triples, size_t i, vec3 a) {
    store(triples, 3 * i, INTERLEAVED(a.x, a.y, a.z, 0));
    store(triples, 3 * i + LANES, INTERLEAVED(a.x, a.y, a.z, 1));
    store(triples, 3 * i + LANES + LANES, INTERLEAVED(a.x, a.y, a.z, 2));
}

#endif
