/* The nodes along one axis, evenly spaced or not, and finding the cell that holds a point. */
#ifndef FIELDS_RULER_H
#define FIELDS_RULER_H

#include <stdbool.h>
#include <stddef.h>

enum { MARKS_PER_CELL = 4 };

/* Positions along it are in mean cells from the origin. */
typedef struct ruler {
    size_t cells;
    double origin, spacing, inverse_spacing;
    bool periodic;
    double *nodes; /* cells + 1 of them; NULL if they are even. */
    size_t *marks; /* The cell at each multiple of 1/MARKS_PER_CELL. */
} ruler;

/* Refuses fewer than two values, and any that is not finite or not above the one before. */
int bo_check_increasing(const double *values, size_t count, const char *name);

/* With a `period` other than 0, one more cell leads back to the first node. Free it even if this
 * fails. */
int bo_make_ruler(ruler *made, const double *nodes, size_t count, double period, const char *name);
void bo_free_ruler(ruler *r);

/* Of any cell, even one beyond the ends. Before a first node that does not repeat, they are
 * mirrored. */
double bo_cell_width(const ruler *r, ptrdiff_t cell);

/* The last cell from `low` to `high` that starts at or before s; `low` if there is none. */
static inline size_t find_cell(const double *nodes, size_t low, size_t high, double s) {
    while (high - low > 1) {
        const size_t middle = low + (high - low + 1) / 2;
        const bool beyond_it = s >= nodes[middle];
        low = beyond_it ? middle : low;
        high = beyond_it ? high : middle - 1;
    }
    return s >= nodes[high] ? high : low;
}

#endif
