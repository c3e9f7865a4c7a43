/* Turns (N,3) data into three arrays and back, by shuffles in registers. */
#ifndef KERNELS_TRIPLES_H
#define KERNELS_TRIPLES_H

#include "kernels/simd.h"

/* Lane i of component k is number 3i + k of three packs laid end to end. */
#define FROM_FIRST_TWO(i, k) (3 * (i) + (k) < 2 * LANES ? 3 * (i) + (k) : 0)
#define FROM_THIRD(i, k) (3 * (i) + (k) < 2 * LANES ? (i) : 3 * (i) + (k)-LANES)
#define COMPONENT(a, b, c, k) SHUFFLE(SHUFFLE(a, b, FROM_FIRST_TWO, k), c, FROM_THIRD, k)

/* Lane i of pack p is number j = p·LANES + i, which is lane j/3 of component j mod 3. */
#define NUMBER(i, p) ((p)*LANES + (i))
#define FROM_X_OR_Y(i, p) (NUMBER(i, p) / 3 + (NUMBER(i, p) % 3 == 1 ? LANES : 0))
#define FROM_Z(i, p) (NUMBER(i, p) % 3 == 2 ? LANES + NUMBER(i, p) / 3 : (i))
#define INTERLEAVED(x, y, z, p) SHUFFLE(SHUFFLE(x, y, FROM_X_OR_Y, p), z, FROM_Z, p)

static size_t split(void *const arrays[3], const void *triples, ptrdiff_t stride, size_t n) {
    void *const x = arrays[0];
    void *const y = arrays[1];
    void *const z = arrays[2];
    size_t i = 0;
    if (stride != 3 * REAL_BYTES)
        return 0;
    for (; i + LANES <= n; i += LANES) {
        const pack a = load(triples, 3 * i);
        const pack b = load(triples, 3 * i + LANES);
        const pack c = load(triples, 3 * i + LANES + LANES);
        store(x, i, COMPONENT(a, b, c, 0));
        store(y, i, COMPONENT(a, b, c, 1));
        store(z, i, COMPONENT(a, b, c, 2));
    }
    return i;
}

static size_t join(void *triples, ptrdiff_t stride, void *const arrays[3], size_t n) {
    const void *const xs = arrays[0];
    const void *const ys = arrays[1];
    const void *const zs = arrays[2];
    size_t i = 0;
    if (stride != 3 * REAL_BYTES)
        return 0;
    for (; i + LANES <= n; i += LANES) {
        const pack x = load(xs, i);
        const pack y = load(ys, i);
        const pack z = load(zs, i);
        store(triples, 3 * i, INTERLEAVED(x, y, z, 0));
        store(triples, 3 * i + LANES, INTERLEAVED(x, y, z, 1));
        store(triples, 3 * i + LANES + LANES, INTERLEAVED(x, y, z, 2));
    }
    return i;
}

#endif
