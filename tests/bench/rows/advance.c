/* Whole steps in a dipole. */
#include "rows.h"

#include <math.h>

void advance(const job *j) {
    must(boris_advance(j->solver, &j->particles, 0, j->plan.dt, j->plan.steps));
}

/* `user` is a plan, or NULL. */
void trace_all(const job *j) {
    must(boris_trace(j->solver, &j->particles, 0, (double)j->plan.steps * j->plan.dt, j->plan.dt,
                     j->user));
}

static void trapped(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    const double r = 1 + 0.1 * noise(i, 0), longitude = 3 * noise(i, 1),
                 pitch = 1.2 + 0.3 * noise(i, 2);
    const double values[6] = {r * cos(longitude), r * sin(longitude), 0, 0, sin(pitch), cos(pitch)};
    for (int k = 0; k < 3; k++) {
        x[k] = values[k];
        v[k] = values[3 + k];
    }
}

/* Nine in ten run down a field line to r = 0.8, which takes about a twentieth of the run. */
static void mostly_lost(size_t i, size_t count, double x[3], double v[3]) {
    trapped(i, count, x, v);
    if (i % 10 != 0) {
        v[1] = 0;
        v[2] = 1;
    }
}

static job *in_dipole(size_t count, const char *solver, start_fn *start) {
    return job_create((job_plan){sized(count), .outcomes = start == mostly_lost, .solver = solver,
                                 .dt = 0.01, .steps = settings.smoke ? 100 : 1000, .start = start});
}

typedef enum callback { BATCH, POINT, SCALAR_TRACER } callback;

/* Each side gets the build of the callback, and of the loop, that suits it best. */
static const textbook *use_best_build(job *j, callback kind, side *best) {
    enum { SAMPLE = 256 };
    job *trials[MOST_RIVALS];
    const textbook *builds[MOST_RIVALS] = {textbook_builds[0]};
    rivals sides = {0};
    for (const textbook *const *b = textbook_builds; *b; b++) {
        if (!(*b)->dipole)
            continue;
        job *trial = trials[sides.count] = in_dipole(SAMPLE, NULL, trapped);
        builds[sides.count] = *b;
        trial->field = (*b)->dipole;
        must(kind == BATCH ? boris_solver_set_batch_field(trial->solver, (*b)->batch_dipole, NULL)
                           : boris_solver_set_field(trial->solver, (*b)->dipole, NULL));
        sides.sides[sides.count++] =
            (side){kind == SCALAR_TRACER ? (*b)->loops[LOOP_TRACER] : advance, trial};
    }
    const textbook *b = builds[fastest(sides, NULL)];
    for (size_t i = 0; i < sides.count; i++)
        job_destroy(trials[i]);
    j->field = b->dipole;
    must(kind == BATCH ? boris_solver_set_batch_field(j->solver, b->batch_dipole, NULL)
                       : boris_solver_set_field(j->solver, b->dipole, NULL));
    const loop tracer = j->stop_radius > 0 ? LOOP_TRACER_STOPPING : LOOP_TRACER;
    *best = (side){kind == SCALAR_TRACER ? b->loops[tracer] : advance, j, b->name};
    return b;
}

/* The scalar tracer's time a particle does not depend on their number, so it takes fewer. */
static void against_tracer(row r, callback kind, size_t count) {
    if (!wanted(r.name))
        return;
    job *jobs[2] = {in_dipole(count, NULL, trapped),
                    in_dipole(count < 2000 ? count : 2000, NULL, trapped)};
    side ours;
    side theirs;
    use_best_build(jobs[0], kind, &ours);
    use_best_build(jobs[1], SCALAR_TRACER, &theirs);
    agree(&r, ours, only(theirs), 1e-9);
    race(&r, ours, only(theirs));
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
}

static void against_advance(row r, const char *solver, job_fn *run, int threads) {
    if (!wanted(r.name))
        return;
    const size_t count = threads > 1 ? 100000 : 20000;
    job *jobs[2] = {in_dipole(count, solver, trapped), in_dipole(count, solver, trapped)};
    side sides[2];
    const textbook *b = use_best_build(jobs[0], BATCH, &sides[0]);
    for (int k = 0; k < 2; k++) {
        must(boris_solver_set_batch_field(jobs[k]->solver, b->batch_dipole, NULL));
        sides[k] = (side){advance, jobs[k], .threaded = threads > 1};
    }
    sides[0].run = run;
    boris_description about = {sizeof about};
    must(boris_solver_describe(jobs[0]->solver, &about));
    if (boris_solver_set_threads(jobs[0]->solver, threads) == BORIS_OK) {
        /* A staggered solver gives boris_advance() a state of its own. */
        if (!about.staggering)
            agree(&r, sides[0], only(sides[1]), 0);
        race(&r, sides[0], only(sides[1]));
    }
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
}

static void stopping_early(void) {
    const row r = {"early-stops", "Nine tenths stop early", "scalar tracer that stops them",
                   GOAL_FASTER, 1};
    if (!wanted(r.name))
        return;
    job *jobs[2] = {in_dipole(5000, NULL, mostly_lost), in_dipole(5000, NULL, mostly_lost)};
    const boris_surface planet = {sizeof planet, BORIS_SPHERE, BORIS_INWARDS, .radius = 0.8};
    boris_plan plan = {sizeof plan, &planet, 1};
    side sides[2];
    jobs[0]->user = &plan;
    jobs[1]->stop_radius = planet.radius;
    for (int k = 0; k < 2; k++) {
        use_best_build(jobs[k], k ? SCALAR_TRACER : BATCH, &sides[k]);
        sides[k].run = k ? sides[k].run : trace_all;
        sides[k].resets = true;
        sides[k].run(jobs[k]);
    }
    for (size_t i = 0; i < jobs[0]->plan.count; i++)
        if (jobs[0]->particles.steps_done[i] != jobs[1]->particles.steps_done[i])
            fail("%s: particle %zu stops at different steps", r.name, i);
    race(&r, sides[0], only(sides[1]));
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
}

static job *in_own_dipole(double c) {
    job *j =
        job_create((job_plan){sized(8192), .c = c, .dt = 0.01, .steps = 100, .start = trapped});
    boris_field *field = NULL;
    must(boris_field_create_dipole((double[]){0, 0, -DIPOLE_STRENGTH}, (double[3]){0}, &field));
    must(boris_solver_use_field(j->solver, field));
    boris_field_destroy(field);
    return j;
}

static void ready_made(void) {
    const row newtonian = {"dipole", "Ready-made dipole", "vector tracer with it inlined",
                           GOAL_FASTER, 1};
    const row relativistic = {"dipole-relativistic", "The same, relativistic", "our Newtonian",
                              GOAL_TIME, 1.1};
    job *jobs[2] = {in_own_dipole(0), in_own_dipole(2)};
    const side ours[2] = {{advance, jobs[0]}, {advance, jobs[1]}};
    if (wanted(newtonian.name)) {
        agree(&newtonian, ours[0], builds_of(LOOP_VECTOR_TRACER, jobs[0], NULL), 1e-10);
        race(&newtonian, ours[0], builds_of(LOOP_VECTOR_TRACER, jobs[0], NULL));
    }
    if (wanted(relativistic.name))
        race(&relativistic, ours[1], only(ours[0]));
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
}

void advance_rows(void) {
    ready_made();
    const char *const tracer = "scalar tracer";
    const char *const plain = "our `boris_advance`";
    against_tracer(
        (row){"advance-batch", "1000 steps in a dipole, batch callback", tracer, GOAL_FASTER, 20},
        BATCH, 100000);
    against_tracer((row){"advance-point", "The same, point callback", tracer, GOAL_FASTER, 3},
                   POINT, 20000);
    against_tracer((row){"advance-one", "The same, one particle", tracer, GOAL_FASTER, 0.8}, POINT,
                   1);
    against_advance(
        (row){"threads", "The same, batch callback, two threads", "one thread", GOAL_FASTER, 1.8},
        NULL, advance, 2);
    against_advance((row){"trace", "`boris_trace` with no plan, `EB2B`", plain, GOAL_TIME, 1.1},
                    NULL, trace_all, 1);
    against_advance((row){"trace-LF", "The same, `EBLF`", plain, GOAL_TIME, 1.1}, "EBLF", trace_all,
                    1);
    against_advance((row){"trace-leapfrog", "The same, `boris/leapfrog`", plain, GOAL_TIME, 1.1},
                    "boris/leapfrog", trace_all, 1);
    stopping_early();
}
