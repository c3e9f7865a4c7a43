/* Makes one variant's table of field kernels, in float64. */
#include "fields/kernels/formulas.h"
#include "fields/kernels/grid.h"
#include "fields/kernels/map.h"
#include "fields/kernels/places.h"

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

const field_kernels VARIANT_NAME(bo_field_kernels) = {
    .sample = {[UNIFORM] = sample_uniform,
               [GRADIENT] = sample_gradient,
               [DIPOLE] = sample_dipole,
               [LINE_CURRENT] = sample_line_current,
               [MIRROR] = sample_mirror,
               [TOKAMAK] = sample_tokamak,
               [GRID] = sample_grid,
               [MAP] = sample_map},
    .skip_inside = skip_inside,
};
