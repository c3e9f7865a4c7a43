/* An axisymmetric equilibrium, from one bicubic spline of ψ and a spline of F(ψ). */
#include "base/aligned.h"
#include "base/error.h"
#include "fields/splined.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static void release(boris_field *field) {
    flux_field *self = (flux_field *)field;
    bo_free_ruler(&self->R);
    bo_free_ruler(&self->z);
    bo_free_ruler(&self->psi);
    free_aligned(self->patches);
    free(self->F);
}

/* Splines each line in z, and then each of those cubics' factors in R. */
static int fit_psi(flux_field *self, const double *psi) {
    const size_t lines = self->R.cells + 1;
    const size_t cells = self->z.cells;
    self->patches = allocate_aligned(self->R.cells * cells * sizeof *self->patches);
    double *in_z = self->patches ? calloc(lines * cells, 4 * sizeof *in_z) : NULL;
    if (!in_z)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to spline psi");
    int code = BORIS_OK;
    for (size_t i = 0; i < lines && !code; i++)
        code = bo_fit_cubics(&self->z, (strided){psi + i * (cells + 1), 1}, false,
                             in_z + 4 * i * cells, 4, 1);
    /* If it reaches the axis, ψ is even in R. */
    for (size_t k = 0; k < 4 * cells && !code; k++)
        code = bo_fit_cubics(&self->R, (strided){in_z + k, (ptrdiff_t)(4 * cells)},
                             self->R.origin == 0, (double *)self->patches + 16 * (k / 4) + k % 4,
                             16 * cells, 4);
    free(in_z);
    return code;
}

/* ψ may rise or fall from the magnetic axis outwards, so its nodes may come in either order. */
static int fit_F(flux_field *self, size_t count, const double *nodes, const double *F) {
    self->varies = count > 1;
    self->F = calloc(count, sizeof *self->F);
    if (!self->F)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to spline F");
    double *rising = (double *)self->F; /* Until the cubics take its place. */
    rising[0] = F[0];
    if (!self->varies)
        return BORIS_OK;
    TRY(bo_check_all_finite(nodes, count, "psi_nodes"));
    const bool falls = nodes[count - 1] < nodes[0];
    for (size_t i = 0; i < count; i++)
        rising[i] = nodes[falls ? count - 1 - i : i];
    TRY(bo_make_ruler(&self->psi, rising, count, 0, falls ? "psi_nodes, reversed," : "psi_nodes"));
    return bo_fit_cubics(&self->psi, falls ? (strided){F + count - 1, -1} : (strided){F, 1}, false,
                         (double *)self->F, 4, 1);
}

int boris_field_create_flux(size_t R_count, const double *R, size_t z_count, const double *z,
                            const double *psi, size_t F_count, const double *psi_nodes,
                            const double *F, boris_field **field) {
    CLEAR(field);
    TRY(bo_check_fits(z_count, 16 * sizeof *psi, "psi"));
    TRY(bo_check_fits(R_count, z_count * 16 * sizeof *psi, "psi"));
    TRY(bo_check_fits(F_count, 4 * sizeof *F, "F"));
    TRY(bo_check_increasing(R, R_count, "R"));
    TRY(bo_check_increasing(z, z_count, "z"));
    if (R[0] < 0)
        return FAIL(BORIS_ERROR_VALUE, "R[0] is %g; it must not be negative", R[0]);
    if (F_count == 0)
        return FAIL(BORIS_ERROR_SIZE, "F has no values; it needs at least 1");
    TRY(bo_check_all_finite(psi, R_count * z_count, "psi"));
    TRY(bo_check_all_finite(F, F_count, "F"));

    const boris_field head = {bo_sample_by_kernel, release, OWN_GRADIENT | STATIC | NO_E,
                              .kernel = FLUX};
    TRY(bo_new_field(sizeof(flux_field), &head, field));
    flux_field *self = (flux_field *)*field;
    domain box = bo_everywhere;
    box.low[RADIAL] = R[0];
    box.high[RADIAL] = R[R_count - 1];
    box.low[2] = z[0];
    box.high[2] = z[z_count - 1];
    const double size = R[R_count - 1] + fmax(-z[0], z[z_count - 1]);
    box = bo_widened(box, 4 * DBL_EPSILON * size);
    int code = bo_bound_field(*field, &box, size);
    code = code ? code : bo_make_ruler(&self->R, R, R_count, 0, "R");
    code = code ? code : bo_make_ruler(&self->z, z, z_count, 0, "z");
    code = code ? code : fit_F(self, F_count, psi_nodes, F);
    return bo_finish_field(code ? code : fit_psi(self, psi), field);
}
