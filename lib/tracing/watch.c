#include "tracing/watch.h"
#include "tracing/probe.h"

#include <string.h>

#define VARIANT_TYPE wall_kernels
#include "kernels/variant_table.h"

const wall_kernels *bo_wall_kernels(variant v) {
    return variants[v];
}

bool bo_call_surface(tracer *tr, const wall *w, double t, size_t n, const double *packed,
                     double *g) {
    team *all = tr->worker->team;
    if (halted(all))
        return false;
    memset(g, 0, n * sizeof *g);
    const int returned = w->given.function(w->given.user, t, n, packed, packed + 3 * n, g);
    return !returned || !bo_halt_if(all, returned, BORIS_ERROR_CALLBACK, "surface function");
}

static double sign_of(double g) {
    return isfinite(g) ? (double)((g > 0) - (g < 0)) : NAN;
}

/* Writes x and what is reported beside it, with one of the six moved by its rounding. */
static void nudge(const trace_job *c, const wall *w, const double *state, const double *rounding,
                  size_t which, double out[STATE_ROWS]) {
    memcpy(out + ROW_X, state + ROW_X, 3 * sizeof *out);
    memcpy(out + ROW_V, state + c->stepper->reported, 3 * sizeof *out);
    if (which == 0)
        return;
    const size_t k = (which - 1) / 2;
    const double by =
        2 * rounding[k] * fabs(out[k]) + slack_at(w, vector_of(out + (k < ROW_V ? ROW_X : ROW_V)));
    out[k] += which % 2 ? by : -by;
}

static double side_of_shape(const trace_job *c, const wall *w, const double *state,
                            const double *rounding) {
    const vector x = vector_of(state + ROW_X);
    const double g = w->shape->value(w, x);
    const double coarse = inner(vector_of(rounding), (vector){fabs(x.x), fabs(x.y), fabs(x.z)});
    const double slack = slack_at(w, x);
    if (fabs(g) <= slack)
        return 0;
    for (size_t which = 1; which <= 6 && fabs(g) <= 2 * coarse + slack; which++) {
        double moved[STATE_ROWS];
        nudge(c, w, state, rounding, which, moved);
        if (sign_of(w->shape->value(w, vector_of(moved))) != sign_of(g))
            return 0;
    }
    return sign_of(g);
}

bool bo_find_sides(tracer *tr, const wall *w, double t, size_t n, const double *states,
                   size_t stride, const double rounding[STATE_ROWS], double *sides) {
    if (w->shape) {
        for (size_t i = 0; i < n; i++)
            sides[i] = side_of_shape(tr->job, w, states + i * stride, rounding);
        return true;
    }
    double packed[STATE_ROWS * TILE];
    double g[TILE];
    bool undecided = true;
    for (size_t which = 0; which <= 2 * (size_t)STATE_ROWS && undecided; which++) {
        for (size_t i = 0; i < n; i++) {
            double moved[STATE_ROWS];
            nudge(tr->job, w, states + i * stride, rounding, which, moved);
            for (size_t k = 0; k < STATE_ROWS; k++)
                packed[k * n + i] = moved[k];
        }
        if (!bo_call_surface(tr, w, t, n, packed, g))
            return false;
        undecided = false;
        for (size_t i = 0; i < n; i++) {
            const double side = sign_of(g[i]);
            sides[i] = which == 0 ? side : isnan(sides[i]) || side == sides[i] ? sides[i] : 0;
            undecided |= fabs(sides[i]) == 1;
        }
    }
    return true;
}

/* How many lanes from `begin` on one call of a surface's function can take. */
static size_t run_of_times(const tracer *tr, const wall *w, size_t times, size_t begin) {
    const size_t most = tr->tile->count - begin;
    if (shares_clock(tr->job) || w->shape || w->given.is_static)
        return most;
    size_t n = 1;
    while (n < most && tr->lanes[times][begin + n] == tr->lanes[times][begin])
        n++;
    return n;
}

bool bo_start_sides(tracer *tr, size_t surface) {
    const wall *w = &tr->job->walls[surface];
    scratch memory = tr->tile->scratch;
    double(*states)[MAX_ROWS] = take_scratch(&memory, TILE * sizeof *states);
    for (size_t lane = 0, n = 0; lane < tr->tile->count; lane += n) {
        n = run_of_times(tr, w, LANE_NOW, lane);
        for (size_t i = 0; i < n; i++)
            get_lane(states[i], tr->tile->now->rows, tr->job->stepper->rows, lane + i);
        if (!bo_find_sides(tr, w, time_now(tr, lane), n, states[0], MAX_ROWS,
                           tr->job->host->rounding, tr->lanes[LANE_SIDES + surface] + lane))
            return false;
    }
    return true;
}

/* The states `next` of n lanes, as a surface's function takes them. A whole tile's already are. */
static const double *packed_states(const tracer *tr, size_t lane, size_t n, double *room) {
    row *rows = tr->tile->next->rows;
    const size_t reported = tr->job->stepper->reported;
    if (n == TILE && reported == ROW_V)
        return (const double *)rows;
    for (size_t k = 0; k < STATE_ROWS; k++)
        memcpy(room + k * n, rows[k < ROW_V ? k : reported + k - ROW_V] + lane, n * sizeof *room);
    return room;
}

static int mark_crossings(tracer *tr, size_t surface, uint8_t marks[TILE]) {
    const tile *t = tr->tile;
    const wall *w = &tr->job->walls[surface];
    const double *sides = tr->lanes[LANE_SIDES + surface];
    double packed[STATE_ROWS * TILE];
    row g;
    for (size_t lane = 0, n = 0; lane < t->count; lane += n) {
        n = run_of_times(tr, w, LANE_UNTIL, lane);
        if (!bo_call_surface(tr, w, step_of_lane(tr, lane).until, n,
                             packed_states(tr, lane, n, packed), g + lane))
            return -1;
    }
    int marked = 0;
    for (size_t lane = 0;
         (lane = RUN_WALL_KERNEL(t->isa, skip_quiet, lane, sides, g, t->count)) < t->count; lane++)
        if (sign_of(g[lane]) != sides[lane]) {
            marks[lane] |= MAY_CROSS;
            marked = 1;
        }
    return marked;
}

/* The square of a step's path is taken to be at most this times h²(v₀² + v₁²). */
static const double PATH_FACTOR = 0.6;

path_test bo_path_test(const tracer *tr) {
    const stepper *m = tr->job->stepper;
    const tile *t = tr->tile;
    const step_time when = step_of_tile(tr);
    const double pace = m->velocity_scale * when.dt;
    const double light = m->units.over_c > 0 ? pace / m->units.over_c : 0;
    const double *units = m->drift_units;
    return (path_test){t->now->rows + ROW_X,
                       t->now->rows + m->velocity,
                       t->next->rows + ROW_X,
                       t->next->rows + m->velocity,
                       steps_of(when),
                       {units[0] * when.dt, units[1] * when.dt, units[2] * when.dt},
                       m->units.over_c,
                       PATH_FACTOR * pace * pace,
                       .most2 = 2 * PATH_FACTOR * light * light};
}

/* Where a stepper leaps and keeps the speed, a step moves by at most this times hv. Or else 0. */
static double stride_of(const stepper *m) {
    const unsigned traits = m->solver->field->traits;
    double sum = 0;
    for (size_t i = 0; m->leap && (traits & (NO_E | BOUNDED)) == NO_E && i < m->stages.count; i++)
        sum += fabs(m->stages.list[i].drift);
    return sum;
}

/*
 * Leaps move zones, so a lane's depends on its mates. That changes no result so long as a step
 * within any zone is one that bo_move_zone() would pass, whatever its chord.
 */
static int mark_zones(const tracer *tr, path_test test) {
    const double stride = greater(stride_of(tr->job->stepper), 1);
    test.path2 *= stride * stride;
    test.most2 *= stride * stride;
    RUN_WALL_KERNEL(tr->tile->isa, test_zone, 0, &test, tr->lanes + LANE_ZONE, tr->tile->count);
    return test.marked;
}

int bo_mark_steps(tracer *tr, uint8_t marks[TILE]) {
    const trace_job *c = tr->job;
    const tile *t = tr->tile;
    path_test test = bo_path_test(tr);
    int marked = 0;
    test.marks = marks;
    if (c->has_polygon)
        marked = mark_zones(tr, test);
    for (size_t i = 0; i < c->plan.surface_count && marked >= 0; i++) {
        const wall *w = &c->walls[i];
        if (!w->shape)
            marked |= mark_crossings(tr, i, marks);
        else if (!w->polygon)
            RUN_WALL_KERNEL(t->isa, test_shape[w->given.shape], 0, &test, w,
                            tr->lanes[LANE_SIDES + i], t->count);
    }
    for (size_t lane = 0;
         (lane = bo_first_outside(c->stepper->solver->field, t->isa, t->next->rows + ROW_X, lane,
                                  t->count)) < t->count;
         marked |= 1)
        marks[lane++] |= ENDS_OUTSIDE;
    return marked | test.marked;
}

/* Returns its radius. */
static double centre_zone(tracer *tr, size_t lane, vector x) {
    const trace_job *c = tr->job;
    double room = 1e150;
    for (size_t i = 0; i < c->plan.surface_count; i++)
        if (c->walls[i].polygon)
            room = tr->lanes[LANE_SIDES + i][lane] != 0
                       ? lesser(room, bo_distance_to_edges(&c->walls[i], x))
                       : 0;
    set_lane(tr->lanes + LANE_ZONE,
             (double[]){length((vector){x.x, x.y, 0}), x.z, room * room / ZONE_MARGIN}, ZONE_ROWS,
             lane);
    return room;
}

bool bo_move_zone(tracer *tr, size_t lane) {
    const path_test p = bo_path_test(tr);
    const vector x = vector_at(p.x, lane);
    const double room = centre_zone(tr, lane, x);
    const vector before = vector_at(p.u_before, lane);
    const vector after = vector_at(p.u, lane);
    const vector chord = minus(x, vector_at(p.x_before, lane));
    const double h = p.steps ? p.steps[lane] : 1;
    const double path2 = p.path2 * (inner(before, before) + inner(after, after));
    return greater(h * h * (p.most2 > 0 ? lesser(path2, p.most2) : path2),
                   1.1 * inner(chord, chord)) < room * room;
}

/* Whether a lane is so far from the centre of its zone that a new one may be much better. */
static bool has_strayed(const tracer *tr, size_t lane, vector x) {
    row *zone = tr->lanes + LANE_ZONE;
    const double off =
        fabs(length((vector){x.x, x.y, 0}) - zone[ZONE_R][lane]) + fabs(x.z - zone[ZONE_Z][lane]);
    return 4 * off >= sqrt(zone[ZONE_RADIUS2][lane]);
}

/* The least room in the zones, up to `most`. It gives up below `fewest`. */
static double room_in_zones(tracer *tr, const path_test *p, double fewest, double most) {
    const tile *t = tr->tile;
    row *zone = tr->lanes + LANE_ZONE;
    row room;
    RUN_WALL_KERNEL(t->isa, room_in_zone, 0, p, zone, room, t->count);
    for (size_t lane = 0; lane < t->count && most >= fewest; lane++) {
        if (room[lane] >= most)
            continue;
        const vector x = vector_at(p->x, lane);
        if (has_strayed(tr, lane, x)) {
            centre_zone(tr, lane, x);
            bo_wall_kernels(t->isa->scalar)->room_in_zone(p, zone, room, lane + 1, lane);
        }
        most = lesser(room[lane], most);
    }
    return most;
}

int64_t bo_count_clear_steps(tracer *tr, int64_t wanted) {
    enum { FEWEST = 3, MOST = 64 };
    const trace_job *c = tr->job;
    const tile *t = tr->tile;
    const double stride = stride_of(c->stepper);
    if (stride == 0)
        return 0;
    path_test p = bo_path_test(tr);
    p.x = p.x_before;
    p.u = p.u_before;
    /* The last step must still end a stride from the wall. */
    const double fewest = (FEWEST + 1) * stride;
    double most = (double)((wanted < MOST ? wanted : MOST) + 1) * stride;
    for (size_t i = 0; i < c->plan.surface_count && most >= fewest; i++) {
        const wall *w = &c->walls[i];
        if (!w->shape)
            return 0;
        if (w->polygon)
            continue;
        row room;
        RUN_WALL_KERNEL(t->isa, room_from[w->given.shape], 0, &p, w, tr->lanes[LANE_SIDES + i],
                        room, t->count);
        for (size_t lane = 0; lane < t->count; lane++)
            most = lesser(room[lane], most);
    }
    if (c->has_polygon && most >= fewest)
        most = room_in_zones(tr, &p, fewest, most);
    return most >= fewest ? (int64_t)(most / stride) - 1 : 0;
}
