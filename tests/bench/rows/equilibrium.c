/* Guiding centres of trapped and passing ions in a spline of ψ, against a host's, at equal error.
 */
#include "rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS = EQUILIBRIUM_CELLS, NODES = CELLS + 1, COUNT = 512 };
static const double LIGHT_SPEED = 100;

static double starts[COUNT][3], pitch[COUNT], energy[COUNT], ends[COUNT][3], truth[COUNT][3];

static double at_knot(const double c[3]) {
    return (c[0] + 4 * c[1] + c[2]) / 6;
}

/* Fills in the host's B-splines, and makes our field from their values at the knots. */
static boris_field *solovev(equilibrium *e) {
    static double R[NODES], z[NODES], psi[NODES][NODES], levels[NODES], F[NODES];
    e->first_psi = -2;
    e->per_psi = CELLS / 8.0;
    for (int i = 0; i < CELLS + 3; i++) {
        const double radius = 0.5 + (i - 1.0) / CELLS;
        e->F[i] = sqrt(22500 - 150 * (e->first_psi + (i - 1) / e->per_psi));
        for (int j = 0; j < CELLS + 3; j++)
            e->psi[i][j] =
                15 * pow(radius * ((j - 1.0) / CELLS - 0.5), 2) + 6 * pow(radius * radius - 1, 2);
    }
    for (int i = 0; i < NODES; i++) {
        z[i] = (double)i / CELLS - 0.5;
        R[i] = z[i] + 1;
        levels[i] = e->first_psi + i / e->per_psi;
        F[i] = at_knot(e->F + i);
        for (int j = 0; j < NODES; j++)
            psi[i][j] = at_knot((double[]){at_knot(e->psi[i] + j), at_knot(e->psi[i + 1] + j),
                                           at_knot(e->psi[i + 2] + j)});
    }
    boris_field *field = NULL;
    must(boris_field_create_flux(NODES, R, NODES, z, (double *)psi, NODES, levels, F, &field));
    return field;
}

static void follow(const job *j) {
    static boris_centre list[COUNT];
    const equilibrium *e = j->user;
    const boris_centres centres = {sizeof centres, j->plan.count, list};
    must(boris_centres_from_pitch(j->solver, &centres, 1, (double *)starts, energy, pitch, 0));
    must(boris_centres_trace(j->solver, &centres, 0, e->t_end, 0,
                             &(boris_plan){sizeof(boris_plan), .tolerance = e->tolerance}));
    for (size_t i = 0; i < centres.count; i++)
        memcpy(ends[i], list[i].x, sizeof ends[i]);
}

/* Tightens the tolerance until nine in ten end within `error` of the truth. */
static void tune(side s, double error) {
    equilibrium *e = s.job->user;
    const size_t count = s.job->plan.count;
    e->tolerance = error / 16;
    for (int k = 0; k < 80; k++) {
        size_t far = 0;
        s.run(s.job);
        for (size_t i = 0; i < count; i++) {
            const double *a = ends[i], *b = truth[i];
            far += !(hypot(hypot(a[0] - b[0], a[1] - b[1]), a[2] - b[2]) < error);
        }
        if (10 * far <= count)
            return;
        e->tolerance /= 2 * far > count ? 4 : 1.3;
    }
    fail("%s does not reach an error of %g", s.build ? s.build : "guiding-centre", error);
}

void equilibrium_rows(void) {
    if (!wanted("equilibrium"))
        return;
    static equilibrium ours = {starts, ends, pitch, .t_end = 200}, theirs;
    ours.over_c2 = 1 / (LIGHT_SPEED * LIGHT_SPEED);
    for (size_t i = 0; i < COUNT; i++) {
        starts[i][0] = 1.1 + 0.06 * noise(i, 0);
        pitch[i] = acos(noise(i, 1));
        energy[i] = 1 / (1 + sqrt(1 + ours.over_c2));
    }
    job our_job = {.plan.count = settings.smoke ? 16 : COUNT, .user = &ours};
    const job their_job = {our_job.plan, .user = &theirs};
    boris_field *field = solovev(&ours);
    must(boris_solver_create("guiding-centre", &our_job.solver));
    must(boris_solver_set_light_speed(our_job.solver, LIGHT_SPEED));
    must(boris_solver_use_field(our_job.solver, field));
    ours.tolerance = 1e-10;
    follow(&our_job);
    memcpy(truth, ends, sizeof truth);
    theirs = ours;

    const side our_side = {follow, &our_job, .work = (double)our_job.plan.count};
    rivals hosts = builds_of(LOOP_CENTRES, &their_job, NULL);
    for (size_t k = 0; k < hosts.count; k++)
        hosts.sides[k].work = our_side.work;
    for (int digits = 3; digits <= 5; digits += 2) {
        tune(our_side, pow(10, -digits));
        tune(hosts.sides[0], pow(10, -digits));
        char *workload = format("`guiding-centre` in a flux function, to 1e-%d", digits);
        race(&(row){"equilibrium", workload, "a scalar Cash-Karp in R, φ and z", .goal = GOAL_NONE},
             our_side, hosts);
        free(workload);
    }
    boris_solver_destroy(our_job.solver);
    boris_field_destroy(field);
}
