/* The loop: it has the control propose steps and the stepper try them, and settles each lane's. */
#include "tracing/faces.h"
#include "tracing/probe.h"
#include "tracing/records.h"
#include "tracing/sketch.h"
#include "tracing/watch.h"

#include <string.h>

/* Lanes on one clock wait for company once so few are left. */
enum { THIN = 3 * TILE / 8, MOST_TILES = 4, TILES_IN_A_SHARE = 32 };

/* A lane that is too near a wall for a leap seldom clears it sooner. */
enum { PASSES_NEAR_A_WALL = 16 };

/* What one pass over a tile has found out about each lane. */
typedef struct findings {
    row errors;
    uint8_t marks[TILE], faults[TILE];
    outcome outcomes[TILE];
    size_t count;
    uint8_t lanes[TILE]; /* Those that have outcomes, in order. The others took their steps. */
} findings;

static int try_steps(tracer *tr, findings *f) {
    const trace_job *c = tr->job;
    const stepper *m = c->stepper;
    if (!c->control->judge)
        return m->step(m, tr->tile, step_of_tile(tr));
    const weighing w = {greater(c->allowed, STEP_ROUNDING), STEP_ROUNDING, tr->lanes[CLOCK_DT],
                        tr->lanes[LANE_SPAN], .out = f->errors};
    return m->step_and_weigh(m, tr->tile, step_of_tile(tr), &w);
}

static void list_lanes(findings *f, size_t count, bool all) {
    static const uint8_t none[8];
    size_t listed = 0;
    for (; all && listed < count; listed++)
        f->lanes[listed] = (uint8_t)listed;
    for (size_t first = listed; first < count; first += sizeof none) {
        if (!memcmp(f->marks + first, none, sizeof none) &&
            !memcmp(f->faults + first, none, sizeof none))
            continue;
        for (size_t lane = first; lane < smaller(first + sizeof none, count); lane++) {
            f->lanes[listed] = (uint8_t)lane;
            listed += (f->marks[lane] | f->faults[lane]) != 0;
        }
    }
    f->count = listed;
}

static outcome look_closer(tracer *tr, size_t lane, uint8_t mark, int32_t fault) {
    if (mark == LEAVES_ZONE && bo_move_zone(tr, lane))
        return ACCEPTED;
    const outcome o = bo_examine(tr, lane, fault);
    if (mark != LEAVES_ZONE && tr->job->has_polygon && !o.ends)
        bo_move_zone(tr, lane);
    return o;
}

static void heed_faces(tracer *tr, findings *f, size_t lane) {
    if (f->marks[lane] & LEAVES_CLEARING && !f->faults[lane] && bo_overshoots(tr, lane))
        f->outcomes[lane] = REJECTED;
    f->marks[lane] &= (uint8_t)~LEAVES_CLEARING;
    f->faults[lane] = f->marks[lane] & ENDS_OUTSIDE ? BORIS_STOP_EDGE : f->faults[lane];
    if (tr->job->faces && is_undefined(f->faults[lane]))
        bo_become_wary(tr, lane);
}

static void decide(tracer *tr, findings *f) {
    const trace_job *c = tr->job;
    tile *t = tr->tile;
    bool plain = !c->control->judge && !c->supervisor;
    for (size_t k = 0; k < f->count; k++) {
        const size_t lane = f->lanes[k];
        f->outcomes[lane] = ACCEPTED;
        if (f->marks[lane] | f->faults[lane]) {
            heed_faces(tr, f, lane);
            plain = false;
        }
    }
    if (plain)
        return;
    if (c->control->judge)
        c->control->judge(tr, f->errors, f->faults, f->outcomes);
    for (size_t k = 0; k < f->count; k++) {
        const size_t lane = f->lanes[k];
        outcome *o = &f->outcomes[lane];
        if (c->supervisor)
            c->supervisor->review(tr, lane, f->faults[lane], o);
        if ((f->marks[lane] || f->faults[lane]) && o->fraction == 1)
            *o = look_closer(tr, lane, f->marks[lane], f->faults[lane]);
        for (size_t r = 0; o->fraction == 0 && r < t->rows; r++)
            t->next->rows[r][lane] = t->now->rows[r][lane];
    }
}

/* Moves a lane's own clock on, and ends the lane if its time or its tries are up. */
static void keep_time(tracer *tr, size_t lane, outcome *o) {
    const trace_job *c = tr->job;
    row *own = tr->lanes;
    if (o->fraction == 1) {
        const bool whole = own[LANE_REACH][lane] >= WHOLE_STEP;
        const bool on_grid = c->control->keeps_grid;
        own[LANE_ELAPSED][lane] =
            on_grid && whole ? 0 : own[LANE_ELAPSED][lane] + own[CLOCK_DT][lane];
        own[LANE_TAKEN][lane] += whole || !on_grid;
        own[LANE_NOW][lane] = own[LANE_UNTIL][lane];
        o->ends = own[LANE_REACH][lane] == END_OF_RUN;
    }
    if (++own[LANE_TRIES][lane] >= c->most_tries && !o->ends) {
        o->status = BORIS_STOP_MAX_STEPS;
        o->ends = true;
    }
}

/* The states reached are `now`. Downwards, since a lane that is dropped swaps with a later one. */
static void settle(tracer *tr, findings *f) {
    const trace_job *c = tr->job;
    const bool carries_field = c->stepper->carries && !c->stepper->tableau;
    double time_run = 0;
    for (size_t k = f->count; k-- > 0;) {
        const size_t lane = f->lanes[k];
        outcome *o = &f->outcomes[lane];
        if (!shares_clock(c) && !o->ends) {
            time_run += o->fraction * tr->lanes[CLOCK_DT][lane];
            keep_time(tr, lane, o);
        }
        if (!o->ends && !(o->stale && carries_field))
            continue;
        const double time = time_in(step_of_lane(tr, lane), o->fraction);
        const int32_t status = o->ends ? o->status : bo_prime_lane(tr, lane, time);
        if (o->ends || status) {
            bo_finish_lane(tr, lane, time, status, o->surface);
            bo_drop_lane(tr->tile, lane, status);
        }
    }
    tr->worker->done += time_run / (c->t_end - c->t);
}

/* With no E, a particle is never faster than at its start, unless radiation runs backwards. */
static bool follows_speed(const trace_job *c) {
    const boris_solver *solver = c->stepper->solver;
    return c->plan.top_speed &&
           (!(solver->field->traits & NO_E) || (solver->radiation_time > 0 && c->forwards < 0));
}

/* After so many passes over `lanes` lanes. */
static void count_passes(tracer *tr, int64_t passes, size_t lanes) {
    const trace_job *c = tr->job;
    const bool shared = shares_clock(c);
    tr->n += passes;
    if (shared) {
        tr->shared = fixed_step(c, c->t, c->fixed, tr->n);
        if (tr->row < c->rows)
            bo_record_step(tr);
    }
    if (tr->worker->team->progress)
        count_progress(tr->worker,
                       shared ? (double)tr->tile->count * (double)passes / (double)c->fixed.steps
                              : 0,
                       (lanes + EFFORT_OF_A_PASS) * c->stepper->cost * (size_t)passes);
}

static void prepare_lanes(tracer *tr) {
    for (size_t lane = tr->tile->count; lane-- > 0 && !halted(tr->worker->team);) {
        const int32_t status = tr->job->supervisor->prepare(tr, lane);
        if (status)
            bo_stop_lane(tr, lane, status, -1);
    }
}

/* One try for every lane. After a callback's failure they all stay where they were. */
static void pass(tracer *tr, findings *f, bool watchful) {
    const trace_job *c = tr->job;
    tile *t = tr->tile;
    const bool shared = shares_clock(c);
    if (c->supervisor)
        prepare_lanes(tr);
    if (!shared)
        c->control->propose(tr);
    if (c->faces)
        bo_aim_steps(tr);
    const size_t count = t->count;
    if (count == 0 || halted(tr->worker->team))
        return;
    int marked = field_failed(tr->worker, try_steps(tr, f)) ? -1 : 0;
    if ((watchful || c->faces) && marked == 0) {
        memset(f->marks, 0, TILE);
        marked = watchful ? bo_mark_steps(tr, f->marks) : 0;
    }
    if (c->faces && marked >= 0)
        bo_mark_near_faces(tr, f->marks);
    const bool timed = c->recording != AT_STEPS && (!shared || bo_records_are_due(tr));
    const bool eventful = !shared || timed || marked || t->count < count;
    if (eventful) {
        bo_revive_lanes(tr, count, f->faults);
        if (marked < 0)
            return;
        list_lanes(f, count, !shared || timed);
        decide(tr, f);
        if (timed)
            bo_record_within(tr, f->outcomes);
    }
    flip(t);
    if (follows_speed(c))
        bo_record_speeds(tr);
    if (eventful)
        settle(tr, f);
    count_passes(tr, 1, count);
}

/* Takes many whole steps at once, short of records and walls, and returns whether it took any. */
static bool leap(tracer *tr, int64_t until, bool watchful) {
    const trace_job *c = tr->job;
    const int64_t record = bo_next_record(tr);
    const int64_t last = record < c->fixed.steps - 1 ? record : c->fixed.steps - 1;
    int64_t steps = (until < last ? until : last) - tr->n;
    if (watchful && steps >= 2)
        steps = bo_count_clear_steps(tr, steps);
    if (steps < 2)
        return false;
    const bool failed =
        field_failed(tr->worker, c->stepper->leap(c->stepper, tr->tile, &tr->shared.when, &steps));
    if (steps > 0) {
        flip(tr->tile);
        count_passes(tr, steps, tr->tile->count);
    }
    return failed || steps > 0;
}

/* Goes on for `until` passes in all, or until no more than `few` lanes are left. */
static void proceed(tracer *tr, int64_t until, size_t few) {
    const trace_job *c = tr->job;
    const bool watchful =
        c->plan.surface_count > 0 || (c->stepper->solver->field->traits & BOUNDED);
    const int64_t steps = shares_clock(c) ? c->fixed.steps : INT64_MAX;
    const bool leaps =
        c->stepper->leap && shares_clock(c) && c->recording == AT_STEPS && !follows_speed(c);
    findings f;
    memset(f.marks, 0, TILE);
    int64_t next_leap = leaps ? 0 : INT64_MAX;
    while (tr->n < until && tr->n < steps && tr->tile->count > few && !halted(tr->worker->team)) {
        if (tr->n >= next_leap) {
            if (leap(tr, until, watchful))
                continue;
            next_leap = tr->n + (watchful ? PASSES_NEAR_A_WALL : 0);
        }
        pass(tr, &f, watchful);
    }
    if (tr->n == steps || halted(tr->worker->team))
        bo_stop_all(tr, tr->n == steps ? 0 : BORIS_STOP_INTERRUPTED);
}

static size_t lane_rows(const trace_job *c) {
    return LANE_SIDES + c->plan.surface_count;
}

/* Those that one thread has on their way at once. */
static size_t most_tiles(const trace_job *c) {
    return shares_clock(c) && c->count > 2 * (size_t)TILE ? MOST_TILES : 2;
}

/* Leaves all the lanes that are still live in `ahead`. */
static void meet(tracer *ahead, tracer *behind) {
    if (ahead->tile->count + behind->tile->count <= TILE) {
        bo_join_lanes(ahead, behind);
        return;
    }
    proceed(ahead, INT64_MAX, 0);
    const tracer empty = *ahead;
    *ahead = *behind;
    *behind = empty;
}

/*
 * Lanes with clocks of their own are replaced as they end. Those on one clock stay on it, so that
 * a callback takes them in one batch. A tile that has thinned out waits for the next to catch up,
 * and that one may have to wait in its turn; so they form a stack, with the latest start on top.
 */
static void work(worker *w, size_t first, size_t n) {
    trace_job *c = w->team->job;
    const bool shared = shares_clock(c);
    const size_t few = shared ? THIN : TILE - 1;
    const size_t most = most_tiles(c);
    scratch memory = w->scratch;
    tracer stack[MOST_TILES];
    for (size_t i = 0; i < most; i++) {
        tile *t = new_tile(memory, c->stepper->solver->isa);
        stack[i] = (tracer){t, bo_attach_rows(t, lane_rows(c)), c, .worker = w};
        memory = t->scratch;
    }
    for (size_t i = 0; i < most; i++)
        stack[i].tile->scratch = memory;
    for (size_t depth = 0, end = first + n; first < end || depth > 0;) {
        const size_t live = depth > 0 ? stack[depth - 1].tile->count : 0;
        if (first < end && depth < most && live <= few) {
            const size_t count = smaller(shared ? TILE : TILE - live, end - first);
            bo_start_lanes(&stack[depth++], first, count);
            first += count;
        }
        tracer *top = &stack[depth - 1];
        const int64_t until = depth == 1 ? INT64_MAX : shared ? top[-1].n : 0;
        proceed(top, until, first < end && depth < most ? few : 0);
        const bool meets = top->tile->count > 0 && top->n == until;
        depth -= meets || top->tile->count == 0;
        if (meets)
            meet(top - 1, top);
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
    /* A run to a tolerance is taken to be this long, to decide on threads. */
    enum { USUAL_STEPS = 64 };
    const stepper *m = c->stepper;
    bo_use_solver(all, m->solver,
                  (double)(c->plan.tolerance > 0 ? USUAL_STEPS : c->fixed.steps) * (double)m->cost);
    if (c->plan.progress) {
        all->progress = c->plan.progress;
        all->progress_user = c->plan.user;
    }
    all->share = shares_clock(c) ? TILES_IN_A_SHARE * (size_t)TILE : c->count;
    all->scratch = most_tiles(c) * (sizeof(tile) + lane_rows(c) * sizeof(row)) + sizeof(tile) +
                   m->scratch + (STATE_ROWS + NODE_RATE_ROWS + CLOCK_ROWS) * sizeof(row) +
                   scratch_size(c->most_hits * sizeof(boris_crossing));
    all->begin = begin;
    all->end = end;
    return bo_run_team(all, work, c);
}

int bo_trace(const storage *host, const stepper *m, const supervisor *over, team all, double t,
             double t_end, double dt, const boris_plan *plan) {
    stepper own = *m;
    trace_job c = {host, &own, over, .count = all.count, .t = t, .t_end = t_end, .dt = dt};
    int code = bo_plan_trace(&c, &own, plan);
    if (code == BORIS_OK)
        code = run(&c, &all);
    bo_release_plan(&c);
    return code;
}
