/*
 * A relativistic kick and drift is a chain of four slow operations with work between them, too long
 * for a processor to overlap with the next. So each turn of this loop takes three packs one stage
 * on: one's γ, another's kick and a third's drift. The bits are those of the plain sweep.
 */
#ifndef KERNELS_PIPELINE_H
#define KERNELS_PIPELINE_H

#include "kernels/kicks/boris.h"
#include "kernels/moves.h"

/* Whether c·dt is below the rounding of the largest number, so that no drift can overflow. */
INLINE bool moves_little(const sweep *s) {
    const double longest = fabs(s->drift[0]) + fabs(s->drift[1]) + fabs(s->drift[2]);
    return longest * BY_PRECISION(1e-30, 1e-200) < s->over_c;
}

/* Checks a kicked pack before its slow operations, and then drifts it and stores it. */
INLINE bool finish_pack(const setting *s, size_t i, kicked result, pack gamma2) {
    const vec3 x = load3(s->x, i);
    if (RARELY(any(not_finite(probe_of(result.probe + gamma2, x)))))
        return false;
    const pack slowing = slowing_of(gamma2);
    store3(s->v_out, i, result.u);
    store3(s->x_out, i, drifted(x, drift_of(s, i), slowing, result.u));
    if (s->inverse_gamma)
        store(s->inverse_gamma, i, slowing);
    return true;
}

/* As a sweep_fn, for a sweep that drifts and moves_little(). */
TEMPLATE size_t run_pipeline(const setting *s, gamma2_fn gamma2_of, size_t begin, size_t end,
                             bool prefetches) {
    if (begin + LANES > end)
        return begin;
    const size_t last = begin + ((end - begin) / LANES - 1) * LANES;
    pack gamma2 = gamma2_of(load3(s->v, begin), force_on(s, begin));
    pack gamma = root(gamma2);
    kicked result = kicked_to((vec3){ONE, ONE, ONE}, ONE);
    pack gamma2_after = ONE;
    for (size_t i = begin; i <= last; i += LANES) {
        const size_t next = smaller(i + LANES, last);
        const pack next_gamma2 = gamma2_of(load3(s->v, next), force_on(s, next));
        const pack next_gamma = root(next_gamma2);
        /* Each line is asked for once: the fields' at its first pack, and the state's at its last.
         */
        if (prefetches && i * sizeof(real) % CACHE_LINE < sizeof(pack))
            prefetch3(s->E, next, 1), prefetch3(s->B, next, 1);
        if (i > begin && !finish_pack(s, i - LANES, result, gamma2_after))
            return i - LANES;
        if (prefetches && (i + LANES) * sizeof(real) % CACHE_LINE < sizeof(pack))
            prefetch3(s->v, next, 1), prefetch3(s->x, next, 1);
        result = boris_turn(load3(s->v, i), force_on(s, i), gamma, gamma2);
        gamma2_after = gamma_squared(result.u, s->k);
        gamma2 = next_gamma2;
        gamma = next_gamma;
    }
    return finish_pack(s, last, result, gamma2_after) ? last + LANES : last;
}

#endif
