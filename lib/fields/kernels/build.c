/* Makes one variant's table of field kernels, in float64. */
#include "fields/kernels/formulas.h"
#include "fields/kernels/grid.h"
#include "fields/kernels/map.h"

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

static size_t skip_inside(const domain *shared, row *rows, size_t i, size_t end) {
    const domain d = *shared;
    for (; i + LANES <= end; i += LANES) {
        const vec3 x = load_rows(rows, i);
        flags outside = beyond(x.x, d.low[0], d.high[0]) | beyond(x.y, d.low[1], d.high[1]) |
                        beyond(x.z, d.low[2], d.high[2]);
        if (isfinite(d.high[RADIAL]))
            outside |= beyond(from_axis(x), d.low[RADIAL], d.high[RADIAL]);
        if (any(outside))
            break;
    }
    return i;
}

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
