/* How the states of one call get into a tile, take a step there, and get back to the host. */
#ifndef ENGINE_MOVER_H
#define ENGINE_MOVER_H

#include "engine/crew.h"
#include "engine/solver.h"
#include "engine/tile.h"

/* Step n of a run that started at t. */
typedef struct moment {
    double t;
    int64_t n;
    double dt;
} moment;

static inline double time_at(moment m, double fraction) {
    return m.t + ((double)m.n + fraction) * m.dt;
}

typedef struct mover mover;

/* An `int` result is 0 or what the field's callback returned. Each may drop lanes but `save`. */
struct mover {
    void (*load)(const mover *m, tile *t);
    int (*sample)(const mover *m, tile *t, row *x, double time);
    int (*step)(const mover *m, tile *t, moment when); /* From `now` to `next`. */
    /* Writes n lanes of `now` whose indices are in succession, unless any does not fit. */
    bool (*save)(const mover *m, const tile *t, size_t lane, size_t n);

    const boris_solver *solver;
    const void *host;
    stages stages;
    units units;
    double q_over_m, velocity_scale;
    double drift_units[3]; /* The stored velocity's unit, or 0 along an absent axis. */
    size_t rows;
    size_t reported; /* The first of the three rows that are reported beside x. */
};

/* It takes `step`, and reads and writes `particles`, which must outlive it. */
mover bo_particle_mover(const boris_solver *solver, const boris_particles *particles, stages step);

/* A `step` and a `sample`: the mover's stages, and the solver's field. */
int bo_run_stages(const mover *m, tile *t, moment when);
int bo_sample_field(const mover *m, tile *t, row *x, double time);

/* Drops each live lane in which one of these rows is not finite. */
void bo_drop_unless_finite(const mover *m, tile *t, row *rows, size_t count, int32_t fault);

/* Why a lane failed: its field at x, if that is not finite, or else `otherwise`. */
int32_t bo_lane_fault(const mover *m, tile *t, row *x, size_t lane, int32_t otherwise);

/* Samples the field at x, and drops the lanes where it is not defined. */
int bo_sample_or_drop(const mover *m, tile *t, row *x, double time);

/* Saves and settles lanes from `begin` to `end`. Returns false if a state did not fit. */
bool bo_retire(worker *w, const mover *m, const tile *t, size_t begin, size_t end, int32_t status,
               int64_t steps);

/* Opens and loads a tile, and settles the states that are not valid. */
void bo_load_tile(worker *w, const mover *m, tile *t, size_t first, size_t n);

/* Settles the lanes that were dropped since there were `before`. */
void bo_settle_dropped(worker *w, const tile *t, size_t before);

/* Opens and loads a tile, and samples the field if `time` is given. False if the call has ended. */
bool bo_load_and_sample(worker *w, const mover *m, tile *t, size_t first, size_t n,
                        const double *time);

/* Settles the live lanes. */
void bo_settle_live(worker *w, const tile *t, int32_t status);

/* Halts the call if the field's callback failed, and returns whether the call has ended. */
static inline bool field_failed(worker *w, int returned) {
    return returned ? bo_halt_if(w->crew, returned, BORIS_ERROR_CALLBACK, "field callback") : false;
}

#endif
