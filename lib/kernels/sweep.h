/* The loop around every move, and the kick of one particle. Each is inlined with its move. */
#ifndef KERNELS_SWEEP_H
#define KERNELS_SWEEP_H

#include "kernels/kernels.h"
#include "kernels/kicks/kick.h"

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

INLINE kicked split_half(kick_fn kick, vec3 u, force f, bool second) {
    kicked result = kick(u, scaled(second ? -0.5 : 0.5, f));
    if (second) {
        const pack probe = result.probe;
        result = kick(result.u, f);
        result.probe = mad(probe, splat(0), result.probe);
    }
    return result;
}

INLINE size_t sweep_with(kick_fn kick, action act, bool relativistic, sweep *s, size_t begin,
                         size_t end) {
    const bool drifts = act == IGNORE || act == STEER || s->x;
    const bool kicks = act == APPLY || act == APPLY_HALF;
    const triple x = triple_of(s->x, drifts);
    const triple x_out = triple_of(s->x_out, drifts);
    const triple v = triple_of(s->v, true);
    const triple v_out = triple_of(s->v_out, kicks);
    const triple E = triple_of(s->field + (act != IGNORE ? ROW_E : 0), act != IGNORE);
    const triple B = triple_of(s->field + (act != IGNORE ? ROW_B : 0), act != IGNORE);
    const void *const charge = s->charge;
    void *const inverse_gamma = s->inverse_gamma;
    const bool second_half = s->second_half;
    const pack q_over_m = splat(s->q_over_m);
    const pack electric = splat(s->electric);
    const pack magnetic = splat(s->magnetic);
    const pack k = splat(s->over_c);
    const vec3 dt = splat3(s->drift);
    pack to_eps = q_over_m * electric;
    pack to_tau = q_over_m * magnetic;

    size_t i = begin;
    for (; i + LANES <= end; i += LANES) {
        kicked result = {load3(v, i), .probe = splat(0)};
        if (act != IGNORE) {
            if (charge) {
                to_eps = q_over_m * load(charge, i) * electric;
                to_tau = q_over_m * load(charge, i) * magnetic;
            }
            const force f = {scale(to_eps, load3(E, i)), scale(to_tau, load3(B, i)), k};
            result =
                act == APPLY_HALF ? split_half(kick, result.u, f, second_half) : kick(result.u, f);
        }

        /* A position is finite only if the velocity was, so one probe serves both. */
        vec3 moved = result.u;
        pack slowing = ONE;
        if (drifts) {
            if (relativistic) {
                const pack gamma2 = gamma_squared(result.u, k);
                result.probe = mad(gamma2, splat(0), result.probe);
                slowing = ONE / root(gamma2);
            }
            const vec3 w = scale(slowing, result.u);
            const vec3 from = load3(x, i);
            moved = (vec3){mad(dt.x, w.x, from.x), mad(dt.y, w.y, from.y), mad(dt.z, w.z, from.z)};
        }
        if (RARELY(any(result.too_large | not_finite(taint(result.probe, moved))))) {
            s->too_large = any(result.too_large);
            break;
        }

        if (kicks)
            store3(v_out, i, result.u);
        if (drifts)
            store3(x_out, i, moved);
        if (act == APPLY && inverse_gamma)
            store(inverse_gamma, i, slowing);
    }
    return i;
}

#if LANES == 1 && !SINGLE
INLINE int kick_one_with(kick_fn kick, const units *u, double q_over_m, double v[3],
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
