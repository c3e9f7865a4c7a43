/* Makes one variant's table of field kernels, in float64. */
#include "fields/kernels/flux.h"
#include "fields/kernels/formulas.h"
#include "fields/kernels/grid_slopes.h"
#include "fields/kernels/harmonics.h"
#include "fields/kernels/map.h"
#include "fields/kernels/on_axis.h"
#include "fields/kernels/places.h"
#include "fields/kernels/transform.h"
#include "fields/kernels/wires.h"

#define ANALYTIC(name)                                                                             \
    static size_t sample_##name(const boris_field *field, const query *q, size_t begin) {          \
        return q->jacobian ? evaluate(name, true, field, q, begin)                                 \
                           : evaluate(name, false, field, q, begin);                               \
    }

ANALYTIC(uniform)
ANALYTIC(gradient)
ANALYTIC(dipole)
ANALYTIC(line_current)
ANALYTIC(mirror)
ANALYTIC(tokamak)
ANALYTIC(loop)
ANALYTIC(coils)
ANALYTIC(harmonics)

const field_kernels VARIANT_NAME(bo_field_kernels) = {
    .sample = {[UNIFORM] = sample_uniform,
               [GRADIENT] = sample_gradient,
               [DIPOLE] = sample_dipole,
               [LINE_CURRENT] = sample_line_current,
               [MIRROR] = sample_mirror,
               [TOKAMAK] = sample_tokamak,
               [LOOP] = sample_loop,
               [COILS] = sample_coils,
               [HARMONICS] = sample_harmonics,
               [GRID] = sample_grid_and_slopes,
               [MAP] = sample_map,
               [FLUX] = sample_flux,
               [ON_AXIS] = sample_on_axis},
    .skip_inside = skip_inside,
    .mark_outside = mark_outside,
    .enclose = enclose,
    .transform_points = transform_points,
    .transform_answer = transform_answer,
};
