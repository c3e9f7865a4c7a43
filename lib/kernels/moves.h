/* What a sweep does to one pack of lanes. */
#ifndef KERNELS_MOVES_H
#define KERNELS_MOVES_H

#include "kernels/kernels.h"
#include "kernels/kicks/radiation.h"
#include "kernels/vec3.h"
#if LANES > 1
#include "kernels/interleaved.h"
#endif

typedef kicked (*kick_fn)(vec3 u, force f);
typedef pack (*gamma2_fn)(vec3 u, force f);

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
    bool interleaved; /* Then x is the start of (N,3) data. */
} triple;

INLINE triple triple_of(void *const *arrays, bool present) {
    return present ? (triple){arrays[0], arrays[1], arrays[2], false} : (triple){0};
}

INLINE vec3 load3(triple from, size_t i) {
#if LANES > 1
    if (from.interleaved)
        return load_interleaved(from.x, i);
#endif
    return (vec3){load(from.x, i), load(from.y, i), load(from.z, i)};
}

INLINE void store3(triple to, size_t i, vec3 a) {
#if LANES > 1
    if (to.interleaved) {
        store_interleaved(to.x, i, a);
        return;
    }
#endif
    store(to.x, i, a.x);
    store(to.y, i, a.y);
    store(to.z, i, a.z);
}

/* A sweep's arguments, in registers. */
typedef struct setting {
    kick_fn kick;
    action act;
    bool relativistic, radiates, drifts, second_half;
    bool isotropic; /* dt is the same on every axis. */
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

INLINE force force_on(const setting *s, size_t i) {
    const pack q_over_m = s->charge ? s->q_over_m * load(s->charge, i) : s->q_over_m;
    return (force){scale(q_over_m * over_step(s, s->electric, i), load3(s->E, i)),
                   scale(q_over_m * over_step(s, s->magnetic, i), load3(s->B, i)), s->k};
}

/* 1/γ for a drift. The divider takes this, while the multipliers are busy with the kicks. */
INLINE pack slowing_of(pack gamma2) {
    return ONE / root(gamma2);
}

/* x + dt·u/γ */
INLINE vec3 drifted(vec3 x, vec3 dt, pack slowing, vec3 u) {
    return (vec3){mad(dt.x * slowing, u.x, x.x), mad(dt.y * slowing, u.y, x.y),
                  mad(dt.z * slowing, u.z, x.z)};
}

INLINE vec3 drift_of(const setting *s, size_t i) {
    const vec3 dt = s->isotropic ? (vec3){s->dt.x, s->dt.x, s->dt.x} : s->dt;
    return (vec3){over_step(s, dt.x, i), over_step(s, dt.y, i), over_step(s, dt.z, i)};
}

/*
 * Not finite if `probe` or a is not. Vectors use a sum, which spares the multipliers; should that
 * overflow, the scalar sweep takes the pack and finds nothing wrong.
 */
INLINE pack probe_of(pack probe, vec3 a) {
    return LANES == 1 ? taint(probe, a) : (probe + a.x) + (a.y + a.z);
}

#endif
