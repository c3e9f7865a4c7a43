/* The layout in which every layer hands particles and fields to the next. */
#ifndef BASE_ROWS_H
#define BASE_ROWS_H

#include "base/pi.h"

#include <stddef.h>

/* Particles worked on together. Their state and field fit a 32 kB first-level cache. */
enum { TILE = 128, CACHE_LINE = 64 };

/* One number for each lane of a tile. A vector is three rows in succession. */
typedef double row[TILE];

/* Where the vectors start in the rows of a state, and in the rows of a field. */
enum { ROW_X = 0, ROW_V = 3, STATE_ROWS = 6 };
enum { ROW_E = 0, ROW_B = 3, FIELD_ROWS = 6 };

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* One lane of `count` rows, to and from a plain array. */
static inline void get_lane(double *to, row *rows, size_t count, size_t lane) {
    for (size_t k = 0; k < count; k++)
        to[k] = rows[k][lane];
}

static inline void set_lane(row *rows, const double *from, size_t count, size_t lane) {
    for (size_t k = 0; k < count; k++)
        rows[k][lane] = from[k];
}

#endif
