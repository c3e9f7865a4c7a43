/* Steps that keep each one's error within a tolerance. */
#include "tracing/probe.h"

#include <string.h>

static const double SAFETY = 0.85, MOST_GROWTH = 4, MOST_SHRINKING = 0.2;

/* Whether the last try was thrown away, and the elapsed time at which the lane was last at rest. */
enum { LANE_REJECTED = LANE_CONTROL, LANE_RESTED };

/*
 * A power of a positive number to within 6%, from its bits, which are its logarithm but for that.
 * It is continuous, takes a tenth of the time of pow(), and is the same everywhere.
 */
static double rough_power(double a, double exponent) {
    const int64_t one = (int64_t)1023 << 52;
    int64_t bits = 0;
    memcpy(&bits, &a, sizeof a);
    bits = one + (int64_t)((double)(bits - one) * exponent);
    memcpy(&a, &bits, sizeof a);
    return a;
}

/* A method of order p takes tolerance^(−1/p) steps to a radian, and their errors add up. */
double bo_allowed_error(const stepper *m, double tolerance) {
    const double excess = (double)(m->error_order - m->order) / m->order;
    return tolerance * rough_power(greater(tolerance, DBL_MIN), excess);
}

static int32_t start(tracer *tr, size_t lane) {
    const trace_job *c = tr->job;
    const stepper *m = c->stepper;
    if (c->tolerance < 2 * STEP_ROUNDING || c->allowed < STEP_ROUNDING / 128)
        return BORIS_STOP_TOLERANCE;
    const double angle = 2 * rough_power(c->allowed, 1.0 / m->error_order);
    const double span = fabs(tr->lanes[LANE_SPAN][lane]);
    const double h = lesser(span / 64, quotient(angle, m->frequency(m, tr->tile, lane), INFINITY));
    tr->lanes[LANE_WISH][lane] = c->forwards * (h > 0 ? h : span);
    return 0;
}

/* A step ends on the next snapshot's time. Two share the way there, if one would leave a sliver. */
static double up_to_a_moment(const tracer *tr, size_t lane, double wish) {
    const double wait = bo_time_to_moment(tr->job->stepper->solver->field->given,
                                          tr->lanes[LANE_NOW][lane], tr->job->forwards);
    return wait <= wish ? wait : lesser(wish, wait / 2);
}

static void propose(tracer *tr) {
    const trace_job *c = tr->job;
    const double dt = c->dt != 0 ? fabs(c->dt) : INFINITY;
    const bool has_moments = c->stepper->solver->field->given.count > 0;
    row *own = tr->lanes;
    for (size_t lane = 0; lane < tr->tile->count; lane++) {
        own[LANE_NOW][lane] = no_later_than_the_end(
            step_of_tile(tr), 0, own[LANE_ORIGIN][lane] + own[LANE_ELAPSED][lane], c->forwards);
        const double left = fabs(own[LANE_SPAN][lane] - own[LANE_ELAPSED][lane]);
        double wish = lesser(fabs(own[LANE_WISH][lane]), dt);
        wish = has_moments ? up_to_a_moment(tr, lane, wish) : wish;
        const bool last = left <= lesser(1.1 * wish, (has_moments ? wish : dt) * (1 + 0x1p-30));
        own[LANE_WISH][lane] = c->forwards * wish;
        timed_step step = step_from_now(tr, lane, c->forwards * (last ? left : wish));
        step.until = last ? c->t_end : step.until;
        set_step(tr, lane, step, last ? END_OF_RUN : WHOLE_STEP);
    }
}

/* Whether a step is too short to move a lane's clock. */
static bool has_collapsed(const tracer *tr, size_t lane, double h) {
    return h <= 8 * DBL_EPSILON * fabs(tr->lanes[LANE_ELAPSED][lane]) ||
           h <= 1e-40 * fabs(tr->lanes[LANE_SPAN][lane]);
}

outcome bo_try_again(tracer *tr, size_t lane, double h) {
    tr->lanes[LANE_WISH][lane] = tr->job->forwards * h;
    tr->lanes[LANE_REJECTED][lane] = true;
    return REJECTED;
}

/*
 * A lane that meets the field's edge at a glancing angle would slide along it for ever: in a short
 * step, its motion across is lost to rounding. Any other closes in on the edge in fewer tries.
 */
static bool slides(tracer *tr, size_t lane) {
    enum { MOST_BARRED = 128 };
    if (++tr->lanes[LANE_BARRED][lane] < MOST_BARRED)
        return false;
    tr->lanes[LANE_BARRED][lane] = 0;
    return bo_is_on_edge(tr, lane);
}

/* A shorter step may avoid the fault. If none does, the lane has come up against its cause. */
static outcome after_fault(tracer *tr, size_t lane, double h, int32_t fault) {
    const stepper *m = tr->job->stepper;
    if (fault == BORIS_STOP_NONADIABATIC && h <= m->instant(m, tr->tile, lane))
        return stopped_at_start(fault);
    if (is_undefined(fault) && slides(tr, lane))
        return bo_arrive(tr, lane, fault, 64 * h);
    if (!has_collapsed(tr, lane, h) && !(is_undefined(fault) && bo_hardly_moves(tr, lane, h)))
        return bo_try_again(tr, lane, h / 4);
    return is_undefined(fault) ? bo_arrive(tr, lane, fault, 2 * h) : stopped_at_start(fault);
}

static bool is_at_rest(const tracer *tr, size_t lane) {
    row *u = tr->tile->now->rows + tr->job->stepper->velocity;
    return u[0][lane] == 0 && u[1][lane] == 0 && u[2][lane] == 0;
}

/*
 * A force that sets in on a particle at rest leaves the same relative error at any step. But time
 * is known only so well, so a motion that is hardly older than that is excused. Returns a factor on
 * the square of the error.
 */
static double excuse(tracer *tr, size_t lane, double h) {
    const double allowed = tr->job->allowed;
    const double elapsed = fabs(tr->lanes[LANE_ELAPSED][lane]);
    double *rested = &tr->lanes[LANE_RESTED][lane];
    const bool rests = is_at_rest(tr, lane);
    if (!rests && *rested == 0)
        return 1;
    double blur = 1024 * DBL_EPSILON * elapsed;
    if (rests) {
        *rested = elapsed;
        blur += 1e-3 * allowed * fabs(tr->lanes[LANE_SPAN][lane]);
    }
    const double age = elapsed - *rested + h;
    const double factor = blur > allowed * age ? allowed * age / blur : 1;
    return factor * factor;
}

static void judge_error(tracer *tr, size_t lane, double h, double error, outcome *o) {
    row *own = tr->lanes;
    error = isfinite(error) ? greater(error * excuse(tr, lane, h), 1e-100) : 1e100;
    const double factor = SAFETY * rough_power(error, -0.5 / tr->job->stepper->error_order);
    if (error > 1) {
        *o = has_collapsed(tr, lane, h)
                 ? stopped_at_start(BORIS_STOP_COLLAPSE)
                 : bo_try_again(tr, lane, h * greater(factor, MOST_SHRINKING));
        return;
    }
    /* A step that was cut short at a face says little about the next. */
    if (own[LANE_REACH][lane] != CUT_SHORT) {
        own[LANE_WISH][lane] *= lesser(factor, own[LANE_REJECTED][lane] != 0 ? 1 : MOST_GROWTH);
        own[LANE_REJECTED][lane] = false;
    }
}

static void judge(tracer *tr, const double *errors, const uint8_t *faults, outcome *outcomes) {
    for (size_t lane = 0; lane < tr->tile->count; lane++) {
        const double h = fabs(tr->lanes[CLOCK_DT][lane]);
        if (outcomes[lane].fraction == 0)
            continue;
        if (faults[lane])
            outcomes[lane] = after_fault(tr, lane, h, faults[lane]);
        else
            judge_error(tr, lane, h, errors[lane], &outcomes[lane]);
    }
}

const control bo_tolerance_steps = {propose, start, .judge = judge};

static int32_t start_divided(tracer *tr, size_t lane) {
    return bo_own_steps.start(tr, lane);
}

/* Each fixed step is first tried as its state alone suggests, so a run can be split at any. */
static void propose_divided(tracer *tr) {
    const stepper *m = tr->job->stepper;
    row *own = tr->lanes;
    bo_own_steps.propose(tr);
    for (size_t lane = 0; lane < tr->tile->count; lane++) {
        const double left = fabs(own[CLOCK_DT][lane]);
        double wish = fabs(own[LANE_WISH][lane]);
        if (own[LANE_ELAPSED][lane] == 0 && own[LANE_REJECTED][lane] == 0) {
            wish = quotient(SAFETY, m->frequency(m, tr->tile, lane), INFINITY);
            own[LANE_RESTED][lane] = 0;
        }
        const double parts = wish < left ? ceil(quotient(left, wish, 1e300)) : 1;
        own[LANE_WISH][lane] = own[CLOCK_DT][lane] / parts;
        if (parts > 1)
            set_step(tr, lane, step_from_now(tr, lane, own[LANE_WISH][lane]), PART_OF_A_STEP);
    }
}

const control bo_divided_steps = {propose_divided, start_divided, judge, .keeps_grid = true};
