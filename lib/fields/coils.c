/* Coils as closed polygons. kernels/wires.h sums their segments. */
#include "base/error.h"
#include "fields/analytic.h"

#include <float.h>
#include <math.h>

/* Writes a coil's corners, unless `to` is NULL, and returns how many. Repeated points are left out.
 */
static size_t list_corners(const double *points, size_t count, double current, corner *to) {
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        const double *from = points + 3 * ((i + count - 1) % count);
        const double *at = points + 3 * i;
        corner c = {.strength = MU0_OVER_4PI * current};
        double length = 0;
        double size = 0;
        for (size_t k = 0; k < 3; k++) {
            c.at[k] = at[k];
            c.step[k] = at[k] - from[k];
            length = hypot(length, c.step[k]);
            size = fmax(size, fmax(fabs(at[k]), fabs(from[k])));
        }
        c.thickness = pow(4 * DBL_EPSILON * size * length, 2);
        if (length > 0 && to)
            to[listed] = c;
        listed += length > 0;
    }
    return listed;
}

int boris_field_create_coils(size_t count, const size_t *point_counts, const double *points,
                             const double *currents, boris_field **field) {
    CLEAR(field);
    if (count == 0)
        return FAIL(BORIS_ERROR_SIZE, "there are no coils: count is 0");
    REQUIRE(point_counts);
    TRY(bo_check_fits(count, sizeof(corner), "point_counts"));
    size_t total = 0;
    for (size_t k = 0; k < count; k++) {
        TRY(bo_check_fits(point_counts[k], sizeof(corner), "points"));
        TRY(bo_check_fits(total += point_counts[k], sizeof(corner), "points"));
    }
    TRY(bo_check_all_finite(currents, count, "currents"));
    TRY(bo_check_all_finite(points, 3 * total, "points"));
    for (size_t i = 0; i < 3 * total; i++)
        if (fabs(points[i]) > 1e60)
            return FAIL(BORIS_ERROR_VALUE, "points[%zu] is %g, so large that the field overflows",
                        i, points[i]);
    for (size_t k = 0, first = 0; k < count; first += point_counts[k++])
        if (list_corners(points + 3 * first, point_counts[k], 0, NULL) < 3)
            return FAIL(BORIS_ERROR_SIZE,
                        "coil %zu has too few points: it needs at least 3 that differ", k);

    TRY(bo_new_analytic(COILS, &(parameters){0}, total * (sizeof(corner) / sizeof(double)), field));
    analytic_field *self = (analytic_field *)*field;
    corner *corners = (corner *)self->table;
    for (size_t k = 0, first = 0; k < count; first += point_counts[k++]) {
        corner *own = corners + self->is.count;
        const size_t listed = list_corners(points + 3 * first, point_counts[k], currents[k], own);
        own->closing = (double)(listed - 1);
        self->is.count += listed;
    }
    /* Even a short trace takes long enough to share. */
    self->head.traits |= self->is.count > 16 ? COSTLY : 0;
    return BORIS_OK;
}
