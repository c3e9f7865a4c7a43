/* A state within a step is found by taking a shorter step, so it is as accurate as the solver. */
#include "tracing/probe.h"

enum { MAX_MARCHES = 256 };

/* Fractions of a step: how finely a fault is placed, and a march too short to count as one. */
static const double RESOLUTION = 0x1p-48, STANDSTILL = 0x1p-26;

point bo_point_of(const probe *p, const bank *state, double fraction) {
    point at = {.fraction = fraction};
    get_lane(at.state, state->rows, p->stepper->rows, p->lane);
    return at;
}

probe bo_open_probe(tracer *tr, size_t lane, scratch memory) {
    probe p = {tr, tr->job->stepper, lane, memory, .step = step_of_lane(tr, lane)};
    get_lane(p.start.state, tr->tile->now->rows, p.stepper->rows, lane);
    return p;
}

vector bo_velocity(const stepper *m, const double *state) {
    const vector u = vector_of(state + m->velocity);
    const double k = m->units.over_c;
    const double slowing = k > 0 ? 1 / length((vector){1, k * length(u), 0}) : 1;
    return times(slowing, (vector){m->drift_units[0] * u.x, m->drift_units[1] * u.y,
                                   m->drift_units[2] * u.z});
}

bool bo_hardly_moves(const tracer *tr, size_t lane, double h) {
    double state[MAX_ROWS];
    get_lane(state, tr->tile->now->rows, tr->job->stepper->rows, lane);
    const double path = h * length(bo_velocity(tr->job->stepper, state));
    return path > 0 && path <= 16 * DBL_EPSILON * length(vector_of(state + ROW_X));
}

static void set_position(point *at, vector x) {
    at->state[ROW_X] = x.x;
    at->state[ROW_X + 1] = x.y;
    at->state[ROW_X + 2] = x.z;
}

point bo_glide(const probe *p, const point *from, double time) {
    point at = *from;
    set_position(&at, plus(position_of(from), p->tracer->job->forwards * time,
                           bo_velocity(p->stepper, from->state)));
    const double part = copysign(quotient(fabs(time), fabs(p->step.when.dt), 1), time);
    at.fraction = lesser(greater(at.fraction + part, 0), 1);
    return at;
}

/* `bulge` multiplies the cubic's departure from the chord. */
static void bulging_curve(const probe *p, const point *a, const point *b, double bulge,
                          vector curve[HULL]) {
    const double third = (b->fraction - a->fraction) * p->step.when.dt / 3;
    const vector straight = times((1 - bulge) / 3, minus(position_of(b), position_of(a)));
    curve[0] = position_of(a);
    curve[3] = position_of(b);
    curve[1] = plus(curve[0], 1, plus(straight, bulge * third, bo_velocity(p->stepper, a->state)));
    curve[2] = minus(curve[3], plus(straight, bulge * third, bo_velocity(p->stepper, b->state)));
}

void bo_curve(const probe *p, const point *a, const point *b, vector curve[HULL]) {
    bulging_curve(p, a, b, 1, curve);
}

/* However long the step, a gyration strays no farther than its diameter. */
void bo_path_hull(const probe *p, const point *a, const point *b, vector hull[HULL]) {
    const double angle = p->angle * (b->fraction - a->fraction);
    bulging_curve(p, a, b, angle > 4 ? 4 * PATH_BULGE / angle : PATH_BULGE, hull);
}

vector bo_along_curve(const vector curve[HULL], double part) {
    const double rest = 1 - part;
    vector sum = times(3 * rest * rest * part, minus(curve[1], curve[0]));
    sum = plus(sum, 3 * rest * part * part, minus(curve[2], curve[0]));
    return plus(curve[0], 1, plus(sum, part * part * part, minus(curve[3], curve[0])));
}

point bo_between(const probe *p, const point *a, const point *b, double part) {
    point at = {.fraction = a->fraction + part * (b->fraction - a->fraction)};
    vector curve[HULL];
    for (size_t k = 0; k < p->stepper->rows; k++)
        at.state[k] = a->state[k] + part * (b->state[k] - a->state[k]);
    bo_curve(p, a, b, curve);
    set_position(&at, bo_along_curve(curve, part));
    return at;
}

/* One step to the fraction `to`. Returns 0 or a status: EDGE if it ends outside the domain. */
static int32_t attempt(probe *p, const point *from, double to, point *end) {
    tracer *tr = p->tracer;
    const stepper *m = p->stepper;
    const step_time part = {time_at(p->step.when, from->fraction), 0,
                            (to - from->fraction) * p->step.when.dt, .end = p->step.when.end};
    tile *t = spare_tile(tr, p->memory);
    bo_borrow_lane(t, tr->tile, tr->tile->now, p->lane);
    set_lane(t->now->rows, from->state, m->rows, 0);
    const bool failed = halted(tr->worker->team) || field_failed(tr->worker, m->step(m, t, part));
    tr->lanes[LANE_SPENT][p->lane] += samples_of(t, 0);
    count_progress(tr->worker, 0, m->cost * EFFORT_OF_A_PASS);
    if (failed)
        return BORIS_STOP_INTERRUPTED;
    if (t->count == 0)
        return t->fault[0];
    if (bo_first_outside(m->solver->field, t->isa, t->next->rows + ROW_X, 0, 1) == 0)
        return BORIS_STOP_EDGE;
    end->fraction = to;
    get_lane(end->state, t->next->rows, m->rows, 0);
    return 0;
}

bool bo_is_on_edge(tracer *tr, size_t lane) {
    probe p = bo_open_probe(tr, lane, tr->tile->scratch);
    const double rounding = 64 * DBL_EPSILON * length(position_of(&p.start));
    for (size_t k = 0; k < 6; k++) {
        point nudged = p.start;
        point end;
        nudged.state[ROW_X + k / 2] += k % 2 ? rounding : -rounding;
        if (is_undefined(attempt(&p, &nudged, RESOLUTION, &end)))
            return true;
    }
    return false;
}

/* The longest step that succeeds, where one to `bad` fails with `fault`. Returns what ends it. */
static int32_t longest_step(probe *p, const point *from, double bad, int32_t fault, point *end) {
    *end = *from;
    while (bad - end->fraction > RESOLUTION && fault != BORIS_STOP_INTERRUPTED) {
        const double middle = (end->fraction + bad) / 2;
        const int32_t failure = attempt(p, from, middle, end);
        bad = failure ? middle : bad;
        fault = failure ? failure : fault;
    }
    return fault;
}

/*
 * A scheme may sample the field where it is not defined while the orbit stays clear of there, so
 * it marches on in shorter steps for as long as it can.
 */
int32_t bo_go_to(probe *p, double to, point *end) {
    if (p->guessed_end) {
        *end = bo_between(p, &p->start, p->guessed_end, to);
        return 0;
    }
    point from = *end = p->start;
    int32_t fault = 0;
    for (int march = 0; march < MAX_MARCHES; march++, from = *end) {
        fault = attempt(p, &from, to, end);
        if (fault == 0 || fault == BORIS_STOP_INTERRUPTED)
            return fault;
        fault = longest_step(p, &from, to, fault, end);
        if (fault != BORIS_STOP_OUTSIDE && fault != BORIS_STOP_FIELD)
            return fault;
        if (end->fraction - from.fraction < STANDSTILL)
            return fault == BORIS_STOP_OUTSIDE ? BORIS_STOP_EDGE : fault;
    }
    return fault;
}
