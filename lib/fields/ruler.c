#include "fields/ruler.h"
#include "base/error.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

int bo_check_increasing(const double *values, size_t count, const char *name) {
    if (count < 2)
        return FAIL(BORIS_ERROR_SIZE, "%s has %zu values; it needs at least 2", name, count);
    /* Each node gets at most this much in any table. */
    TRY(bo_check_fits(count, 32 * sizeof *values, name));
    TRY(bo_check_all_finite(values, count, name));
    for (size_t i = 1; i < count; i++)
        if (values[i] <= values[i - 1])
            return FAIL(BORIS_ERROR_VALUE,
                        "%s is out of order: its value %zu is %.17g, after %.17g", name, i,
                        values[i], values[i - 1]);
    if (fmax(-values[0], values[count - 1]) > 1e290 || values[count - 1] - values[0] < 1e-290)
        return FAIL(BORIS_ERROR_VALUE, "%s is so long or so short that positions on it overflow",
                    name);
    return BORIS_OK;
}

static bool is_even(const ruler *r, const double *nodes, size_t count) {
    const double rounding = 4 * DBL_EPSILON * fmax(fabs(nodes[0]), fabs(nodes[count - 1]));
    for (size_t i = 1; i < count; i++)
        if (fabs(nodes[i] - nodes[0] - (double)i * r->spacing) > fmin(rounding, 1e-6 * r->spacing))
            return false;
    return true;
}

int bo_make_ruler(ruler *made, const double *nodes, size_t count, double period, const char *name) {
    *made = (ruler){0};
    TRY(bo_check_increasing(nodes, count, name));
    const size_t cells = period != 0 ? count : count - 1;
    const double spacing = (period != 0 ? period : nodes[cells] - nodes[0]) / (double)cells;
    *made = (ruler){cells, nodes[0], spacing, 1 / spacing, .periodic = period != 0};
    if (is_even(made, nodes, count))
        return BORIS_OK;

    const size_t marks = MARKS_PER_CELL * cells + 2;
    made->nodes = calloc(cells + 1, sizeof *made->nodes);
    made->marks = made->nodes ? calloc(marks, sizeof *made->marks) : NULL;
    if (!made->marks)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for the %zu nodes of %s", count, name);
    for (size_t i = 1; i <= cells; i++) {
        made->nodes[i] = i < count ? (nodes[i] - nodes[0]) * made->inverse_spacing : (double)cells;
        if (made->nodes[i] - made->nodes[i - 1] < 1e-60)
            return FAIL(BORIS_ERROR_VALUE, "%s has nodes too close to tell apart, at its value %zu",
                        name, i - 1);
    }
    for (size_t m = 0, cell = 0; m < marks; m++) {
        while (cell + 1 < cells && made->nodes[cell + 1] <= (double)m / MARKS_PER_CELL)
            cell++;
        made->marks[m] = cell;
    }
    return BORIS_OK;
}

void bo_free_ruler(ruler *r) {
    free(r->nodes);
    free(r->marks);
}

double bo_cell_width(const ruler *r, ptrdiff_t cell) {
    if (!r->nodes)
        return 1;
    const ptrdiff_t cells = (ptrdiff_t)r->cells;
    if (r->periodic)
        cell = (cell % cells + cells) % cells;
    cell = cell < 0 ? -1 - cell : cell;
    cell = cell < cells ? cell : cells - 1;
    return r->nodes[cell + 1] - r->nodes[cell];
}
