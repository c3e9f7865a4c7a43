/* One sweep over the host's own arrays: in place where they are dense, or else through rows. */
#ifndef ENGINE_STAGING_H
#define ENGINE_STAGING_H

#include "engine/solver.h"

/* The arrays of a sweep, in the order x, v, E, B, charge, 1/γ. */
enum { AT_X = 0, AT_V = 3, AT_FIELD = 6, AT_CHARGE = 12, AT_GAMMA = 13, ARRAYS = 14 };

typedef struct pass {
    const boris_solver *solver;
    move move;
    double kick_dt, drift_dt;
    bool drifts;
    boris_const_array arrays[ARRAYS]; /* Checked. Those that the pass does not use are absent. */
} pass;

int bo_run_pass(const pass *p, const boris_particles *particles);

#endif
