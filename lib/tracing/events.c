/* A state within a step is found by taking a shorter step, so it is as accurate as the solver. */
#include "tracing/events.h"
#include "tracing/surfaces.h"

#include <float.h>
#include <math.h>

enum { MAX_MARCHES = 256, MAX_ITERATIONS = 100 };

/* Fractions of a step: how finely events are placed, and a march too short to count as one. */
static const double RESOLUTION = 0x1p-48, STANDSTILL = 0x1p-26;

typedef struct probe {
    tile *tile; /* With one lane. */
    tracer *tracer;
    const stepper *stepper;
    step_time step;
    point start;
    double charge;
} probe;

static void put(probe *p, const point *at) {
    bo_open_tile(p->tile, p->stepper->rows, 0, 1);
    set_lane(p->tile->now->rows, at->state, p->stepper->rows, 0);
    p->tile->charged = p->tracer->tile->charged;
    p->tile->charge[0] = p->charge;
}

/* One step to the fraction `to`. Returns 0 or a status: EDGE if it ends outside the domain. */
static int32_t attempt(probe *p, const point *from, double to, point *end) {
    const boris_solver *solver = p->stepper->solver;
    const step_time part = {time_at(p->step, from->fraction), 0,
                            (to - from->fraction) * p->step.dt};
    put(p, from);
    if (field_failed(p->tracer->worker, p->stepper->step(p->stepper, p->tile, part)))
        return BORIS_STOP_INTERRUPTED;
    if (p->tile->count == 0)
        return p->tile->fault[0];
    if (bo_first_outside(solver->field, solver->isa, p->tile->next->rows + ROW_X, 0, 1) == 0)
        return BORIS_STOP_EDGE;
    end->fraction = to;
    get_lane(end->state, p->tile->next->rows, p->stepper->rows, 0);
    return 0;
}

static bool left_domain(int32_t fault) {
    return fault == BORIS_STOP_OUTSIDE || fault == BORIS_STOP_EDGE;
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
 * Goes from the step's start towards the fraction `to`. A scheme may sample the field outside the
 * domain while the orbit stays inside, so it marches on in shorter steps for as long as it can.
 */
static int32_t reach(probe *p, double to, point *end) {
    point from = p->start;
    for (int march = 0; march < MAX_MARCHES; march++, from = *end) {
        int32_t fault = attempt(p, &from, to, end);
        if (fault == 0 || fault == BORIS_STOP_INTERRUPTED)
            return fault;
        fault = longest_step(p, &from, to, fault, end);
        if (fault != BORIS_STOP_OUTSIDE)
            return fault;
        if (end->fraction - from.fraction < STANDSTILL)
            return BORIS_STOP_EDGE;
    }
    return BORIS_STOP_OUTSIDE;
}

static int32_t measure(probe *p, const boris_surface *s, const point *at, double *g) {
    row *rows = p->tile->storage[0];
    set_lane(rows, at->state, p->stepper->rows, 0);
    const double t = time_in(p->tracer->job, p->tracer->n, at->fraction);
    const int returned =
        bo_measure(p->stepper->solver->isa, s, t, rows + ROW_X, rows + p->stepper->reported, 1, g);
    if (surface_failed(p->tracer->worker, returned))
        return BORIS_STOP_INTERRUPTED;
    return isfinite(*g) ? 0 : BORIS_STOP_FIELD;
}

/* Narrows a crossing by the Illinois method. `far` ends on the surface or just past it. */
static int32_t locate(probe *p, const boris_surface *s, double g_near, double g_far, point *far) {
    const double enough = 4 * DBL_EPSILON * fmax(fabs(g_near), fabs(g_far));
    double near = 0;
    double weight_near = g_near;
    double weight_far = g_far;
    int last_side = 0;
    if (g_near == 0)
        *far = p->start;
    for (int i = 0; i < MAX_ITERATIONS && far->fraction - near > RESOLUTION; i++) {
        if (fabs(g_far) <= enough)
            break;
        /* Every fourth guess halves the bracket, for a g with a kink or a jump. */
        const double ratio = i % 4 == 3 && i > 4 ? 0.5 : weight_near / (weight_near - weight_far);
        const double guess =
            fmin(fmax(near + ratio * (far->fraction - near), near + RESOLUTION / 2),
                 far->fraction - RESOLUTION / 2);
        point at;
        double g = 0;
        TRY(reach(p, guess, &at));
        TRY(measure(p, s, &at, &g));
        const int side = g == 0 || (g > 0) == (g_far > 0) ? 1 : -1;
        if (side > 0) {
            *far = at;
            weight_far = g_far = g;
            weight_near /= side == last_side ? 2 : 1;
        } else {
            near = guess;
            weight_near = g;
            weight_far /= side == last_side ? 2 : 1;
        }
        last_side = side;
    }
    return 0;
}

/* Lists the crossings up to `end` in the watches' hits, in order of time. */
static int32_t find_hits(probe *p, const point *end, size_t *count) {
    const boris_plan *plan = &p->tracer->job->plan;
    watch *list = p->tracer->watches;
    for (size_t i = 0; i < plan->surface_count; i++) {
        const boris_surface *s = &plan->surfaces[i];
        double before = 0;
        double after = 0;
        TRY(measure(p, s, &p->start, &before));
        TRY(measure(p, s, end, &after));
        hit found = {*end, (int32_t)i, crossing_of(s, before, after)};
        if (!found.direction)
            continue;
        TRY(locate(p, s, before, after, &found.at));
        size_t place = (*count)++;
        for (; place > 0 && list[place - 1].hit.at.fraction > found.at.fraction; place--)
            list[place].hit = list[place - 1].hit;
        list[place].hit = found;
    }
    return 0;
}

static int32_t report_hits(tracer *tr, size_t particle, size_t count) {
    const trace_job *c = tr->job;
    const boris_plan *plan = &c->plan;
    team *all = tr->worker->team;
    const size_t known = plan->crossing_count ? plan->crossing_count[particle] : 0;
    if (plan->crossings && count > plan->max_crossings - known)
        return BORIS_STOP_FULL;
    for (size_t i = 0; i < count; i++) {
        const hit *h = &tr->watches[i].hit;
        boris_crossing crossing = {particle, h->surface, h->direction,
                                   .t = time_in(c, tr->n, h->at.fraction)};
        for (size_t k = 0; k < 3; k++) {
            crossing.x[k] = h->at.state[ROW_X + k];
            crossing.v[k] = h->at.state[c->stepper->reported + k];
        }
        if (plan->crossings)
            plan->crossings[particle * plan->max_crossings + known + i] = crossing;
        if (!plan->on_crossing)
            continue;
        bo_lock(all);
        const bool ended = halted(all) || bo_halt_if(all, plan->on_crossing(plan->user, &crossing),
                                                     BORIS_ERROR_CALLBACK, "crossing callback");
        bo_unlock(all);
        if (ended)
            return BORIS_STOP_INTERRUPTED;
    }
    if (plan->crossing_count)
        plan->crossing_count[particle] = known + count;
    return 0;
}

/* Returns the status of an error, or else fills in `f`. */
static int32_t follow(probe *p, size_t lane, int32_t fault, outcome *f) {
    tracer *tr = p->tracer;
    const boris_plan *plan = &tr->job->plan;
    if (halted(tr->worker->team))
        return BORIS_STOP_INTERRUPTED;
    /* A step that failed for another reason may yet have met a stopping surface first. */
    if (fault && !left_domain(fault) && plan->surface_count == 0)
        return fault;
    if (fault)
        fault = reach(p, 1, &f->at);
    else
        get_lane(f->at.state, tr->tile->next->rows, p->stepper->rows, lane);
    if (fault == BORIS_STOP_INTERRUPTED)
        return fault;

    size_t count = 0;
    size_t recorded = 0;
    const int32_t failure = find_hits(p, &f->at, &count);
    if (failure)
        return left_domain(failure) ? BORIS_STOP_OUTSIDE : failure;
    while (recorded < count && plan->surfaces[tr->watches[recorded].hit.surface].record)
        recorded++;
    if (recorded < count)
        *f = (outcome){tr->watches[recorded].hit.at, BORIS_STOP_SURFACE,
                       tr->watches[recorded].hit.surface};
    else if (fault && fault != BORIS_STOP_EDGE)
        return fault;
    else
        f->status = fault;
    return report_hits(tr, index_of(tr->tile, lane), recorded);
}

outcome bo_examine(tracer *tr, size_t lane, int32_t fault) {
    probe p;
    p.tile = new_tile(tr->tile->scratch, tr->tile->isa);
    p.tracer = tr;
    p.stepper = tr->job->stepper;
    p.step = step_of(tr->job, tr->n);
    p.charge = tr->tile->charged ? tr->tile->charge[lane] : 1;
    p.start = (point){0};
    get_lane(p.start.state, tr->tile->now->rows, p.stepper->rows, lane);
    outcome f = {.at.fraction = 1, .surface = -1};
    const int32_t error = follow(&p, lane, fault, &f);
    return error ? (outcome){p.start, error, -1} : f;
}
