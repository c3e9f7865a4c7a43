/* Turns (N,3) data, and triples within structs, into three arrays and back, by shuffles in
 * registers. */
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

#if VECTOR_BYTES > 16
/* Within each quad: lanes `half` and `half` + 1 of a and b, one by one or two by two. */
#define ZIP(i, half) ((i) / 4 * 4 + (half) + (i) % 4 / 2 + (i) % 2 * LANES)
#define ZIP_PAIRS(i, half) ((i) / 4 * 4 + (half) + (i) % 2 + (i) % 4 / 2 * LANES)

/* Transposes each quad of four packs. */
INLINE void transpose(pack a[4]) {
    const pack low[2] = {SHUFFLE(a[0], a[1], ZIP, 0), SHUFFLE(a[2], a[3], ZIP, 0)};
    const pack high[2] = {SHUFFLE(a[0], a[1], ZIP, 2), SHUFFLE(a[2], a[3], ZIP, 2)};
    a[0] = SHUFFLE(low[0], low[1], ZIP_PAIRS, 0);
    a[1] = SHUFFLE(low[0], low[1], ZIP_PAIRS, 2);
    a[2] = SHUFFLE(high[0], high[1], ZIP_PAIRS, 0);
    a[3] = SHUFFLE(high[0], high[1], ZIP_PAIRS, 2);
}

INLINE size_t split_spread(void *x, void *y, void *z, const char *at, ptrdiff_t stride, size_t n) {
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        pack a[4];
        for (int k = 0; k < 4; k++)
            a[k] = load_quads(at + ((ptrdiff_t)i + k) * stride, 4 * stride);
        transpose(a);
        store(x, i, a[0]);
        store(y, i, a[1]);
        store(z, i, a[2]);
    }
    return i;
}

INLINE size_t join_spread(char *at, ptrdiff_t stride, const void *x, const void *y, const void *z,
                          size_t n) {
    size_t i = 0;
    for (; i + LANES <= n; i += LANES) {
        pack a[4] = {load(x, i), load(y, i), load(z, i), load(z, i)};
        transpose(a);
        for (int k = 0; k < 4; k++)
            store_quads(at + ((ptrdiff_t)i + k) * stride, 4 * stride, a[k]);
    }
    return i;
}
#else
/* With no masked loads, number by number is as fast. */
#define split_spread(...) 0
#define join_spread(...) 0
#endif

/* With a constant stride, the addresses cost nothing. */
enum { USUAL_STRUCT = 8 * REAL_BYTES };

static size_t split(void *const arrays[3], const void *triples, ptrdiff_t stride, size_t n) {
    void *const x = arrays[0];
    void *const y = arrays[1];
    void *const z = arrays[2];
    size_t i = 0;
    if (stride == USUAL_STRUCT)
        return split_spread(x, y, z, triples, USUAL_STRUCT, n);
    if (stride != 3 * REAL_BYTES)
        return split_spread(x, y, z, triples, stride, n);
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
    if (stride == USUAL_STRUCT)
        return join_spread(triples, USUAL_STRUCT, xs, ys, zs, n);
    if (stride != 3 * REAL_BYTES)
        return join_spread(triples, stride, xs, ys, zs, n);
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
