/* The stepper of guiding centres: their rates, and what makes a step too long. */
#include "centres/centres.h"
#include "tracing/gyration.h"

#include <float.h>

#define VARIANT_TYPE centre_kernels
#include "kernels/variant_table.h"

#define RUN(set, kernel, ...)                                                                      \
    variants[(set)->scalar]->kernel(__VA_ARGS__, variants[(set)->vector]->kernel(__VA_ARGS__, 0))

static bool is_differenced(const stepper *m) {
    return !(m->solver->field->traits & OWN_GRADIENT);
}

/* Whether the field can change in ways that its gradient does not show. */
static bool may_surprise(const stepper *m) {
    return is_differenced(m) || !(m->solver->field->traits & STATIC);
}

static double gyration_rate(const stepper *m, const tile *t, row *state, size_t lane) {
    return charge_over_mass(m, t, lane) * m->solver->magnetic_factor * state[ROW_STRENGTH][lane];
}

centre bo_centre(const stepper *m, const tile *t, row *state, size_t lane) {
    centre c = {gyration_rate(m, t, state, lane),
                .across = sqrt(2 * state[ROW_MU][lane] * state[ROW_STRENGTH][lane])};
    c.gamma = lorentz_factor(m->solver, length((vector){state[ROW_U][lane], c.across, 0}));
    c.speed = length((vector){c.gamma * length(vector_at(state + m->velocity, lane)), c.across, 0});
    c.strain = quotient(sqrt(state[ROW_STRAIN][lane]), fabs(c.W), 1);
    return c;
}

/* A callback is differenced in time over a small part of a gyration. */
static void choose_durations(const stepper *m, const tile *t, double time, double *durations) {
    for (size_t lane = 0; lane < t->count; lane++) {
        const double rounding = 0x1p-44 * fabs(t->timed ? t->times[lane] : time) + DBL_MIN;
        const double rate = fabs(gyration_rate(m, t, t->now->rows, lane));
        durations[lane] = greater(quotient(1.0 / 16, rate, 0), rounding);
    }
}

static void drop_failures(const stepper *m, tile *t, const drifting *d) {
    for (size_t lane = t->count; lane-- > 0;) {
        double slopes[SLOPE_ROWS];
        if (!isnan(d->rates[0][lane]))
            continue;
        get_lane(slopes, d->slopes, d->slope_rows, lane);
        const int32_t own =
            bo_all_finite(slopes, d->slope_rows) ? BORIS_STOP_NONADIABATIC : BORIS_STOP_FIELD;
        bo_drop_lane(t, lane, bo_lane_fault(m, t, d->state + ROW_X, lane, own));
    }
}

static int rates(const stepper *m, tile *t, row *state, row *out, double time) {
    const centre_limits *limits = m->context;
    const boris_field *field = m->solver->field;
    scratch memory = t->scratch;
    drifting d = {state, out, take_rows(&memory, SLOPE_ROWS), slope_rows_of(field),
                  .derives = out == state + m->carried};
    double *durations = *take_rows(&memory, 1);
    if (is_differenced(m) && d.slope_rows == SLOPE_ROWS)
        choose_durations(m, t, time, durations);
    const query q = {t->isa,   time,     t->count, state + ROW_X,
                     t->field, d.slopes, memory,   .times = t->timed ? t->times : NULL};
    const differencing by = {state[ROW_REACH], durations, limits->earliest, limits->latest};
    t->samples++;
    TRY(bo_sample_with_slopes(field, &q, d.slope_rows, &by));
    RUN(t->isa, drift, m, t, &d);
    if (d.failed)
        drop_failures(m, t, &d);
    return 0;
}

/* Whether X′ changes from `before` to `after`, a time h later, by more than an adiabatic one can.
 */
static bool swerves(const stepper *m, const tile *t, row *before, row *after, size_t lane,
                    double h) {
    const centre a = bo_centre(m, t, before, lane);
    const centre b = bo_centre(m, t, after, lane);
    const vector change =
        minus(vector_at(after + m->velocity, lane), vector_at(before + m->velocity, lane));
    const double gain = fabs(after[ROW_U][lane] - before[ROW_U][lane]);
    const double part = 1e-4 + 2 * (a.strain + b.strain) + h * fabs(a.W);
    return a.gamma * length(change) > 2 * gain + part * greater(a.speed, b.speed);
}

/* A centre that knows its |B| has just crossed a hard edge, and must find the same field there. */
static int prime(const stepper *m, tile *t, step_time when) {
    row *state = t->now->rows;
    row *before = t->next->rows;
    const bool crossed = t->count > 0 && state[ROW_STRENGTH][0] != 0;
    t->sampled = true;
    if (crossed) {
        bo_copy_rows(t, before, state, m->rows);
    } else if (t->count > 0 && is_differenced(m)) {
        TRY(bo_sample_or_drop(m, t, state + ROW_X, bo_set_time(m, t, when, 0)));
        for (size_t lane = 0; lane < t->count; lane++)
            state[ROW_STRENGTH][lane] = length(vector_at(t->field + ROW_B, lane));
    }
    TRY(t->count ? rates(m, t, state, state + m->carried, bo_set_time(m, t, when, 0)) : 0);
    for (size_t lane = crossed ? t->count : 0; lane-- > 0;)
        if (fabs(state[ROW_FORESEEN][lane] - 1) > MOST_JUMP ||
            swerves(m, t, before, state, lane, 0))
            bo_drop_lane(t, lane, BORIS_STOP_NONADIABATIC);
    return 0;
}

/*
 * The reach is 1e-5 of the field's scale, but stays near the orbit where B has an extremum. It
 * grows slowly, or a centre would stall where a sharp change is by turns within it and beyond it.
 */
static void prepare(const stepper *m, tile *t) {
    row *state = t->now->rows;
    for (size_t lane = may_surprise(m) ? t->count : 0; lane-- > 0;) {
        if (state[ROW_REACH][lane] == 0)
            continue;
        const centre c = bo_centre(m, t, state, lane);
        const vector x = vector_at(state + ROW_X, lane);
        const double radius = quotient(c.speed, fabs(c.W), 0);
        const double reach =
            lesser(quotient(1e-5 * radius, c.strain, INFINITY), 4 * radius + 0x1p-20 * length(x));
        state[ROW_REACH][lane] = bo_reach(x, 16 * lesser(reach, 1.5 * state[ROW_REACH][lane]));
        if (c.strain > 2 * MOST_STRAIN)
            bo_drop_lane(t, lane, BORIS_STOP_NONADIABATIC);
    }
}

void bo_weigh_centres(const stepper *m, tile *t, const weighing *w) {
    RUN(t->isa, weigh, m, t, w);
}

bool bo_is_shaken(double before, double after, double angle, double speed) {
    const double size = greater(fabs(before), fabs(after));
    return size > 1e-9 * speed && fabs(after - before) > 0.2 * angle * size;
}

/*
 * A weak wave strains nothing at any instant, yet breaks μ. A jolt stops the centre at its next
 * step, and so does shaking that outlasts that of a slow change as it passes through zero.
 */
static void check_ripple(const stepper *m, tile *t, size_t lane, double h) {
    row *next = t->next->rows;
    const double before = t->now->rows[ROW_RIPPLE][lane];
    const double after = next[ROW_RIPPLE][lane];
    if (after == before)
        return;
    const centre c = bo_centre(m, t, next, lane);
    const double speed = greater(c.speed, bo_centre(m, t, t->now->rows, lane).speed);
    const double angle = h * fabs(c.W) / c.gamma;
    double *shaken = &next[ROW_SHAKEN][lane];
    *shaken = greater(0, *shaken + (bo_is_shaken(before, after, angle, speed) ? angle : -angle));
    if (*shaken > 12 * PI || fabs(after - before) > 2e-3 * speed * greater(angle, 1))
        next[ROW_STRAIN][lane] = c.W * c.W;
}

/* Only a callback can jump unannounced. The error control closes in on that with short steps. */
static void check_course(const stepper *m, tile *t, size_t lane, double h) {
    row *next = t->next->rows;
    const double W = gyration_rate(m, t, next, lane);
    if (h * fabs(W) < 1 && swerves(m, t, t->now->rows, next, lane, h))
        next[ROW_STRAIN][lane] = W * W;
}

static void check_steps(const stepper *m, tile *t, const weighing *w) {
    RUN(t->isa, check_strength, m, t, w);
    for (size_t lane = 0; may_surprise(m) && lane < t->count; lane++) {
        if (t->next->rows[ROW_REACH][lane] == 0 || !islessequal(w->out[lane], 1))
            continue;
        check_ripple(m, t, lane, fabs(w->steps[lane]));
        check_course(m, t, lane, fabs(w->steps[lane]));
    }
}

double bo_centre_frequency(const stepper *m, tile *t, size_t lane) {
    row *state = t->now->rows;
    return quotient(fabs(state[m->carried + ROW_STRENGTH][lane]), state[ROW_STRENGTH][lane], 1e100);
}

static double instant(const stepper *m, tile *t, size_t lane) {
    const centre c = bo_centre(m, t, t->now->rows, lane);
    return quotient(c.gamma / 16, fabs(c.W), INFINITY);
}

void bo_outline_centre(const stepper *m, const double *state, outline *out) {
    const double *rate = state + m->carried;
    const double heating = state[ROW_MU] * rate[ROW_STRENGTH];
    *out = (outline){{rate[ROW_U], quotient(heating, state[ROW_REPORTED + 1], 0), 0},
                     .has_rates = true,
                     .components = 2,
                     .power = state[ROW_U] * rate[ROW_U] + heating};
}

/* The drifts have a kink at each knot of a spline, where a high order only costs more. */
static const tableau *pair_for(const boris_solver *solver) {
    const bool has_knots = solver->field && (solver->field->traits & KNOTTED);
    return has_knots && moves_centres(solver) ? &bo_cash_karp : solver->method.scheme->tableau;
}

stepper bo_centre_stepper(const boris_solver *solver, const centre_limits *limits) {
    const tableau *pair = pair_for(solver);
    stepper m = {bo_sample_field,
                 .solver = solver,
                 .q_over_m = 1,
                 .velocity_scale = 1,
                 .drift_units = {1, 1, 1},
                 .rows = CENTRE_ROWS,
                 .reported = ROW_REPORTED,
                 .velocity = CENTRE_ROWS,
                 .scratch = (SLOPE_ROWS + 1) * sizeof(row) + DIFFERENCES_SCRATCH +
                            (solver->field ? solver->field->scratch : 0),
                 .rates = rates,
                 .weigh = bo_weigh_centres,
                 .frequency = bo_centre_frequency,
                 .order = pair->error_order,
                 .context = limits,
                 .centre_row = ROW_REACH,
                 .divides_at = solver->method.scheme->order > 4 ? 1e-9 : 2e-7,
                 .prepare = prepare,
                 .check = check_steps,
                 .instant = instant,
                 .outline = bo_outline_centre};
    bo_use_runge_kutta(&m, pair, ROW_MU);
    m.prime = prime;
    return m;
}
