/* One lane's path within one step, and where it meets walls. */
#ifndef TRACING_PROBE_H
#define TRACING_PROBE_H

#include "tracing/tracer.h"

/* One lane's state, a fraction of the way through a step. */
typedef struct point {
    double fraction;
    double state[MAX_ROWS];
} point;

typedef struct probe {
    tracer *tracer;
    const stepper *stepper;
    size_t lane;
    scratch memory;
    timed_step step;
    point start;
    const point *guessed_end; /* If set, states are interpolated up to it, and cost nothing. */
    double angle;             /* Of gyration in the step, where that is known. */
    bool from_host;           /* Whether the side at hand is as coarse as the host's numbers. */
    int splits_left;          /* For the search at hand. */
} probe;

/* Starts at the lane's state `now`. */
probe bo_open_probe(tracer *tr, size_t lane, scratch memory);
point bo_point_of(const probe *p, const bank *state, double fraction);

static inline vector position_of(const point *at) {
    return vector_of(at->state + ROW_X);
}

vector bo_velocity(const stepper *m, const double *state);

/* These faults may lie behind a wall, or beyond an edge, and so be no error. */
static inline bool is_undefined(int32_t fault) {
    return fault == BORIS_STOP_OUTSIDE || fault == BORIS_STOP_EDGE || fault == BORIS_STOP_FIELD;
}

/* Goes from the step's start towards the fraction `to`. Returns 0, or what ended it at `end`. */
int32_t bo_go_to(probe *p, double to, point *end);

/* The point that much later in a straight line, by no more than the rounding of a search. */
point bo_glide(const probe *p, const point *from, double time);

/* The cubic between two points, as Bézier's points for its x. */
void bo_curve(const probe *p, const point *a, const point *b, vector curve[HULL]);
vector bo_along_curve(const vector curve[HULL], double part);

/* Points whose hull holds the true path between two, for any step that resolves it. */
void bo_path_hull(const probe *p, const point *a, const point *b, vector hull[HULL]);

/* The state that far from a to b: x on their cubic, and the rest in proportion. */
point bo_between(const probe *p, const point *a, const point *b, double part);

/* Whether a lane moves in a time h, but by no more than the rounding of its position. */
bool bo_hardly_moves(const tracer *tr, size_t lane, double h);

/* Whether the field is undefined within the rounding of a lane's position. */
bool bo_is_on_edge(tracer *tr, size_t lane);

/* These return 0 or a status. A g or a side that is not defined is NaN. */
int32_t bo_measure_point(probe *p, const wall *w, const point *at, double *g);
int32_t bo_side_of_point(probe *p, const wall *w, const point *at, double *side);

/* Whether a function that is not defined just past `at`, within `time`, falls to zero there. */
int32_t bo_falls_to_zero(probe *p, const wall *w, const point *at, double time, bool *falls);

typedef struct hit {
    point at;
    int32_t direction; /* 0 if there is none. */
    bool is_last;      /* Whether it is known that no other follows. */
} hit;

/*
 * Finds the first crossing that counts from `from` to `to`, and updates `side` to just after it,
 * or else to `to`. Where it returns a status, the path is good as far as `found->at`.
 */
int32_t bo_next_crossing(probe *p, const wall *w, double *side, const point *from, const point *to,
                         hit *found);

/*
 * Looks into the step of a lane, which failed with `fault` or else ended at `next`, and reports
 * its crossings. A lane that stops with an error stays at the step's start and reports none.
 */
outcome bo_examine(tracer *tr, size_t lane, int32_t fault);

/* Ends a lane that `fault` bars within `time` of its state `now`, at any wall that is there. */
outcome bo_arrive(tracer *tr, size_t lane, int32_t fault, double time);

#endif
