/* Changes a lane from one kind to the other. */
#include "hybrid/hybrid.h"

static const stepper *stepper_of_centres(const tracer *tr) {
    return &((const hybrid *)tr->job->stepper->context)->centres;
}

tile *bo_lone_lane(tracer *tr, const bank *state, size_t lane) {
    tile *lone = new_tile(tr->tile->scratch, tr->tile->isa);
    bo_open_tile(lone, stepper_of_centres(tr)->rows, 0, 0);
    bo_borrow_lane(lone, tr->tile, state, lane);
    return lone;
}

bool bo_lone_lane_lives(tracer *tr, size_t lane, tile *lone, int returned) {
    tr->lanes[LANE_SPENT][lane] += (double)lone->samples;
    lone->samples = 0;
    return !field_failed(tr->worker, returned) && lone->count > 0;
}

/* One lane's change of kind. */
typedef struct change {
    tracer *tracer;
    const stepper *centres;
    size_t lane;
    double time;
    tile *lone;
    row *state; /* That tile's. */
} change;

static change open_change(tracer *tr, size_t lane, double time) {
    tile *lone = bo_lone_lane(tr, tr->tile->now, lane);
    return (change){tr, stepper_of_centres(tr), lane, time, lone, lone->now->rows};
}

static bool lives(const change *c, int returned) {
    return bo_lone_lane_lives(c->tracer, c->lane, c->lone, returned);
}

static bool sample(const change *c) {
    return lives(c, bo_sample_or_drop(c->centres, c->lone, c->state + ROW_X, c->time));
}

static bool complete(const change *c) {
    return lives(c, bo_complete_centres(c->centres, c->lone, c->time));
}

static bool average(const change *c, particle p) {
    set_vector(c->state + ROW_X, 0, p.x);
    set_vector(c->state + ROW_V, 0, p.u);
    return lives(c, bo_average_gyration(c->centres, c->lone, c->time));
}

static vector acceleration(const change *c) {
    return times(charge_over_mass(c->centres, c->lone, 0), vector_at(c->lone->field + ROW_E, 0));
}

/* A particle's u² less its centre's u∥² + u⊥²: that of the flow, and the work of E between them. */
static double surplus(const surroundings *at_centre, vector a, vector offset, double gamma) {
    const vector flow = times(gamma, at_centre->flow);
    return inner(flow, flow) + gamma * inner(plus(at_centre->a, 1, a), offset);
}

bool bo_become_centre(tracer *tr, size_t lane, double time) {
    const change c = open_change(tr, lane, time);
    const boris_solver *solver = c.centres->solver;
    const particle p = {vector_at(c.state + ROW_X, 0),
                        times(solver->velocity_scale, vector_at(c.state + ROW_V, 0))};
    if (!sample(&c))
        return false;
    const vector a = acceleration(&c);
    if (!average(&c, p) || c.state[ROW_STRENGTH][0] == 0)
        return false;
    const surroundings s = bo_surroundings(c.centres, c.lone, 0);
    const vector offset = minus(p.x, vector_at(c.state + ROW_X, 0));
    const double gamma = lorentz_factor(solver, length(p.u));
    bo_set_centre_speed(c.lone, 0, inner(p.u, p.u) - surplus(&s, a, offset, gamma));
    if (!complete(&c))
        return false;
    const vector gyration = plus(p.u, -gamma, s.flow);
    row *state = tr->tile->now->rows;
    for (size_t k = 0; k < CENTRE_ROWS; k++)
        state[k][lane] = c.state[k][0];
    state[ROW_PHASE][lane] = atan2(inner(gyration, s.e2), inner(gyration, s.e1));
    return true;
}

/* What a centre is, in numbers that its particle depends on linearly. */
typedef struct aim {
    vector x;
    double along, across;
} aim;

static aim aim_of(const change *c) {
    return (aim){vector_at(c->state + ROW_X, 0), c->state[ROW_U][0],
                 sqrt(2 * c->state[ROW_MU][0] * c->state[ROW_STRENGTH][0])};
}

/* A gyration that is merely added is off by ρ/L. So it aims again, by as much as it missed. */
static particle aim_again(const change *c, aim wanted, particle first, double phase) {
    if (!average(c, first))
        return first;
    const aim got = aim_of(c);
    const double across = greater(0, 2 * wanted.across - got.across);
    set_vector(c->state + ROW_X, 0, plus(wanted.x, 1, minus(wanted.x, got.x)));
    if (!sample(c))
        return first;
    c->state[ROW_U][0] = 2 * wanted.along - got.along;
    c->state[ROW_MU][0] =
        quotient(across * across, 2 * length(vector_at(c->lone->field + ROW_B, 0)), 0);
    return complete(c) ? bo_add_gyration(c->centres, c->lone, 0, phase) : first;
}

bool bo_become_particle(tracer *tr, size_t lane, double time) {
    row *state = tr->tile->now->rows;
    change c = open_change(tr, lane, time);
    if (halted(tr->worker->team) || !sample(&c) || !complete(&c))
        return false;
    const double phase = state[ROW_PHASE][lane];
    const double gamma = bo_centre(c.centres, c.lone, c.state, 0).gamma;
    const surroundings s = bo_surroundings(c.centres, c.lone, 0);
    const aim wanted = aim_of(&c);
    particle p = aim_again(&c, wanted, bo_add_gyration(c.centres, c.lone, 0, phase), phase);

    c = open_change(tr, lane, time);
    set_vector(c.state + ROW_X, 0, p.x);
    const vector a = !halted(tr->worker->team) && sample(&c) ? acceleration(&c) : s.a;
    const double u2 = wanted.along * wanted.along + wanted.across * wanted.across +
                      surplus(&s, a, minus(p.x, wanted.x), gamma);
    p.u = times(quotient(sqrt(greater(u2, 0)), length(p.u), 1), p.u);
    bo_set_particle(tr, lane, p.x, times(1 / c.centres->solver->velocity_scale, p.u));
    return true;
}

void bo_set_particle(tracer *tr, size_t lane, vector x, vector v) {
    row *state = tr->tile->now->rows;
    set_vector(state + ROW_X, lane, x);
    set_vector(state + ROW_V, lane, v);
    set_vector(state + ROW_REPORTED, lane, v);
    for (size_t k = ROW_REACH; k < HYBRID_ROWS; k++)
        state[k][lane] = 0;
}
