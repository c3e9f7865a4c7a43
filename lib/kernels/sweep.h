/* The loop around every move, and the kick of one particle. Each is inlined with its move. */
#ifndef KERNELS_SWEEP_H
#define KERNELS_SWEEP_H

#include "kernels/kernels.h"
#include "kernels/kicks/radiation.h"
#include "kernels/vec3.h"

typedef kicked (*kick_fn)(vec3 u, force f);

/* What a sweep does with its function. */
typedef enum action {
    IGNORE,     /* Nothing: it only drifts. */
    APPLY,      /* Kicks. */
    APPLY_HALF, /* Kicks by dt/2; or, as the second half, undoes that and kicks by dt. */
    STEER       /* Drifts along the result, and keeps v. */
} action;

/* Local copies of pointers, which stores cannot be taken to change. */
typedef struct triple {
    void *x, *y, *z;
} triple;

INLINE triple triple_of(void *const *arrays, bool present) {
    return present ? (triple){arrays[0], arrays[1], arrays[2]} : (triple){0};
}

INLINE vec3 load3(triple from, size_t i) {
    return (vec3){load(from.x, i), load(from.y, i), load(from.z, i)};
}

INLINE void store3(triple to, size_t i, vec3 a) {
    store(to.x, i, a.x);
    store(to.y, i, a.y);
    store(to.z, i, a.z);
}

/* A sweep's arguments, in registers. */
typedef struct setting {
    kick_fn kick;
    action act;
    bool relativistic, radiates, drifts, second_half;
    triple x, x_out, v, v_out, E, B;
    const void *charge;
    void *inverse_gamma;
    pack q_over_m, electric, magnetic, k, radiation;
    vec3 dt;
    const double *steps;
} setting;

/* `loss` is the w of radiate() over the whole kick. */
INLINE kicked apply(const setting *s, vec3 u, force f, pack loss) {
    if (!s->radiates)
        return s->kick(u, f);
    const pack half = splat(0.5) * loss;
    const kicked before = radiate(u, half, f);
    const kicked middle = followed_by(before, s->kick(before.u, f));
    return followed_by(middle, radiate(middle.u, half, f));
}

/* A kick of half the time has half of ε and τ, and so twice the loss. */
INLINE kicked split_half(const setting *s, vec3 u, force f, pack loss) {
    const real part = s->second_half ? -0.5 : 0.5;
    const kicked first = apply(s, u, scaled(part, f), splat(1 / part) * loss);
    return s->second_half ? followed_by(first, apply(s, first.u, f, loss)) : first;
}

/*
 * From main memory, the processor's own prefetching falls behind the arithmetic. Requests must be
 * spread through a move, since a burst of them fills its buffers and stalls it.
 */
INLINE void prefetch3(triple from, size_t i, size_t packs) {
    const size_t first = i * sizeof(real) + 4 * (size_t)CACHE_LINE;
    for (size_t at = first; at < first + packs * sizeof(pack); at += CACHE_LINE) {
        __builtin_prefetch((const char *)from.x + at);
        __builtin_prefetch((const char *)from.y + at);
        __builtin_prefetch((const char *)from.z + at);
    }
}

/* A factor that is proportional to dt, for the steps of the lanes from i on. */
INLINE pack over_step(const setting *s, pack factor, size_t i) {
    return s->steps ? factor * load(s->steps, i) : factor;
}

/* A kick is one long chain of dependent operations, so the compiler gets several to interleave. */
enum { ABREAST = VECTOR_BYTES == 64 ? 4 : VECTOR_BYTES > 0 ? 2 : 1 };
/* Pack p starts at lane j. */
#define EACH_PACK _Pragma("GCC unroll 4") for (size_t p = 0, j = i; p < count; p++, j += LANES)

/* Moves `count` packs from lane i on, or else none. */
TEMPLATE bool move_packs(const setting *s, size_t i, size_t count, bool prefetches,
                         bool *too_large) {
    const bool kicks = s->act == APPLY || s->act == APPLY_HALF;
    pack to_eps[ABREAST];
    pack to_tau[ABREAST];
    kicked result[ABREAST];
    vec3 moved[ABREAST];
    pack slowing[ABREAST];

    if (prefetches)
        prefetch3(s->E, i, count);
    EACH_PACK {
        to_eps[p] = s->q_over_m * over_step(s, s->electric, j);
        to_tau[p] = s->q_over_m * over_step(s, s->magnetic, j);
    }
    if (s->act != IGNORE && s->charge)
        EACH_PACK {
            to_eps[p] = s->q_over_m * load(s->charge, j) * over_step(s, s->electric, j);
            to_tau[p] = s->q_over_m * load(s->charge, j) * over_step(s, s->magnetic, j);
        }
    EACH_PACK {
        result[p] = kicked_to(load3(s->v, j), splat(0));
        if (s->act != IGNORE) {
            const force f = {scale(to_eps[p], load3(s->E, j)), scale(to_tau[p], load3(s->B, j)),
                             s->k};
            const pack charge = s->radiates && s->charge ? load(s->charge, j) : ONE;
            const pack each =
                s->radiates && s->steps ? s->radiation / load(s->steps, j) : s->radiation;
            const pack loss = each * charge * charge;
            result[p] = s->act == APPLY_HALF ? split_half(s, result[p].u, f, loss)
                                             : apply(s, result[p].u, f, loss);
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
                result[p].probe = mad(gamma2, splat(0), result[p].probe);
                slowing[p] = inverse_root(gamma2);
            }
            const vec3 w = scale(slowing[p], result[p].u);
            const vec3 x = load3(s->x, j);
            moved[p] = (vec3){mad(over_step(s, s->dt.x, j), w.x, x.x),
                              mad(over_step(s, s->dt.y, j), w.y, x.y),
                              mad(over_step(s, s->dt.z, j), w.z, x.z)};
        }

    /* A position is finite only if the velocity was, so one probe serves both. */
    flags beyond_limit = result[0].too_large;
    flags bad = beyond_limit;
    EACH_PACK {
        beyond_limit |= result[p].too_large;
        bad |= result[p].too_large | not_finite(taint(result[p].probe, moved[p]));
    }
    if (RARELY(any(bad))) {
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

/* `lasts` is the part of the kick's time for which it radiates: ½ for an equal half, or else 1. */
TEMPLATE size_t sweep_with(kick_fn kick, action act, bool relativistic, bool radiates, double lasts,
                           sweep *from, size_t i, size_t end) {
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
    const size_t count = relativistic ? ABREAST : 2;
    const bool abreast = ABREAST > 1 && act == APPLY && !radiates;
    if (!SINGLE && from->steps) {
        setting own = s;
        own.steps = from->steps;
        own.inverse_gamma = NULL;
        if (abreast && drifts && !s.charge) {
            setting plain = own;
            plain.drifts = true;
            plain.charge = NULL;
            i = move_all(&plain, i, end, count, false, from);
        }
        return move_all(&own, i, end, 1, false, from);
    }
    if (abreast && from->from_memory) {
        i = move_all(&s, i, end, 2, true, from);
    } else if (abreast && drifts && !s.charge && !s.inverse_gamma) {
        /* The commonest case gets a loop with no branches, and so no copies between registers. */
        setting plain = s;
        plain.drifts = true;
        plain.charge = plain.inverse_gamma = NULL;
        i = move_all(&plain, i, end, count, false, from);
    } else if (abreast || (ABREAST > 1 && act == IGNORE)) {
        i = move_all(&s, i, end, count, false, from);
    }
    return move_all(&s, i, end, 1, false, from);
}

/* One copy serves every kick, so that radiation adds nothing to the sweeps that are without it. */
__attribute__((noinline)) static size_t sweep_radiating(kick_fn kick, action act, bool relativistic,
                                                        double lasts, sweep *from, size_t i,
                                                        size_t end) {
    return sweep_with(kick, act, relativistic, true, lasts, from, i, end);
}

#if LANES == 1 && !SINGLE
TEMPLATE int kick_one_with(kick_fn kick, const units *u, double q_over_m, double v[3],
                           const double E[3], const double B[3], double dt) {
    const force f = {scale(q_over_m * (dt * u->electric), splat3(E)),
                     scale(q_over_m * (dt * u->magnetic), splat3(B)), u->over_c};
    const kicked result = kick(splat3(v), f);
    if (RARELY(result.too_large | not_finite(taint(result.probe, result.u))))
        return u->refuse(u, q_over_m, v, E, B, dt);
    store3((triple){v, v + 1, v + 2}, 0, result.u);
    return BORIS_OK;
}
#endif

#endif
