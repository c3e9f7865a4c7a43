/* One variant's fused steps, in float64. */
#include "engine/fused.h"
#include "fields/kernels/formulas.h"
#include "kernels/kicks/boris.h"
#include "kernels/moves.h"

/* Lanes that go together. A scalar variant takes one, so that it knows which has failed. */
enum { GROUP = LANES > 1 ? TILE : 1, AHEAD = 3 };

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

/* A kick and the drifts about it. Only a step's first has one before it. */
typedef struct round_numbers {
    double before, magnetic, after;
} round_numbers;

/* One pack's state, and its factors on a round's numbers. */
typedef struct traveller {
    vec3 x, u, B;
    pack turning, drifting;
    pack charge, step; /* The same, but for γ. */
    tangent slowing;
} traveller;

typedef struct party {
    parameters field;
    pack over_c;
    pack probe; /* Not finite once a denominator was not. */
    size_t count;
    traveller packs[GROUP / LANES];
} party;

INLINE void follow_gamma(traveller *a, pack over_c) {
    const pack gamma2 = gamma_squared(a->u, over_c);
    if (RARELY(any(exceeds(magnitude(rounded_short(gamma2) - a->slowing.at), splat(0)))))
        a->slowing = tangent_near(gamma2);
    const pack inverse = mad(gamma2 - a->slowing.at, a->slowing.slope, a->slowing.value);
    a->turning = a->charge * inverse;
    a->drifting = a->step * inverse;
}

INLINE pack times_factor(double number, const pack *factor, kinship lanes) {
    return lanes == ALIKE ? splat(number) : *factor * splat(number);
}

INLINE void sample(formula B_at, const party *all, traveller *a, round_numbers r, kinship lanes,
                   bool first) {
    if (first)
        a->x = add_scaled(a->x, times_factor(r.before, &a->drifting, lanes), a->u);
    a->B = value_of(B_at(&all->field, position(sub(a->x, splat3(all->field.origin)))));
}

INLINE pack kick_and_drift(traveller *a, round_numbers r, kinship lanes) {
    const force f = {{splat(0), splat(0), splat(0)},
                     scale(times_factor(r.magnetic, &a->turning, lanes), a->B),
                     ONE};
    const kicked result = boris_turn_if(a->u, f, ONE, ONE, false);
    a->u = result.u;
    a->x = add_scaled(a->x, times_factor(r.after, &a->drifting, lanes), result.u);
    return result.probe;
}

/* The field is found some packs ahead of the kick, so that neither waits for the other. */
TEMPLATE void take_round(formula B_at, party *restrict all, round_numbers r, kinship lanes,
                         bool first) {
    const size_t count = all->count;
    const size_t ahead = smaller(AHEAD, count);
    pack probe = all->probe;
    for (size_t p = 0; p < count + ahead; p++) {
        if (p < count)
            sample(B_at, all, &all->packs[p], r, lanes, first);
        if (p >= ahead) {
            const pack denominator = kick_and_drift(&all->packs[p - ahead], r, lanes);
            probe = LANES == 1 ? mad(denominator, splat(0), probe) : probe + denominator;
        }
    }
    all->probe = probe;
}

/* The last pack overlaps the one before, which is faster than to take its lanes one by one. */
INLINE size_t start_of_pack(const tile *t, size_t i, size_t p) {
    return smaller(i + p * LANES, t->count - LANES);
}

/* Takes `all->count` packs from lane i on, or else none. */
TEMPLATE bool take_steps(formula B_at, kinship lanes, party *all, const stepper *m, tile *t,
                         const step_time *when, int64_t steps, size_t i) {
    const double *lane_steps = steps_of(*when);
    const stage *const end = m->stages.list + m->stages.count;
    const double coast = m->stages.list->move == COAST ? m->stages.list->drift : 0;
    const stage *const start = m->stages.list + (m->stages.list->move == COAST);
    bool bad_field = false;
    all->probe = splat(0);
    for (size_t p = 0; p < all->count; p++) {
        const size_t j = start_of_pack(t, i, p);
        traveller *a = &all->packs[p];
        a->x = load_rows(t->now->rows + ROW_X, j);
        a->u = load_rows(t->now->rows + ROW_V, j);
        if (lanes == ALIKE)
            continue;
        a->drifting = a->step = lane_steps ? load(lane_steps, j) : ONE;
        a->turning = a->charge =
            splat(m->q_over_m) * (t->charged ? load(t->charge, j) : ONE) * a->step;
        if (lanes == RELATIVISTIC_LANES)
            a->slowing = (tangent){splat(0), splat(0), splat(0)};
    }
    for (int64_t n = 0; n < steps; n++) {
        for (size_t p = 0; lanes == RELATIVISTIC_LANES && p < all->count; p++)
            follow_gamma(&all->packs[p], all->over_c);
        for (const stage *st = start; st < end; st++) {
            const round_numbers r = {coast * when->dt * m->drift_units[0],
                                     (lanes == ALIKE ? m->q_over_m : 1) *
                                         (st->kick * when->dt * m->units.magnetic),
                                     st->drift * when->dt * m->drift_units[0]};
            const bool was_finite =
                LANES == 1 && !any(not_finite(taint(all->probe, all->packs->x)));
            if (st == start)
                take_round(B_at, all, r, lanes, true);
            else
                take_round(B_at, all, r, lanes, false);
            bad_field |= was_finite && any(not_finite(taint(ONE, all->packs->B)));
        }
    }
    /* What is not finite stays so. No pack's test waits for another's. */
    pack probe = all->probe;
    for (size_t p = 0; p < all->count; p++)
        probe = probe + probe_of(probe_of(splat(0), all->packs[p].x), all->packs[p].u);
    if (RARELY(any(not_finite(probe)))) {
        t->fault[i] = bad_field ? BORIS_STOP_FIELD : BORIS_STOP_OVERFLOW;
        return false;
    }
    for (size_t p = 0; p < all->count; p++) {
        const size_t j = start_of_pack(t, i, p);
        store_rows(t->next->rows + ROW_X, j, all->packs[p].x);
        store_rows(t->next->rows + ROW_V, j, all->packs[p].u);
    }
    return true;
}

TEMPLATE size_t run_formula(formula B_at, kinship lanes, const stepper *m, tile *t,
                            const step_time *when, int64_t steps, size_t i) {
    party all;
    all.field = ((const analytic_field *)m->solver->field)->is;
    all.over_c = splat(m->units.over_c);
    for (; i < t->count && t->count >= LANES; i = smaller(i + GROUP, t->count)) {
        all.count = (smaller(GROUP, t->count - i) + LANES - 1) / LANES;
        if (!take_steps(B_at, lanes, &all, m, t, when, steps, i))
            break;
    }
    return i;
}

/* clang-format off */
#define EACH_FORMULA(f) \
    f(UNIFORM, uniform) f(GRADIENT, gradient) f(DIPOLE, dipole) f(LINE_CURRENT, line_current) \
    f(MIRROR, mirror) f(TOKAMAK, tokamak)
#define DEFINE_RUN(formula, lanes) \
    static size_t in_##formula##lanes(const stepper *m, tile *t, const step_time *when, int64_t steps, size_t i) { \
        return run_formula(formula, lanes, m, t, when, steps, i); \
    }
#define DEFINE_RUNS(kernel, f) DEFINE_RUN(f, ALIKE) DEFINE_RUN(f, UNLIKE) DEFINE_RUN(f, RELATIVISTIC_LANES)
#define LIST_RUNS(kernel, f) [kernel] = {in_##f##ALIKE, in_##f##UNLIKE, in_##f##RELATIVISTIC_LANES},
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
