/* Finds each lane's cell along a ruler, and reads the cubic that a table has for it. */
#ifndef FIELDS_KERNELS_CUBICS_H
#define FIELDS_KERNELS_CUBICS_H

#include "fields/kernels/taps.h"
#include "kernels/pairs.h"

static __attribute__((noinline)) pack search(const ruler *r, pack s, pack *cell) {
    int64_t marks[LANES];
    double at[LANES];
    double cells[LANES];
    store(at, 0, s);
    store_integers(marks, round_down(splat(MARKS_PER_CELL) * clamp(s, 0, (double)r->cells)));
    for (size_t lane = 0; lane < LANES; lane++) {
        const size_t found =
            find_cell(r->nodes, r->marks[marks[lane]], r->marks[marks[lane] + 1], at[lane]);
        cells[lane] = (double)(int64_t)found;
        at[lane] -= r->nodes[found];
    }
    *cell = load(cells, 0);
    return load(at, 0);
}

/* Finds the cell at s, in mean cells from the origin, and returns how far s is beyond its start. */
INLINE pack locate(const ruler *r, pack s, pack *cell) {
    if (r->nodes)
        return search(r, s, cell);
    *cell = round_down(clamp(s, 0, (double)(int64_t)r->cells - 0.5));
    return s - *cell;
}

INLINE pack along_ruler(const ruler *r, pack x) {
    return (x - splat(r->origin)) * splat(r->inverse_spacing);
}

/* Two neighbouring numbers for each lane, from its own offset in a table, as two packs. */
INLINE void load_pairs(pack out[2], const double *table, const int64_t *offsets) {
    const char *lanes[LANES];
    for (size_t lane = 0; lane < LANES; lane++)
        lanes[lane] = (const char *)(table + offsets[lane]);
    load_neighbours(out, lanes, 0);
}

/* A function of one variable, with its first two derivatives. */
typedef struct jet {
    pack value, slope, bend;
} jet;

/* c[0] + c[1]·d + c[2]·d² + c[3]·d³ */
INLINE jet cubic(const pack c[4], pack d) {
    const pack upper = mad(c[3], d, c[2]);
    const pack lower = mad(upper, d, c[1]);
    const pack steeper = mad(c[3], d, upper);
    return (jet){mad(lower, d, c[0]), mad(steeper, d, lower), splat(2) * mad(c[3], d, steeper)};
}

INLINE jet cubic_at(const double *table, const int64_t *offsets, pack d) {
    pack c[4];
    load_pairs(c, table, offsets);
    load_pairs(c + 2, table + 2, offsets);
    return cubic(c, d);
}

#endif
