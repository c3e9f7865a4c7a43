/* Turns (N,3) data, and triples within structs, into three arrays and back, by shuffles in
 * registers. */
#ifndef KERNELS_TRIPLES_H
#define KERNELS_TRIPLES_H

#include "kernels/interleaved.h"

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
        const vec3 a = load_interleaved(triples, i);
        store(x, i, a.x);
        store(y, i, a.y);
        store(z, i, a.z);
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
    for (; i + LANES <= n; i += LANES)
        store_interleaved(triples, i, (vec3){load(xs, i), load(ys, i), load(zs, i)});
    return i;
}

#endif
