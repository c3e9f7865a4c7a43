/*
 * A particle's centre is the average of its orbit over two turns. That orbit is followed in the
 * field's linear expansion about the particle, which is as good to second order in ρ/L, costs one
 * evaluation, and has no edge.
 */
#include "centres/average.h"
#include "tracing/gyration.h"

#include <string.h>

enum { STEPS_A_TURN = 12, AVERAGING_STAGES = 10 };

/* The window is a triangle, which a period that is slightly off hardly disturbs. */
static const double WINDOW_VARIANCE = (STEPS_A_TURN * STEPS_A_TURN - 1) / 6.0; /* In steps². */

/* In the bank `next`: means of the departures from the start, so that little cancels. */
enum { ROW_SQUARE = STATE_ROWS, ROW_TREND, ROW_STEP = ROW_TREND + 3, SUM_ROWS };

typedef struct expansion {
    const tile *about;
    row *slopes;
} expansion;

/* x is measured from the particle. */
static int sample_expansion(const stepper *m, tile *t, row *x, double time) {
    const expansion *e = m->context;
    (void)time;
    for (size_t k = 0; k < FIELD_ROWS; k++)
        for (size_t lane = 0; lane < t->count; lane++) {
            const size_t own = index_of(t, lane);
            t->field[k][lane] =
                e->about->field[k][own] +
                inner(vector_at(e->slopes + slope_row(k, 0), own), vector_at(x, lane));
        }
    return 0;
}

/* Stores a twelfth of the gyroperiod at the centre, or returns false if there is none to speak of.
 */
static bool choose_step(const stepper *m, tile *t, size_t lane) {
    const expansion *e = m->context;
    const gyration g = bo_gyration(m, t, lane, true);
    const double gradient = bo_gradient_norm(e->slopes, lane);
    if (g.over_W == 0 || fabs(g.over_W) > 1e100 ||
        !islessequal(length(g.u) * fabs(g.over_W) * gradient, 3 * MOST_STRAIN * g.B))
        return false;
    const vector shift = times(g.over_W, outer(g.u, g.b));
    const vector change = {inner(vector_at(e->slopes, lane), shift),
                           inner(vector_at(e->slopes + 3, lane), shift),
                           inner(vector_at(e->slopes + 6, lane), shift)};
    t->next->rows[ROW_STEP][lane] =
        2 * PI / STEPS_A_TURN * g.gamma * fabs(g.over_W) / (1 + inner(g.b, change) / g.B);
    return true;
}

static void accumulate(tile *t, const tile *copy, int step) {
    const double weight = (STEPS_A_TURN - fabs((double)step)) / (STEPS_A_TURN * STEPS_A_TURN);
    row *sum = t->next->rows;
    for (size_t lane = 0; lane < copy->count; lane++) {
        const size_t own = index_of(copy, lane);
        const vector dx = vector_at(copy->now->rows + ROW_X, lane);
        const vector du =
            minus(vector_at(copy->now->rows + ROW_V, lane), vector_at(t->now->rows + ROW_V, own));
        set_vector(sum + ROW_X, own, plus(vector_at(sum + ROW_X, own), weight, dx));
        set_vector(sum + ROW_V, own, plus(vector_at(sum + ROW_V, own), weight, du));
        set_vector(sum + ROW_TREND, own, plus(vector_at(sum + ROW_TREND, own), weight * step, du));
        sum[ROW_SQUARE][own] += weight * inner(du, du);
    }
}

/* One turn to one side, of the lanes that have no fault. */
static void gyrate(const stepper *m, tile *t, scratch memory, int way, uint8_t faults[TILE]) {
    tile *copy = new_tile(memory, t->isa);
    bo_open_tile(copy, STATE_ROWS, 0, 0);
    row *clocks = bo_attach_rows(copy, CLOCK_ROWS);
    for (size_t lane = 0; lane < t->count; lane++) {
        bo_borrow_lane(copy, t, t->now, lane);
        set_vector(copy->now->rows + ROW_X, lane, (vector){0});
        set_lane(clocks, (double[]){0, 0, way * t->next->rows[ROW_STEP][lane]}, CLOCK_ROWS, lane);
    }
    for (size_t lane = t->count; lane-- > 0;)
        if (faults[lane])
            bo_drop_lane(copy, lane, faults[lane]);
    for (int step = 1; step < STEPS_A_TURN; step++) {
        (void)bo_run_stages(m, copy, (step_time){.dt = 1, .clocks = clocks});
        flip(copy);
        accumulate(t, copy, way * step);
    }
    for (size_t lane = copy->count; lane < t->count; lane++)
        if (!faults[index_of(copy, lane)])
            faults[index_of(copy, lane)] = BORIS_STOP_OVERFLOW;
}

/* The steady change of u over the window is no gyration, and its pull along B no offset. */
static void take_means(const stepper *m, tile *t, size_t lane) {
    row *start = t->now->rows;
    row *sum = t->next->rows;
    const vector du = vector_at(sum + ROW_V, lane);
    const vector trend = vector_at(sum + ROW_TREND, lane);
    const vector u = plus(vector_at(start + ROW_V, lane), 1, du);
    const double across2 =
        greater(0, sum[ROW_SQUARE][lane] - inner(du, du) - inner(trend, trend) / WINDOW_VARIANCE);
    const double gamma = lorentz_factor(m->solver, length((vector){length(u), sqrt(across2), 0}));
    const vector B = vector_at(t->field + ROW_B, lane);
    const vector b = times(1 / length(B), B);
    const vector beta = times(over_light_speed(m->solver) / gamma, u);
    const double pull = inner(trend, b) * (1 - inner(beta, b) * inner(beta, b));
    const vector bend = times(sum[ROW_STEP][lane] / (2 * gamma) * pull, b);
    set_vector(start + ROW_X, lane,
               plus(vector_at(start + ROW_X, lane), 1, minus(vector_at(sum + ROW_X, lane), bend)));
    set_vector(sum + ROW_V, lane, u);
    sum[ROW_SQUARE][lane] = across2;
}

static int average(const stepper *centres, tile *t, double time) {
    stage list[AVERAGING_STAGES];
    scratch memory = t->scratch;
    const expansion e = {t, take_rows(&memory, ROW_RATES)};
    const stepper m = {sample_expansion,
                       .solver = centres->solver,
                       .stages = {list, bo_scheme_stages(bo_scheme_named("kahan-li6"), list)},
                       .units = bo_units(centres->solver, 1),
                       .q_over_m = centres->q_over_m,
                       .velocity_scale = 1,
                       .drift_units = {1, 1, 1},
                       .context = &e};
    row *state = t->now->rows;
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(&m, t, lane, true);
        state[ROW_REACH][lane] = bo_reach(g.x, length(g.u) * fabs(g.over_W));
    }
    const query q = {t->isa, time, t->count, state + ROW_X, t->field, e.slopes, .scratch = memory};
    t->samples++;
    TRY(bo_sample_with_slopes(m.solver->field, &q, ROW_RATES,
                              &(differencing){.reach = state[ROW_REACH]}));
    uint8_t faults[TILE];
    for (size_t k = 0; k < SUM_ROWS; k++)
        memset(t->next->rows[k], 0, t->count * sizeof(double));
    for (size_t lane = 0; lane < t->count; lane++)
        faults[lane] = !isfinite(bo_gradient_norm(e.slopes, lane)) ? BORIS_STOP_FIELD
                       : choose_step(&m, t, lane)                  ? 0
                                                                   : BORIS_STOP_NONADIABATIC;
    gyrate(&m, t, memory, -1, faults);
    gyrate(&m, t, memory, 1, faults);
    for (size_t lane = t->count; lane-- > 0;)
        if (faults[lane])
            bo_drop_lane(t, lane, faults[lane]);
        else
            take_means(&m, t, lane);
    return 0;
}

int bo_average_gyration(const stepper *m, tile *t, double time) {
    row *state = t->now->rows;
    row *mean = t->next->rows;
    TRY(bo_sample_or_drop(m, t, state + ROW_X, time));
    TRY(t->count ? average(m, t, time) : 0);
    bo_drop_unless_finite(t, state + ROW_X, 3, BORIS_STOP_OVERFLOW);
    bo_drop_unless_finite(t, mean + ROW_V, 4, BORIS_STOP_OVERFLOW);
    TRY(bo_sample_or_drop(m, t, state + ROW_X, time));
    for (size_t lane = 0; lane < t->count; lane++) {
        const vector u = vector_at(state + ROW_V, lane);
        const vector B = vector_at(t->field + ROW_B, lane);
        state[ROW_STRENGTH][lane] = length(B);
        state[ROW_U][lane] = quotient(inner(vector_at(mean + ROW_V, lane), B), length(B), 0);
        state[ROW_MU][lane] = quotient(mean[ROW_SQUARE][lane], 2 * length(B), 0);
        if (length(vector_at(t->field + ROW_E, lane)) == 0)
            bo_set_centre_speed(t, lane, inner(u, u));
    }
    return 0;
}

void bo_set_centre_speed(tile *t, size_t lane, double u2) {
    row *state = t->now->rows;
    const double u = state[ROW_U][lane];
    const double factor =
        quotient(greater(u2, 0), u * u + 2 * state[ROW_MU][lane] * state[ROW_STRENGTH][lane], 1);
    state[ROW_U][lane] *= sqrt(factor);
    state[ROW_MU][lane] *= factor;
}

int bo_complete_centres(const stepper *m, tile *t, double time) {
    row *state = t->now->rows;
    for (size_t lane = 0; lane < t->count; lane++) {
        const double B = state[ROW_STRENGTH][lane] = length(vector_at(t->field + ROW_B, lane));
        const double speed =
            length((vector){state[ROW_U][lane], sqrt(2 * state[ROW_MU][lane] * B), 0});
        const double W = fabs(charge_over_mass(m, t, lane)) * m->solver->magnetic_factor * B;
        state[ROW_REACH][lane] =
            bo_reach(vector_at(state + ROW_X, lane), quotient(speed, W, 0) / 16);
        state[ROW_REPORTED + 1][lane] = state[ROW_SHAKEN][lane] = 0;
    }
    t->timed = false;
    return t->count ? m->rates(m, t, state, state + m->carried, time) : 0;
}

surroundings bo_surroundings(const stepper *m, const tile *t, size_t lane) {
    const vector E = vector_at((row *)t->field + ROW_E, lane);
    const vector B = vector_at((row *)t->field + ROW_B, lane);
    surroundings s = {times(1 / length(B), B), .a = times(charge_over_mass(m, t, lane), E)};
    const vector axis = fabs(s.b.x) < 0.9 ? (vector){1, 0, 0} : (vector){0, 1, 0};
    const vector across = plus(axis, -inner(axis, s.b), s.b);
    s.e1 = times(1 / length(across), across);
    s.e2 = outer(s.b, s.e1);
    s.flow = times(1 / (m->solver->magnetic_factor * length(B)), outer(E, s.b));
    return s;
}

particle bo_add_gyration(const stepper *m, const tile *t, size_t lane, double phase) {
    row *state = t->now->rows;
    const centre c = bo_centre(m, t, state, lane);
    const surroundings s = bo_surroundings(m, t, lane);
    const vector w = plus(times(c.across * cos(phase), s.e1), c.across * sin(phase), s.e2);
    particle p = {plus(vector_at(state + ROW_X, lane), -1 / c.W, outer(w, s.b)),
                  plus(w, c.gamma, vector_at(state + m->velocity, lane))};
    if (length(s.a) == 0)
        p.u =
            times(quotient(length((vector){state[ROW_U][lane], c.across, 0}), length(p.u), 1), p.u);
    return p;
}
