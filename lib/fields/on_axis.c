/* A table of Ez or Bz on the z axis, and the axisymmetric field that it implies near the axis. */
#include "base/error.h"
#include "fields/splined.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

typedef struct table {
    size_t count;
    const double *z;
    int32_t order;
    double wavenumber;
} table;

static void release(boris_field *field) {
    on_axis_field *self = (on_axis_field *)field;
    bo_free_ruler(&self->z);
    free(self->cubics);
}

/* g gets a spline of its own. The third derivative of f's would make the field jump at each node.
 */
static int fit(on_axis_field *self, const table *given, const double *f) {
    TRY(bo_make_ruler(&self->z, given->z, given->count, 0, "z"));
    self->cubics = calloc(given->count, sizeof *self->cubics);
    if (!self->cubics)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a table of %zu values", given->count);
    double *numbers = (double *)self->cubics;
    TRY(bo_fit_cubics(&self->z, (strided){f, 1}, false, numbers, 8, 1));
    if (given->order == 1)
        return BORIS_OK;
    const size_t cells = self->z.cells;
    const double *last = self->cubics[cells - 1][0];
    self->cubics[cells][0][2] =
        last[2] + 3 * last[3] * bo_cell_width(&self->z, (ptrdiff_t)cells - 1);
    for (size_t i = 0; i <= cells; i++)
        self->cubics[i][1][0] =
            2 * self->cubics[i][0][2] * self->z.inverse_spacing * self->z.inverse_spacing +
            given->wavenumber * given->wavenumber * f[i];
    return bo_fit_cubics(&self->z, (strided){numbers + 4, 8}, false, numbers + 4, 8, 1);
}

static int create_part(const table *given, const double *f, size_t first_row, double around,
                       boris_field **field) {
    const boris_field head = {bo_sample_by_kernel, release,
                              OWN_GRADIENT | STATIC | (first_row == ROW_B ? NO_E : 0),
                              .kernel = ON_AXIS};
    TRY(bo_new_field(sizeof(on_axis_field), &head, field));
    on_axis_field *self = (on_axis_field *)*field;
    self->first_row = first_row;
    self->around = around;
    domain box = bo_everywhere;
    box.low[2] = given->z[0];
    box.high[2] = given->z[given->count - 1];
    const double size = fmax(-box.low[2], box.high[2]);
    box = bo_widened(box, 4 * DBL_EPSILON * size);
    const int code = bo_bound_field(*field, &box, size);
    return bo_finish_field(code ? code : fit(self, given, f), field);
}

static bool any_nonzero(const double *values, size_t count) {
    for (size_t i = 0; values && i < count; i++)
        if (values[i] != 0)
            return true;
    return false;
}

int boris_field_create_on_axis(size_t count, const double *z, const double *Ez, const double *Bz,
                               int32_t radial_order, double frequency, double phase, double c,
                               boris_field **field) {
    CLEAR(field);
    TRY(bo_check_increasing(z, count, "z"));
    if (!Ez && !Bz)
        return FAIL(BORIS_ERROR_NULL, "Ez and Bz are both NULL");
    if (radial_order != 1 && radial_order != 3)
        return FAIL(BORIS_ERROR_VALUE, "radial_order is %d; the highest power of r must be 1 or 3",
                    radial_order);
    TRY(Ez ? bo_check_all_finite(Ez, count, "Ez") : BORIS_OK);
    TRY(Bz ? bo_check_all_finite(Bz, count, "Bz") : BORIS_OK);
    TRY(bo_check_finite(frequency, "frequency"));
    TRY(bo_check_finite(phase, "phase"));
    TRY(frequency != 0 ? bo_check_positive(c, "c") : BORIS_OK);
    const double omega = 2 * PI * frequency;
    const table given = {count, z, radial_order, frequency != 0 ? omega / c : 0};
    if (!isfinite(given.wavenumber * given.wavenumber))
        return FAIL(BORIS_ERROR_VALUE, "frequency over c is so large that it overflows");

    /* By the laws of Ampère and Faraday, each drives the other field round the axis. */
    const bool electric = any_nonzero(Ez, count) || !Bz;
    const double *const values[2] = {electric ? Ez : NULL,
                                     !electric || any_nonzero(Bz, count) ? Bz : NULL};
    const double driven[2] = {frequency != 0 ? -given.wavenumber / c : 0, omega};
    boris_field *parts[2] = {NULL, NULL}; /* In phase, and in quadrature. */
    int code = BORIS_OK;
    for (size_t k = 0; k < 2; k++)
        for (size_t late = 0; late <= (driven[k] != 0) && values[k] && !code; late++) {
            boris_field *term = NULL;
            code = bo_add_field(create_part(&given, values[k], k == late ? ROW_E : ROW_B,
                                            late ? driven[k] : 0, &term),
                                &term, &parts[late]);
        }
    if (!code && frequency == 0 && phase == 0)
        *field = bo_retain_field(parts[0]);
    else if (!code)
        code = boris_field_create_oscillating(parts[0], frequency, phase, parts[1], field);
    boris_field_destroy(parts[0]);
    boris_field_destroy(parts[1]);
    return code;
}
