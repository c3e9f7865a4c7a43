/* How the states in a tile take one step. */
#ifndef ENGINE_STEPPER_H
#define ENGINE_STEPPER_H

#include "engine/solver.h"
#include "engine/tile.h"

/* Step n of a run that started at t. */
typedef struct step_time {
    double t;
    int64_t n;
    double dt;
} step_time;

static inline double time_at(step_time m, double fraction) {
    return m.t + ((double)m.n + fraction) * m.dt;
}

typedef struct stepper stepper;

/* Each function returns 0 or what the field's callback returned, and may drop lanes. */
struct stepper {
    int (*sample)(const stepper *m, tile *t, row *x, double time);
    int (*step)(const stepper *m, tile *t, step_time when); /* From `now` to `next`. */

    const boris_solver *solver;
    stages stages;
    units units;
    double q_over_m, velocity_scale;
    double drift_units[3]; /* The stored velocity's unit, or 0 along an absent axis. */
    size_t rows;           /* In a state. */
    size_t reported;       /* The first of the three rows that are reported beside x. */
    size_t scratch;        /* What those functions take from the tile's. */
};

stepper bo_particle_stepper(const boris_solver *solver, const boris_particles *particles,
                            stages step);

/* A `step` and a `sample`: the stepper's stages, and the solver's field. */
int bo_run_stages(const stepper *m, tile *t, step_time when);
int bo_sample_field(const stepper *m, tile *t, row *x, double time);

/* Why a lane failed: its field at x, if that is not finite, or else `otherwise`. */
int32_t bo_lane_fault(const stepper *m, tile *t, row *x, size_t lane, int32_t otherwise);

/* Samples the field at x, and drops the lanes where it is not defined. */
int bo_sample_or_drop(const stepper *m, tile *t, row *x, double time);

#endif
