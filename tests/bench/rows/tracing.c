/* What error control, walls and hard edges add to the time of tracing. */
#include "rows.h"

#include <math.h>
#include <stdlib.h>

/* A job's `user` is a plan. With a tolerance, its dt and steps give only the end time. */
static void trace_planned(const job *j) {
    const boris_plan *plan = j->user;
    must(boris_trace(j->solver, &j->particles, 0, (double)j->plan.steps * j->plan.dt,
                     plan->tolerance > 0 ? 0 : j->plan.dt, plan));
}

/* Its work is the evaluations of a run, or else the steps. */
static side planned(job_plan how, const boris_field *field, boris_plan *plan, bool by_steps) {
    how.outcomes = true;
    job *j = job_create(how);
    must(boris_solver_use_field(j->solver, field));
    j->user = plan;
    plan->evaluations = allocate(how.count * sizeof *plan->evaluations);
    trace_planned(j);
    double work = 0;
    for (size_t i = 0; i < how.count; i++)
        work += (double)(by_steps ? j->particles.steps_done : plan->evaluations)[i];
    free(plan->evaluations);
    plan->evaluations = NULL;
    return (side){trace_planned, j, .work = work, .resets = true};
}

static void race_and_destroy(const row *r, side ours, side theirs) {
    race(r, ours, only(theirs));
    job_destroy((job *)ours.job);
    job_destroy((job *)theirs.job);
}

/* On shells whose gyrofrequencies differ 125-fold, in no order. */
static void on_many_shells(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    x[0] = pow(5, (1 + noise(i, 0)) / 2);
    x[1] = x[2] = v[0] = 0;
    v[1] = 0.08;
    v[2] = 0.06;
}

static void error_control(row r, const char *solver, double c) {
    if (!wanted(r.name))
        return;
    boris_field *dipole = NULL;
    must(boris_field_create_dipole((double[]){0, 0, -100}, (double[3]){0}, &dipole));
    job_plan how = {sized(4096),
                    .solver = solver,
                    .c = c,
                    .dt = 0.004,
                    .steps = settings.smoke ? 50 : 1500,
                    .start = on_many_shells};
    boris_plan plans[2] = {{sizeof *plans, .tolerance = 1e-9}, {sizeof *plans}};
    const side ours = planned(how, dipole, &plans[0], false);
    how.count = 512;
    const side theirs = planned(how, dipole, &plans[1], false);
    agree(&r, ours, only(theirs), 1e-4);
    race_and_destroy(&r, ours, theirs);
    boris_field_destroy(dipole);
}

/* Fast ions that fill a torus out to 0.6 of the wall's minor radius, with ρ a fiftieth of that. */
static void in_torus(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    const double r = 0.6 * sqrt((1 + noise(i, 0)) / 2), angle = 3.14 * noise(i, 1);
    x[0] = 3 + r * cos(angle);
    x[1] = v[0] = 0;
    x[2] = r * sin(angle);
    v[1] = noise(i, 2);
    v[2] = sqrt(1 - v[1] * v[1]);
}

static boris_field *ready_made_tokamak(void) {
    boris_field *field = NULL;
    must(boris_field_create_tokamak(50, 3, 1.5, &field));
    return field;
}

/* Much the same, with circular flux surfaces. */
static boris_field *flux_tokamak(void) {
    enum { NODES = 65 };
    static double R[NODES], z[NODES], psi[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
        z[i] = 2.4 * i / (NODES - 1) - 1.2;
        R[i] = 3 + z[i];
    }
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++)
            psi[i][j] = 50 / (2 * 1.5) * (z[i] * z[i] + z[j] * z[j]);
    boris_field *field = NULL;
    must(boris_field_create_flux(NODES, R, NODES, z, (double *)psi, 1, NULL, (double[]){150},
                                 &field));
    return field;
}

static void polygon_wall(row r, boris_field *(*make)(void), const char *solver, double tolerance) {
    enum { EDGES = 100 };
    if (!wanted(r.name))
        return;
    double vertices[EDGES][2];
    for (int k = 0; k < EDGES; k++) {
        const double angle = 2 * acos(-1) * k / EDGES, radius = 1 + 0.03 * (k % 2);
        vertices[k][0] = 3 + radius * cos(angle);
        vertices[k][1] = radius * sin(angle);
    }
    boris_field *tokamak = make();
    const job_plan how = {sized(2048), .solver = solver, .dt = 0.005,
                          .steps = settings.smoke ? 100 : 4000, .start = in_torus};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON, .vertices = vertices[0], EDGES};
    boris_plan plans[2] = {{sizeof *plans, &wall, 1, .tolerance = tolerance},
                           {sizeof *plans, .tolerance = tolerance}};
    const side ours = planned(how, tokamak, &plans[0], true);
    const side theirs = planned(how, tokamak, &plans[1], true);
    agree(&r, ours, only(theirs), 0);
    race_and_destroy(&r, ours, theirs);
    boris_field_destroy(tokamak);
}

static void far_edges(row r) {
    if (!wanted(r.name))
        return;
    boris_field *flux = flux_tokamak(), *boxed = NULL;
    must(boris_field_create_zero_outside(flux, (double[]){-5, -5, -1.1}, (double[]){5, 5, 1.1},
                                         &boxed));
    const job_plan how = {sized(1024), .dt = 0.005, .steps = settings.smoke ? 100 : 1000,
                          .start = in_torus};
    boris_plan plans[2] = {{sizeof *plans}, {sizeof *plans}};
    const side ours = planned(how, boxed, &plans[0], true);
    const side theirs = planned(how, flux, &plans[1], true);
    agree(&r, ours, only(theirs), 1e-9);
    race_and_destroy(&r, ours, theirs);
    boris_field_destroy(flux);
    boris_field_destroy(boxed);
}

static void near_the_axis(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    for (int k = 0; k < 3; k++) {
        x[k] = 0.01 * noise(i, k);
        v[k] = (k == 2) + 0.001 * noise(i, 3 + k);
    }
}

/* One for each unit of length, and half as long. */
static boris_field *line_of_magnets(int count) {
    boris_field *line = NULL;
    for (int k = 0; k < count; k++) {
        boris_field *source = NULL, *magnet = NULL, *former = line;
        must(boris_field_create_uniform((double[3]){0}, (double[]){0, 0, 2}, &source));
        must(boris_field_create_zero_outside(source, (double[]){-1, -1, k + 0.25},
                                             (double[]){1, 1, k + 0.75}, former ? &magnet : &line));
        if (former)
            must(boris_field_create_sum(former, magnet, &line));
        boris_field_destroy(source);
        boris_field_destroy(magnet);
        boris_field_destroy(former);
    }
    return line;
}

/* The two lines differ, so there is nothing for them to agree on. */
static void beam_line(row r) {
    if (!wanted(r.name))
        return;
    boris_plan plans[2] = {{sizeof *plans, .tolerance = 1e-9}, {sizeof *plans, .tolerance = 1e-9}};
    side sides[2];
    for (int k = 0; k < 2; k++) {
        const int magnets = k ? 2 : settings.smoke ? 5 : 100;
        boris_field *line = line_of_magnets(magnets);
        sides[k] = planned((job_plan){sized(k ? 4096 : 128), .solver = "default", .dt = 1,
                                      .steps = magnets, .start = near_the_axis},
                           line, &plans[k], true);
        boris_field_destroy(line);
    }
    race_and_destroy(&r, sides[0], sides[1]);
}

void tracing_rows(void) {
    const char *const fixed = "an evaluation at a fixed step";
    error_control((row){"tolerance", "An evaluation under error control, costs 100-fold apart",
                        fixed, GOAL_TIME, 1.6},
                  "default", 0);
    error_control((row){"tolerance-relativistic", "The same, relativistic", fixed, GOAL_TIME, 1.6},
                  "default", 1);
    error_control((row){"tolerance-dop853", "The same, `dop853`", fixed, GOAL_TIME, 1.6}, "dop853",
                  0);
    polygon_wall((row){"wall-polygon",
                       "A polygon wall of 100 edges, `EB2B` in a ready-made tokamak", "no wall",
                       GOAL_TIME, 1.3},
                 ready_made_tokamak, "EB2B", 0);
    polygon_wall(
        (row){"wall-polygon-flux", "The same, in a flux function", "no wall", GOAL_TIME, 1.3},
        flux_tokamak, "EB2B", 0);
    polygon_wall((row){"wall-polygon-tolerance",
                       "The same wall, ready-made tokamak, to a tolerance", "no wall", GOAL_TIME,
                       1.3},
                 ready_made_tokamak, "default", 1e-7);
    far_edges((row){"far-edges",
                    "Fixed steps in a flux function, within hard edges that are not reached",
                    "no edges"});
    beam_line((row){"beam-line-steps", "A step to a tolerance through 100 hard-edged magnets",
                    "through two"});
}
