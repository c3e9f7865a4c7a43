/* Makes guiding centres, and turns them back into particles. */
#include "centres/average.h"
#include "engine/arrays.h"
#include "tracing/gyration.h"

#include <string.h>

typedef struct conversion {
    mover centres, particles;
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
static int survey(const mover *m, tile *t, double time, row *jacobian) {
    row *state = t->now->rows;
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(m, t, lane, true);
        state[ROW_AGE][lane] = 0;
        state[ROW_REACH][lane] =
            bo_reach(g.x, quotient(whole_speed(&g, state[ROW_MU][lane]), fabs(g.W), 0));
    }
    const query q = {m->solver->isa, time, t->count, state + ROW_X, t->field, jacobian};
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
    const conversion *job = w->crew->job;
    const mover *m = &job->centres;
    if (!returned && t->count > 0 && !halted(w->crew))
        returned = bo_sample_for_centres(m, t, t->now->rows + ROW_X, job->t);
    if (!returned && !halted(w->crew))
        returned = bo_resolve_centres(m, t, t->now->rows, job->t);
    field_failed(w, returned);
    while (halted(w->crew) && t->count > 0)
        bo_drop_lane(t, t->count - 1, BORIS_STOP_INTERRUPTED);
    bo_settle_dropped(w, t, n);
    for (size_t lane = t->count; lane < n; lane++)
        bo_void_centre(&((const boris_centres *)m->host)->data[index_of(t, lane)]);
    bo_retire(w, m, t, 0, t->count, 0, 0);
}

__attribute__((noinline)) static int survey_alone(const mover *m, tile *t, double time) {
    _Alignas(CACHE_LINE) row jacobian[JACOBIAN_ROWS];
    return survey(m, t, time, jacobian);
}

static void from_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->crew->job;
    const mover *from = &job->particles;
    tile t;
    bo_open_tile(&t, CENTRE_ROWS, first, n);
    from->load(from, &t);
    for (size_t lane = 0; lane < t.count; lane++) {
        const gyration g = bo_gyration(from, &t, lane, false);
        set_vector(t.now->rows + ROW_V, lane, g.u);
        t.charge[lane] = g.q_over_m;
    }
    t.charged = true;
    int returned = 0;
    if (!halted(w->crew)) {
        returned = bo_average_gyration(&job->centres, &t, job->t);
        returned = returned ? returned : survey_alone(&job->centres, &t, job->t);
    }
    deliver(w, &t, n, returned);
}

/* Adds the ∇B, curvature and E×B drifts to V, which would otherwise start a false gyration. */
static void add_drifts(const mover *m, tile *t, row *jacobian, size_t lane) {
    row *state = t->now->rows;
    const gyration g = bo_gyration(m, t, lane, true);
    const double over_W = copysign(quotient(1, fabs(g.W), 0), g.W);
    if (over_W == 0 || !isfinite(bo_gradient_norm(jacobian, lane)))
        return;
    const vector J[3] = {vector_at(jacobian, lane), vector_at(jacobian + 3, lane),
                         vector_at(jacobian + 6, lane)};
    const vector a = times(g.q_over_m, vector_at(t->field + ROW_E, lane));
    const vector V = plus(g.u, over_W, outer(a, g.b));
    const vector gradient = plus(plus(times(g.b.x, J[0]), g.b.y, J[1]), g.b.z, J[2]);
    const vector turning = {inner(J[0], V), inner(J[1], V), inner(J[2], V)};
    const vector force = plus(times(-state[ROW_MU][lane], gradient), -g.parallel / g.B, turning);
    set_vector(state + ROW_V, lane, plus(V, over_W, outer(force, g.b)));
}

__attribute__((noinline)) static int aim(const conversion *job, tile *t) {
    const mover *m = &job->centres;
    row *state = t->now->rows;
    TRY(bo_sample_or_drop(m, t, state + ROW_X, job->t));
    for (size_t lane = 0; lane < t->count; lane++) {
        const size_t i = index_of(t, lane);
        const gyration g = bo_gyration(m, t, lane, true);
        const double sine = sin(job->pitch[i]);
        set_vector(state + ROW_V, lane, times(sqrt(2 * job->energy[i]) * cos(job->pitch[i]), g.b));
        state[ROW_MU][lane] = quotient(job->energy[i] * sine * sine, g.B, 0);
    }
    _Alignas(CACHE_LINE) row jacobian[JACOBIAN_ROWS];
    TRY(survey(m, t, job->t, jacobian));
    for (size_t lane = 0; lane < t->count; lane++)
        add_drifts(m, t, jacobian, lane);
    return 0;
}

static void from_pitch(worker *w, size_t first, size_t n) {
    const conversion *job = w->crew->job;
    tile t;
    bo_open_tile(&t, CENTRE_ROWS, first, n);
    memset(t.now->rows, 0, CENTRE_ROWS * sizeof(row));
    t.charged = true;
    for (size_t lane = 0, i = first; lane < n; lane++, i++) {
        set_lane(t.now->rows + ROW_X, &job->x[3 * i], 3, lane);
        const bool valid =
            isfinite(job->energy[i]) && job->energy[i] >= 0 && isfinite(job->pitch[i]);
        t.charge[lane] = valid ? job->q_over_m : NAN;
    }
    bo_drop_unless_finite(&job->centres, &t, &t.charge, 1, BORIS_STOP_STATE);
    bo_drop_unless_finite(&job->centres, &t, t.now->rows + ROW_X, 3, BORIS_STOP_STATE);
    drop_neutrals(&t);
    deliver(w, &t, n, halted(w->crew) ? 0 : aim(job, &t));
}

/* The gyration's velocity is v⊥(e₁ cos φ + e₂ sin φ), where e₁ leans to x̂ and e₂ = b × e₁. */
static int32_t add_gyration(const conversion *job, tile *t, size_t lane) {
    row *state = t->now->rows;
    const gyration g = bo_gyration(&job->centres, t, lane, true);
    const double phase = job->phase[index_of(t, lane)];
    const double over_W = copysign(quotient(1, fabs(g.W), 0), g.W);
    if (!isfinite(phase) || over_W == 0)
        return isfinite(phase) ? BORIS_STOP_NONADIABATIC : BORIS_STOP_STATE;
    const vector axis = fabs(g.b.x) < 0.9 ? (vector){1, 0, 0} : (vector){0, 1, 0};
    const vector e1 = plus(axis, -inner(axis, g.b), g.b);
    const double size = sqrt(2 * state[ROW_MU][lane] * g.B) / length(e1);
    const vector v = plus(times(size * cos(phase), e1), size * sin(phase), outer(g.b, e1));
    set_vector(state + ROW_X, lane, plus(g.x, -over_W, outer(v, g.b)));
    set_vector(state + ROW_V, lane, times(1 / job->particles.velocity_scale, plus(g.u, 1, v)));
    return 0;
}

static void to_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->crew->job;
    tile t;
    if (!bo_load_and_sample(w, &job->centres, &t, first, n, &job->t))
        return;
    const size_t before = t.count;
    for (size_t lane = t.count; lane-- > 0;) {
        const int32_t fault = add_gyration(job, &t, lane);
        if (fault)
            bo_drop_lane(&t, lane, fault);
    }
    bo_drop_unless_finite(&job->centres, &t, t.now->rows, STATE_ROWS, BORIS_STOP_OVERFLOW);
    bo_settle_dropped(w, &t, before);
    bo_retire(w, &job->particles, &t, 0, t.count, 0, 0);
}

static int check_pair(const boris_solver *solver, const boris_centres *centres,
                      const boris_particles *particles, unsigned writes, double t) {
    TRY(bo_check_centres(solver, centres, t));
    TRY(bo_check_particles(particles, writes, NULL));
    if (particles->count != centres->count)
        return FAIL(BORIS_ERROR_SIZE, "particles.count is %zu, but centres.count is %zu",
                    particles->count, centres->count);
    return writes ? bo_check_velocities(particles) : BORIS_OK;
}

static int convert(const boris_solver *solver, const boris_centres *centres,
                   const boris_particles *particles, conversion job,
                   void (*work)(worker *w, size_t first, size_t n)) {
    job.centres = bo_centre_mover(solver, centres);
    if (particles)
        job.particles = bo_particle_mover(solver, particles, solver->step);
    crew c = bo_centre_crew(solver, centres);
    return run_crew(&c, work, &job);
}

int boris_centres_from_particles(const boris_solver *solver, const boris_centres *centres,
                                 const boris_particles *particles, double t) {
    TRY(check_pair(solver, centres, particles, 0, t));
    return convert(solver, centres, particles, (conversion){.t = t}, from_particles);
}

int boris_centres_from_pitch(const boris_solver *solver, const boris_centres *centres,
                             double q_over_m, const double *x, const double *energy,
                             const double *pitch, double t) {
    TRY(bo_check_centres(solver, centres, t));
    TRY(bo_check_finite(q_over_m, "q_over_m"));
    if (centres->count > 0) {
        REQUIRE(x);
        REQUIRE(energy);
        REQUIRE(pitch);
    }
    const conversion job = {.t = t, .q_over_m = q_over_m, .x = x, .energy = energy, .pitch = pitch};
    return convert(solver, centres, NULL, job, from_pitch);
}

int boris_centres_to_particles(const boris_solver *solver, const boris_centres *centres,
                               const boris_particles *particles, const double *phase, double t) {
    TRY(check_pair(solver, centres, particles, WRITES_X | WRITES_V, t));
    if (centres->count > 0)
        REQUIRE(phase);
    return convert(solver, centres, particles, (conversion){.t = t, .phase = phase}, to_particles);
}
