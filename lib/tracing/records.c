#include "tracing/records.h"
#include "tracing/probe.h"
#include "tracing/sketch.h"

static int64_t step_of_record(const trace_job *c, size_t row) {
    return row + 1 == c->rows ? c->fixed.steps : (int64_t)row * c->plan.record_every;
}

static double record_time(const trace_job *c, size_t row) {
    if (c->plan.record_times)
        return c->plan.record_times[row];
    if (c->plan.record_every > 0)
        return time_in(fixed_step(c, c->t, c->fixed, step_of_record(c, row)), 0);
    if (row + 1 == c->rows)
        return c->t_end;
    return c->t + (double)row * ((c->t_end - c->t) / (double)(c->rows - 1));
}

void bo_record_times(const trace_job *c) {
    for (size_t r = 0; c->plan.record_t && r < c->rows; r++)
        c->plan.record_t[r] = record_time(c, r);
}

static double *entry(const trace_job *c, double *array, size_t row, size_t particle) {
    return array + 3 * (row * c->count + particle);
}

static void note_kind(const trace_job *c, size_t row, size_t particle, bool is_centre) {
    if (c->plan.record_is_centre)
        c->plan.record_is_centre[row * c->count + particle] = is_centre;
}

static void blank(const trace_job *c, size_t particle, size_t begin, size_t end) {
    for (size_t r = begin; c->plan.record_is_centre && r < end; r++)
        note_kind(c, r, particle, false);
    double *const arrays[] = {c->plan.record_x, c->plan.record_v};
    for (size_t a = 0; a < LENGTH(arrays); a++)
        for (size_t r = begin; arrays[a] && r < end; r++)
            for (size_t k = 0; k < 3; k++)
                entry(c, arrays[a], r, particle)[k] = NAN;
}

/* Hands over one record of n particles, from entry `first` of x and v on. */
static void deliver(const tracer *tr, size_t number, size_t n, const size_t *index, row *x, row *v,
                    size_t first) {
    const trace_job *c = tr->job;
    team *all = tr->worker->team;
    for (size_t i = 0; c->plan.record_x && i < n; i++)
        get_lane(entry(c, c->plan.record_x, number, index[i]), x, 3, first + i);
    for (size_t i = 0; c->plan.record_v && i < n; i++)
        get_lane(entry(c, c->plan.record_v, number, index[i]), v, 3, first + i);
    if (!c->plan.observer || n == 0)
        return;
    double packed[STATE_ROWS * TILE];
    for (size_t k = 0; k < STATE_ROWS; k++)
        for (size_t i = 0; i < n; i++)
            packed[k * n + i] = (k < ROW_V ? x[k] : v[k - ROW_V])[first + i];
    bo_lock(all);
    if (!halted(all))
        bo_halt_if(all,
                   c->plan.observer(c->plan.user, number, record_time(c, number), n, index, packed,
                                    packed + 3 * n),
                   BORIS_ERROR_CALLBACK, "observer");
    bo_unlock(all);
}

int64_t bo_next_record(const tracer *tr) {
    return tr->row < tr->job->rows ? step_of_record(tr->job, tr->row) : INT64_MAX;
}

void bo_record_step(tracer *tr) {
    const trace_job *c = tr->job;
    const tile *t = tr->tile;
    if (c->recording != AT_STEPS || tr->row == c->rows || step_of_record(c, tr->row) != tr->n)
        return;
    size_t index[TILE];
    for (size_t lane = 0; lane < t->count; lane++) {
        index[lane] = index_of(t, lane);
        note_kind(c, tr->row, index[lane], false);
    }
    deliver(tr, tr->row++, t->count, index, t->now->rows + ROW_X,
            t->now->rows + c->stepper->reported, 0);
}

/* Records that wait to be made together, so that their steps to the side fill a tile. */
typedef struct queue {
    tracer *tracer;
    row *values; /* x, and what is reported beside it. NaN until it is known. */
    scratch memory;
    size_t count;
    size_t lanes[TILE], rows[TILE];
} queue;

static void open_queue(queue *q, tracer *tr, scratch memory) {
    q->tracer = tr;
    q->values = take_rows(&memory, STATE_ROWS);
    q->memory = memory;
    q->count = 0;
}

static void keep(queue *q, size_t i, row *state, size_t lane) {
    for (size_t k = 0; k < 3; k++) {
        q->values[ROW_X + k][i] = state[ROW_X + k][lane];
        q->values[ROW_V + k][i] = state[q->tracer->job->stepper->reported + k][lane];
    }
}

static double time_into_step(const queue *q, size_t i) {
    return record_time(q->tracer->job, q->rows[i]) - time_now(q->tracer, q->lanes[i]);
}

/* A step to the side may need the field where it is not defined, though the whole step did not. */
static void march_aside(queue *q, size_t i, scratch memory) {
    probe p = bo_open_probe(q->tracer, q->lanes[i], memory);
    point at;
    if (bo_go_to(&p, time_into_step(q, i) / p.step.when.dt, &at) == BORIS_STOP_INTERRUPTED)
        return;
    set_lane(q->values + ROW_X, at.state + ROW_X, 3, i);
    set_lane(q->values + ROW_V, at.state + p.stepper->reported, 3, i);
}

static void step_aside(queue *q) {
    tracer *tr = q->tracer;
    const stepper *m = tr->job->stepper;
    tile *spare = spare_tile(tr, q->memory);
    row *clocks = bo_attach_rows(spare, CLOCK_ROWS);
    size_t entries[TILE];
    for (size_t i = 0; i < q->count; i++) {
        if (!isnan(q->values[0][i]))
            continue;
        set_lane(clocks, (double[]){time_now(tr, q->lanes[i]), 0, time_into_step(q, i)}, CLOCK_ROWS,
                 spare->count);
        entries[spare->count] = i;
        bo_borrow_lane(spare, tr->tile, tr->tile->now, q->lanes[i]);
    }
    const size_t n = spare->count;
    count_progress(tr->worker, 0, n * m->cost);
    if (n == 0 || halted(tr->worker->team) ||
        field_failed(tr->worker, m->step(m, spare, (step_time){0, 0, 1, &tr->job->t_end, clocks})))
        return;
    size_t failed[TILE];
    const size_t good = spare->count;
    for (size_t lane = 0; lane < n; lane++) {
        const size_t i = failed[lane] = entries[index_of(spare, lane)];
        tr->lanes[LANE_SPENT][q->lanes[i]] += samples_of(spare, lane);
        if (lane < good)
            keep(q, i, spare->next->rows, lane);
    }
    for (size_t lane = good; lane < n; lane++)
        march_aside(q, failed[lane], q->memory);
}

static void flush(queue *q) {
    size_t index[TILE];
    step_aside(q);
    for (size_t first = 0, n = 0; first < q->count; first += n) {
        for (n = 0; first + n < q->count && q->rows[first + n] == q->rows[first]; n++)
            index[n] = index_of(q->tracer->tile, q->lanes[first + n]);
        deliver(q->tracer, q->rows[first], n, index, q->values + ROW_X, q->values + ROW_V, first);
    }
    q->count = 0;
}

/* Adds a lane's next record, and returns its entry. */
static size_t enqueue(queue *q, size_t lane) {
    if (q->count == TILE)
        flush(q);
    q->lanes[q->count] = lane;
    q->rows[q->count] = (size_t)q->tracer->lanes[LANE_RECORD][lane]++;
    const tracer *tr = q->tracer;
    note_kind(tr->job, q->rows[q->count], index_of(tr->tile, lane),
              holds_centre(tr->job->stepper, tr->tile->now, lane));
    set_lane(q->values, (double[]){NAN, NAN, NAN, NAN, NAN, NAN}, STATE_ROWS, q->count);
    return q->count++;
}

/* How long before `time` a lane's next record is; negative if it is later, or there is none. */
static double overdue(const tracer *tr, size_t lane, double time) {
    const trace_job *c = tr->job;
    const size_t row = (size_t)tr->lanes[LANE_RECORD][lane];
    return row < c->rows ? c->forwards * (time - record_time(c, row)) : -1;
}

void bo_record_starts(tracer *tr) {
    const tile *t = tr->tile;
    if (tr->job->recording == AT_STEPS) {
        bo_record_step(tr);
        return;
    }
    queue q;
    open_queue(&q, tr, t->scratch);
    for (size_t lane = 0; lane < t->count; lane++) {
        while (overdue(tr, lane, time_now(tr, lane)) > 0)
            tr->lanes[LANE_RECORD][lane]++;
        blank(tr->job, index_of(t, lane), 0, (size_t)tr->lanes[LANE_RECORD][lane]);
        while (overdue(tr, lane, time_now(tr, lane)) == 0)
            keep(&q, enqueue(&q, lane), t->now->rows, lane);
    }
    flush(&q);
}

bool bo_records_are_due(const tracer *tr) {
    return overdue(tr, 0, tr->shared.until) >= 0;
}

/* The sketch of a centre takes a step to the side, as one exact record would. */
static bool is_worth_a_sketch(const tracer *tr, size_t lane, double until) {
    const trace_job *c = tr->job;
    const size_t row =
        (size_t)tr->lanes[LANE_RECORD][lane] + holds_centre(c->stepper, tr->tile->now, lane);
    return row < c->rows && c->forwards * (until - record_time(c, row)) > 0;
}

static void sketch_records(queue *q, const outcome *outcomes, const double *until) {
    tracer *tr = q->tracer;
    scratch memory = q->memory;
    row *rates = take_rows(&q->memory, NODE_RATE_ROWS);
    bool wanted[TILE] = {false};
    for (size_t lane = 0; lane < tr->tile->count; lane++)
        wanted[lane] = outcomes[lane].fraction > 0 && is_worth_a_sketch(tr, lane, until[lane]);
    bo_find_node_rates(tr, outcomes, wanted, rates, q->memory);
    for (size_t lane = 0; lane < tr->tile->count; lane++) {
        sketch s;
        if (!wanted[lane] || !bo_sketch_step(tr, lane, outcomes[lane].fraction, rates, &s))
            continue;
        while (overdue(tr, lane, until[lane]) > 0) {
            double state[STATE_ROWS];
            const size_t i = enqueue(q, lane);
            bo_read_sketch(&s, time_into_step(q, i) / tr->lanes[CLOCK_DT][lane], state);
            set_lane(q->values, state, STATE_ROWS, i);
        }
    }
    q->memory = memory;
}

/* Lanes take turns, so that those at the same time are side by side for the callbacks. */
void bo_record_within(tracer *tr, const outcome *outcomes) {
    const tile *t = tr->tile;
    row until;
    size_t due[TILE];
    size_t count = 0;
    for (size_t lane = 0; lane < t->count; lane++) {
        until[lane] = time_in(step_of_lane(tr, lane), outcomes[lane].fraction);
        if (outcomes[lane].fraction > 0 && overdue(tr, lane, until[lane]) >= 0)
            due[count++] = lane;
    }
    if (count == 0)
        return;
    queue q;
    open_queue(&q, tr, t->scratch);
    if (tr->job->recording == SKETCHED)
        sketch_records(&q, outcomes, until);
    for (size_t left = 0; count > 0; count = left, left = 0)
        for (size_t k = 0; k < count; k++) {
            const size_t lane = due[k];
            const double early = overdue(tr, lane, until[lane]);
            if (early < 0)
                continue;
            const size_t i = enqueue(&q, lane);
            if (early == 0)
                keep(&q, i, t->next->rows, lane);
            due[left++] = lane;
        }
    flush(&q);
}

void bo_record_speeds(const tracer *tr) {
    const stepper *m = tr->job->stepper;
    row *v = tr->tile->now->rows + m->reported;
    double *restrict top = tr->lanes[LANE_TOP_SPEED];
    /* The third number that a centre reports is no velocity. */
    const double third = !moves_centres(m->solver);
    for (size_t lane = 0, count = tr->tile->count; lane < count; lane++) {
        const vector u = {v[0][lane], v[1][lane], third * v[2][lane]};
        top[lane] = greater(inner(u, u), top[lane]);
    }
}

void bo_record_end(const tracer *tr, size_t lane, double t, int32_t surface) {
    const trace_job *c = tr->job;
    const size_t particle = index_of(tr->tile, lane);
    if (c->plan.end_time)
        c->plan.end_time[particle] = t;
    if (c->plan.end_surface)
        c->plan.end_surface[particle] = surface;
    if (c->plan.evaluations)
        c->plan.evaluations[particle] =
            (int64_t)(tr->lanes[LANE_SPENT][lane] + (double)tr->tile->samples);
    if (c->plan.top_speed)
        c->plan.top_speed[particle] = sqrt(tr->lanes[LANE_TOP_SPEED][lane]);
    if (c->rows)
        blank(c, particle,
              c->recording == AT_STEPS ? tr->row : (size_t)tr->lanes[LANE_RECORD][lane], c->rows);
}
