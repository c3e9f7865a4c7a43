#include "tracing/faces.h"
#include "tracing/probe.h"
#include "tracing/watch.h"

#include <stdlib.h>

typedef struct box {
    vector low, high;
} box;

typedef struct face {
    wall wall;
    bool bounds; /* Whether the field ends there. */
    box box;     /* Round its region, */
    box subtree; /* and round all the range of the list that it is the middle of. */
    double key;
} face;

/* The bounds, and then the hard edges as a balanced tree, so that a step meets only those near. */
struct faces {
    size_t bounds, count;
    face list[];
};

static box joined(box a, box b) {
    return (box){
        {lesser(a.low.x, b.low.x), lesser(a.low.y, b.low.y), lesser(a.low.z, b.low.z)},
        {greater(a.high.x, b.high.x), greater(a.high.y, b.high.y), greater(a.high.z, b.high.z)}};
}

static bool overlap(const box *a, const box *b) {
    return a->low.z <= b->high.z && b->low.z <= a->high.z && a->low.x <= b->high.x &&
           b->low.x <= a->high.x && a->low.y <= b->high.y && b->low.y <= a->high.y;
}

static double centre_of(double low, double high) {
    return (isfinite(low) ? low / 2 : 0) + (isfinite(high) ? high / 2 : 0);
}

static vector middle_of(const box *b) {
    return (vector){centre_of(b->low.x, b->high.x), centre_of(b->low.y, b->high.y),
                    centre_of(b->low.z, b->high.z)};
}

static int by_key(const void *a, const void *b) {
    const double keys[] = {((const face *)a)->key, ((const face *)b)->key};
    return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

/* Splits them along the axis on which their middles spread the most. */
static void build_tree(face *list, size_t count) {
    if (count == 0)
        return;
    box all = list->box;
    box middles = {middle_of(&all), middle_of(&all)};
    for (size_t i = 1; i < count; i++) {
        all = joined(all, list[i].box);
        middles = joined(middles, (box){middle_of(&list[i].box), middle_of(&list[i].box)});
    }
    const vector spread = minus(middles.high, middles.low);
    const double most = greater(greater(spread.x, spread.y), spread.z);
    for (size_t i = 0; i < count; i++) {
        const vector at = middle_of(&list[i].box);
        list[i].key = most == spread.z ? at.z : most == spread.y ? at.y : at.x;
    }
    qsort(list, count, sizeof *list, by_key);
    list[count / 2].subtree = all;
    build_tree(list, count / 2);
    build_tree(list + count / 2 + 1, (count - 1) / 2);
}

static face face_of(const region *r, bool bounds) {
    const domain hull = bo_hull(&r->at, &r->box);
    face f = {bo_region_wall(r), .bounds = bounds};
    const double slack = 4 * slack_at(&f.wall, (vector){0});
    f.box = (box){plus(vector_of(hull.low), -slack, (vector){1, 1, 1}),
                  plus(vector_of(hull.high), slack, (vector){1, 1, 1})};
    return f;
}

int bo_list_faces(const boris_field *field, bool with_bounds, faces **made) {
    const size_t bounds = with_bounds ? field->bounds.count : 0;
    const size_t count = bounds + field->edges.count;
    faces *all = *made = count ? malloc(sizeof *all + count * sizeof(face)) : NULL;
    if (!all)
        return count ? FAIL(BORIS_ERROR_MEMORY, "no memory for the faces of the field") : BORIS_OK;
    all->bounds = bounds;
    all->count = count;
    for (size_t i = 0; i < count; i++)
        all->list[i] = face_of(i < bounds ? &field->bounds.list[i] : &field->edges.list[i - bounds],
                               i < bounds);
    build_tree(all->list + bounds, count - bounds);
    return BORIS_OK;
}

/* Along the axis on which it is greatest. */
static double distance_to_box(const box *b, vector x) {
    const vector below = minus(b->low, x);
    const vector above = minus(x, b->high);
    return greater(greater(greater(below.x, above.x), greater(below.y, above.y)),
                   greater(below.z, above.z));
}

static double room_from(const face *f, vector x) {
    return fabs(f->wall.shape->value(&f->wall, x)) - 4 * slack_at(&f->wall, x);
}

/* Lowers `room` to that from these faces. It gives up once that is no more than `needed`. */
static double room_in_tree(const face *list, size_t count, vector x, double needed, double room) {
    if (count == 0 || room <= needed || distance_to_box(&list[count / 2].subtree, x) > room)
        return room;
    const face *middle = &list[count / 2];
    const double to_box = distance_to_box(&middle->box, x);
    if (to_box <= room)
        room = lesser(room, greater(to_box, room_from(middle, x)));
    const face *halves[] = {list, middle + 1};
    const size_t counts[] = {count / 2, (count - 1) / 2};
    const bool later = counts[1] > 0 && distance_to_box(&halves[1][counts[1] / 2].subtree, x) <
                                            distance_to_box(&list[counts[0] / 2].subtree, x);
    room = room_in_tree(halves[later], counts[later], x, needed, room);
    return room_in_tree(halves[!later], counts[!later], x, needed, room);
}

/* Centres a lane's clearing on its state `now`. Returns whether the way ahead is within it. */
static bool move_clearing(tracer *tr, size_t lane) {
    const faces *all = tr->job->faces;
    const stepper *m = tr->job->stepper;
    double state[MAX_ROWS];
    get_lane(state, tr->tile->now->rows, m->rows, lane);
    const vector x = vector_at(tr->tile->now->rows + ROW_X, lane);
    const double way = fabs(tr->lanes[CLOCK_DT][lane]) * length(bo_velocity(m, state));
    double room = 1e150;
    for (size_t i = 0; i < all->bounds; i++)
        room = lesser(room, room_from(&all->list[i], x));
    room = room_in_tree(all->list + all->bounds, all->count - all->bounds, x, way, room);
    const bool clear = room > way;
    room = clear ? greater(0.999 * room - 16 * DBL_EPSILON * length(x), 0) : 0;
    set_lane(tr->lanes + LANE_CLEARING, (double[]){x.x, x.y, x.z, room * room}, CLEARING_ROWS,
             lane);
    return room > way;
}

/* A look along one lane's path for the first face. */
typedef struct lookout {
    probe probe;
    point end;      /* Of the path as it is guessed, */
    point far;      /* and as far as it is free. */
    box box;        /* Round that part. */
    double slack;   /* Of the face there. */
    double hop;     /* The time to leave the faces that the start is on; 0 if it is on none. */
    bool leaves;    /* Whether that is out of the domain. */
    const face *on; /* A hard edge that the start is on, if any. */
    double outside; /* How far out of any such the end is, in its slack. */
} lookout;

static void look_up_to(lookout *l, const point *far) {
    vector hull[HULL];
    l->far = *far;
    bo_path_hull(&l->probe, &l->probe.start, far, hull);
    l->box = (box){hull[0], hull[0]};
    for (size_t i = 1; i < HULL; i++)
        l->box = joined(l->box, (box){hull[i], hull[i]});
}

/* The force is left out of a hop, so it must be a very small part of a step. */
static void plan_hop(lookout *l, const face *f, double slack) {
    const probe *p = &l->probe;
    const vector v = times(p->tracer->job->forwards, bo_velocity(p->stepper, p->start.state));
    const double longest =
        lesser(0x1p-24 * fabs(p->tracer->lanes[LANE_WISH][p->lane]), fabs(p->step.when.dt) / 2);
    double time = quotient(slack + DBL_MIN, length(v), INFINITY);
    for (int i = 0; i < 32 && time <= longest; i++) {
        const double g = f->wall.shape->value(&f->wall, plus(position_of(&p->start), time, v));
        if (fabs(g) <= 1.25 * slack) {
            time *= 1.5;
            continue;
        }
        if (!f->bounds && fabs(g) > 8 * slack)
            return; /* It ran along the face to its end. */
        l->hop = f->bounds && g < 0 ? l->hop : greater(l->hop, time);
        l->leaves |= f->bounds && g > 0;
        return;
    }
}

/* Returns whether the start is on the face. */
static bool look_at(lookout *l, const face *f) {
    const vector x = position_of(&l->probe.start);
    const double g = f->wall.shape->value(&f->wall, x);
    const double slack = slack_at(&f->wall, x);
    const vector extent = minus(l->box.high, l->box.low);
    if (fabs(g) > slack + extent.x + extent.y + extent.z)
        return false;
    const bool on = fabs(g) <= slack;
    double side = on ? 0 : copysign(1, g);
    if (on)
        plan_hop(l, f, slack);
    hit found;
    if (!bo_next_crossing(&l->probe, &f->wall, &side, &l->probe.start, &l->far, &found) &&
        found.direction && found.at.fraction > 0) {
        look_up_to(l, &found.at);
        l->slack = slack_at(&f->wall, position_of(&found.at));
    }
    return on;
}

/* A path that lies in one face of a region never gets to g < 0, yet it enters by the others. */
static void look_at_edge(lookout *l, const face *f) {
    if (look_at(l, f)) {
        const vector end = position_of(&l->end);
        const double g = f->wall.shape->value(&f->wall, end);
        l->on = f;
        l->outside = greater(l->outside, quotient(g, slack_at(&f->wall, end), 0));
    }
    domain rest;
    if (!bo_open_along(&f->wall, position_of(&l->probe.start), position_of(&l->far), &rest))
        return;
    face opened = *f;
    opened.wall.region.box = rest;
    look_at(l, &opened);
}

static void look_in_tree(lookout *l, const face *list, size_t count) {
    for (; count > 0 && overlap(&list[count / 2].subtree, &l->box);
         list += count / 2 + 1, count = (count - 1) / 2) {
        look_in_tree(l, list, count / 2);
        if (overlap(&list[count / 2].box, &l->box))
            look_at_edge(l, &list[count / 2]);
    }
}

/* Along the cubic to `next`, or else straight ahead. */
static void look(lookout *l, tracer *tr, size_t lane, const bank *next) {
    const faces *all = tr->job->faces;
    probe *p = &l->probe;
    *p = bo_open_probe(tr, lane, tr->tile->scratch);
    l->end = next ? bo_point_of(p, next, 1) : bo_glide(p, &p->start, fabs(p->step.when.dt));
    l->slack = l->hop = l->outside = 0;
    l->leaves = false;
    l->on = NULL;
    p->guessed_end = &l->end;
    look_up_to(l, &l->end);
    for (size_t i = 0; i < all->bounds; i++)
        look_at(l, &all->list[i]);
    look_in_tree(l, all->list + all->bounds, all->count - all->bounds);
}

/* The step that stops short of the face by this part of the way, and by some of its slack. */
static double step_short_of(const lookout *l, double margin) {
    const double time = l->far.fraction * fabs(l->probe.step.when.dt);
    const double speed = length(bo_velocity(l->probe.stepper, l->far.state));
    return time - lesser(greater(margin * time, quotient(l->slack / 2, speed, 0)), time / 2);
}

static void cut_step(tracer *tr, size_t lane, double h) {
    if (h > 0 && h < fabs(tr->lanes[CLOCK_DT][lane]))
        set_step(tr, lane, step_from_now(tr, lane, tr->job->forwards * h), CUT_SHORT);
}

static int32_t hop(const lookout *l) {
    tracer *tr = l->probe.tracer;
    const size_t lane = l->probe.lane;
    const double time = tr->job->forwards * l->hop;
    point there = bo_glide(&l->probe, &l->probe.start, l->hop);
    set_lane(tr->tile->now->rows + ROW_X, there.state + ROW_X, 3, lane);
    tr->lanes[LANE_ELAPSED][lane] += time;
    tr->lanes[LANE_NOW][lane] = step_from_now(tr, lane, time).until;
    timed_step rest = step_from_now(tr, lane, l->probe.step.when.dt - time);
    rest.until = l->probe.step.until;
    set_step(tr, lane, rest, (enum reach)tr->lanes[LANE_REACH][lane]);
    return tr->job->stepper->carries ? bo_prime_lane(tr, lane, rest.when.t) : 0;
}

/* The side to which a straight line leaves a face in the run; 0 if it runs along to its end. */
static double side_ahead(const probe *p, const wall *w, double slack) {
    const vector v = times(p->tracer->job->forwards, bo_velocity(p->stepper, p->start.state));
    const double longest = fabs(p->tracer->lanes[LANE_SPAN][p->lane]);
    double time = quotient(slack + DBL_MIN, length(v), INFINITY);
    for (int i = 0; i < 64 && time <= longest; i++) {
        const double g = w->shape->value(w, plus(position_of(&p->start), time, v));
        if (fabs(g) > 2 * slack)
            return fabs(g) < 8 * slack ? copysign(1, g) : 0;
        time *= 2;
    }
    return 0;
}

/*
 * A lane that crosses a hard edge too slowly to hop can stick there: the error control allows only
 * steps whose motion across is lost to rounding. So it is set down just past the edge, in no time.
 */
static int32_t step_off(const lookout *l) {
    enum { PATIENCE = 32 };
    tracer *tr = l->probe.tracer;
    const size_t lane = l->probe.lane;
    /* A centre must not step across, even with the sliver that is left of a step that ends here. */
    const bool may_wait = !tr->job->stepper->centre_row || tr->job->supervisor;
    if (may_wait && ++tr->lanes[LANE_LINGERED][lane] < PATIENCE)
        return 0;
    tr->lanes[LANE_LINGERED][lane] = 0;
    const wall *w = &l->on->wall;
    const double slack = slack_at(w, position_of(&l->probe.start));
    const double side = side_ahead(&l->probe, w, slack);
    for (size_t k = 0; k < 6 && side != 0; k++) {
        point there = l->probe.start;
        there.state[ROW_X + k / 2] += (k % 2 ? 4 : -4) * slack;
        if (side * w->shape->value(w, position_of(&there)) <= 1.25 * slack)
            continue;
        set_lane(tr->tile->now->rows + ROW_X, there.state + ROW_X, 3, lane);
        return tr->job->stepper->carries ? bo_prime_lane(tr, lane, time_now(tr, lane)) : 0;
    }
    return 0;
}

static outcome aim(tracer *tr, size_t lane) {
    double *limit = &tr->lanes[LANE_LIMIT][lane];
    cut_step(tr, lane, *limit);
    *limit = 0;
    if (move_clearing(tr, lane))
        return ACCEPTED;
    lookout l;
    look(&l, tr, lane, NULL);
    if (l.leaves)
        return bo_arrive(tr, lane, BORIS_STOP_EDGE, l.hop);
    const bool lingers = l.hop == 0 && l.on && tr->job->control->judge;
    if (lingers || l.hop > 0) {
        const int32_t fault = lingers ? step_off(&l) : hop(&l);
        if (fault) /* A centre that cannot cross the edge may have met a wall on it. */
            return fault == BORIS_STOP_NONADIABATIC ? bo_arrive(tr, lane, fault, l.hop)
                                                    : stopped_at_start(fault);
        look(&l, tr, lane, NULL);
    }
    /* The shorter the way, the straighter it is. */
    const double part = fabs(l.far.fraction * l.probe.step.when.dt / tr->lanes[LANE_WISH][lane]);
    if (l.far.fraction < 1 || l.slack > 0)
        cut_step(tr, lane, step_short_of(&l, lesser(greater(part / 4, 0x1p-24), 0.01)));
    return ACCEPTED;
}

/*
 * A step that leaves the domain fails, so the bounds are looked for only to save tries. A centre's
 * steps are so long that the look is seldom trivial, and it waits for such a failure.
 */
static bool needs_a_look(const tracer *tr, size_t lane) {
    const trace_job *c = tr->job;
    return !c->stepper->centre_row || c->faces->count > c->faces->bounds ||
           tr->lanes[LANE_TRIES][lane] < tr->lanes[LANE_WARY][lane];
}

void bo_become_wary(tracer *tr, size_t lane) {
    tr->lanes[LANE_WARY][lane] = tr->lanes[LANE_TRIES][lane] + 16;
}

void bo_aim_steps(tracer *tr) {
    uint8_t marks[TILE] = {0};
    path_test test = bo_path_test(tr);
    test.marks = marks;
    RUN_WALL_KERNEL(tr->tile->isa, test_ahead, 0, &test, tr->lanes + LANE_CLEARING,
                    tr->tile->count);
    for (size_t lane = test.marked ? tr->tile->count : 0; lane-- > 0;) {
        if (!marks[lane] || !needs_a_look(tr, lane))
            continue;
        const outcome o = aim(tr, lane);
        if (o.ends)
            bo_stop_lane(tr, lane, o.status, o.surface);
    }
}

void bo_mark_near_faces(tracer *tr, uint8_t marks[TILE]) {
    path_test test = bo_path_test(tr);
    test.marks = marks;
    RUN_WALL_KERNEL(tr->tile->isa, test_hull, 0, &test, tr->lanes + LANE_CLEARING, tr->tile->count);
}

/*
 * A fixed step that pushes a lane out from a hard edge has felt a field that it should have left at
 * once. Returns one that just gets it off, or 0. They double at least, so that few are needed.
 */
static double step_to_get_off(const lookout *l) {
    const tracer *tr = l->probe.tracer;
    if (tr->job->control->judge || l->hop > 0 || l->outside < 16)
        return 0;
    const double h = fabs(l->probe.step.when.dt);
    const double elapsed = fabs(tr->lanes[LANE_ELAPSED][l->probe.lane]);
    const double shorter = greater(h * sqrt(2 / l->outside), elapsed);
    return shorter < h / 2 ? shorter : 0;
}

bool bo_overshoots(tracer *tr, size_t lane) {
    if (!needs_a_look(tr, lane))
        return false;
    lookout l;
    look(&l, tr, lane, tr->tile->next);
    const bool crosses = l.slack > 0 && length(minus(position_of(&l.end),
                                                     position_of(&l.probe.start))) >= 64 * l.slack;
    const double limit = crosses ? step_short_of(&l, 0.002) : step_to_get_off(&l);
    if (!crosses && limit == 0)
        return false;
    tr->lanes[LANE_LIMIT][lane] = limit;
    tr->lanes[LANE_CLEARING + CLEARING_RADIUS2][lane] = 0; /* So that the next try is aimed. */
    return true;
}
