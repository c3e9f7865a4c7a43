/* One sweep over the host's own arrays: in place where they are dense, or else through rows. */
#ifndef ENGINE_STAGING_H
#define ENGINE_STAGING_H

#include "engine/solver.h"

#include <float.h>
#include <math.h>

/* The arrays of a sweep, in the order x, v, E, B, charge, 1/γ. */
enum { AT_X = 0, AT_V = 3, AT_FIELD = 6, AT_CHARGE = 12, AT_GAMMA = 13, ARRAYS = 14 };

typedef struct pass {
    const boris_solver *solver;
    move move;
    double kick_dt, drift_dt;
    bool drifts;
    size_t done;                      /* So many particles have been moved already. */
    boris_const_array arrays[ARRAYS]; /* Checked. Those that the pass does not use are absent. */
} pass;

int bo_run_pass(const pass *p, const boris_particles *particles);

/* A sweep with a kick's numbers, and as yet no arrays and no drift. */
static inline sweep sweep_numbers(const boris_solver *solver, double q_over_m, double kick_dt) {
    const units *u = &solver->units;
    return (sweep){.q_over_m = q_over_m,
                   .electric = kick_dt * u->electric,
                   .magnetic = kick_dt * u->magnetic,
                   .over_c = u->over_c,
                   .radiation = radiation_for(u, kick_dt)};
}

/* Has a sweep work in place, on arrays in the order above. */
static inline void sweep_in_place(sweep *s, void *const *at, bool drifts) {
    s->x = s->x_out = drifts ? at + AT_X : NULL;
    s->v = s->v_out = at + AT_V;
    s->field = at + AT_FIELD;
}

static inline bool suits_float32(double a) {
    return a == 0 || (fabs(a) >= FLT_MIN && fabs(a) <= FLT_MAX);
}

/*
 * In SI units the factors are out of float32's range, though their products are not. Multiplies
 * them out, or else returns false and changes nothing.
 */
bool bo_fold_for_float32(sweep *s);

#endif
