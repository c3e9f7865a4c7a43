/* One variant's kernels for steppers, in float64. */
#include "engine/sizes.h"
#include "engine/step_kernels.h"
#include "kernels/kicks/radiation.h"

/* Each sum is a chain of dependent operations, so several packs go abreast. */
enum { ABREAST = LANES > 1 ? 8 : 1 };
#define EACH_PACK _Pragma("GCC unroll 8") for (size_t p = 0, j = i; p < packs; p++, j += LANES)

INLINE pack combine_packs(const combination *c, size_t k, size_t i, size_t packs, pack probe) {
    pack sum[ABREAST];
    EACH_PACK sum[p] = splat(0);
    for (size_t term = 0; term < c->count; term++) {
        const pack weight = splat(c->weights[term]);
        const double *from = c->terms[term][k];
        EACH_PACK sum[p] = mad(weight, load(from, j), sum[p]);
    }
    const double *steps = c->steps;
    const double *base = c->base ? c->base[k] : NULL;
    double *out = c->out[k];
    const pack step = splat(c->step);
    if (steps)
        EACH_PACK sum[p] = sum[p] * (step * load(steps, j));
    else
        EACH_PACK sum[p] = sum[p] * step;
    if (base)
        EACH_PACK sum[p] = sum[p] + load(base, j);
    pack own = splat(0);
    EACH_PACK {
        store(out, j, sum[p]);
        own = mad(sum[p], splat(0), own);
    }
    return probe + own;
}

static size_t combine_rows(const combination *c, bool *finite, size_t end, size_t i) {
    pack probe = splat(0);
    for (; ABREAST > 1 && i + (size_t)ABREAST * LANES <= end; i += (size_t)ABREAST * LANES)
        for (size_t k = 0; k < c->rows; k++)
            probe = combine_packs(c, k, i, ABREAST, probe);
    for (; ABREAST > 1 && i + 3 * (size_t)LANES <= end; i += 3 * (size_t)LANES)
        for (size_t k = 0; k < c->rows; k++)
            probe = combine_packs(c, k, i, ABREAST > 1 ? 3 : 1, probe);
    for (; i + LANES <= end; i += LANES)
        for (size_t k = 0; k < c->rows; k++)
            probe = combine_packs(c, k, i, 1, probe);
    *finite &= !any(not_finite(probe));
    return i;
}

/* The force is that of a kick of unit time. */
static size_t particle_rates(const stepper *m, tile *t, row *state, row *rates, size_t i) {
    const units u = m->units;
    const vec3 pace = splat3(m->drift_units);
    const pack q_over_m = splat(m->q_over_m);
    const bool charged = t->charged;
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const pack charge = charged ? load(t->charge, i) : splat(1);
        const force f = {
            scale(q_over_m * charge * splat(u.electric), load_rows(t->field + ROW_E, i)),
            scale(q_over_m * charge * splat(u.magnetic), load_rows(t->field + ROW_B, i)),
            splat(u.over_c)};
        const vec3 at = load_rows(state + ROW_V, i);
        const pack gamma2 = u.over_c > 0 ? gamma_squared(at, f.k) : splat(1);
        const vec3 v = u.over_c > 0 ? scale(inverse_root(gamma2), at) : at;
        vec3 change = twice(add_cross(f.eps, v, f.tau));
        if (u.radiation_time > 0)
            change = add_radiation(change, splat(radiation_for(&u, 1)) * charge * charge, at, f).u;
        if (any(not_finite(taint(gamma2, change))))
            break;
        store_rows(rates + ROW_X, i, (vec3){pace.x * v.x, pace.y * v.y, pace.z * v.z});
        store_rows(rates + ROW_V, i, change);
    }
    return i;
}

/*
 * The error in u is measured against u. That in x is measured against the path over which u
 * changes by its own size, which is the gyroradius of a gyration; but at most the whole run's, and
 * at least this step's. So neither the units nor the origin matter, until x rounds.
 */
static size_t weigh_particles(const stepper *m, tile *t, const weighing *w, size_t i) {
    const pack allowed2 = splat(w->allowed * w->allowed);
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 before = load_rows(t->now->rows + ROW_V, i);
        const vec3 after = load_rows(t->next->rows + ROW_V, i);
        const pack u2 = larger(squared(before), squared(after));
        const pack h = load(w->steps, i);
        const pack part = h / load(w->spans, i);
        const pack turn2 = larger(bounded_ratio(squared(sub(after, before)), u2), part * part);
        const pack reach = h * splat(m->velocity_scale);
        const pack gamma2 = mad(u2, splat(m->units.over_c * m->units.over_c), splat(1));
        const pack length2 = bounded_ratio(
            reach * reach * u2, gamma2 * choose(exceeds(turn2, splat(1)), splat(1), turn2));
        const pack rounding2 =
            squared(scale(splat(w->rounding), load_rows(t->next->rows + ROW_X, i)));
        const pack in_x = bounded_ratio(squared(load_rows(w->error + ROW_X, i)),
                                        mad(allowed2, length2, rounding2));
        const pack in_u = bounded_ratio(squared(load_rows(w->error + ROW_V, i)), allowed2 * u2);
        store(w->out, i, in_x + in_u);
    }
    return i;
}

const step_kernels VARIANT_NAME(bo_step_kernels) = {combine_rows, particle_rates, weigh_particles};
