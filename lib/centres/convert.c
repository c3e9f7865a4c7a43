/* Makes guiding centres, and turns them back into particles. */
#include "centres/average.h"
#include "engine/arrays.h"
#include "tracing/gyration.h"

#include <string.h>

typedef struct conversion {
    boris_centres own_centres;
    boris_particles own_particles;
    storage centre_host, particle_host;
    stepper centres, particles;
    double t;
    double q_over_m;
    const double *x, *energy, *pitch, *phase;
} conversion;

static double whole_speed(const gyration *g, double mu) {
    return sqrt(inner(g->u, g->u) + 2 * mu * g->B);
}

/*
 * Writes the field and its Jacobian at X, and chooses each centre's reach: 1e-5 of the field's
 * scale, but little more than a gyroradius, since that scale is infinite where B is extreme.
 */
static int survey(const stepper *m, tile *t, double time, row **found) {
    scratch memory = t->scratch;
    row *jacobian = *found = take_rows(&memory, JACOBIAN_ROWS);
    row *state = t->now->rows;
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(m, t, lane, true);
        state[ROW_AGE][lane] = 0;
        state[ROW_REACH][lane] =
            bo_reach(g.x, quotient(whole_speed(&g, state[ROW_MU][lane]), fabs(g.W), 0));
    }
    const query q = {m->solver->isa, time,     t->count,         state + ROW_X,
                     t->field,       jacobian, .scratch = memory};
    TRY(t->count ? bo_sample_with_jacobian(m->solver->field, &q, state[ROW_REACH]) : 0);
    for (size_t lane = 0; lane < t->count; lane++) {
        const double gradient = bo_gradient_norm(jacobian, lane);
        const double B = length(vector_at(t->field + ROW_B, lane));
        if (isfinite(gradient) && B > 0)
            state[ROW_REACH][lane] =
                fmin(64 * state[ROW_REACH][lane], 1e-5 * quotient(B, gradient, INFINITY));
    }
    return 0;
}

static void drop_neutrals(tile *t) {
    for (size_t lane = t->count; lane-- > 0;)
        if (t->charge[lane] == 0)
            bo_drop_lane(t, lane, BORIS_STOP_NONADIABATIC);
}

/* Checks the new centres and saves them, or voids them. `returned` is the callback's so far. */
static void deliver(worker *w, tile *t, size_t n, int returned) {
    const conversion *job = w->team->job;
    const stepper *m = &job->centres;
    if (!returned && t->count > 0 && !halted(w->team))
        returned = bo_sample_for_centres(m, t, t->now->rows + ROW_X, job->t);
    if (!returned && !halted(w->team))
        returned = bo_resolve_centres(m, t, t->now->rows, job->t);
    field_failed(w, returned);
    while (halted(w->team) && t->count > 0)
        bo_drop_lane(t, t->count - 1, BORIS_STOP_INTERRUPTED);
    bo_report_dropped(w, t, n);
    for (size_t lane = t->count; lane < n; lane++)
        bo_void_centre(&job->own_centres.data[index_of(t, lane)]);
    bo_save_lanes(w, &job->centre_host, t, 0, t->count, 0, 0);
}

/* Also counts the tile's work, which is some hundred evaluations a lane at most. */
static tile *start_tile(worker *w, size_t n) {
    const conversion *job = w->team->job;
    count_progress(w, (double)n, EFFORT_BETWEEN_LOOKS);
    return new_tile(w->scratch, job->centres.solver->isa);
}

static void from_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    const stepper *from = &job->particles;
    tile *t = start_tile(w, n);
    bo_open_tile(t, CENTRE_ROWS, first, n);
    job->particle_host.load(&job->own_particles, t);
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(from, t, lane, false);
        set_vector(t->now->rows + ROW_V, lane, g.u);
        t->charge[lane] = g.q_over_m;
    }
    t->charged = true;
    int returned = 0;
    row *jacobian = NULL;
    if (!halted(w->team)) {
        returned = bo_average_gyration(&job->centres, t, job->t);
        returned = returned ? returned : survey(&job->centres, t, job->t, &jacobian);
    }
    deliver(w, t, n, returned);
}

/* Adds the ∇B, curvature and E×B drifts to V, which would otherwise start a false gyration. */
static void add_drifts(const stepper *m, tile *t, row *jacobian, size_t lane) {
    row *state = t->now->rows;
    const gyration g = bo_gyration(m, t, lane, true);
    if (g.over_W == 0 || !isfinite(bo_gradient_norm(jacobian, lane)))
        return;
    const vector J[3] = {vector_at(jacobian, lane), vector_at(jacobian + 3, lane),
                         vector_at(jacobian + 6, lane)};
    const vector a = times(g.q_over_m, vector_at(t->field + ROW_E, lane));
    const vector V = plus(g.u, g.over_W, outer(a, g.b));
    const vector gradient = plus(plus(times(g.b.x, J[0]), g.b.y, J[1]), g.b.z, J[2]);
    const vector turning = {inner(J[0], V), inner(J[1], V), inner(J[2], V)};
    const vector force = plus(times(-state[ROW_MU][lane], gradient), -g.parallel / g.B, turning);
    set_vector(state + ROW_V, lane, plus(V, g.over_W, outer(force, g.b)));
}

static int aim(const conversion *job, tile *t) {
    const stepper *m = &job->centres;
    row *state = t->now->rows;
    TRY(bo_sample_or_drop(m, t, state + ROW_X, job->t));
    for (size_t lane = 0; lane < t->count; lane++) {
        const size_t i = index_of(t, lane);
        const gyration g = bo_gyration(m, t, lane, true);
        const double sine = sin(job->pitch[i]);
        set_vector(state + ROW_V, lane, times(sqrt(2 * job->energy[i]) * cos(job->pitch[i]), g.b));
        state[ROW_MU][lane] = quotient(job->energy[i] * sine * sine, g.B, 0);
    }
    row *jacobian = NULL;
    TRY(survey(m, t, job->t, &jacobian));
    for (size_t lane = 0; lane < t->count; lane++)
        add_drifts(m, t, jacobian, lane);
    return 0;
}

static void from_pitch(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    tile *t = start_tile(w, n);
    bo_open_tile(t, CENTRE_ROWS, first, n);
    memset(t->now->rows, 0, CENTRE_ROWS * sizeof(row));
    t->charged = true;
    for (size_t lane = 0, i = first; lane < n; lane++, i++) {
        set_lane(t->now->rows + ROW_X, &job->x[3 * i], 3, lane);
        const bool valid =
            isfinite(job->energy[i]) && job->energy[i] >= 0 && isfinite(job->pitch[i]);
        t->charge[lane] = valid ? job->q_over_m : NAN;
    }
    bo_drop_unless_finite(t, &t->charge, 1, BORIS_STOP_STATE);
    bo_drop_unless_finite(t, t->now->rows + ROW_X, 3, BORIS_STOP_STATE);
    drop_neutrals(t);
    deliver(w, t, n, halted(w->team) ? 0 : aim(job, t));
}

/* The gyration's velocity is v⊥(e₁ cos φ + e₂ sin φ), where e₁ leans to x̂ and e₂ = b × e₁. */
static int32_t add_gyration(const conversion *job, tile *t, size_t lane) {
    row *state = t->now->rows;
    const gyration g = bo_gyration(&job->centres, t, lane, true);
    const double phase = job->phase[index_of(t, lane)];
    if (!isfinite(phase) || g.over_W == 0)
        return isfinite(phase) ? BORIS_STOP_NONADIABATIC : BORIS_STOP_STATE;
    const vector axis = fabs(g.b.x) < 0.9 ? (vector){1, 0, 0} : (vector){0, 1, 0};
    const vector e1 = plus(axis, -inner(axis, g.b), g.b);
    const double size = sqrt(2 * state[ROW_MU][lane] * g.B) / length(e1);
    const vector v = plus(times(size * cos(phase), e1), size * sin(phase), outer(g.b, e1));
    set_vector(state + ROW_X, lane, plus(g.x, -g.over_W, outer(v, g.b)));
    set_vector(state + ROW_V, lane, times(1 / job->particles.velocity_scale, plus(g.u, 1, v)));
    return 0;
}

static void to_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    tile *t = start_tile(w, n);
    if (!bo_load_and_sample(w, &job->centre_host, &job->centres, t, first, n, &job->t))
        return;
    const size_t before = t->count;
    for (size_t lane = t->count; lane-- > 0;) {
        const int32_t fault = add_gyration(job, t, lane);
        if (fault)
            bo_drop_lane(t, lane, fault);
    }
    bo_drop_unless_finite(t, t->now->rows, STATE_ROWS, BORIS_STOP_OVERFLOW);
    bo_report_dropped(w, t, before);
    bo_save_lanes(w, &job->particle_host, t, 0, t->count, 0, 0);
}

static int read_pair(conversion *job, const boris_solver *solver, const boris_centres *centres,
                     const boris_particles *particles, unsigned writes) {
    const boris_particles *own = &job->own_particles;
    TRY(bo_read_centres(solver, &job->own_centres, centres, job->t));
    TRY(bo_read_particles(&job->own_particles, particles, writes, NULL));
    if (own->count != job->own_centres.count)
        return FAIL(BORIS_ERROR_SIZE, "particles.count is %zu, but centres.count is %zu",
                    own->count, job->own_centres.count);
    job->particle_host = bo_particle_storage(own);
    job->particles = bo_particle_stepper(solver, own, solver->step);
    return writes ? bo_check_velocities(own) : BORIS_OK;
}

static int convert(conversion *job, const boris_solver *solver, work_fn work) {
    job->centre_host = bo_centre_storage(&job->own_centres);
    job->centres = bo_centre_stepper(solver);
    team all = bo_centre_team(&job->own_centres);
    all.scratch = sizeof(tile) + job->centres.scratch;
    bo_use_solver(&all, solver, 64);
    return bo_run_team(&all, work, job);
}

int boris_centres_from_particles(const boris_solver *solver, const boris_centres *centres,
                                 const boris_particles *particles, double t) {
    conversion job = {.t = t};
    TRY(read_pair(&job, solver, centres, particles, 0));
    return convert(&job, solver, from_particles);
}

int boris_centres_from_pitch(const boris_solver *solver, const boris_centres *centres,
                             double q_over_m, const double *x, const double *energy,
                             const double *pitch, double t) {
    conversion job = {.t = t, .q_over_m = q_over_m, .x = x, .energy = energy, .pitch = pitch};
    TRY(bo_read_centres(solver, &job.own_centres, centres, t));
    TRY(bo_check_finite(q_over_m, "q_over_m"));
    if (job.own_centres.count > 0) {
        REQUIRE(x);
        REQUIRE(energy);
        REQUIRE(pitch);
    }
    return convert(&job, solver, from_pitch);
}

int boris_centres_to_particles(const boris_solver *solver, const boris_centres *centres,
                               const boris_particles *particles, const double *phase, double t) {
    conversion job = {.t = t, .phase = phase};
    TRY(read_pair(&job, solver, centres, particles, WRITES_X | WRITES_V));
    if (job.own_centres.count > 0)
        REQUIRE(phase);
    return convert(&job, solver, to_particles);
}
