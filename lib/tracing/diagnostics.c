/* Diagnostics of an ensemble, and advice on its step. */
#include "base/structs.h"
#include "engine/arrays.h"
#include "engine/storage.h"
#include "tracing/gyration.h"

static int check(const boris_solver *solver, boris_particles *own, const boris_particles *given,
                 double t) {
    REQUIRE(solver);
    TRY(bo_read_particles(own, given, 0, NULL));
    return bo_check_finite(t, "t");
}

/* Runs `work` on tiles, with room for a Jacobian. */
static int run(const stepper *m, const boris_particles *particles, work_fn work, void *job) {
    team all = team_for(particles, TILE);
    all.scratch = sizeof(tile) + JACOBIAN_ROWS * sizeof(row) + DIFFERENCES_SCRATCH + m->scratch;
    bo_use_solver(&all, m->solver, 8);
    return bo_run_team(&all, work, job);
}

typedef struct diagnosis {
    storage host;
    stepper stepper;
    const double *time; /* NULL if no field is needed. */
    boris_diagnostics out;
} diagnosis;

typedef struct findings {
    double energy, frequency, radius, moment, pitch;
    vector centre;
} findings;

static findings find(gyration g) {
    const double speed = length(g.u);
    return (findings){
        /* (γ − 1)c², in a form that does not cancel. */
        .energy = speed * (speed / (g.gamma + 1)),
        .frequency = fabs(g.W) / g.gamma,
        .radius = quotient(g.across, fabs(g.W), INFINITY),
        .moment = quotient(g.across * g.across / 2, g.B, INFINITY),
        .pitch = g.B > 0 && speed > 0 ? atan2(g.across, g.parallel) : NAN,
        .centre = plus(g.x, g.over_W != 0 ? g.over_W : NAN, outer(g.u, g.b)),
    };
}

static void put(double *array, size_t index, double value) {
    if (array)
        array[index] = value;
}

static void write_findings(const boris_diagnostics *out, size_t i, findings f) {
    put(out->kinetic_energy, i, f.energy);
    put(out->gyrofrequency, i, f.frequency);
    put(out->gyroradius, i, f.radius);
    put(out->magnetic_moment, i, f.moment);
    put(out->pitch_angle, i, f.pitch);
    put(out->gyrocentre, 3 * i, f.centre.x);
    put(out->gyrocentre, 3 * i + 1, f.centre.y);
    put(out->gyrocentre, 3 * i + 2, f.centre.z);
}

static void diagnose(worker *w, size_t first, size_t n) {
    static const findings unknown = {NAN, NAN, NAN, NAN, NAN, {NAN, NAN, NAN}};
    const diagnosis *job = w->team->job;
    tile *t = new_tile(w->scratch, job->stepper.solver->isa);
    count_progress(w, (double)n, n + EFFORT_OF_A_PASS);
    const bool going = bo_load_and_sample(w, &job->host, &job->stepper, t, first, n, job->time);
    for (size_t lane = 0; lane < n; lane++)
        write_findings(&job->out, index_of(t, lane),
                       going && lane < t->count
                           ? find(bo_gyration(&job->stepper, t, lane, job->time != NULL))
                           : unknown);
    if (going)
        bo_report_live(w, t, 0);
}

int boris_diagnose(const boris_solver *solver, const boris_particles *particles, double t,
                   const boris_diagnostics *diagnostics) {
    boris_particles own;
    TRY(check(solver, &own, particles, t));
    boris_diagnostics d;
    TRY(READ_STRUCT(&d, diagnostics, "diagnostics"));
    const bool needs_field =
        d.gyrofrequency || d.gyroradius || d.gyrocentre || d.magnetic_moment || d.pitch_angle;
    if (needs_field)
        TRY(bo_check_has_field(solver));
    diagnosis job = {bo_particle_storage(&own), bo_particle_stepper(solver, &own, solver->step),
                     needs_field ? &t : NULL, d};
    return run(&job.stepper, &own, diagnose, &job);
}

typedef struct survey {
    storage host;
    stepper stepper;
    double t, dt;
    double frequency, bending; /* The largest θ/|dt| and K/dt², under the team's lock, */
    double mirror_frequency;   /* and the largest θ/|dt| that a particle may come to. */
} survey;

/* A trapped particle's field grows by 1/sin² of its pitch. Those that are nearly passing escape. */
static double mirror_ratio(const gyration *g, double gradient) {
    const double ratio = fmin(quotient(length(g->u), g->across, 8), 8);
    return gradient > 0 ? fmax(1, ratio * ratio) : 1;
}

static void advise(worker *w, size_t first, size_t n) {
    survey *job = w->team->job;
    const boris_solver *solver = job->stepper.solver;
    tile *t = new_tile(w->scratch, job->stepper.solver->isa);
    count_progress(w, (double)n, n + EFFORT_OF_A_PASS);
    if (!bo_load_and_sample(w, &job->host, &job->stepper, t, first, n, &job->t) || t->count == 0)
        return;
    row *jacobian = take_rows(&t->scratch, JACOBIAN_ROWS);
    row reach;
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(&job->stepper, t, lane, true);
        reach[lane] = bo_reach(
            g.x, fmin(quotient(g.across, fabs(g.W), INFINITY), g.across / g.gamma * fabs(job->dt)));
    }
    const query q = {solver->isa,          job->t,   t->count,
                     t->now->rows + ROW_X, t->field, jacobian,
                     .scratch = t->scratch};
    if (field_failed(w, bo_sample_with_jacobian(solver->field, &q, reach))) {
        bo_report_live(w, t, BORIS_STOP_INTERRUPTED);
        return;
    }

    double frequency = 0;
    double bending = 0;
    double mirror_frequency = 0;
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(&job->stepper, t, lane, true);
        const double gradient = bo_gradient_norm(jacobian, lane);
        bo_set_status(w, index_of(t, lane), 1, isfinite(gradient) ? 0 : BORIS_STOP_FIELD, 0);
        if (!isfinite(gradient))
            continue;
        frequency = fmax(frequency, fabs(g.W) / g.gamma);
        mirror_frequency = fmax(mirror_frequency, fabs(g.W) / g.gamma * mirror_ratio(&g, gradient));
        /* θ²ρ/L, with L = |B|/‖∇B‖. B cancels, so this is finite at a null. */
        bending = fmax(bending, fabs(g.q_over_m) * solver->magnetic_factor * gradient * g.across /
                                    g.gamma / g.gamma);
    }
    bo_lock(w->team);
    job->frequency = fmax(job->frequency, frequency);
    job->bending = fmax(job->bending, bending);
    job->mirror_frequency = fmax(job->mirror_frequency, mirror_frequency);
    bo_unlock(w->team);
}

static int check_bound(double bound, const char *name) {
    if (!isgreater(bound, 0))
        return FAIL(BORIS_ERROR_VALUE, "%s is %g; it must be positive, or infinite", name, bound);
    return BORIS_OK;
}

/* Only Boris's angle, in few stages, allows a step of many gyrations. The rest must resolve one. */
static double step_for_solver(const survey *job, double max_theta) {
    const boris_solver *solver = job->stepper.solver;
    const method m = solver->method;
    boris_description about = {.struct_size = sizeof about};
    (void)boris_solver_describe(solver, &about);
    const bool any_step =
        about.guiding_centre || (bo_is_on_orbit(m, solver->light_speed > 0) &&
                                 (m.kick->traits & BORIS_ANGLE) && about.order <= 4);
    const double resolving = about.order > 2 ? 0.5 : about.order > 1 ? 0.2 : 0.05;
    const double theta = any_step || max_theta <= 1 ? max_theta : resolving;
    return fmin(quotient(theta, job->frequency, INFINITY),
                quotient(0.9 * about.step_limit, job->mirror_frequency, INFINITY));
}

int boris_advise_step(const boris_solver *solver, const boris_particles *particles, double t,
                      double dt, double max_theta, double max_K, boris_advice *advice) {
    boris_particles own;
    TRY(check(solver, &own, particles, t));
    TRY(bo_check_finite(dt, "dt"));
    TRY(check_bound(max_theta, "max_theta"));
    TRY(check_bound(max_K, "max_K"));
    boris_advice found;
    TRY(READ_STRUCT(&found, advice, "advice"));
    TRY(bo_check_has_field(solver));
    survey job = {bo_particle_storage(&own), bo_particle_stepper(solver, &own, solver->step), t,
                  .dt = dt};
    const int code = run(&job.stepper, &own, advise, &job);
    if (code != BORIS_OK && code != BORIS_ERROR_STOPPED)
        return code;
    found.theta = job.frequency * fabs(dt);
    found.K = job.bending * dt * dt;
    found.dt = fmin(step_for_solver(&job, max_theta), sqrt(quotient(max_K, job.bending, INFINITY)));
    WRITE_STRUCT(advice, &found);
    return code;
}
