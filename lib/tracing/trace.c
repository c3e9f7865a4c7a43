/* Takes a tile through all its steps, and hands the lanes that need a closer look to events.c. */
#include "engine/arrays.h"
#include "tracing/events.h"
#include "tracing/records.h"
#include "tracing/surfaces.h"

#include <math.h>
#include <string.h>

enum { THIN = 3 * TILE / 8, TILES_IN_A_SHARE = 32 };

/* Ends lanes at their state `now`. One that does not fit the host's arrays is left as it was. */
static void finish(tracer *tr, size_t begin, size_t end, int32_t status, double fraction,
                   int32_t surface) {
    const trace_job *c = tr->job;
    if (!c->plan.end_time && !c->plan.end_surface && tr->row == c->rows) {
        bo_save_lanes(tr->worker, c->host, tr->tile, begin, end, status, tr->n);
        return;
    }
    for (size_t lane = begin; lane < end; lane++) {
        const bool fits =
            bo_save_lanes(tr->worker, c->host, tr->tile, lane, lane + 1, status, tr->n);
        bo_record_end(tr, index_of(tr->tile, lane), fits ? time_in(c, tr->n, fraction) : c->t,
                      fits ? surface : -1);
    }
}

static void stop_at_start(tracer *tr, size_t lane, int32_t status, int32_t surface) {
    finish(tr, lane, lane + 1, status, 0, surface);
    bo_drop_lane(tr->tile, lane, status);
}

/* Returns false if the caller's function failed. */
static bool measure(tracer *tr, size_t surface, const bank *state, double fraction, size_t into) {
    const trace_job *c = tr->job;
    return !surface_failed(tr->worker,
                           bo_measure(c->stepper->solver->isa, &c->plan.surfaces[surface],
                                      time_in(c, tr->n, fraction), state->rows + ROW_X,
                                      state->rows + c->stepper->reported, tr->tile->count,
                                      tr->watches[surface].g[into]));
}

static void stop_those_beyond(tracer *tr) {
    tile *t = tr->tile;
    const boris_plan *plan = &tr->job->plan;
    const boris_solver *solver = tr->job->stepper->solver;
    for (size_t i = 0; i < plan->surface_count; i++) {
        if (halted(tr->worker->team) || !measure(tr, i, t->now, 0, 0))
            return;
        for (size_t lane = t->count; lane-- > 0;) {
            const double g = tr->watches[i].g[0][lane];
            if (!isfinite(g))
                stop_at_start(tr, lane, BORIS_STOP_FIELD, -1);
            else if (is_beyond(&plan->surfaces[i], g))
                stop_at_start(tr, lane, BORIS_STOP_SURFACE, (int32_t)i);
        }
    }
    for (size_t lane = 0; (lane = bo_first_outside(solver->field, solver->isa, t->now->rows + ROW_X,
                                                   lane, t->count)) < t->count;)
        stop_at_start(tr, lane, BORIS_STOP_OUTSIDE, -1);
}

enum { QUIET, CROSSES, ENDS_OUTSIDE };

/* Marks the live lanes whose step needs a closer look. Returns how many marks, or −1 on failure. */
static int mark(tracer *tr, uint8_t marks[TILE]) {
    const tile *t = tr->tile;
    const boris_solver *solver = tr->job->stepper->solver;
    int count = 0;
    memset(marks, QUIET, TILE);
    for (size_t i = 0; i < tr->job->plan.surface_count; i++) {
        if ((tr->stale && !measure(tr, i, t->now, 0, tr->latest)) ||
            !measure(tr, i, t->next, 1, 1 - tr->latest))
            return -1;
        const double *before = tr->watches[i].g[tr->latest];
        const double *after = tr->watches[i].g[1 - tr->latest];
        for (size_t lane = 0;
             (lane = bo_first_crossing(solver->isa, before, after, lane, t->count)) < t->count;
             lane++)
            if (!isfinite(after[lane]) ||
                crossing_of(&tr->job->plan.surfaces[i], before[lane], after[lane])) {
                marks[lane] = CROSSES;
                count++;
            }
    }
    tr->latest = 1 - tr->latest;
    tr->stale = false;
    for (size_t lane = 0;
         (lane = bo_first_outside(solver->field, solver->isa, t->next->rows + ROW_X, lane,
                                  t->count)) < t->count;
         count++)
        marks[lane++] = ENDS_OUTSIDE;
    return count;
}

/* Returns whether the lane goes on. If it does not, it is finished but not yet dropped. */
static bool resolve(tracer *tr, size_t lane, int32_t fault) {
    tile *t = tr->tile;
    const outcome f = bo_examine(tr, lane, fault);
    set_lane((f.status ? t->now : t->next)->rows, f.at.state, t->rows, lane);
    if (f.status)
        finish(tr, lane, lane + 1, f.status, f.at.fraction, f.surface);
    if (f.status || fault)
        tr->stale = true;
    if (!f.status && fault)
        t->sampled = false;
    return !f.status;
}

/* Returns false if a callback failed before the step was whole. */
static bool take_step(tracer *tr, bool watchful) {
    tile *t = tr->tile;
    const stepper *m = tr->job->stepper;
    const size_t before = t->count;
    bool whole = !field_failed(tr->worker, m->step(m, t, step_of(tr->job, tr->n)));
    const size_t stepped = t->count;
    tr->stale |= stepped < before;

    uint8_t marks[TILE];
    const int marked = whole && watchful ? mark(tr, marks) : 0;
    whole &= marked >= 0;
    /* Downwards, since a lane that is dropped changes places with a later one. */
    for (size_t lane = stepped; marked > 0 && lane-- > 0;)
        if (marks[lane] && !resolve(tr, lane, marks[lane] == ENDS_OUTSIDE ? BORIS_STOP_EDGE : 0))
            bo_drop_lane(t, lane, 0);
    for (size_t lane = stepped; lane < before; lane++)
        if (resolve(tr, lane, t->fault[lane]))
            bo_swap_lanes(t, lane, t->count++);
    return whole;
}

static bool is_watchful(const trace_job *c) {
    return c->plan.surface_count > 0 || (c->stepper->solver->field->traits & BOUNDED);
}

static void start(tracer *tr, worker *w, size_t first, size_t n) {
    trace_job *c = w->team->job;
    tr->job = c;
    tr->worker = w;
    tr->n = 0;
    tr->row = tr->latest = 0;
    tr->weight = n;
    tr->told = 0;

    if (c->plan.crossing_count)
        memset(c->plan.crossing_count + first, 0, n * sizeof(size_t));
    bo_load_tile(w, c->host, tr->tile, first, n);
    for (size_t lane = tr->tile->count; lane < n; lane++)
        bo_record_end(tr, index_of(tr->tile, lane), c->t, -1);
    if (c->rows)
        bo_record(tr);
    if (is_watchful(c))
        stop_those_beyond(tr);
}

/* Goes on to the start of step `until`, or until no more than `few` lanes are left. */
static void proceed(tracer *tr, int64_t until, size_t few) {
    worker *w = tr->worker;
    const bool watchful = is_watchful(tr->job);
    int64_t next_record = bo_next_record(tr);
    tr->stale = true;
    while (tr->n < until && tr->tile->count > few && !halted(w->team) && take_step(tr, watchful)) {
        flip(tr->tile);
        if (++tr->n == next_record) {
            bo_record(tr);
            next_record = bo_next_record(tr);
        }
        if (w->team->progress)
            bo_record_progress(tr, (double)tr->n / (double)tr->job->steps,
                               (tr->tile->count + EFFORT_OF_A_PASS) *
                                   tr->job->stepper->stages.count);
    }
}

static void conclude(tracer *tr) {
    proceed(tr, tr->job->steps, 0);
    finish(tr, 0, tr->tile->count, tr->n < tr->job->steps ? BORIS_STOP_INTERRUPTED : 0, 0, -1);
    bo_record_progress(tr, 1, 0);
}

static void catch_up(tracer *tr, tracer *waiting) {
    proceed(tr, waiting->n, 0);
    if (tr->n < waiting->n || tr->tile->count + waiting->tile->count > TILE) {
        conclude(waiting);
        return;
    }
    bo_merge_tiles(tr->tile, waiting->tile);
    bo_record_progress(waiting, (double)tr->n / (double)tr->job->steps, 0);
    bo_record_progress(tr, waiting->told, 0);
    tr->weight += waiting->weight;
}

/* A tile that has thinned out waits for the next one to catch up and join it. */
static void work(worker *w, size_t first, size_t n) {
    const trace_job *c = w->team->job;
    const int64_t steps = c->steps;
    scratch memory = w->scratch;
    watch *watches = take_scratch(&memory, c->plan.surface_count * sizeof(watch));
    tracer pair[2] = {{new_tile(memory, c->stepper->solver->isa), .watches = watches}};
    pair[1] = (tracer){new_tile(pair[0].tile->scratch, pair[0].tile->isa), .watches = watches};
    pair[0].tile->scratch = pair[1].tile->scratch;
    tracer *waiting = NULL;
    for (const size_t end = first + n; first < end; first += TILE) {
        tracer *tr = &pair[waiting == pair];
        start(tr, w, first, smaller(TILE, end - first));
        if (waiting)
            catch_up(tr, waiting);
        proceed(tr, steps, THIN);
        waiting = first + TILE < end && tr->tile->count > 0 && tr->n < steps ? tr : NULL;
        if (!waiting)
            conclude(tr);
    }
}

/* A plan's own progress callback also hears of the start and the end. */
static void begin(worker *w) {
    const trace_job *c = w->team->job;
    bo_record_times(c);
    if (c->plan.progress && c->count > 0)
        bo_tell_progress(w);
}

static void end(worker *w) {
    const trace_job *c = w->team->job;
    w->team->done = (double)c->count;
    if (c->plan.progress && c->count > 0)
        bo_tell_progress(w);
}

static int run(trace_job *c, team *all) {
    const stepper *m = c->stepper;
    TRY(bo_check_has_field(m->solver));
    bo_use_solver(all, m->solver, (double)c->steps * (double)m->stages.count);
    if (c->plan.progress) {
        all->progress = c->plan.progress;
        all->progress_user = c->plan.user;
    }
    all->share = TILES_IN_A_SHARE * (size_t)TILE;
    all->scratch = c->plan.surface_count * sizeof(watch) + 3 * sizeof(tile) + m->scratch;
    all->begin = begin;
    all->end = end;
    return bo_run_team(all, work, c);
}

int bo_trace(const storage *host, const stepper *m, team all, double t, double t_end, double dt,
             const boris_plan *plan) {
    trace_job c = {host, m, .count = all.count, .t = t, .t_end = t_end, .dt = dt};
    int code = bo_plan_trace(&c, plan);
    if (code == BORIS_OK)
        code = run(&c, &all);
    bo_release_plan(&c);
    return code;
}

int boris_trace(const boris_solver *solver, const boris_particles *particles, double t,
                double t_end, double dt, const boris_plan *plan) {
    boris_particles own;
    TRY(bo_check_particle_solver(solver));
    TRY(bo_read_particles(&own, particles, WRITES_X | WRITES_V, NULL));
    TRY(bo_check_velocities(&own));
    const stages synchronous = solver->method.scheme->synchronous;
    const storage host = bo_particle_storage(&own);
    const stepper m =
        bo_particle_stepper(solver, &own, synchronous.count ? synchronous : solver->step);
    return bo_trace(&host, &m, team_for(&own, TILE), t, t_end, dt, plan);
}
