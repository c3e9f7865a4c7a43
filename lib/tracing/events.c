/* What happens to one lane within one step: crossings, a stop, or the edge of the field. */
#include "tracing/probe.h"

typedef struct inquiry {
    probe probe;
    point end;            /* As far as the lane gets. */
    int32_t fault;        /* What bars it there, if no surface does. */
    int32_t surface;      /* The one that stops it there, or −1. */
    boris_crossing *hits; /* In order of tracing, with fractions of the step for times. */
    size_t count;
} inquiry;

static double *side_of(const inquiry *q, size_t surface) {
    return &q->probe.tracer->lanes[LANE_SIDES + surface][q->probe.lane];
}

static void note_hit(inquiry *q, size_t surface, const hit *h) {
    const tracer *tr = q->probe.tracer;
    if (q->count == tr->job->most_hits)
        return;
    boris_crossing crossing = {index_of(tr->tile, q->probe.lane), (int32_t)surface, h->direction,
                               .t = h->at.fraction};
    for (size_t k = 0; k < 3; k++) {
        crossing.x[k] = h->at.state[ROW_X + k];
        crossing.v[k] = h->at.state[q->probe.stepper->reported + k];
    }
    size_t place = q->count++;
    for (; place > 0 && q->hits[place - 1].t > crossing.t; place--)
        q->hits[place] = q->hits[place - 1];
    q->hits[place] = crossing;
}

/* Each stopping surface shortens the path on which the next is sought, and so does a fault. */
static int32_t find_stop(inquiry *q) {
    const trace_job *c = q->probe.tracer->job;
    for (size_t i = 0; i < c->plan.surface_count; i++) {
        if (c->walls[i].given.record)
            continue;
        hit found;
        double side = *side_of(q, i);
        const int32_t fault =
            bo_next_crossing(&q->probe, &c->walls[i], &side, &q->probe.start, &q->end, &found);
        if (fault == BORIS_STOP_INTERRUPTED)
            return fault;
        if (!fault && !found.direction) {
            *side_of(q, i) = side;
            continue;
        }
        q->end = found.at;
        q->fault = fault;
        q->surface = fault ? -1 : (int32_t)i;
    }
    return 0;
}

static int32_t find_records(inquiry *q) {
    const trace_job *c = q->probe.tracer->job;
    for (size_t i = 0; i < c->plan.surface_count; i++) {
        hit found = {q->probe.start, .direction = c->walls[i].given.record};
        for (size_t n = 0; found.direction && n < c->most_hits; n++) {
            const point from = found.at;
            const int32_t fault =
                bo_next_crossing(&q->probe, &c->walls[i], side_of(q, i), &from, &q->end, &found);
            if (fault)
                return fault == BORIS_STOP_EDGE ? BORIS_STOP_OUTSIDE : fault;
            if (found.direction)
                note_hit(q, i, &found);
            if (found.is_last)
                break;
        }
    }
    return 0;
}

static bool was_just_crossed(const inquiry *q, size_t surface) {
    for (size_t i = q->count; i-- > 0 && q->hits[i].t >= q->end.fraction - 0x1p-40;)
        if (q->hits[i].surface == (int32_t)surface)
            return true;
    return false;
}

/* Whether a surface that has not been crossed lies at the path's end, or within `time` past it. */
static int32_t lies_at_end(inquiry *q, size_t surface, double time, bool *there) {
    probe *p = &q->probe;
    const wall *w = &p->tracer->job->walls[surface];
    const double side = *side_of(q, surface);
    *there = false;
    if ((side == 0 && !is_one_way_stop(w)) || w->given.direction == side ||
        was_just_crossed(q, surface))
        return 0;
    /* A lane that has hardly begun to move needs longer to show its way. */
    const double speed = length(bo_velocity(p->stepper, q->end.state));
    const double shown = side == 0 ? quotient(4 * slack_at(w, position_of(&q->end)), speed, 0) : 0;
    const point beyond = bo_glide(p, &q->end, greater(time, shown));
    double own = 0;
    double g[2];
    TRY(bo_side_of_point(p, w, &q->end, &own));
    TRY(bo_measure_point(p, w, &q->end, &g[0]));
    TRY(bo_measure_point(p, w, &beyond, &g[1]));
    if (side == 0) {
        /* The lane never left the surface. Its motion tells, or else being barred just behind it.
         */
        const double way = w->given.direction;
        const bool behind = q->fault == BORIS_STOP_FIELD && isgreater(way * g[0], 0);
        *there = !islessequal(way * g[1], way * g[0]) || (behind && g[1] == g[0]);
        return 0;
    }
    if (own != 0 && isnan(g[1]))
        return bo_falls_to_zero(p, w, &q->end, time, there);
    *there = (own == 0 && !isgreater(side * g[1], side * g[0])) || islessequal(side * g[1], 0);
    return 0;
}

/* Rounding must not choose among surfaces that coincide. All record, and the first stops it. */
static int32_t find_coincident(inquiry *q, double time) {
    const trace_job *c = q->probe.tracer->job;
    for (size_t i = 0; i < c->plan.surface_count; i++) {
        const bool records = c->walls[i].given.record;
        bool there = false;
        if (records || q->surface < 0 || (int32_t)i < q->surface)
            TRY(lies_at_end(q, i, time, &there));
        if (there && records)
            note_hit(q, i, &(hit){q->end, .direction = (int32_t) - *side_of(q, i)});
        else if (there)
            q->surface = (int32_t)i;
    }
    return 0;
}

static int32_t report_hits(const inquiry *q) {
    const tracer *tr = q->probe.tracer;
    const boris_plan *plan = &tr->job->plan;
    const size_t particle = index_of(tr->tile, q->probe.lane);
    team *all = tr->worker->team;
    const size_t known = plan->crossing_count ? plan->crossing_count[particle] : 0;
    if (plan->crossings && q->count > plan->max_crossings - known)
        return BORIS_STOP_FULL;
    for (size_t i = 0; i < q->count; i++) {
        boris_crossing crossing = q->hits[i];
        crossing.t = time_in(q->probe.step, crossing.t);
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
        plan->crossing_count[particle] = known + q->count;
    return 0;
}

/* `doubt` is how far past the end a fault may truly lie, in time. Returns an error's status. */
static int32_t follow(inquiry *q, double doubt) {
    if (q->fault == BORIS_STOP_INTERRUPTED || halted(q->probe.tracer->worker->team))
        return BORIS_STOP_INTERRUPTED;
    TRY(find_stop(q));
    TRY(find_records(q));
    if (q->surface >= 0)
        TRY(find_coincident(q, 0x1p-44 * fabs(q->probe.step.when.dt)));
    else if (is_undefined(q->fault) || q->fault == BORIS_STOP_NONADIABATIC)
        TRY(find_coincident(q, doubt));
    if (q->surface < 0 && q->fault && q->fault != BORIS_STOP_EDGE)
        return q->fault;
    return report_hits(q);
}

static inquiry open_inquiry(tracer *tr, size_t lane, int32_t fault) {
    scratch memory = tr->tile->scratch;
    boris_crossing *hits = take_scratch(&memory, tr->job->most_hits * sizeof *hits);
    return (inquiry){bo_open_probe(tr, lane, memory), .fault = fault, -1, hits};
}

static outcome conclude(inquiry *q, double doubt) {
    const int32_t error = follow(q, doubt);
    if (error)
        return stopped_at_start(error);
    const int32_t status = q->surface >= 0 ? BORIS_STOP_SURFACE : q->fault;
    set_lane(q->probe.tracer->tile->next->rows, q->end.state, q->probe.stepper->rows,
             q->probe.lane);
    return (outcome){q->end.fraction, status, q->surface, .ends = status != 0};
}

outcome bo_examine(tracer *tr, size_t lane, int32_t fault) {
    const stepper *m = tr->job->stepper;
    /* A step that failed for another reason may yet have met a stopping surface first. */
    if (fault && fault != BORIS_STOP_OUTSIDE && fault != BORIS_STOP_EDGE &&
        tr->job->plan.surface_count == 0)
        return stopped_at_start(fault);
    inquiry q = open_inquiry(tr, lane, fault);
    const double h = fabs(q.probe.step.when.dt);
    if (fault) {
        q.fault = bo_go_to(&q.probe, 1, &q.end);
    } else {
        q.end = bo_point_of(&q.probe, tr->tile->next, 1);
        q.probe.angle = m->frequency ? h * m->frequency(m, tr->tile, lane) : 0;
    }
    outcome o = conclude(&q, 0x1p-24 * h);
    o.stale = fault != 0;
    return o;
}

outcome bo_arrive(tracer *tr, size_t lane, int32_t fault, double time) {
    inquiry q = open_inquiry(tr, lane, fault == BORIS_STOP_OUTSIDE ? BORIS_STOP_EDGE : fault);
    q.end = q.probe.start;
    return conclude(&q, time);
}
