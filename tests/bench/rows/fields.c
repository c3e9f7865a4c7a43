/* Orbits in equilibria, placed maps and beam lines, against the same field made more simply. */
#include "rows.h"

#include <math.h>

enum { NODES = 65 };

/* Replaces a field by one that is made of it. */
#define WRAP(field, kind, ...)                                                                     \
    do {                                                                                           \
        boris_field *const former = (field);                                                       \
        must(boris_field_create_##kind(former, __VA_ARGS__, &(field)));                            \
        boris_field_destroy(former);                                                               \
    } while (0)

static boris_axis even(double nodes[NODES], size_t count, double first, double last) {
    for (size_t i = 0; i < count; i++)
        nodes[i] = first + (last - first) * (double)i / (double)(count - 1);
    return (boris_axis){count, nodes};
}

/* It takes over both fields. */
static void contest(row r, boris_field *ours, boris_field *theirs, start_fn *start,
                    double tolerance) {
    boris_field *fields[2] = {ours, theirs};
    job *jobs[2];
    for (int k = 0; k < 2; k++) {
        jobs[k] = job_create((job_plan){sized(2048), .dt = 0.002, .steps = 100, .start = start});
        must(boris_solver_use_field(jobs[k]->solver, fields[k]));
        boris_field_destroy(fields[k]);
    }
    const side sides[2] = {{trace_all, jobs[0], .resets = true},
                           {trace_all, jobs[1], .resets = true}};
    agree(&r, sides[0], only(sides[1]), tolerance);
    race(&r, sides[0], only(sides[1]));
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
}

static void in_torus(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    const double R = 1 + 0.2 * noise(i, 0), phi = 3 * noise(i, 1);
    for (int k = 0; k < 3; k++) {
        x[k] = k == 2 ? 0.2 * noise(i, 2) : R * (k ? sin(phi) : cos(phi));
        v[k] = 0.5 * noise(i, 3 + k);
    }
}

static void flux_row(row r) {
    if (!wanted(r.name))
        return;
    static double R[NODES], z[NODES], psi[NODES][NODES], nodes[NODES], F[NODES];
    const boris_mesh mesh = {sizeof mesh,
                             BORIS_CYLINDRICAL,
                             3,
                             1,
                             {even(R, NODES, 0.5, 1.5), {0}, even(z, NODES, -0.5, 0.5)}};
    even(nodes, NODES, 0, 5);
    for (int i = 0; i < NODES; i++) {
        F[i] = sqrt(400 + 10 * nodes[i]);
        for (int j = 0; j < NODES; j++)
            psi[i][j] = 5 * pow(R[i] * z[j], 2) + pow(R[i] * R[i] - 1, 2);
    }
    boris_field *flux = NULL, *map = NULL;
    must(boris_field_create_flux(NODES, R, NODES, z, (double *)psi, NODES, nodes, F, &flux));
    must(boris_field_create_sampled(flux, 0, &mesh, &map));
    contest(r, flux, map, in_torus, 1e-5);
}

/* Axisymmetric and linear, so that every map of it is exact. `user` has the sizes of E and B. */
static int lens(void *user, double t, const double x[3], double E[3], double B[3]) {
    const double *sizes = user;
    (void)t;
    for (int k = 0; k < 3; k++) {
        E[k] = sizes[0] * (k == 2 ? 1 : x[k]);
        B[k] = sizes[1] * (k == 2 ? 10 : k ? x[0] : -x[1]);
    }
    return 0;
}

static boris_field *lens_map(double E, double B, int order, bool round, double length) {
    double across[NODES], along[NODES];
    const boris_axis x = even(across, 17, round ? 0 : -2, 2);
    const boris_mesh mesh = {
        sizeof mesh,
        round ? BORIS_AXISYMMETRIC : BORIS_CARTESIAN,
        order,
        0,
        {x, round ? (boris_axis){0} : x, even(along, 17, -length / 2, length / 2)}};
    boris_field *field = NULL;
    double sizes[2] = {E, B};
    must(boris_field_create_callback(lens, sizes, &field));
    boris_field *map = NULL;
    must(boris_field_create_sampled(field, 0, &mesh, &map));
    boris_field_destroy(field);
    return map;
}

/* The wave is so slow that the orbits agree, which makes it no cheaper. */
static void placed_row(row r, int order, bool round, bool quadrature) {
    if (!wanted(r.name))
        return;
    boris_field *placed = lens_map(1, !quadrature, order, round, 4);
    boris_field *late = quadrature ? lens_map(0, 1, order, round, 4) : NULL;
    WRAP(placed, oscillating, 1e-14, atan(1), late);
    WRAP(placed, scaled, sqrt(2));
    WRAP(placed, moved, (double[]){0, 0, 0.1}, (double[]){0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1});
    boris_field_destroy(late);
    contest(r, placed, lens_map(1, 1, order, round, 4), in_torus, 1e-12);
}

/* It runs from z = −0.5 for `length`. */
static boris_field *beam_line(int elements, double length) {
    boris_field *line = NULL;
    for (int k = 0; k < elements; k++) {
        boris_field *each = lens_map(0, 1, 3, true, length / elements);
        WRAP(each, zero_outside, NULL, NULL);
        WRAP(each, moved, (double[]){0, 0, (k + 0.5) * length / elements - 0.5}, NULL);
        if (line)
            WRAP(each, sum, line);
        boris_field_destroy(line);
        line = each;
    }
    return line;
}

static void along_line(size_t i, size_t count, double x[3], double v[3]) {
    in_torus(i, count, x, v);
    x[2] += floor(50 + 49 * noise(i, 6));
}

void field_rows(void) {
    flux_row((row){"flux", "Orbits in a flux function", "our r-z map of it", GOAL_TIME, 1.1});
    placed_row((row){"placed-3d", "A moved, scaled and oscillating 3-D map", "the plain map",
                     GOAL_TIME, 1.3},
               3, false, false);
    placed_row((row){"placed-linear", "The same, linear", "the plain map", GOAL_TIME, 1.3}, 1,
               false, false);
    placed_row((row){"placed-rz", "The same, in r and z", "the plain map", GOAL_TIME, 1.3}, 3, true,
               false);
    placed_row((row){"placed-quadrature", "The same, with B in quadrature", "one plain map of both",
                     GOAL_TIME, 1.3},
               3, true, true);
    if (wanted("line-bunch"))
        contest(
            (row){"line-bunch", "A bunch in a line of 100 elements", "a line of 2", GOAL_TIME, 1.3},
            beam_line(100, 100), beam_line(2, 2), in_torus, 1e-12);
    if (wanted("line-spread"))
        contest((row){"line-spread", "The same, shuffled over the whole line", "a line of 2",
                      GOAL_TIME, 1.3},
                beam_line(100, 100), beam_line(2, 100), along_line, 1e-12);
}
