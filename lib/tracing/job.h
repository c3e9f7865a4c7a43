/* One call that traces: its times and its plan, and what each thread keeps beside its tile. */
#ifndef TRACING_JOB_H
#define TRACING_JOB_H

#include "engine/storage.h"

/* One lane's state, a fraction of the way through a step. */
typedef struct point {
    double fraction;
    double state[MAX_ROWS];
} point;

typedef struct hit {
    point at;
    int32_t surface, direction;
} hit;

/* What a thread needs for each surface. */
typedef struct watch {
    _Alignas(CACHE_LINE) row g[2];
    hit hit;
} watch;

typedef struct trace_job {
    const storage *host;
    const stepper *stepper;
    boris_plan plan; /* A copy, with copies of its surfaces. All zero if the caller gave none. */
    size_t count;
    double t, t_end, dt;
    int64_t steps;
    bool short_end; /* Whether the last step is shorter than dt. */
    size_t rows;    /* Of records. */
} trace_job;

/* Checks the times and the plan, and fills in the rest. Release it after an error too. */
int bo_plan_trace(trace_job *c, const boris_plan *plan);
void bo_release_plan(trace_job *c);

static inline step_time step_of(const trace_job *c, int64_t n) {
    const step_time whole = {c->t, n, c->dt};
    if (n + 1 < c->steps || !c->short_end)
        return whole;
    const double start = time_at(whole, 0);
    return (step_time){start, 0, c->t_end - start};
}

/* The time that far through step n. The run ends at exactly `t_end`. */
static inline double time_in(const trace_job *c, int64_t n, double fraction) {
    const bool at_end = n >= c->steps || (n + 1 == c->steps && fraction == 1);
    return at_end ? c->t_end : time_at(step_of(c, n), fraction);
}

/* One tile on its way. */
typedef struct tracer {
    tile *tile;
    trace_job *job;
    worker *worker;
    watch *watches;
    int64_t n;     /* The step under way. */
    size_t row;    /* The next record. */
    size_t latest; /* Which of a watch's `g` is that of the state `now`, */
    bool stale;    /* unless lanes have moved since. */
    size_t weight; /* The particles that it stands for, stopped ones included. */
    double told;   /* How much of their run `done` includes. */
} tracer;

static inline bool surface_failed(worker *w, int returned) {
    return returned && bo_halt_if(w->team, returned, BORIS_ERROR_CALLBACK, "surface function");
}

/* Traces what `host` holds, with a team that has no work yet. */
int bo_trace(const storage *host, const stepper *m, team all, double t, double t_end, double dt,
             const boris_plan *plan);

#endif
