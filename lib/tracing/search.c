/* Finds where one lane's path crosses one wall. */
#include "tracing/probe.h"
#include "tracing/watch.h"

enum { MAX_ITERATIONS = 200, MAX_SPLITS = 64, SAMPLES = 8, GOLDEN_ROUNDS = 60 };

/* How finely crossings are placed, as a fraction of a step. */
static const double RESOLUTION = 0x1p-48;

/* Rounding alone makes runs of exact zeros. In one as short as this, any of them will do. */
static const double SHORT_RUN = 0x1p-42;

/* A point, and its g times the side from which the search comes: positive before the crossing. */
typedef struct spot {
    point at;
    double g;
} spot;

typedef struct search {
    probe *probe;
    const wall *wall;
    double side;
    bool zero_passes; /* Whether to land on the surface is to cross it. */
} search;

int32_t bo_measure_point(probe *p, const wall *w, const point *at, double *g) {
    if (w->shape) {
        *g = w->shape->value(w, position_of(at));
        return 0;
    }
    const double *x = at->state + ROW_X;
    const double *v = at->state + p->stepper->reported;
    if (!bo_call_surface(p->tracer, w, time_in(p->step, at->fraction), 1,
                         (double[]){x[0], x[1], x[2], v[0], v[1], v[2]}, g))
        return BORIS_STOP_INTERRUPTED;
    *g = isfinite(*g) ? *g : NAN;
    return 0;
}

int32_t bo_side_of_point(probe *p, const wall *w, const point *at, double *side) {
    static const double exact[STATE_ROWS];
    return bo_find_sides(p->tracer, w, time_in(p->step, at->fraction), 1, at->state, 0,
                         p->from_host ? p->tracer->job->host->rounding : exact, side)
               ? 0
               : BORIS_STOP_INTERRUPTED;
}

/* Even a cube root falls a hundredfold over six decades. */
int32_t bo_falls_to_zero(probe *p, const wall *w, const point *at, double time, bool *falls) {
    const double rounding =
        quotient(slack_at(w, position_of(at)), length(bo_velocity(p->stepper, at->state)), 0);
    const point before = bo_glide(p, at, -0x1p20 * greater(time, rounding));
    double g[2];
    TRY(bo_measure_point(p, w, at, &g[0]));
    TRY(bo_measure_point(p, w, &before, &g[1]));
    *falls = islessequal(fabs(g[0]), fabs(g[1]) / 16);
    return 0;
}

static int32_t measure(const search *s, spot *at) {
    TRY(bo_measure_point(s->probe, s->wall, &at->at, &at->g));
    at->g *= s->side;
    return 0;
}

/* A function that is not defined has been passed, until a closer look says otherwise. */
static bool has_passed(const search *s, double g) {
    return s->zero_passes ? !isgreater(g, 0) : !isgreaterequal(g, 0);
}

/* A path that is barred behind the wall, or on it, has still passed it. */
static int32_t visit(const search *s, double fraction, spot *at) {
    const int32_t fault = bo_go_to(s->probe, fraction, &at->at);
    if (fault == BORIS_STOP_INTERRUPTED)
        return fault;
    TRY(measure(s, at));
    if (!fault || has_passed(s, at->g))
        return 0;
    spot beyond = {.at = bo_glide(s->probe, &at->at, 0x1p-24 * fabs(s->probe->step.when.dt))};
    TRY(measure(s, &beyond));
    if (!islessequal(beyond.g, 0))
        return fault;
    *at = beyond;
    return 0;
}

static double secant(double near, double far) {
    return near > 0 ? 1 / (1 + quotient(-far, near, 1e300)) : 0;
}

static bool is_on_shape(const search *s, const spot *at) {
    return s->wall->shape && fabs(at->g) <= slack_at(s->wall, position_of(&at->at)) / 16;
}

/* Anderson and Björck's secants, but it halves a bracket that is slow to shrink, for a steep or
 * flat g. */
static int32_t narrow(const search *s, spot *near, spot *far) {
    double weights[2] = {near->g, far->g};
    double widths[3] = {INFINITY, INFINITY, INFINITY};
    double step_back = SHORT_RUN;
    int last = -1;
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        const double from = near->at.fraction;
        const double width = far->at.fraction - from;
        if (width <= RESOLUTION || is_on_shape(s, far))
            break;
        const bool slow = isnan(far->g) || width > widths[i % 3] / 2;
        double guess = from + width * (slow ? 0.5 : secant(weights[0], weights[1]));
        const bool leaves_run = far->g == 0 && step_back == SHORT_RUN;
        if (far->g == 0) {
            guess = far->at.fraction - lesser(step_back, width / 2);
            step_back = lesser(16 * step_back, 1);
        }
        widths[i % 3] = width;
        spot at;
        TRY(visit(s, lesser(greater(guess, from + RESOLUTION / 2), from + width - RESOLUTION / 2),
                  &at));
        const int passed = has_passed(s, at.g);
        if (leaves_run && !passed) {
            *near = at;
            break;
        }
        const bool gains = isless(fabs(at.g), fabs(weights[passed]));
        if (passed == last)
            weights[!passed] *= gains ? greater(1 - at.g / weights[passed], 0x1p-10) : 0.5;
        weights[passed] = at.g;
        *(passed || is_on_shape(s, &at) ? far : near) = at;
        last = passed;
    }
    return 0;
}

/* Moves `far` to the crossing. With a status, it is the last good point instead. */
static int32_t locate(const search *s, spot near, spot *far) {
    if (has_passed(s, near.g) || (near.g == 0 && s->wall->shape)) {
        *far = near;
        return 0;
    }
    int32_t status = narrow(s, &near, far);
    if (!status && isnan(far->g)) {
        bool falls = false;
        TRY(bo_falls_to_zero(s->probe, s->wall, &near.at, RESOLUTION * fabs(s->probe->step.when.dt),
                             &falls));
        *far = near;
        return falls ? 0 : BORIS_STOP_FIELD;
    }
    if (status)
        *far = near;
    else if (far->g < 0 && far->at.fraction - near.at.fraction <= RESOLUTION)
        *far = (spot){bo_between(s->probe, &near.at, &far->at, secant(near.g, far->g)), 0};
    return status;
}

static bool is_clear(const search *s, const point *a, const point *b) {
    vector hull[HULL];
    bo_path_hull(s->probe, a, b, hull);
    return s->wall->shape->least(s->wall, hull, s->side) >=
           -greater(slack_at(s->wall, hull[0]), slack_at(s->wall, hull[HULL - 1]));
}

static double depth_along(const search *s, const vector curve[HULL], double part) {
    return s->side * s->wall->shape->value(s->wall, bo_along_curve(curve, part));
}

/* The part of the way at which the cubic is nearest to the wall, or is first found past it. */
static double nearest_approach(const search *s, const spot *a, const spot *b) {
    vector curve[HULL];
    bo_curve(s->probe, &a->at, &b->at, curve);
    double best = a->g < b->g ? 0 : 1;
    double depth = lesser(a->g, b->g);
    const double past = lesser(depth, 0) - slack_at(s->wall, curve[0]);
    for (int i = 1; i < SAMPLES && depth >= past; i++) {
        const double g = depth_along(s, curve, (double)i / SAMPLES);
        best = g < depth ? (double)i / SAMPLES : best;
        depth = lesser(g, depth);
    }
    double ends[2] = {greater(best - 1.0 / SAMPLES, 0), lesser(best + 1.0 / SAMPLES, 1)};
    for (int i = 0; i < GOLDEN_ROUNDS && depth >= past; i++) {
        const int wider = ends[1] - best > best - ends[0];
        const double part = best + 0.381966 * (ends[wider] - best);
        const double g = depth_along(s, curve, part);
        ends[g < depth ? !wider : wider] = g < depth ? best : part;
        best = g < depth ? part : best;
        depth = lesser(g, depth);
        if (i > 8 && (best == 0 || best == 1))
            break;
    }
    return depth < past || (best > 0x1p-20 && best < 1 - 0x1p-20) ? best : 0.5;
}

/*
 * Looks for a point past a ready-made wall, between two that are not. If it finds one, they become
 * the ends of a bracket.
 */
static int32_t find_dip(const search *s, spot *a, spot *b, bool *found) {
    const double width = b->at.fraction - a->at.fraction;
    *found = false;
    if (width <= RESOLUTION || s->probe->splits_left <= 0 || is_clear(s, &a->at, &b->at))
        return 0;
    s->probe->splits_left--;
    spot middle;
    const int32_t fault = visit(s, a->at.fraction + width * nearest_approach(s, a, b), &middle);
    if (fault)
        return fault == BORIS_STOP_INTERRUPTED ? fault : 0;
    *found = middle.g < -slack_at(s->wall, position_of(&middle.at));
    if (!*found)
        TRY(find_dip(s, a, &middle, found));
    if (*found) {
        *b = middle;
        return 0;
    }
    TRY(find_dip(s, &middle, b, found));
    *a = *found ? middle : *a;
    return 0;
}

static bool counts(const wall *w, double direction) {
    return w->given.direction != -direction;
}

/* Whether the path crosses just once, if its ends are on either side. */
static bool is_one_way(const search *s, const spot *a, const spot *b) {
    const shape *form = s->wall->shape;
    if (!form)
        return true;
    /* Over half a turn, the ends tell little of the way between. */
    if (!form->crosses_once || s->probe->angle * (b->at.fraction - a->at.fraction) > 3)
        return false;
    vector hull[HULL];
    bo_path_hull(s->probe, &a->at, &b->at, hull);
    return form->crosses_once(s->wall, hull);
}

/* Moves `b` to the first crossing, if there is one. */
static int32_t first_crossing(const search *s, spot a, spot *b, bool *found, bool *once) {
    *found = has_passed(s, b->g);
    *once = *found && is_one_way(s, &a, b);
    if (*once)
        return counts(s->wall, -s->side) || isnan(b->g) ? locate(s, a, b) : 0;
    for (bool bracketed = *found; s->wall->shape; bracketed = true) {
        if (bracketed)
            TRY(locate(s, a, b));
        bool dips = false;
        TRY(find_dip(s, &a, b, &dips));
        if (!dips)
            break;
        *found = true;
    }
    return 0;
}

/* Moves `at` from the surface to the first point off it, and sets its side; or 0 if there is none.
 */
static int32_t depart(probe *p, const wall *w, point *at, const point *to, double *side) {
    TRY(bo_side_of_point(p, w, to, side));
    if (w->shape) {
        const search outside = {p, w, .side = 1};
        const search inside = {p, w, .side = -1};
        if ((*side < 0 || is_clear(&outside, at, to)) && (*side > 0 || is_clear(&inside, at, to)))
            return 0;
    }
    for (int exponent = -40; exponent < 0; exponent += 4) {
        point next = bo_between(p, at, to, ldexp(1, exponent));
        double own = 0;
        TRY(bo_side_of_point(p, w, &next, &own));
        if (own == 0)
            continue;
        if (bo_go_to(p, next.fraction, &next) == BORIS_STOP_INTERRUPTED)
            return BORIS_STOP_INTERRUPTED;
        TRY(bo_side_of_point(p, w, &next, &own));
        if (own != 0) {
            *at = next;
            *side = own;
            return 0;
        }
    }
    *at = *to;
    return 0;
}

/* Where a lane that left the surface by its forbidden side did so. A function may have been flat.
 */
static int32_t place_departure(probe *p, const wall *w, const point *from, const point *off,
                               hit *found) {
    const search s = {p, w, .side = -w->given.direction};
    spot near = {.at = *from};
    spot far = {.at = *off};
    *found = (hit){*from, .direction = w->given.direction};
    TRY(measure(&s, &near));
    if (w->shape || near.g != 0)
        return 0;
    TRY(measure(&s, &far));
    TRY(narrow(&s, &near, &far));
    if (length(minus(position_of(&near.at), position_of(from))) > slack_at(w, position_of(from)))
        found->at = near.at;
    return 0;
}

/* Most paths are farther from a ready-made wall than they are long. */
static bool is_far(const search *s, const spot *a, const spot *b) {
    if (!s->wall->shape || a->g <= 0 || b->g <= 0)
        return false;
    const stepper *m = s->probe->stepper;
    const double speed =
        greater(length(bo_velocity(m, a->at.state)), length(bo_velocity(m, b->at.state)));
    const double time = fabs((b->at.fraction - a->at.fraction) * s->probe->step.when.dt);
    const double chord = length(minus(position_of(&b->at), position_of(&a->at)));
    return a->g + b->g > 1.25 * greater(speed * time, chord);
}

int32_t bo_next_crossing(probe *p, const wall *w, double *side, const point *from, const point *to,
                         hit *found) {
    const bool bars = is_one_way_stop(w);
    spot a = {.at = *from};
    *found = (hit){.at = *from};
    p->splits_left = MAX_SPLITS;
    while (a.at.fraction < to->fraction) {
        if (*side == 0) {
            const point on = a.at;
            p->from_host = on.fraction == 0 && !p->guessed_end;
            const int32_t failure = depart(p, w, &a.at, to, side);
            p->from_host = false;
            TRY(failure);
            if (bars && (*side == w->given.direction || isnan(*side)))
                return place_departure(p, w, &on, &a.at, found);
            if (*side == 0 || isnan(*side))
                return *side == 0 ? 0 : BORIS_STOP_FIELD;
        }
        const search s = {p, w, *side, !(bars && w->shape)};
        spot b = {.at = *to};
        TRY(measure(&s, &b));
        if (!w->shape && !has_passed(&s, b.g))
            return 0;
        TRY(measure(&s, &a));
        if (is_far(&s, &a, &b))
            return 0;
        const double g_at_end = b.g;
        bool crosses = false;
        bool once = false;
        const int32_t status = first_crossing(&s, a, &b, &crosses, &once);
        if (status || !crosses) {
            found->at = b.at;
            return status;
        }
        /* A function is seen to cross once in a step. Past a shape, the path may come back. */
        const bool ends_past = isless(
            g_at_end, w->shape && b.at.fraction < to->fraction ? -slack_at(w, position_of(to)) : 0);
        const bool settled = (once || b.at.fraction == to->fraction) && ends_past;
        *side = settled ? -s.side : 0;
        if (counts(w, -s.side)) {
            *found = (hit){b.at, (int32_t)-s.side, settled};
            return 0;
        }
        if (settled || --p->splits_left < 0)
            break;
        a = b;
    }
    return 0;
}
