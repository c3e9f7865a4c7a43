#include "tracing/sketch.h"
#include "tracing/probe.h"

static const bank *node_bank(const tile *t, size_t node) {
    return node == 0 ? t->now : node == 1 ? &t->middle : t->next;
}

/* The middle is of use only well within the part of the step that was taken. */
static bool has_node(const tile *t, size_t node, double reached) {
    return node != 1 || (t->halved && reached > 0.6);
}

static double node_fraction(size_t node, double reached) {
    return node == 2 ? reached : 0.5 * (double)node;
}

static void evaluate_rates(tracer *tr, const outcome *outcomes, const bool wanted[TILE],
                           size_t node, row *rates, scratch memory) {
    const stepper *m = tr->job->stepper;
    const tile *t = tr->tile;
    tile *spare = spare_tile(tr, memory);
    size_t lanes[TILE];
    for (size_t lane = 0; lane < t->count; lane++) {
        const double reached = outcomes[lane].fraction;
        if (!wanted[lane] || !has_node(t, node, reached))
            continue;
        rates[0][lane] = NAN;
        lanes[spare->count] = lane;
        spare->times[spare->count] = time_in(step_of_lane(tr, lane), node_fraction(node, reached));
        bo_borrow_lane(spare, t, node_bank(t, node), lane);
    }
    const size_t n = spare->count;
    spare->timed = true;
    if (n == 0 || halted(tr->worker->team) ||
        field_failed(tr->worker,
                     m->rates(m, spare, spare->now->rows, spare->next->rows, spare->times[0])))
        return;
    for (size_t i = 0; i < n; i++) {
        const size_t lane = lanes[index_of(spare, i)];
        tr->lanes[LANE_SPENT][lane] += samples_of(spare, i);
        for (size_t k = 0; k < STATE_ROWS && i < spare->count; k++)
            rates[k][lane] = spare->next->rows[k][i];
    }
}

/* A centre's steps are long, and its position matters to a small part of them. */
static void find_middles(tracer *tr, const outcome *outcomes, const bool wanted[TILE], row *middles,
                         scratch memory) {
    const stepper *m = tr->job->stepper;
    const tile *t = tr->tile;
    tile *spare = spare_tile(tr, memory);
    row *clocks = bo_attach_rows(spare, CLOCK_ROWS);
    size_t lanes[TILE];
    for (size_t lane = 0; lane < t->count; lane++) {
        middles[0][lane] = NAN;
        if (!wanted[lane] || !holds_centre(m, t->now, lane))
            continue;
        const double h = outcomes[lane].fraction / 2 * tr->lanes[CLOCK_DT][lane];
        set_lane(clocks, (double[]){time_now(tr, lane), 0, h}, CLOCK_ROWS, spare->count);
        lanes[spare->count] = lane;
        bo_borrow_lane(spare, t, t->now, lane);
    }
    const size_t n = spare->count;
    if (n == 0 || halted(tr->worker->team) ||
        field_failed(tr->worker, m->step(m, spare, (step_time){0, 0, 1, &tr->job->t_end, clocks})))
        return;
    for (size_t i = 0; i < n; i++) {
        const size_t lane = lanes[index_of(spare, i)];
        tr->lanes[LANE_SPENT][lane] += samples_of(spare, i);
        for (size_t k = 0; k < m->rows && i < spare->count; k++)
            middles[k][lane] = spare->next->rows[k][i];
    }
}

void bo_find_node_rates(tracer *tr, const outcome *outcomes, const bool wanted[TILE], row *rates,
                        scratch memory) {
    const stepper *m = tr->job->stepper;
    if (m->outline) {
        find_middles(tr, outcomes, wanted, rates, memory);
        return;
    }
    for (size_t node = 0; node < MAX_NODES; node++, rates += STATE_ROWS)
        if (!m->tableau)
            evaluate_rates(tr, outcomes, wanted, node, rates, memory);
        else if (node != 1)
            bo_copy_rows(tr->tile, rates, node_bank(tr->tile, node)->rows + m->carried, STATE_ROWS);
}

/* A quantity's first terms of Taylor's series, at each node. */
typedef struct series {
    double at[MAX_NODES][3];
} series;

static void fit(polynomial *p, const double *fractions, size_t nodes, const series *s,
                size_t orders) {
    p->count = nodes * orders;
    size_t node_of[MAX_TERMS];
    for (size_t node = 0, i = 0; node < nodes; node++)
        for (size_t order = 0; order < orders; order++, i++) {
            node_of[i] = node;
            p->nodes[i] = fractions[node];
            p->terms[i] = s->at[node][0];
        }
    for (size_t order = 1; order < p->count; order++)
        for (size_t i = p->count; i-- > order;)
            p->terms[i] =
                node_of[i] == node_of[i - order]
                    ? s->at[node_of[i]][order]
                    : (p->terms[i] - p->terms[i - 1]) / (p->nodes[i] - p->nodes[i - order]);
}

static double value_of(const polynomial *p, double fraction) {
    double sum = 0;
    for (size_t i = p->count; i-- > 0;)
        sum = p->terms[i] + (fraction - p->nodes[i]) * sum;
    return sum;
}

/* x has a second derivative too: (u′ − u·(u·u′)/(γc)²)/γ. */
static void expand(const stepper *m, const double *state, const double *rate, double h, size_t node,
                   series all[STATE_ROWS + 1]) {
    const double *u = state + ROW_V;
    const double k2 = m->units.over_c * m->units.over_c;
    const double u2 = inner(vector_of(u), vector_of(u));
    const double power = inner(vector_of(u), vector_of(rate + ROW_V));
    const double gamma2 = 1 + k2 * u2;
    for (size_t k = 0; k < STATE_ROWS; k++) {
        all[k].at[node][0] = state[k];
        all[k].at[node][1] = h * rate[k];
    }
    for (size_t k = 0; k < 3; k++)
        all[ROW_X + k].at[node][2] = h * h / 2 * m->drift_units[k] *
                                     (rate[ROW_V + k] - u[k] * k2 * power / gamma2) / sqrt(gamma2);
    all[STATE_ROWS].at[node][0] = u2;
    all[STATE_ROWS].at[node][1] = 2 * h * power;
}

static void sketch_outline(const tracer *tr, size_t lane, double reached, row *middles,
                           sketch *made) {
    const stepper *m = tr->job->stepper;
    const double h = tr->lanes[CLOCK_DT][lane];
    row *const states[MAX_NODES] = {tr->tile->now->rows, middles, tr->tile->next->rows};
    series all[STATE_ROWS + 1] = {0};
    double fractions[MAX_NODES];
    size_t nodes = 0;
    outline o = {0};
    for (size_t node = 0; node < MAX_NODES; node++) {
        double state[MAX_ROWS];
        if (isnan(states[node][0][lane]))
            continue;
        get_lane(state, states[node], m->rows, lane);
        m->outline(m, state, &o);
        const double *u = state + m->reported;
        for (size_t k = 0; k < 3; k++) {
            all[ROW_X + k].at[nodes][0] = state[ROW_X + k];
            all[ROW_X + k].at[nodes][1] = h * state[m->velocity + k];
            all[ROW_V + k].at[nodes][0] = u[k];
            all[ROW_V + k].at[nodes][1] = h * o.rates[k];
            all[STATE_ROWS].at[nodes][0] += k < o.components ? u[k] * u[k] : 0;
        }
        all[STATE_ROWS].at[nodes][1] = 2 * h * o.power;
        fractions[nodes++] = reached * (double)node / 2;
    }
    for (size_t k = 0; k < STATE_ROWS; k++)
        fit(&made->rows[k], fractions, nodes, &all[k], k < ROW_V || o.has_rates ? 2 : 1);
    fit(&made->u2, fractions, nodes, &all[STATE_ROWS], 2);
    made->components = o.components;
}

bool bo_sketch_step(const tracer *tr, size_t lane, double reached, row *rates, sketch *made) {
    series all[STATE_ROWS + 1];
    double fractions[MAX_NODES];
    size_t nodes = 0;
    double least = INFINITY;
    double most = 0;
    if (reached < 0x1p-30)
        return false;
    if (tr->job->stepper->outline) {
        sketch_outline(tr, lane, reached, rates, made);
        return true;
    }
    made->components = 3;
    for (size_t node = 0; node < MAX_NODES; node++) {
        double state[STATE_ROWS];
        double rate[STATE_ROWS];
        if (!has_node(tr->tile, node, reached))
            continue;
        get_lane(state, node_bank(tr->tile, node)->rows, STATE_ROWS, lane);
        get_lane(rate, rates + node * STATE_ROWS, STATE_ROWS, lane);
        if (isnan(rate[0]))
            return false;
        expand(tr->job->stepper, state, rate, tr->lanes[CLOCK_DT][lane], nodes, all);
        least = lesser(least, all[STATE_ROWS].at[nodes][0]);
        most = greater(most, all[STATE_ROWS].at[nodes][0]);
        fractions[nodes++] = node_fraction(node, reached);
    }
    for (size_t k = 0; k < STATE_ROWS; k++)
        fit(&made->rows[k], fractions, nodes, &all[k], k < ROW_V ? 3 : 2);
    fit(&made->u2, fractions, most < 1.01 * least ? nodes : 0, &all[STATE_ROWS], 2);
    return true;
}

void bo_read_sketch(const sketch *s, double fraction, double state[STATE_ROWS]) {
    for (size_t k = 0; k < STATE_ROWS; k++)
        state[k] = value_of(&s->rows[k], fraction);
    const vector u = {state[ROW_V], state[ROW_V + 1], s->components > 2 ? state[ROW_V + 2] : 0};
    const double u2 = value_of(&s->u2, fraction);
    const double scale = u2 > 0 ? sqrt(quotient(u2, inner(u, u), 1)) : 1;
    for (size_t k = ROW_V; k < ROW_V + s->components; k++)
        state[k] *= scale;
}
