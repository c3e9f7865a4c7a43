#include "centres/average.h"
#include "tracing/gyration.h"

#include <string.h>

enum { STEPS_A_TURN = 12, AVERAGING_STAGES = 10 };

/*
 * Each lane needs a step h of its own. So the copy that gyrates measures time in steps: its
 * velocity is h·v, its q/m is h times the true one, and it sees h·E.
 */
enum { ROW_STEP = STATE_ROWS, GYRATING_ROWS };

typedef struct frozen_stepper {
    stepper base;
    double time;
} frozen_stepper;

static int sample_frozen(const stepper *m, tile *t, row *x, double time) {
    (void)time;
    TRY(bo_sample_field(m, t, x, ((const frozen_stepper *)m)->time));
    for (size_t k = 0; k < 3; k++)
        for (size_t lane = 0; lane < t->count; lane++)
            t->field[ROW_E + k][lane] *= t->now->rows[ROW_STEP][lane];
    return 0;
}

/* Stores in ROW_REACH a twelfth of the gyroperiod at x + v×W/W². */
static int choose_steps(const stepper *m, tile *t, double time) {
    row *centre = t->next->rows + ROW_X;
    for (int pass = 0; pass < 2; pass++) {
        TRY(bo_sample_or_drop(m, t, pass ? centre : t->now->rows + ROW_X, time));
        for (size_t lane = t->count; lane-- > 0;) {
            const gyration g = bo_gyration(m, t, lane, true);
            if (g.over_W == 0 || fabs(g.over_W) > 1e100) {
                bo_drop_lane(t, lane, BORIS_STOP_NONADIABATIC);
                continue;
            }
            set_vector(centre, lane, plus(g.x, g.over_W, outer(g.u, g.b)));
            t->now->rows[ROW_REACH][lane] = 2 * PI / STEPS_A_TURN * fabs(g.over_W);
        }
        bo_drop_unless_finite(t, centre, 3, BORIS_STOP_OVERFLOW);
    }
    return 0;
}

static void start_copy(tile *copy, const tile *t) {
    row *start = t->now->rows;
    bo_open_tile(copy, GYRATING_ROWS, 0, t->count);
    bo_copy_rows(t, copy->now->rows + ROW_X, start + ROW_X, 3);
    copy->charged = true;
    for (size_t lane = 0; lane < t->count; lane++) {
        const double h = start[ROW_REACH][lane];
        set_vector(copy->now->rows + ROW_V, lane, times(h, vector_at(start + ROW_V, lane)));
        copy->charge[lane] = h * t->charge[lane];
        copy->now->rows[ROW_STEP][lane] = copy->next->rows[ROW_STEP][lane] = h;
    }
}

/* The sums, in the bank `next`, are of departures from the start, so that little cancels. */
static void accumulate(tile *t, const tile *copy, double weight) {
    row *start = t->now->rows;
    row *sum = t->next->rows;
    for (size_t lane = 0; lane < copy->count; lane++) {
        const size_t own = index_of(copy, lane);
        const vector dx =
            plus(vector_at(copy->now->rows + ROW_X, lane), -1, vector_at(start + ROW_X, own));
        const vector v = times(1 / start[ROW_REACH][own], vector_at(copy->now->rows + ROW_V, lane));
        const vector dv = plus(v, -1, vector_at(start + ROW_V, own));
        set_vector(sum + ROW_X, own, plus(vector_at(sum + ROW_X, own), weight, dx));
        set_vector(sum + ROW_V, own, plus(vector_at(sum + ROW_V, own), weight, dv));
        sum[ROW_MU][own] += weight * inner(dv, dv);
    }
}

/* A triangular window two turns wide, which a period that is slightly off hardly disturbs. */
static int gyrate(const stepper *m, tile *t, double time) {
    stage list[AVERAGING_STAGES];
    frozen_stepper frozen = {*m, time};
    frozen.base.sample = sample_frozen;
    frozen.base.stages = (stages){list, bo_scheme_stages(bo_scheme_named("kahan-li6"), list)};

    uint8_t faults[TILE] = {0};
    tile *copy = new_tile(t->scratch, t->isa);
    memset(t->next->rows, 0, CENTRE_ROWS * sizeof(row));
    for (int direction = -1; direction <= 1; direction += 2) {
        start_copy(copy, t);
        for (int j = 1; j < STEPS_A_TURN; j++) {
            TRY(bo_run_stages(&frozen.base, copy, (step_time){.dt = direction}));
            flip(copy);
            accumulate(t, copy, (double)(STEPS_A_TURN - j) / (STEPS_A_TURN * STEPS_A_TURN));
        }
        for (size_t lane = copy->count; lane < t->count; lane++)
            faults[index_of(copy, lane)] = copy->fault[lane];
    }
    for (size_t lane = t->count; lane-- > 0;)
        if (faults[lane])
            bo_drop_lane(t, lane, faults[lane]);
    return 0;
}

int bo_average_gyration(const stepper *m, tile *t, double time) {
    TRY(choose_steps(m, t, time));
    TRY(gyrate(m, t, time));
    row *state = t->now->rows;
    row *mean = t->next->rows;
    for (size_t lane = 0; lane < t->count; lane++) {
        const vector dV = vector_at(mean + ROW_V, lane);
        state[ROW_MU][lane] = fmax(0, mean[ROW_MU][lane] - inner(dV, dV));
        for (size_t k = 0; k < STATE_ROWS; k++)
            state[k][lane] += mean[k][lane];
    }
    bo_drop_unless_finite(t, state, STATE_ROWS, BORIS_STOP_OVERFLOW);
    TRY(bo_sample_or_drop(m, t, state + ROW_X, time));
    for (size_t lane = 0; lane < t->count; lane++)
        state[ROW_MU][lane] =
            quotient(state[ROW_MU][lane], 2 * length(vector_at(t->field + ROW_B, lane)), 0);
    return 0;
}
