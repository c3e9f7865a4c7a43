/* Makes one variant's table of kernels from the table of kicks. */
#include "kernels/kicks/boris.h"
#include "kernels/kicks/chin.h"
#include "kernels/kicks/exact.h"
#include "kernels/kicks/fitted.h"
#include "kernels/kicks/higuera_cary.h"
#include "kernels/kicks/vay.h"
#include "kernels/kicks/zenitani_umeda.h"
#include "kernels/sweep.h"
#if LANES > 1
#include "kernels/copies.h"
#include "kernels/triples.h"
#endif

#define SWEEP(name, kick, gamma2, action, relativistic)                                            \
    static size_t sweep_##name(sweep *s, size_t begin, size_t end) {                               \
        return sweep_with(kick, gamma2, action, relativistic, false, 1, s, begin, end);            \
    }

#define SWEEPS(name, kick, gamma2, action, relativistic, lasts)                                    \
    SWEEP(name, kick, gamma2, action, relativistic)                                                \
    static size_t radiating_##name(sweep *s, size_t begin, size_t end) {                           \
        return sweep_radiating(kick, action, relativistic, lasts, s, begin, end);                  \
    }

#if LANES == 1 && !SINGLE
#define ONE_OF(f) one_##f
#define DEFINE_ONE(f)                                                                              \
    static int one_##f(const units *u, double q_over_m, double v[3], const double E[3],            \
                       const double B[3], double dt) {                                             \
        return kick_one_with(f, u, q_over_m, v, E, B, dt);                                         \
    }
#else
#define ONE_OF(f) NULL
#define DEFINE_ONE(f)
#endif

/* clang-format off */
#define DEFINE_FORM(f, gamma2, half, half_action, relativistic) \
    SWEEPS(f, f, gamma2, APPLY, relativistic, 1) \
    SWEEPS(f##_half, half, NULL, half_action, relativistic, (half_action) == APPLY ? 0.5 : 1) \
    DEFINE_ONE(f)
#define NEWTONIAN_HALVED(f) DEFINE_FORM(f, NULL, f##_half, APPLY, false)
#define NEWTONIAN_SPLIT(f) DEFINE_FORM(f, NULL, f, APPLY_HALF, false)
#define NEWTONIAN_AS(f)
#define RELATIVISTIC_SPLIT(f) DEFINE_FORM(f, NULL, f, APPLY_HALF, true)
#define RELATIVISTIC_TURNED(f) DEFINE_FORM(f, f##_gamma2, f, APPLY_HALF, true)
#define RELATIVISTIC_NONE
#define KICK(name, letter, newtonian, relativistic, ...) \
    NEWTONIAN_##newtonian RELATIVISTIC_##relativistic
#include "methods/kicks.def"
#undef KICK

SWEEP(coast, NULL, NULL, IGNORE, false)
SWEEP(coast_relativistic, NULL, NULL, IGNORE, true)
SWEEP(fitted_a, fitted_a, NULL, STEER, false)
SWEEP(fitted_b, fitted_b, NULL, STEER, false)

#define ENTRY_AS(f) {{sweep_##f, radiating_##f}, {sweep_##f##_half, radiating_##f##_half}, ONE_OF(f)}
#define ENTRY_HALVED ENTRY_AS
#define ENTRY_SPLIT ENTRY_AS
#define ENTRY_TURNED ENTRY_AS
#define ENTRY_NONE {.one = NULL}
#define KICK(name, letter, newtonian, relativistic, ...) {ENTRY_##newtonian, ENTRY_##relativistic},
static const kick_kernels kicks[][2] = {
#include "methods/kicks.def"
};
/* clang-format on */

const kernels VARIANT_NAME(BY_PRECISION(bo_kernels_f32, bo_kernels_f64)) = {
    .type = BY_PRECISION(BORIS_F32, BORIS_F64),
    .lanes = LANES,
    .kicks = kicks,
    .coast = {sweep_coast, sweep_coast_relativistic},
    .fitted_a = sweep_fitted_a,
    .fitted_b = sweep_fitted_b,
#if LANES > 1
    .split = split,
    .join = join,
    .read = read_numbers,
    .write = write_numbers,
    .first_beyond = first_beyond,
#endif
};
