/* One call that traces: its times, its plan and its walls. Threads only read it. */
#ifndef TRACING_JOB_H
#define TRACING_JOB_H

#include "engine/storage.h"
#include "tracing/walls.h"

typedef struct control control;
typedef struct supervisor supervisor;
typedef struct faces faces;

/* Fixed steps from some time to `t_end`. */
typedef struct step_count {
    int64_t steps;
    bool short_end; /* Whether the last is shorter than dt. */
} step_count;

/* How the records are timed and made. */
typedef enum recording {
    AT_STEPS, /* At the ends of steps that all lanes share. */
    AT_TIMES, /* By a step to the side of the orbit, which that does not change. */
    SKETCHED  /* By interpolation. */
} recording;

typedef struct trace_job {
    const storage *host;
    const stepper *stepper;
    const supervisor *supervisor; /* Optional. */
    const control *control;
    boris_plan plan; /* A copy, whose surfaces are in `walls`. All zero if the caller gave none. */
    size_t count;
    double t, t_end, dt;
    double forwards;  /* 1, or −1 to go back in time. */
    step_count fixed; /* From t, unless there is a tolerance. */
    double tolerance; /* The plan's, or else that at which the stepper divides steps, or 0. */
    double allowed;   /* The relative error of one step, if there is. */
    double most_tries;

    size_t rows; /* Of records. */
    recording recording;

    wall *walls;
    bool has_polygon;
    size_t most_hits; /* The recorded crossings that one step can have. */
    faces *faces;     /* Those of the field that steps must end on, or NULL. */
} trace_job;

/*
 * Checks the times and the plan, and fills in the rest. It fits `m`, the job's stepper, to the
 * control. Release it after an error too.
 */
int bo_plan_trace(trace_job *c, stepper *m, const boris_plan *plan);
void bo_release_plan(trace_job *c);

/* For times and a step that have been checked. */
step_count bo_count_steps(double t, double t_end, double dt);

/* A step, and the exact time at which it ends. */
typedef struct timed_step {
    step_time when;
    double until;
} timed_step;

/* Fixed step n from `origin`. The run ends at exactly `t_end`. */
static inline timed_step fixed_step(const trace_job *c, double origin, step_count all, int64_t n) {
    const step_time whole = {origin, n, c->dt, .end = &c->t_end};
    if (n + 1 < all.steps)
        return (timed_step){whole, time_at(whole, 1)};
    const double start = n < all.steps ? time_at(whole, 0) : c->t_end;
    const step_time rest = {start, 0, c->t_end - start, .end = &c->t_end};
    return (timed_step){all.short_end || n >= all.steps ? rest : whole, c->t_end};
}

static inline double time_in(timed_step step, double fraction) {
    return fraction >= 1 ? step.until : time_at(step.when, fraction);
}

/* Traces what `host` holds, with a team that has no work yet. */
int bo_trace(const storage *host, const stepper *m, const supervisor *over, team all, double t,
             double t_end, double dt, const boris_plan *plan);

#endif
