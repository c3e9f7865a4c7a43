/* One tile on its way: what each lane keeps beside its state, and what becomes of its step. */
#ifndef TRACING_TRACER_H
#define TRACING_TRACER_H

#include "tracing/job.h"
#include "tracing/kernels.h"

/* The rows that move with the lanes, after those of their clocks. */
enum {
    /* These are in use only where each lane has its own clock. */
    LANE_NOW = CLOCK_ROWS, /* The time of its state. */
    LANE_UNTIL,            /* The time at which its step ends. */
    LANE_REACH,            /* What its step reaches: a `reach`. */
    LANE_ORIGIN,           /* The time at which it started. */
    LANE_SPAN,             /* From then to the end. */
    LANE_ELAPSED,          /* Since the origin, or since its last whole fixed step. */
    LANE_WISH,             /* The step that the control would like. */
    LANE_LIMIT,            /* On its next try alone; 0 for none. */
    LANE_TAKEN,            /* Steps. */
    LANE_TRIES,            /* Steps, with those that were thrown away. */
    LANE_BARRED,           /* Tries that met an undefined field, since the last check. */
    LANE_LINGERED,         /* Tries that began on a hard edge, likewise. */
    LANE_WARY,             /* The try up to which it looks for the bounds, if it need not always. */
    LANE_CLEARING,
    LANE_CONTROL = LANE_CLEARING + CLEARING_ROWS, /* Four rows of the control's own. */

    LANE_RECORD = LANE_CONTROL + 4, /* The row of its next record. */
    LANE_SPENT,                     /* Its evaluations, less the tile's `samples`. */
    LANE_TOP_SPEED,                 /* The square of its greatest so far, if the plan asks. */
    LANE_ZONE,
    /* For each surface, the sign of g; or 0 for a lane that has yet to leave the surface. */
    LANE_SIDES = LANE_ZONE + ZONE_ROWS
};

enum reach { CUT_SHORT, PART_OF_A_STEP, WHOLE_STEP, END_OF_RUN };

typedef struct tracer {
    tile *tile;
    row *lanes;
    trace_job *job;
    worker *worker;
    int64_t n;         /* Passes so far, which are the steps where lanes share a clock. */
    timed_step shared; /* Step n, in that case; */
    size_t row;        /* and the next record, if those are AT_STEPS. */
} tracer;

/* What became of a lane's step. The state that it reached is in `next`. */
typedef struct outcome {
    double fraction; /* Of the step; 0 if it is to be tried again. */
    int32_t status, surface;
    bool ends;
    bool stale; /* What the stepper carries over is not that of this state. */
} outcome;

static const outcome ACCEPTED = {1, .surface = -1};
static const outcome REJECTED = {0, .surface = -1, .stale = true};

static inline outcome stopped_at_start(int32_t status) {
    return (outcome){0, status, -1, .ends = true};
}

/* A step control. It chooses steps and judges them, and knows nothing of states or walls. */
struct control {
    /* These are NULL where all lanes share one clock. */
    void (*propose)(tracer *tr);               /* Sets the clocks for the next try. */
    int32_t (*start)(tracer *tr, size_t lane); /* After priming. Returns 0 or a status. */
    /* Optional: rejects or ends steps that are so far accepted. Failed ones have `faults`. */
    void (*judge)(tracer *tr, const double *errors, const uint8_t *faults, outcome *outcomes);
    bool keeps_grid; /* Whether only whole steps count, and each starts LANE_ELAPSED anew. */
};

extern const control bo_shared_steps, bo_own_steps, bo_tolerance_steps, bo_divided_steps;

/* For those that judge: throws a lane's step away, and makes the next try h long. */
outcome bo_try_again(tracer *tr, size_t lane, double h);

/* It may change what a lane's state means, between steps that a control judges. */
struct supervisor {
    int32_t (*prepare)(tracer *tr, size_t lane); /* Before each try. Returns 0 or a status. */
    void (*review)(tracer *tr, size_t lane, int32_t fault, outcome *o); /* After the control. */
    void (*finish)(tracer *tr, size_t lane, double time);               /* Before `now` is saved. */
};

/* The relative error of one step that gives about this error at the end of a few turns. */
double bo_allowed_error(const stepper *m, double tolerance);
#define STEP_ROUNDING (2 * DBL_EPSILON)

static inline bool shares_clock(const trace_job *c) {
    return !c->control->start;
}

static inline timed_step step_of_lane(const tracer *tr, size_t lane) {
    if (shares_clock(tr->job))
        return tr->shared;
    row *own = tr->lanes;
    return (timed_step){{own[CLOCK_T][lane], (int64_t)own[CLOCK_N][lane], own[CLOCK_DT][lane],
                         .end = &tr->job->t_end},
                        own[LANE_UNTIL][lane]};
}

static inline void set_step(tracer *tr, size_t lane, timed_step step, enum reach reach) {
    row *own = tr->lanes;
    own[CLOCK_T][lane] = step.when.t;
    own[CLOCK_N][lane] = (double)step.when.n;
    own[CLOCK_DT][lane] = step.when.dt;
    own[LANE_UNTIL][lane] = step.until;
    own[LANE_REACH][lane] = reach;
}

/* A step of h from a lane's own present time. */
static inline timed_step step_from_now(const tracer *tr, size_t lane, double h) {
    const step_time when = {tr->lanes[LANE_NOW][lane], 0, h, .end = &tr->job->t_end};
    return (timed_step){when, time_at(when, 1)};
}

/* The step of all the tile's lanes. */
static inline step_time step_of_tile(const tracer *tr) {
    return shares_clock(tr->job) ? tr->shared.when
                                 : (step_time){0, 0, 1, &tr->job->t_end, tr->lanes};
}

static inline double time_now(const tracer *tr, size_t lane) {
    return shares_clock(tr->job) ? time_in(tr->shared, 0) : tr->lanes[LANE_NOW][lane];
}

/* An empty tile for steps to the side, in the tracer's scratch. */
static inline tile *spare_tile(const tracer *tr, scratch memory) {
    tile *spare = new_tile(memory, tr->tile->isa);
    bo_open_tile(spare, tr->job->stepper->rows, 0, 0);
    /* A state that carries its rates is ready to go on. */
    spare->sampled = tr->job->stepper->tableau != NULL;
    return spare;
}

/* The evaluations that a tile's lane has had, whether it is live or was dropped. */
static inline double samples_of(const tile *t, size_t lane) {
    const uint32_t missed = lane < t->count ? 0 : (uint32_t)t->samples - t->missed[lane];
    return (double)(t->samples - missed);
}

/* Saves a lane's state `now` and tells its end. The caller then drops it. */
void bo_finish_lane(tracer *tr, size_t lane, double time, int32_t status, int32_t surface);

/* The same at the lane's present time, and drops it. */
void bo_stop_lane(tracer *tr, size_t lane, int32_t status, int32_t surface);

/* Ends every live lane at its present time. */
void bo_stop_all(tracer *tr, int32_t status);

/* Makes the dropped lanes below `count` live again, and writes every lane's fault or 0. */
void bo_revive_lanes(tracer *tr, size_t count, uint8_t faults[TILE]);

/* Makes anew what the stepper carries, for a lane's state `now`. Returns 0 or a status. */
int32_t bo_prime_lane(tracer *tr, size_t lane, double time);

/* Fills an empty tracer with n of the host's particles, and ends those that cannot start. */
void bo_start_lanes(tracer *tr, size_t first, size_t n);

/* Moves all the lanes of `from`, which must fit. */
void bo_join_lanes(tracer *tr, tracer *from);

#endif
