/* How lanes start and end. */
#include "tracing/records.h"
#include "tracing/watch.h"

#include <string.h>

static int64_t steps_taken(const tracer *tr, size_t lane) {
    return shares_clock(tr->job) ? tr->n : (int64_t)tr->lanes[LANE_TAKEN][lane];
}

static double start_time(const tracer *tr, size_t lane) {
    return shares_clock(tr->job) ? tr->job->t : tr->lanes[LANE_ORIGIN][lane];
}

/* A lane's progress is counted as it goes, and here for the time that it has no need of. */
static void count_the_rest(tracer *tr, size_t lane) {
    const trace_job *c = tr->job;
    const double run = fabs(time_now(tr, lane) - start_time(tr, lane));
    tr->worker->done += greater(0, 1 - quotient(run, fabs(c->t_end - c->t), 0));
}

/* A state that does not fit the host's arrays is left as it was. */
void bo_finish_lane(tracer *tr, size_t lane, double time, int32_t status, int32_t surface) {
    if (tr->job->supervisor)
        tr->job->supervisor->finish(tr, lane, time);
    const bool fits = bo_save_lanes(tr->worker, tr->job->host, tr->tile, lane, lane + 1, status,
                                    steps_taken(tr, lane));
    bo_record_end(tr, lane, fits ? time : start_time(tr, lane), fits ? surface : -1);
    count_the_rest(tr, lane);
}

void bo_stop_lane(tracer *tr, size_t lane, int32_t status, int32_t surface) {
    bo_finish_lane(tr, lane, time_now(tr, lane), status, surface);
    bo_drop_lane(tr->tile, lane, status);
}

void bo_stop_all(tracer *tr, int32_t status) {
    tile *t = tr->tile;
    const bool together = shares_clock(tr->job) && !t->moved && t->count > 0 &&
                          tr->job->host->save(tr->job->host->host, t, 0, t->count);
    if (together)
        bo_set_status(tr->worker, t->first, t->count, status, tr->n);
    for (size_t lane = 0; lane < t->count; lane++)
        if (together)
            bo_record_end(tr, lane, time_now(tr, lane), -1);
        else
            bo_finish_lane(tr, lane, time_now(tr, lane), status, -1);
    t->count = 0;
}

void bo_revive_lanes(tracer *tr, size_t count, uint8_t faults[TILE]) {
    tile *t = tr->tile;
    memset(faults, 0, TILE);
    for (size_t lane = t->count; lane < count; lane++) {
        faults[lane] = t->fault[lane];
        tr->lanes[LANE_SPENT][lane] += samples_of(t, lane) - (double)t->samples;
    }
    t->count = count;
}

int32_t bo_prime_lane(tracer *tr, size_t lane, double time) {
    const stepper *m = tr->job->stepper;
    tile *t = tr->tile;
    tile *spare = spare_tile(tr, t->scratch);
    bo_borrow_lane(spare, t, t->now, lane);
    const bool failed = halted(tr->worker->team) ||
                        field_failed(tr->worker, m->prime(m, spare, (step_time){.t = time}));
    tr->lanes[LANE_SPENT][lane] += samples_of(spare, 0);
    if (failed || spare->count == 0)
        return failed ? BORIS_STOP_INTERRUPTED : spare->fault[0];
    for (size_t k = 0; k < m->rows; k++)
        t->now->rows[k][lane] = spare->now->rows[k][0];
    for (size_t k = 0; k < FIELD_ROWS; k++)
        t->field[k][lane] = spare->field[k][0];
    return 0;
}

static void set_clocks(tracer *tr, size_t n) {
    const trace_job *c = tr->job;
    row *own = tr->lanes;
    const size_t first_row = shares_clock(c) ? LANE_RECORD : 0;
    const size_t end_row = c->has_polygon ? LANE_SIDES : LANE_ZONE;
    for (size_t k = first_row; k < end_row; k++)
        memset(own[k], 0, n * sizeof(double));
    for (size_t lane = 0; lane < n && !shares_clock(c); lane++) {
        const double *given = c->plan.start_times;
        const double t = given ? given[index_of(tr->tile, lane)] : c->t;
        own[CLOCK_T][lane] = own[LANE_NOW][lane] = own[LANE_ORIGIN][lane] = t;
        own[CLOCK_DT][lane] = own[LANE_SPAN][lane] = c->t_end - t;
    }
    tr->n = 0;
    tr->row = 0;
    tr->shared = fixed_step(c, c->t, c->fixed, 0);
}

static void stop_those_beyond(tracer *tr, size_t surface) {
    const boris_surface *s = &tr->job->walls[surface].given;
    if (!bo_start_sides(tr, surface))
        return;
    for (size_t lane = tr->tile->count; lane-- > 0;) {
        const double side = tr->lanes[LANE_SIDES + surface][lane];
        if (isnan(side))
            bo_stop_lane(tr, lane, BORIS_STOP_FIELD, -1);
        else if (!s->record && s->direction * side > 0)
            bo_stop_lane(tr, lane, BORIS_STOP_SURFACE, (int32_t)surface);
    }
}

static bool is_in_domain(tracer *tr, size_t lane) {
    const tile *t = tr->tile;
    return bo_first_outside(tr->job->stepper->solver->field, t->isa, t->now->rows + ROW_X, lane,
                            lane + 1) > lane;
}

static bool can_be_primed(tracer *tr, size_t lane) {
    return bo_prime_lane(tr, lane, time_now(tr, lane)) == 0;
}

static bool is_on_a_surface(const tracer *tr, size_t lane) {
    for (size_t i = 0; i < tr->job->plan.surface_count; i++)
        if (tr->lanes[LANE_SIDES + i][lane] == 0)
            return true;
    return false;
}

/* A start that only rounding keeps out of the field moves in, and its motion decides the rest. */
static bool move_inside(tracer *tr, size_t lane, bool (*is_inside)(tracer *tr, size_t lane)) {
    const trace_job *c = tr->job;
    row *x = tr->tile->now->rows + ROW_X;
    const vector given = vector_at(x, lane);
    const double *rounding = c->host->rounding + ROW_X;
    const double fine = 16 * DBL_EPSILON * length(given);
    const vector by = {rounding[0] * fabs(given.x) + fine, rounding[1] * fabs(given.y) + fine,
                       rounding[2] * fabs(given.z) + fine};
    static const double ways[] = {0, 1, -1};
    for (int i = 1; i < 27; i++) {
        const vector shift = {ways[i % 3] * by.x, ways[i / 3 % 3] * by.y, ways[i / 9] * by.z};
        const vector there = plus(given, 1, shift);
        set_vector(x, lane, there);
        if (isfinite(there.x) && isfinite(there.y) && isfinite(there.z) && is_inside(tr, lane))
            return true;
    }
    set_vector(x, lane, given);
    return false;
}

static void stop_those_outside(tracer *tr) {
    tile *t = tr->tile;
    for (size_t lane = 0;
         (lane = bo_first_outside(tr->job->stepper->solver->field, t->isa, t->now->rows + ROW_X,
                                  lane, t->count)) < t->count;)
        if (!move_inside(tr, lane, is_in_domain))
            bo_stop_lane(tr, lane, BORIS_STOP_OUTSIDE, -1);
}

static void prime(tracer *tr) {
    const trace_job *c = tr->job;
    const size_t before = tr->tile->count;
    uint8_t faults[TILE];
    if (before == 0 || halted(tr->worker->team))
        return;
    /* A step that samples the field at its very start may find it undefined on a wall. */
    const stages step = c->stepper->stages;
    const bool may_fail = c->plan.surface_count > 0 && step.count > 0 && step.list->sample;
    if (c->stepper->carries || c->control->judge || may_fail)
        field_failed(tr->worker, c->stepper->prime(c->stepper, tr->tile, step_of_tile(tr)));
    bo_revive_lanes(tr, before, faults);
    for (size_t lane = before; lane-- > 0 && !halted(tr->worker->team);) {
        if (faults[lane] && is_on_a_surface(tr, lane) && move_inside(tr, lane, can_be_primed))
            faults[lane] = 0;
        const int32_t status =
            faults[lane] || shares_clock(c) ? faults[lane] : c->control->start(tr, lane);
        if (status)
            bo_stop_lane(tr, lane, status, -1);
    }
}

void bo_start_lanes(tracer *tr, size_t first, size_t n) {
    const trace_job *c = tr->job;
    tile *t = tr->tile;
    if (c->plan.crossing_count)
        memset(c->plan.crossing_count + first, 0, n * sizeof(size_t));
    bo_load_tile(tr->worker, c->host, t, first, n);
    t->rows = c->stepper->rows;
    set_clocks(tr, n);
    for (size_t k = c->host->rows; k < t->rows; k++)
        memset(t->now->rows[k], 0, n * sizeof(double));
    for (size_t lane = t->count; lane < n; lane++) {
        bo_record_end(tr, lane, start_time(tr, lane), -1);
        count_the_rest(tr, lane);
    }
    bo_record_starts(tr);
    if (c->plan.top_speed)
        bo_record_speeds(tr);
    for (size_t i = 0; i < c->plan.surface_count; i++)
        stop_those_beyond(tr, i);
    stop_those_outside(tr);
    for (size_t lane = t->count; lane-- > 0 && !shares_clock(c);)
        if (tr->lanes[LANE_SPAN][lane] == 0)
            bo_stop_lane(tr, lane, 0, -1);
    if (c->t != c->t_end)
        prime(tr);
}

void bo_join_lanes(tracer *tr, tracer *from) {
    for (size_t lane = 0; lane < from->tile->count; lane++)
        from->lanes[LANE_SPENT][lane] += (double)from->tile->samples - (double)tr->tile->samples;
    bo_merge_tiles(tr->tile, from->tile);
    from->tile->count = 0;
}
