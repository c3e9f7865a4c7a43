/* The loop around every move, and the kick of one particle. Each is inlined with its move. */
#ifndef KERNELS_SWEEP_H
#define KERNELS_SWEEP_H

#include "kernels/pipeline.h"

/* A kick is one long chain of dependent operations, so the compiler gets several to interleave. */
enum {
    ABREAST = VECTOR_BYTES > 16  ? 4
              : VECTOR_BYTES > 0 ? 2
                                 : 1,
    NEWTONIAN_ABREAST = VECTOR_BYTES == 32 ? 1
                        : ABREAST > 1      ? 2
                                           : 1
};
/* Pack p starts at lane j. */
#define EACH_PACK _Pragma("GCC unroll 4") for (size_t p = 0, j = i; p < count; p++, j += LANES)

/* Moves `count` packs from lane i on, or else none. */
TEMPLATE bool move_packs(const setting *s, size_t i, size_t count, bool prefetches,
                         bool *too_large) {
    const bool kicks = s->act == APPLY || s->act == APPLY_HALF;
    force f[ABREAST];
    kicked result[ABREAST];
    vec3 moved[ABREAST];
    pack slowing[ABREAST];

    if (prefetches)
        prefetch3(s->E, i, count);
    if (s->act != IGNORE)
        EACH_PACK f[p] = force_on(s, j);
    EACH_PACK {
        result[p] = kicked_to(load3(s->v, j), splat(-0.0));
        if (s->act != IGNORE) {
            const pack charge = s->radiates && s->charge ? load(s->charge, j) : ONE;
            const pack each =
                s->radiates && s->steps ? s->radiation / load(s->steps, j) : s->radiation;
            const pack loss = each * charge * charge;
            result[p] = s->act == APPLY_HALF ? split_half(s, result[p].u, f[p], loss)
                                             : apply(s, result[p].u, f[p], loss);
        }
        moved[p] = result[p].u;
        slowing[p] = ONE;
    }
    if (prefetches)
        prefetch3(s->B, i, count);
    if (s->drifts)
        EACH_PACK {
            if (s->relativistic) {
                const pack gamma2 = gamma_squared(result[p].u, s->k);
                result[p].probe =
                    LANES == 1 ? mad(gamma2, splat(0), result[p].probe) : gamma2 + result[p].probe;
                slowing[p] = slowing_of(gamma2);
            }
            moved[p] = drifted(load3(s->x, j), drift_of(s, j), slowing[p], result[p].u);
        }

    /* A position is finite only if the velocity was, so one probe serves both. */
    flags beyond_limit = result[0].too_large;
    pack probe = splat(-0.0);
    EACH_PACK {
        beyond_limit |= result[p].too_large;
        probe =
            p ? probe + probe_of(result[p].probe, moved[p]) : probe_of(result[p].probe, moved[p]);
    }
    if (RARELY(any(beyond_limit | not_finite(probe)))) {
        *too_large = any(beyond_limit);
        return false;
    }

    if (prefetches)
        prefetch3(s->v, i, count);
    if (kicks)
        EACH_PACK store3(s->v_out, j, result[p].u);
    if (s->drifts)
        EACH_PACK store3(s->x_out, j, moved[p]);
    if (s->act == APPLY && s->inverse_gamma)
        EACH_PACK store(s->inverse_gamma, j, slowing[p]);
    if (prefetches && s->drifts)
        prefetch3(s->x, i, count);
    return true;
}

INLINE size_t move_all(const setting *s, size_t i, size_t end, size_t count, bool prefetches,
                       sweep *from) {
    while (i + count * LANES <= end && move_packs(s, i, count, prefetches, &from->too_large))
        i += count * LANES;
    return i;
}

/* The shuffles go between the arithmetic, which a copy through rows would have to wait for. */
INLINE size_t sweep_interleaved(setting s, gamma2_fn gamma2, sweep *from, size_t i, size_t end) {
    s.x.interleaved = s.v.interleaved = s.E.interleaved = s.B.interleaved = true;
    s.x_out = s.x;
    s.v_out = s.v;
    return gamma2 ? run_pipeline(&s, gamma2, i, end, false) : move_all(&s, i, end, 1, false, from);
}

/*
 * `lasts` is the part of the kick's time for which it radiates: ½ for an equal half, or else 1.
 * `gamma2` is NULL unless the kick is boris_turn() with that.
 */
TEMPLATE size_t sweep_with(kick_fn kick, gamma2_fn gamma2, action act, bool relativistic,
                           bool radiates, double lasts, sweep *from, size_t i, size_t end) {
    const bool drifts = act == IGNORE || act == STEER || from->x;
    const setting s = {kick,
                       act,
                       relativistic,
                       radiates,
                       drifts,
                       from->second_half,
                       .x = triple_of(from->x, drifts),
                       .x_out = triple_of(from->x_out, drifts),
                       .v = triple_of(from->v, true),
                       .v_out = triple_of(from->v_out, true),
                       .E = triple_of(from->field + ROW_E, act != IGNORE),
                       .B = triple_of(from->field + ROW_B, act != IGNORE),
                       from->charge,
                       from->inverse_gamma,
                       splat(from->q_over_m),
                       splat(from->electric),
                       splat(from->magnetic),
                       splat(from->over_c),
                       splat(lasts * from->radiation),
                       splat3(from->drift)};
    const size_t count = relativistic ? ABREAST : NEWTONIAN_ABREAST;
    const bool abreast = ABREAST > 1 && (act == APPLY || act == IGNORE) && !radiates;
    /* The commonest case gets loops with no branches, and so no copies between registers. */
    const bool is_plain = abreast && drifts && !s.charge && from->drift[0] == from->drift[1] &&
                          from->drift[0] == from->drift[2];
    setting plain = s;
    plain.drifts = plain.isotropic = true;
    plain.charge = plain.inverse_gamma = NULL;
    if (from->interleaved) {
        const bool fits = is_plain && act == APPLY && (gamma2 ? moves_little(from) : !relativistic);
        return fits ? sweep_interleaved(plain, gamma2, from, i, end) : i;
    }
    if (!SINGLE && from->steps) {
        setting own = s;
        own.steps = plain.steps = from->steps;
        own.inverse_gamma = NULL;
        i = is_plain ? move_all(&plain, i, end, count, false, from) : i;
        return move_all(&own, i, end, 1, false, from);
    }
    /* In place, its pointers fit the registers. */
    const bool is_in_place =
        is_plain && !s.inverse_gamma && from->x == from->x_out && from->v == from->v_out;
    setting in_place = plain;
    in_place.x_out = plain.x;
    in_place.v_out = plain.v;
    if (abreast && gamma2 && drifts && moves_little(from)) {
        if (!is_in_place)
            return run_pipeline(&s, gamma2, i, end, from->from_memory);
        return from->from_memory ? run_pipeline(&in_place, gamma2, i, end, true)
                                 : run_pipeline(&in_place, gamma2, i, end, false);
    }
    if (abreast && act == APPLY && from->from_memory)
        i = move_all(&s, i, end, 2, true, from);
    else if (is_in_place && !relativistic)
        i = move_all(&in_place, i, end, count, false, from);
    else if (is_plain && !s.inverse_gamma && !gamma2)
        i = move_all(&plain, i, end, count, false, from);
    else if (abreast && count > 1)
        i = move_all(&s, i, end, count, false, from);
    return move_all(&s, i, end, 1, false, from);
}

/* One copy serves every kick, so that radiation adds nothing to the sweeps that are without it. */
__attribute__((noinline)) static size_t sweep_radiating(kick_fn kick, action act, bool relativistic,
                                                        double lasts, sweep *from, size_t i,
                                                        size_t end) {
    return sweep_with(kick, NULL, act, relativistic, true, lasts, from, i, end);
}

#if LANES == 1 && !SINGLE
TEMPLATE int kick_one_with(kick_fn kick, const units *u, double q_over_m, double v[3],
                           const double E[3], const double B[3], double dt) {
    const force f = {scale(q_over_m * (dt * u->electric), splat3(E)),
                     scale(q_over_m * (dt * u->magnetic), splat3(B)), u->over_c};
    const kicked result = kick(splat3(v), f);
    if (RARELY(result.too_large | not_finite(taint(result.probe, result.u))))
        return u->refuse(u, q_over_m, v, E, B, dt);
    store3((triple){v, v + 1, v + 2, false}, 0, result.u);
    return BORIS_OK;
}
#endif

#endif
