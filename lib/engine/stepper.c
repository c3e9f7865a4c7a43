/* Runs the stages of one step over a tile. */
#include "engine/step_kernels.h"

#define VARIANT_TYPE step_kernels
#include "kernels/variant_table.h"

const step_kernels *bo_step_kernels(variant v) {
    return variants[v];
}

void bo_time_lanes(tile *t, step_time when, double fraction) {
    row *clocks = when.clocks;
    for (size_t lane = 0; lane < t->count; lane++) {
        const double dt = clocks[CLOCK_DT][lane];
        const double steps = clocks[CLOCK_N][lane] + ((double)when.n + fraction) * when.dt;
        t->times[lane] =
            no_later_than_the_end(when, fraction, clocks[CLOCK_T][lane] + steps * dt, dt);
    }
}

int bo_sample_field(const stepper *m, tile *t, row *x, double time) {
    const query q = {m->solver->isa,
                     time,
                     t->count,
                     x,
                     t->field,
                     .scratch = t->scratch,
                     .times = t->timed ? t->times : NULL};
    t->samples++;
    return m->solver->field->sample(m->solver->field, &q);
}

int bo_sample_or_drop(const stepper *m, tile *t, row *x, double time) {
    const size_t before = t->count;
    TRY(before ? bo_sample_field(m, t, x, time) : 0);
    bo_drop_unless_finite(t, t->field, FIELD_ROWS, BORIS_STOP_FIELD);
    for (size_t lane = t->count; lane < before; lane++)
        t->fault[lane] = (uint8_t)bo_field_fault(m->solver->field, m->solver->isa, x, lane);
    return 0;
}

int32_t bo_lane_fault(const stepper *m, tile *t, row *x, size_t lane, int32_t otherwise) {
    double field[FIELD_ROWS];
    get_lane(field, t->field, FIELD_ROWS, lane);
    return bo_all_finite(field, FIELD_ROWS)
               ? otherwise
               : bo_field_fault(m->solver->field, m->solver->isa, x, lane);
}

__attribute__((cold)) static int32_t fault_of(const stepper *m, tile *t, const stage *st, row *x,
                                              size_t lane, bool too_large) {
    const int32_t own = too_large ? BORIS_STOP_STEP_LIMIT : BORIS_STOP_OVERFLOW;
    return st->move == COAST ? own : bo_lane_fault(m, t, x, lane, own);
}

int bo_run_stages(const stepper *m, tile *t, step_time when) {
    const bank *x = t->now; /* Where the latest x and v are. */
    const bank *v = t->now;
    sweep s = {.x_out = t->next->arrays + ROW_X,
               .v_out = t->next->arrays + ROW_V,
               .field = t->field_arrays,
               .charge = t->charged ? t->charge : NULL,
               .steps = steps_of(when),
               .q_over_m = m->q_over_m,
               .over_c = m->units.over_c};
    for (size_t i = 0; i < m->stages.count && t->count > 0; i++) {
        const stage *st = &m->stages.list[i];
        if (st->sample && !(t->sampled && x == t->now))
            TRY(m->sample(m, t, x->rows + ROW_X, bo_set_time(m, t, when, st->at)));

        const bool kicks = st->move == KICK || st->move == FIRST_HALF || st->move == SECOND_HALF;
        const bool drifts = st->drift != 0 || !kicks;
        s.x = drifts ? x->arrays + ROW_X : NULL;
        s.v = v->arrays + ROW_V;
        s.electric = st->kick * when.dt * m->units.electric;
        s.magnetic = st->kick * when.dt * m->units.magnetic;
        s.radiation = radiation_for(&m->units, st->kick * when.dt);
        s.second_half = st->move == SECOND_HALF;
        for (size_t k = 0; k < 3; k++)
            s.drift[k] = st->drift * when.dt * m->drift_units[k];

        const sweeper *kernel = &m->solver->sweepers[0][st->move];
        for (size_t lane = 0; (lane = run_sweep(kernel, &s, lane, t->count)) < t->count;)
            bo_drop_lane(t, lane, fault_of(m, t, st, x->rows + ROW_X, lane, s.too_large));
        x = drifts ? t->next : x;
        v = kicks ? t->next : v;
    }
    if (x == t->now)
        bo_copy_rows(t, t->next->rows + ROW_X, t->now->rows + ROW_X, 3);
    if (v == t->now)
        bo_copy_rows(t, t->next->rows + ROW_V, t->now->rows + ROW_V, 3);
    t->sampled = bo_shares_sample(m->stages);
    return 0;
}
