/* How the states in a tile take one step. A stepper chooses no step, and watches for nothing. */
#ifndef ENGINE_STEPPER_H
#define ENGINE_STEPPER_H

#include "engine/solver.h"
#include "engine/tile.h"

/* Rows that give each lane a `step_time` of its own. They must move with the lanes. */
enum { CLOCK_T, CLOCK_N, CLOCK_DT, CLOCK_ROWS };

/* Step n of a run that started at t. */
typedef struct step_time {
    double t;
    int64_t n;
    double dt;
    const double *end; /* Optional: the run's end, past which no rounding may take a time. */
    row *clocks;       /* Optional. Then t is not used, and n and dt count in each lane's step. */
} step_time;

static inline double no_later_than_the_end(step_time m, double fraction, double time, double dt) {
    return m.end && fraction <= 1 && (dt > 0 ? time > *m.end : time < *m.end) ? *m.end : time;
}

static inline double time_at(step_time m, double fraction) {
    return no_later_than_the_end(m, fraction, m.t + ((double)m.n + fraction) * m.dt, m.dt);
}

static inline const double *steps_of(step_time m) {
    return m.clocks ? m.clocks[CLOCK_DT] : NULL;
}

/* Sets the error of each live lane's step from `now` to `next` against what is allowed. */
typedef struct weighing {
    double allowed;      /* A relative error. */
    double rounding;     /* The part of a number that the estimate cannot see. */
    const double *steps; /* Each lane's step, */
    const double *spans; /* and the length of its whole run. */
    row *error;          /* In each row of the state. The stepper supplies it. */
    double *out;         /* Written: the square of the ratio, so a step is good up to 1. */
} weighing;

/* How what a state reports beside x changes, where that is not just a particle's velocity. */
typedef struct outline {
    double rates[3];
    bool has_rates;
    size_t components; /* How many of the three are those of a velocity u, */
    double power;      /* and the rate of u²/2. */
} outline;

typedef struct stepper stepper;

/*
 * Takes up to `*steps` steps on one clock from `now` to `next`, faster than one by one and with the
 * same bits, and writes how many. It drops no lane, so it may take none.
 */
typedef int (*leap_fn)(const stepper *m, tile *t, const step_time *when, int64_t *steps);

/*
 * A state starts with x. Each function that returns an int gives 0 or what the field's callback
 * returned, and may drop lanes. A `time` comes from bo_set_time().
 */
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
    size_t velocity; /* The first of the three with x' = drift_units·u/γ, by units.over_c. */
    size_t scratch;  /* What its functions take from the tile's. */
    size_t cost;     /* Evaluations in a step, roughly. */
    leap_fn leap;    /* Optional. */

    /* Samples the field at `now`, and makes what a step takes over from the one before, */
    int (*prime)(const stepper *m, tile *t, step_time when);
    bool carries; /* if it takes anything. */
    /* The right-hand side, at any rows that hold a state. It may write those that it derives. */
    int (*rates)(const stepper *m, tile *t, row *state, row *rates, double time);
    void (*weigh)(const stepper *m, tile *t, const weighing *w);
    /* How fast a lane that was just primed changes, in radians per unit time; 0 if not known. */
    double (*frequency)(const stepper *m, tile *t, size_t lane);
    int order;

    /* These are optional, and only for a stepper that has a tableau. */
    const void *context;
    size_t centre_row; /* One that is non-zero in the state of a guiding centre. */
    double divides_at; /* The tolerance to which even fixed steps are held, by dividing them. */
    void (*prepare)(const stepper *m, tile *t);                  /* Before each step. */
    void (*check)(const stepper *m, tile *t, const weighing *w); /* It may raise the errors. */
    double (*instant)(const stepper *m, tile *t, size_t lane);   /* No shorter time has meaning. */
    void (*outline)(const stepper *m, const double *state, outline *out);

    /* These are set by bo_use_runge_kutta() or bo_use_doubling(). */
    int (*step_and_weigh)(const stepper *m, tile *t, step_time when, const weighing *w);
    int error_order; /* The power of the step in the estimate. */
    int (*undivided)(const stepper *m, tile *t, step_time when);
    const tableau *tableau;
    size_t integrated; /* The leading rows that have rates, */
    size_t carried;    /* and where a state keeps those. */
};

static inline bool holds_centre(const stepper *m, const bank *state, size_t lane) {
    return m->centre_row && state->rows[m->centre_row][lane] != 0;
}

stepper bo_particle_stepper(const boris_solver *solver, const boris_particles *particles,
                            stages step);

/* Makes a stepper that has `rates` step by this pair. It appends rows for the rates to the state.
 */
void bo_use_runge_kutta(stepper *m, const tableau *pair, size_t integrated);

/* Makes a stepper of particles take each step in two halves, and estimate its error. */
void bo_use_doubling(stepper *m);

void bo_time_lanes(tile *t, step_time when, double fraction);

/* Returns the time so far through a step, and gives the tile each lane's if they may differ. */
static inline double bo_set_time(const stepper *m, tile *t, step_time when, double fraction) {
    t->timed = when.clocks && !(m->solver->field->traits & STATIC);
    if (t->timed)
        bo_time_lanes(t, when, fraction);
    return when.clocks ? when.clocks[CLOCK_T][0] : time_at(when, fraction);
}

/* A `step` and a `sample`: the stepper's stages, and the solver's field. */
int bo_run_stages(const stepper *m, tile *t, step_time when);
int bo_sample_field(const stepper *m, tile *t, row *x, double time);

/* Why a lane failed: its field at x, if that is not finite, or else `otherwise`. */
int32_t bo_lane_fault(const stepper *m, tile *t, row *x, size_t lane, int32_t otherwise);

/* Samples the field at x, and drops the lanes where it is not defined. */
int bo_sample_or_drop(const stepper *m, tile *t, row *x, double time);

static inline double charge_over_mass(const stepper *m, const tile *t, size_t lane) {
    return m->q_over_m * (t->charged ? t->charge[lane] : 1);
}

#endif
