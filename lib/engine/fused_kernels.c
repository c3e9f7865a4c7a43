/* One variant's fused steps, in float64. */
#include "engine/fused.h"
#include "fields/kernels/formulas.h"
#include "kernels/kicks/boris.h"
#include "kernels/moves.h"

#ifndef ABREAST
#define ABREAST (LANES > 1 ? 4 : 1)
#endif
#define EACH_PACK _Pragma("GCC unroll 4") for (size_t p = 0, j = i; p < count; p++, j += LANES)

/*
 * With no E, γ changes only by rounding. So 1/γ is taken from its tangent at γ² rounded to 26 bits,
 * which is exact to rounding and is seldom made again. It still depends on nothing but the present
 * u, so a run gives the same bits however it is divided.
 */
typedef struct tangent {
    pack at, value, slope;
} tangent;

INLINE pack rounded_short(pack a) {
    pack_bits bits;
    memcpy(&bits, &a, sizeof a);
    bits = (bits + (1U << 25U)) & ~(real_bits)((1U << 26U) - 1);
    memcpy(&a, &bits, sizeof a);
    return a;
}

INLINE tangent tangent_near(pack gamma2) {
    const pack at = rounded_short(gamma2);
    const pack value = slowing_of(at);
    return (tangent){at, value, splat(-0.5) * value * value * value};
}

/* What is the same for every lane. */
typedef struct schedule {
    parameters field;
    size_t count;
    struct {
        bool kicks;
        double magnetic, drift;
    } stages[MOST_FUSED_STAGES];
} schedule;

/* One pack's state, and its factors on the stages' numbers. */
typedef struct traveller {
    vec3 x, u;
    pack turning, drifting;
} traveller;

TEMPLATE bool take_steps(formula B_at, bool relativistic, const schedule *plan, const stepper *m,
                         tile *t, const double *lane_steps, int64_t steps, size_t i, size_t count) {
    const pack k = splat(m->units.over_c);
    const vec3 none = {splat(0), splat(0), splat(0)};
    traveller at[ABREAST];
    pack per_step[ABREAST];
    pack turning[ABREAST];
    tangent slowing[ABREAST];
    pack probe = splat(0);
    bool bad_field = false;
    EACH_PACK {
        per_step[p] = lane_steps ? load(lane_steps, j) : ONE;
        turning[p] = splat(m->q_over_m) * (t->charged ? load(t->charge, j) : ONE) * per_step[p];
        at[p] = (traveller){load_rows(t->now->rows + ROW_X, j), load_rows(t->now->rows + ROW_V, j),
                            turning[p], per_step[p]};
        slowing[p] = (tangent){splat(0), splat(0), splat(0)};
    }
    for (int64_t n = 0; n < steps; n++) {
        if (relativistic)
            EACH_PACK {
                const pack gamma2 = gamma_squared(at[p].u, k);
                if (RARELY(
                        any(exceeds(magnitude(rounded_short(gamma2) - slowing[p].at), splat(0)))))
                    slowing[p] = tangent_near(gamma2);
                const pack inverse =
                    mad(gamma2 - slowing[p].at, slowing[p].slope, slowing[p].value);
                at[p].turning = turning[p] * inverse;
                at[p].drifting = per_step[p] * inverse;
            }
        for (size_t s = 0; s < plan->count; s++) {
            if (plan->stages[s].kicks) {
                vec3 B[ABREAST];
                EACH_PACK B[p] = value_of(
                    B_at(&plan->field, position(sub(at[p].x, splat3(plan->field.origin)))));
                EACH_PACK {
                    const force f = {
                        none, scale(at[p].turning * splat(plan->stages[s].magnetic), B[p]), k};
                    const kicked result = boris_turn_if(at[p].u, f, ONE, ONE, false);
                    if (LANES == 1)
                        bad_field |= any(not_finite(taint(probe, B[p]))) &&
                                     !any(not_finite(taint(probe, at[p].x)));
                    at[p].u = result.u;
                    probe = LANES == 1 ? mad(result.probe, splat(0), probe) : probe + result.probe;
                }
            }
            EACH_PACK at[p].x =
                add_scaled(at[p].x, at[p].drifting * splat(plan->stages[s].drift), at[p].u);
        }
    }
    /* What is not finite stays so. */
    EACH_PACK probe = probe_of(probe_of(probe, at[p].x), at[p].u);
    if (RARELY(any(not_finite(probe)))) {
        t->fault[i] = bad_field ? BORIS_STOP_FIELD : BORIS_STOP_OVERFLOW;
        return false;
    }
    EACH_PACK {
        store_rows(t->next->rows + ROW_X, j, at[p].x);
        store_rows(t->next->rows + ROW_V, j, at[p].u);
    }
    return true;
}

TEMPLATE size_t run_formula(formula B_at, bool relativistic, const stepper *m, tile *t,
                            const step_time *when, int64_t steps, size_t i) {
    schedule plan;
    plan.field = ((const analytic_field *)m->solver->field)->is;
    plan.count = m->stages.count;
    for (size_t s = 0; s < plan.count; s++) {
        const stage *st = &m->stages.list[s];
        plan.stages[s].kicks = st->move == KICK;
        plan.stages[s].magnetic = st->kick * when->dt * m->units.magnetic;
        plan.stages[s].drift = st->drift * when->dt * m->drift_units[0];
    }
    const double *lane_steps = steps_of(*when);
    while (ABREAST > 1 && i + ABREAST * LANES <= t->count &&
           take_steps(B_at, relativistic, &plan, m, t, lane_steps, steps, i, ABREAST))
        i += ABREAST * LANES;
    while (i + LANES <= t->count &&
           take_steps(B_at, relativistic, &plan, m, t, lane_steps, steps, i, 1))
        i += LANES;
    return i;
}

/* clang-format off */
#define EACH_FORMULA(f) \
    f(UNIFORM, uniform) f(GRADIENT, gradient) f(DIPOLE, dipole) f(LINE_CURRENT, line_current) \
    f(MIRROR, mirror) f(TOKAMAK, tokamak)
#define DEFINE_RUN(name, formula, relativistic) \
    static size_t name(const stepper *m, tile *t, const step_time *when, int64_t steps, size_t i) { \
        return run_formula(formula, relativistic, m, t, when, steps, i); \
    }
#define DEFINE_RUNS(kernel, formula) \
    DEFINE_RUN(in_##formula, formula, false) DEFINE_RUN(in_##formula##_relativistic, formula, true)
#define LIST_RUNS(kernel, formula) [kernel] = {in_##formula, in_##formula##_relativistic},
EACH_FORMULA(DEFINE_RUNS)
/* clang-format on */

#if LANES == 1
/* A step that fails is left to the general stepper, which names the cause. The bits are its too. */
static int leap_alone(const stepper *m, tile *t, const step_time *start, int64_t *steps) {
    void *user = NULL;
    const boris_field_fn callback = bo_point_callback(m->solver->field, &user);
    const double q_over_m = t->charged ? m->q_over_m * t->charge[0] : m->q_over_m;
    const pack k = m->units.over_c;
    const int64_t most = *steps;
    step_time when = *start;
    vec3 x = load_rows(t->now->rows + ROW_X, 0);
    vec3 u = load_rows(t->now->rows + ROW_V, 0);
    for (*steps = 0; *steps < most; ++*steps, when.n++) {
        for (const stage *st = m->stages.list; st < m->stages.list + m->stages.count; st++) {
            if (st->sample) {
                double field[FIELD_ROWS] = {0};
                double v[3] = {u.x, u.y, u.z};
                t->samples++;
                TRY(callback(user, time_at(when, st->at), (double[]){x.x, x.y, x.z}, field + ROW_E,
                             field + ROW_B));
                if (m->solver->kick_one(&m->solver->units, q_over_m, v, field + ROW_E,
                                        field + ROW_B, st->kick * when.dt))
                    return 0;
                u = splat3(v);
            }
            if (st->sample && st->drift == 0)
                continue;
            const pack gamma2 = k > 0 ? gamma_squared(u, k) : ONE;
            const vec3 dt = scale(st->drift * when.dt, splat3(m->drift_units));
            x = k > 0 ? drifted(x, dt, slowing_of(gamma2), u) : drifted(x, dt, ONE, u);
            if (RARELY(not_finite(taint(gamma2, x))))
                return 0;
        }
        store_rows(t->next->rows + ROW_X, 0, x);
        store_rows(t->next->rows + ROW_V, 0, u);
    }
    return 0;
}
#else
#define leap_alone NULL
#endif

const fused_kernels VARIANT_NAME(bo_fused_kernels) = {{EACH_FORMULA(LIST_RUNS)}, leap_alone};
