/* The time to follow a guiding centre in a dipole, to 1e-5 over three bounces. */
#include "rows.h"

#include <math.h>
#include <stdlib.h>

enum { PARTS = 20, BATCH = 32 };
static const double PART = 0.5;

typedef struct chase {
    boris_solver *solver;
    bool centres;
    size_t count;
    int64_t steps;         /* In each part, for particles. */
    double tolerance;      /* For centres. */
    double path[PARTS][3]; /* The first particle's guiding centre. */
} chase;

static void follow(chase *c, const boris_centres *centres) {
    double x[(PARTS + 1) * BATCH][3];
    must(boris_centres_trace(c->solver, centres, 0, PARTS * PART, 0,
                             &(boris_plan){sizeof(boris_plan), .record_rows = PARTS + 1,
                                           .record_x = *x, .tolerance = c->tolerance}));
    for (size_t part = 0; part < PARTS; part++)
        for (int k = 0; k < 3; k++)
            c->path[part][k] = x[(part + 1) * c->count][k];
}

static void run(const job *j) {
    chase *c = j->user;
    double x[BATCH][3];
    double v[BATCH][3];
    boris_centre list[BATCH] = {0};
    for (size_t i = 0; i < c->count; i++)
        for (int k = 0; k < 3; k++) {
            x[i][k] = k == 0;
            v[i][k] = (double[]){0.48, 0.64, 0.6}[k];
        }
    boris_particles particles = {sizeof particles, c->count, 1, BORIS_ROWS(x), BORIS_ROWS(v)};
    const boris_centres centres = {sizeof centres, c->count, list};
    const double dt = PART / (double)c->steps;
    if (c->centres) {
        must(boris_centres_from_particles(c->solver, &centres, &particles, 0));
        follow(c, &centres);
        return;
    }
    for (int part = 0; part < PARTS; part++) {
        particles.count = c->count;
        must(boris_advance(c->solver, &particles, 0, dt, c->steps));
        particles.count = 1;
        must(boris_diagnose(
            c->solver, &particles, 0,
            &(boris_diagnostics){sizeof(boris_diagnostics), .gyrocentre = c->path[part]}));
    }
}

static chase prepare(const char *name, double strength, double steps) {
    chase c = {.centres = name[0] == 'g', 1, (int64_t)steps, 1e-3};
    boris_field *field = NULL;
    must(boris_field_create_dipole((double[]){0, 0, -strength}, (double[3]){0}, &field));
    must(boris_solver_create(name, &c.solver));
    must(boris_solver_use_field(c.solver, field));
    boris_field_destroy(field);
    return c;
}

/* Shortens the step, from `steps` in each part, or tightens the tolerance, until the error is under
 * 1e-5. */
static chase tuned(const char *name, double strength, double steps, const chase *truth) {
    chase c = prepare(name, strength, steps);
    for (double error = INFINITY; !(error < 1e-5);) {
        run(&(job){.user = &c});
        error = 0;
        for (int part = 0; part < PARTS; part++) {
            const double *a = c.path[part], *b = truth->path[part];
            error = fmax(error, hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]));
        }
        c.steps += error < 1e-5 ? 0 : 1 + c.steps / 8;
        c.tolerance /= error < 1e-5 ? 1 : 2;
        if ((double)c.steps > 100 * strength)
            fail("%s does not reach an error of 1e-5", name);
    }
    c.count = BATCH;
    return c;
}

static void contest(double strength, double bound) {
    chase truth = prepare("exact/blanes-moan6", strength, PART * strength);
    run(&(job){.user = &truth});
    chase ours = tuned("guiding-centre", strength, 2, &truth);
    const job our_job = {.plan.count = BATCH, .user = &ours};
    for (int k = 0; k < 3; k++) {
        const char *name = k < 2 ? "EB2B" : "boris/suzuki4";
        chase theirs = tuned(name, strength, k == 0 ? PART * strength : sqrt(strength), &truth);
        const job their_job = {.user = &theirs};
        char *workload = format("`guiding-centre` to 1e-5, ρ/L = 1e-%.0f", log10(strength));
        char *against = format("`%s`, θ = %.2g%s", name, strength * PART / (double)theirs.steps,
                               k == 0 ? " (resolved)" : " (its best)");
        race(&(row){"centres", workload, against, k == 0 && bound > 0 ? GOAL_FASTER : GOAL_NONE,
                    bound},
             (side){run, &our_job, .work = BATCH}, only((side){run, &their_job, .work = BATCH}));
        free(workload);
        free(against);
        boris_solver_destroy(theirs.solver);
    }
    boris_solver_destroy(truth.solver);
    boris_solver_destroy(ours.solver);
}

/* From the strong field of a cusp, past its null and out again. */
static void pass_a_null(const job *j) {
    double x[BATCH][3];
    double v[BATCH][3];
    for (size_t i = 0; i < BATCH; i++)
        for (int k = 0; k < 3; k++) {
            x[i][k] = (double[]){0.01, 0, 3 + 0.01 * (double)i}[k];
            v[i][k] = (double[]){0.05, 0, -1}[k];
        }
    const boris_particles particles = {sizeof particles, BATCH, 1, BORIS_ROWS(x), BORIS_ROWS(v)};
    must(boris_trace(j->user, &particles, 0, 8, 0,
                     &(boris_plan){sizeof(boris_plan), .tolerance = 1e-9}));
}

static void hybrid_row(void) {
    boris_field *cusp = NULL;
    job jobs[2] = {{.plan.count = BATCH}, {.plan.count = BATCH}};
    must(boris_field_create_gradient((double[3]){0}, (double[9]){-500, [4] = -500, [8] = 1000},
                                     &cusp));
    for (int k = 0; k < 2; k++) {
        boris_solver *solver = NULL;
        must(boris_solver_create(k ? "default" : "hybrid", &solver));
        must(boris_solver_use_field(solver, cusp));
        jobs[k].user = solver;
    }
    race(&(row){"centres", "`hybrid` past the null of a cusp", "`default`", .goal = GOAL_NONE},
         (side){pass_a_null, &jobs[0], .work = BATCH},
         only((side){pass_a_null, &jobs[1], .work = BATCH}));
    boris_solver_destroy(jobs[0].user);
    boris_solver_destroy(jobs[1].user);
    boris_field_destroy(cusp);
}

void centre_rows(void) {
    if (!wanted("centres"))
        return;
    contest(1e4, 30);
    hybrid_row();
    if (!settings.smoke)
        contest(1e6, 0);
}
