/* Decides when a lane changes its kind. */
#include "hybrid/hybrid.h"
#include "tracing/probe.h"

/* In radians of gyration: how long a particle must be calm, and how often it is looked at. */
static const double CALM_ENOUGH = 4 * PI, BETWEEN_LOOKS = 1.1;

/* In gyroradii: the room that a centre keeps from walls, and that a particle needs to become one.
 */
static const double CENTRE_ROOM = 1.25, PARTICLE_ROOM = 4;

/* A centre with no gyration keeps some room too, so that it is the particle that meets a face. */
static bool clears_shape(const wall *w, const vector hull[HULL], double room) {
    room = greater(room, 64 * slack_at(w, hull[HULL - 1]));
    const double g = w->shape->value(w, hull[0]);
    return fabs(g) > room && w->shape->least(w, hull, copysign(1, g)) > room;
}

/* A function gives no distance, so it is asked at the corners of an octahedron round that ball. */
static bool clears_function(probe *p, const wall *w, double side, const point *at, double room) {
    for (size_t corner = 0; corner < 6; corner++) {
        point there = *at;
        double g = 0;
        there.state[ROW_X + corner / 2] += (corner % 2 ? 1.75 : -1.75) * room;
        if (bo_measure_point(p, w, &there, &g) || !isgreater(side * g, 0))
            return false;
    }
    return true;
}

static bool clears_regions(regions all, const vector hull[HULL], double room) {
    for (size_t i = 0; i < all.count; i++) {
        const wall w = bo_region_wall(&all.list[i]);
        if (!clears_shape(&w, hull, room))
            return false;
    }
    return true;
}

/* Whether a lane's step stays that far from every surface, and from every face of the field. */
static bool has_room(tracer *tr, size_t lane, double room) {
    const trace_job *c = tr->job;
    const boris_field *field = c->stepper->solver->field;
    probe p = bo_open_probe(tr, lane, tr->tile->scratch);
    const point end = bo_point_of(&p, tr->tile->next, 1);
    vector hull[HULL];
    bo_path_hull(&p, &p.start, &end, hull);
    for (size_t i = 0; i < c->plan.surface_count; i++) {
        const wall *w = &c->walls[i];
        if (w->shape ? !clears_shape(w, hull, room)
                     : !clears_function(&p, w, tr->lanes[LANE_SIDES + i][lane], &end, room))
            return false;
    }
    return clears_regions(field->bounds, hull, room) && clears_regions(field->edges, hull, room);
}

/* Whether the particle at `next` is far from needing to be one. It is taken as its own centre. */
static bool is_calm(tracer *tr, size_t lane) {
    stepper m = ((const hybrid *)tr->job->stepper->context)->centres;
    centre_limits limits = *(const centre_limits *)m.context;
    limits.strain = CENTRE_STRAIN;
    m.context = &limits;
    row *next = tr->tile->next->rows;
    tile *lone = bo_lone_lane(tr, tr->tile->next, lane);
    row *state = lone->now->rows;
    const double time = tr->lanes[LANE_UNTIL][lane];
    if (!bo_lone_lane_lives(tr, lane, lone, bo_sample_or_drop(&m, lone, state + ROW_X, time)))
        return false;
    const double B = length(vector_at(lone->field + ROW_B, 0));
    if (B < 1e-100)
        return false;
    const surroundings s = bo_surroundings(&m, lone, 0);
    const vector u = times(m.solver->velocity_scale, vector_at(state + ROW_V, 0));
    const vector across = outer(plus(u, -lorentz_factor(m.solver, length(u)), s.flow), s.b);
    state[ROW_U][0] = inner(u, s.b);
    state[ROW_MU][0] = inner(across, across) / (2 * B);
    if (!bo_lone_lane_lives(tr, lane, lone, bo_complete_centres(&m, lone, time)))
        return false;
    const centre c = bo_centre(&m, lone, state, 0);
    const double after = state[ROW_RIPPLE][0];
    const double before = next[ROW_CALM][lane] > 0 ? next[ROW_RIPPLE][lane] : after;
    next[ROW_RIPPLE][lane] = after;
    return !bo_is_shaken(before, after, next[ROW_UNSEEN][lane], c.speed) &&
           has_room(tr, lane, PARTICLE_ROOM * c.speed / fabs(c.W));
}

static void review_particle(tracer *tr, size_t lane, double h) {
    const stepper *m = tr->job->stepper;
    row *next = tr->tile->next->rows;
    double *unseen = &next[ROW_UNSEEN][lane];
    *unseen += h * m->frequency(m, tr->tile, lane);
    if (*unseen < BETWEEN_LOOKS || halted(tr->worker->team))
        return;
    next[ROW_CALM][lane] = is_calm(tr, lane) ? next[ROW_CALM][lane] + *unseen : 0;
    *unseen = 0;
}

/* The gyrophase turns by −∫W/γ dt. Its small geometric part is left out. */
static void turn_phase(tracer *tr, size_t lane, const centre ends[2]) {
    const stepper *m = tr->job->stepper;
    const double h = tr->lanes[CLOCK_DT][lane];
    row *const states[2] = {tr->tile->now->rows, tr->tile->next->rows};
    double mean = 0;
    for (size_t k = 0; k < 2; k++) {
        const double growth =
            states[k][m->carried + ROW_STRENGTH][lane] / states[k][ROW_STRENGTH][lane];
        mean += ends[k].W / ends[k].gamma * (0.5 + (k ? -h : h) * growth / 12);
    }
    states[1][ROW_PHASE][lane] = remainder(states[0][ROW_PHASE][lane] - h * mean, 2 * PI);
}

/* Whether a centre may take the step to `next`, which is accurate. */
static bool may_go_on(tracer *tr, size_t lane) {
    const stepper *m = tr->job->stepper;
    const tile *t = tr->tile;
    const centre ends[2] = {bo_centre(m, t, t->now->rows, lane),
                            bo_centre(m, t, t->next->rows, lane)};
    double room = 0;
    for (size_t k = 0; k < 2; k++)
        room = greater(room, (CENTRE_ROOM * ends[k].across + 2 * ends[k].strain * ends[k].speed) /
                                 fabs(ends[k].W));
    turn_phase(tr, lane, ends);
    return ends[1].strain <= 1.25 * PARTICLE_STRAIN && has_room(tr, lane, room);
}

/* A centre closes in on whatever bars it, and becomes a particle within a turn of there. */
static void review_centre(tracer *tr, size_t lane, double h, int32_t fault, outcome *o) {
    const stepper *m = tr->job->stepper;
    if (o->fraction == 1 ? may_go_on(tr, lane) : !fault && !o->ends)
        return;
    const centre c = bo_centre(m, tr->tile, tr->tile->now->rows, lane);
    if (o->ends || h * fabs(c.W) < 2 * PI * c.gamma)
        tr->tile->now->rows[ROW_STRAIN][lane] = c.W * c.W;
    *o = bo_try_again(tr, lane, h / 2);
}

static void review(tracer *tr, size_t lane, int32_t fault, outcome *o) {
    const double h = fabs(tr->lanes[CLOCK_DT][lane]);
    if (is_centre(tr->tile->now->rows, lane))
        review_centre(tr, lane, h, fault, o);
    else if (o->fraction == 1)
        review_particle(tr, lane, h);
}

static int32_t prepare(tracer *tr, size_t lane) {
    const stepper *m = tr->job->stepper;
    row *state = tr->tile->now->rows;
    const double time = time_now(tr, lane);
    if (!is_centre(state, lane)) {
        if (state[ROW_CALM][lane] < CALM_ENOUGH)
            return 0;
        state[ROW_CALM][lane] = 0;
        return bo_become_centre(tr, lane, time) ? bo_prime_lane(tr, lane, time) : 0;
    }
    const centre c = bo_centre(m, tr->tile, state, lane);
    if (c.strain <= PARTICLE_STRAIN)
        return 0;
    if (!bo_become_particle(tr, lane, time))
        return halted(tr->worker->team) ? BORIS_STOP_INTERRUPTED : BORIS_STOP_NONADIABATIC;
    (void)bo_try_again(tr, lane, c.gamma / (4 * fabs(c.W)));
    return bo_prime_lane(tr, lane, time);
}

/* Where the field may no longer be asked for, the particle is left at its centre. */
static void finish(tracer *tr, size_t lane, double time) {
    row *state = tr->tile->now->rows;
    if (is_centre(state, lane) && !bo_become_particle(tr, lane, time))
        bo_set_particle(tr, lane, vector_at(state + ROW_X, lane),
                        vector_at(state + ROW_REPORTED, lane));
}

const supervisor bo_hybrid_supervisor = {prepare, review, finish};
