/* Advice on the step for an ensemble and a solver. */
#include "base/structs.h"
#include "engine/storage.h"
#include "tracing/inspection.h"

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
    TRY(check_inspection(solver, &own, particles, t));
    TRY(bo_check_finite(dt, "dt"));
    TRY(check_bound(max_theta, "max_theta"));
    TRY(check_bound(max_K, "max_K"));
    boris_advice found;
    TRY(READ_STRUCT(&found, advice, "advice"));
    TRY(bo_check_has_field(solver));
    survey job = {bo_particle_storage(&own), bo_particle_stepper(solver, &own, solver->step), t,
                  .dt = dt};
    const int code = run_inspection(&job.stepper, &own, advise, &job);
    if (code != BORIS_OK && code != BORIS_ERROR_STOPPED)
        return code;
    found.theta = job.frequency * fabs(dt);
    found.K = job.bending * dt * dt;
    found.dt = fmin(step_for_solver(&job, max_theta), sqrt(quotient(max_K, job.bending, INFINITY)));
    WRITE_STRUCT(advice, &found);
    return code;
}
