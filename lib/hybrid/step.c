/* The stepper of a tile that holds both kinds. Each kind's own stepper gives its rates. */
#include "hybrid/hybrid.h"

/* A centre reports the velocity of one of its particles, at the mean energy of them all. */
static vector typical_velocity(const stepper *centres, const tile *t, size_t lane) {
    row *state = t->now->rows;
    const centre c = bo_centre(centres, t, state, lane);
    const surroundings s = bo_surroundings(centres, t, lane);
    const double across = length((vector){c.across, c.gamma * length(s.flow), 0});
    return times(1 / centres->solver->velocity_scale,
                 plus(times(state[ROW_U][lane], s.b), across, s.e1));
}

/* Where a tile's lanes are evaluated, and what has become of them. */
typedef struct evaluation {
    row *state, *rates;
    double time;
    bool derives;
    uint8_t faults[TILE];
} evaluation;

static void take_back(const stepper *own, const tile *part, size_t i, evaluation *e, size_t lane) {
    row *found = part->now->rows;
    for (size_t k = 0; k < STATE_ROWS; k++)
        e->rates[k][lane] = k < own->integrated ? found[own->carried + k][i] : 0;
    if (!e->derives)
        return;
    const bool centres = is_centre(e->state, lane);
    for (size_t k = ROW_STRENGTH; centres && k < CENTRE_ROWS; k++)
        e->state[k][lane] = found[k][i];
    set_vector(e->state + ROW_REPORTED, lane,
               centres ? typical_velocity(own, part, i) : vector_at(e->state + ROW_V, lane));
}

static int evaluate_kind(const stepper *own, bool centres, tile *t, evaluation *e) {
    tile *part = new_tile(t->scratch, t->isa);
    size_t lanes[TILE];
    bo_open_tile(part, own->carried, 0, 0);
    part->timed = t->timed;
    for (size_t lane = 0; lane < t->count; lane++) {
        if (is_centre(e->state, lane) != centres)
            continue;
        lanes[part->count] = lane;
        part->times[part->count] = t->timed ? t->times[lane] : e->time;
        bo_borrow_lane(part, t, &(bank){.rows = e->state}, lane);
    }
    const size_t n = part->count;
    part->rows = own->rows;
    TRY(n ? own->rates(own, part, part->now->rows, part->now->rows + own->carried, e->time) : 0);
    for (size_t i = 0; i < n; i++) {
        const size_t lane = lanes[index_of(part, i)];
        set_vector(t->field + ROW_B, lane, vector_at(part->field + ROW_B, i));
        if (i < part->count)
            take_back(own, part, i, e, lane);
        else
            e->faults[lane] = part->fault[i];
    }
    return 0;
}

static int rates(const stepper *m, tile *t, row *state, row *out, double time) {
    const hybrid *both = m->context;
    evaluation e = {state, out, time, .derives = out == state + m->carried};
    t->samples++;
    TRY(evaluate_kind(&both->particles, false, t, &e));
    TRY(evaluate_kind(&both->centres, true, t, &e));
    for (size_t lane = t->count; lane-- > 0;)
        if (e.faults[lane])
            bo_drop_lane(t, lane, e.faults[lane]);
    return 0;
}

static void weigh(const stepper *m, tile *t, const weighing *w) {
    const hybrid *both = m->context;
    weighing as_centres = *w;
    row errors;
    as_centres.out = errors;
    both->particles.weigh(&both->particles, t, w);
    bo_weigh_centres(m, t, &as_centres);
    for (size_t lane = 0; lane < t->count; lane++)
        if (is_centre(t->now->rows, lane))
            w->out[lane] = errors[lane];
}

static double frequency(const stepper *m, tile *t, size_t lane) {
    const stepper *particles = &((const hybrid *)m->context)->particles;
    return is_centre(t->now->rows, lane) ? bo_centre_frequency(m, t, lane)
                                         : particles->frequency(particles, t, lane);
}

static void outline_either(const stepper *m, const double *state, outline *out) {
    const double *rate = state + m->carried + ROW_V;
    const double scale = m->solver->velocity_scale;
    if (state[ROW_REACH] == 0) {
        *out = (outline){
            {rate[0], rate[1], rate[2]}, true, 3, inner(vector_of(state + ROW_V), vector_of(rate))};
        return;
    }
    bo_outline_centre(m, state, out);
    *out = (outline){.components = 3, .power = out->power / (scale * scale)};
}

stepper bo_hybrid_stepper(const hybrid *both) {
    stepper m = both->centres;
    m.context = both;
    m.rows = m.velocity = HYBRID_ROWS;
    m.rates = rates;
    m.weigh = weigh;
    m.frequency = frequency;
    m.outline = outline_either;
    m.scratch += sizeof(tile) + AVERAGING_SCRATCH;
    bo_use_runge_kutta(&m, m.tableau, STATE_ROWS);
    return m;
}
