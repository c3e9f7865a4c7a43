/* Takes a tile through all its steps, and hands the lanes that need a closer look to events.c. */
#include "engine/arrays.h"
#include "tracing/events.h"
#include "tracing/records.h"
#include "tracing/surfaces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Progress is told after so many lane-steps, where a step costs some beyond its lanes. */
enum { EFFORT_BETWEEN_CALLS = 1 << 18, EFFORT_OF_A_STEP = 64 };

enum { THIN = 3 * TILE / 8, TILES_IN_A_SHARE = 32 };

/* Ends lanes at their state `now`. One that does not fit the host's arrays is left as it was. */
static void finish(tracer *tr, size_t begin, size_t end, int32_t status, double fraction,
                   int32_t surface) {
    const course *c = tr->course;
    if (!c->plan.end_time && !c->plan.end_surface && tr->row == c->rows) {
        bo_retire(tr->worker, c->mover, &tr->tile, begin, end, status, tr->n);
        return;
    }
    for (size_t lane = begin; lane < end; lane++) {
        const bool fits = bo_retire(tr->worker, c->mover, &tr->tile, lane, lane + 1, status, tr->n);
        bo_record_end(tr, index_of(&tr->tile, lane), fits ? time_in(c, tr->n, fraction) : c->t,
                      fits ? surface : -1);
    }
}

static void stop_at_start(tracer *tr, size_t lane, int32_t status, int32_t surface) {
    finish(tr, lane, lane + 1, status, 0, surface);
    bo_drop_lane(&tr->tile, lane, status);
}

/* Returns false if the caller's function failed. */
static bool measure(tracer *tr, size_t surface, const bank *state, double fraction, size_t into) {
    const course *c = tr->course;
    return !surface_failed(tr->worker,
                           bo_measure(c->mover->solver->isa, surface_of(&c->plan, surface),
                                      time_in(c, tr->n, fraction), state->rows + ROW_X,
                                      state->rows + c->mover->reported, tr->tile.count,
                                      tr->watches[surface].g[into]));
}

static void stop_those_beyond(tracer *tr) {
    tile *t = &tr->tile;
    const boris_plan *plan = &tr->course->plan;
    const boris_solver *solver = tr->course->mover->solver;
    for (size_t i = 0; i < plan->surface_count; i++) {
        if (halted(tr->worker->crew) || !measure(tr, i, t->now, 0, 0))
            return;
        for (size_t lane = t->count; lane-- > 0;) {
            const double g = tr->watches[i].g[0][lane];
            if (!isfinite(g))
                stop_at_start(tr, lane, BORIS_STOP_FIELD, -1);
            else if (is_beyond(surface_of(plan, i), g))
                stop_at_start(tr, lane, BORIS_STOP_SURFACE, (int32_t)i);
        }
    }
    for (size_t lane = 0; (lane = bo_first_outside(solver->field, solver->isa, t->now->rows + ROW_X,
                                                   lane, t->count)) < t->count;)
        stop_at_start(tr, lane, BORIS_STOP_OUTSIDE, -1);
}

enum { QUIET, RESTLESS, ENDS_OUTSIDE };

/* Marks the live lanes whose step needs a closer look. Returns how many marks, or −1 on failure. */
static int mark(tracer *tr, uint8_t marks[TILE]) {
    const tile *t = &tr->tile;
    const boris_solver *solver = tr->course->mover->solver;
    int count = 0;
    memset(marks, QUIET, TILE);
    for (size_t i = 0; i < tr->course->plan.surface_count; i++) {
        if ((tr->stale && !measure(tr, i, t->now, 0, tr->latest)) ||
            !measure(tr, i, t->next, 1, 1 - tr->latest))
            return -1;
        const double *before = tr->watches[i].g[tr->latest];
        const double *after = tr->watches[i].g[1 - tr->latest];
        for (size_t lane = 0;
             (lane = bo_first_restless(solver->isa, before, after, lane, t->count)) < t->count;
             lane++)
            if (!isfinite(after[lane]) ||
                crossing_of(surface_of(&tr->course->plan, i), before[lane], after[lane])) {
                marks[lane] = RESTLESS;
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
    tile *t = &tr->tile;
    const fate f = bo_examine(tr, lane, fault);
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
    tile *t = &tr->tile;
    const mover *m = tr->course->mover;
    const size_t before = t->count;
    bool whole = !field_failed(tr->worker, m->step(m, t, step_of(tr->course, tr->n)));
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

static bool is_watchful(const course *c) {
    return c->plan.surface_count > 0 || (c->mover->solver->field->traits & BOUNDED);
}

static void start(tracer *tr, worker *w, size_t first, size_t n) {
    course *c = w->crew->job;
    tr->course = c;
    tr->worker = w;
    tr->watches = c->watches ? c->watches + w->id * c->plan.surface_count : NULL;
    tr->n = 0;
    tr->row = tr->latest = 0;
    tr->weight = n;
    tr->told = 0;

    if (c->plan.crossing_count)
        memset(c->plan.crossing_count + first, 0, n * sizeof(size_t));
    bo_load_tile(w, c->mover, &tr->tile, first, n);
    for (size_t lane = tr->tile.count; lane < n; lane++)
        bo_record_end(tr, index_of(&tr->tile, lane), c->t, -1);
    if (c->rows)
        bo_record(tr);
    if (is_watchful(c))
        stop_those_beyond(tr);
}

/* Goes on to the start of step `until`, or until no more than `few` lanes are left. */
static void proceed(tracer *tr, int64_t until, size_t few) {
    worker *w = tr->worker;
    const bool watchful = is_watchful(tr->course);
    int64_t next_record = bo_next_record(tr);
    tr->stale = true;
    while (tr->n < until && tr->tile.count > few && !halted(w->crew) && take_step(tr, watchful)) {
        flip(&tr->tile);
        if (++tr->n == next_record) {
            bo_record(tr);
            next_record = bo_next_record(tr);
        }
        w->effort += tr->tile.count + EFFORT_OF_A_STEP;
        if (w->effort >= EFFORT_BETWEEN_CALLS) {
            w->effort = 0;
            bo_record_progress(tr, (double)tr->n / (double)tr->course->steps, true);
        }
    }
}

static void conclude(tracer *tr) {
    proceed(tr, tr->course->steps, 0);
    finish(tr, 0, tr->tile.count, tr->n < tr->course->steps ? BORIS_STOP_INTERRUPTED : 0, 0, -1);
    bo_record_progress(tr, 1, false);
}

static void catch_up(tracer *tr, tracer *waiting) {
    proceed(tr, waiting->n, 0);
    if (tr->n < waiting->n || tr->tile.count + waiting->tile.count > TILE) {
        conclude(waiting);
        return;
    }
    bo_merge_tiles(&tr->tile, &waiting->tile);
    bo_record_progress(waiting, (double)tr->n / (double)tr->course->steps, false);
    bo_record_progress(tr, waiting->told, false);
    tr->weight += waiting->weight;
}

/* A tile that has thinned out waits for the next one to catch up and join it. */
static void work(worker *w, size_t first, size_t n) {
    const int64_t steps = ((const course *)w->crew->job)->steps;
    tracer pair[2];
    tracer *waiting = NULL;
    for (const size_t end = first + n; first < end; first += TILE) {
        tracer *tr = &pair[waiting == pair];
        start(tr, w, first, smaller(TILE, end - first));
        if (waiting)
            catch_up(tr, waiting);
        proceed(tr, steps, THIN);
        waiting = first + TILE < end && tr->tile.count > 0 && tr->n < steps ? tr : NULL;
        if (!waiting)
            conclude(tr);
    }
}

int bo_trace(const mover *m, crew team, double t, double t_end, double dt, const boris_plan *plan) {
    course c = {m, .count = team.count, .t = t, .t_end = t_end, .dt = dt};
    TRY(bo_plan_course(&c, plan));
    TRY(bo_check_has_field(m->solver));
    const size_t watches = c.plan.surface_count * smaller((size_t)team.threads, team.count);
    if (watches > 0 && !(c.watches = aligned_alloc(CACHE_LINE, watches * sizeof(watch))))
        return FAIL(BORIS_ERROR_MEMORY, "no memory to watch %zu surfaces", c.plan.surface_count);

    team.work = work;
    team.share = TILES_IN_A_SHARE * (size_t)TILE;
    team.idle = c.plan.progress ? bo_call_progress : NULL;
    team.job = &c;
    bo_record_times(&c);
    if (c.plan.progress && team.count > 0)
        bo_call_progress(&(worker){.crew = &team});
    bo_work(&team);
    free(c.watches);
    c.done = (double)c.count;
    if (c.plan.progress && team.count > 0)
        bo_call_progress(&(worker){.crew = &team});
    return bo_verdict(&team);
}

int boris_trace(const boris_solver *solver, const boris_particles *particles, double t,
                double t_end, double dt, const boris_plan *plan) {
    TRY(bo_check_particle_solver(solver));
    TRY(bo_check_particles(particles, WRITES_X | WRITES_V, NULL));
    TRY(bo_check_velocities(particles));
    const stages synchronous = solver->method.scheme->synchronous;
    const mover m =
        bo_particle_mover(solver, particles, synchronous.count ? synchronous : solver->step);
    return bo_trace(&m, crew_for(particles, solver->threads, TILE), t, t_end, dt, plan);
}
