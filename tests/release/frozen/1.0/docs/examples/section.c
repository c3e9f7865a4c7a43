/* Records an orbit in a magnetic mirror, with its crossings of the midplane. */
#include "check.h"

int main(void) {
    boris_field *mirror;
    boris_solver *solver;
    check(boris_field_create_mirror(500, 1, &mirror));
    check(boris_solver_create("EB2B", &solver));
    check(boris_solver_use_field(solver, mirror));
    double x[1][3] = {{0}}, v[1][3] = {{0.8, 0, 0.6}};
    const boris_particles particles = {.struct_size = sizeof particles,
                                       .count = 1,
                                       .q_over_m = 1,
                                       .x = BORIS_ROWS(x),
                                       .v = BORIS_ROWS(v)};

    boris_advice advice = {.struct_size = sizeof advice};
    check(boris_advise_step(solver, &particles, 0, 1, /* θ */ 0.5, /* K */ 0.1, &advice));
    expect("the advised step", advice.dt, 1e-3, 1e-18);

    const boris_surface surfaces[] = {
        {sizeof *surfaces, BORIS_SPHERE, BORIS_OUTWARDS, .radius = 1},
        {sizeof *surfaces, BORIS_PLANE, BORIS_OUTWARDS, .record = 1, .vector = {0, 0, 1}}};
    double times[201], path[201][1][3], end_time[1];
    boris_crossing crossings[1][8];
    size_t crossed[1];
    const boris_plan plan = {.struct_size = sizeof plan,
                             .surfaces = surfaces,
                             .surface_count = 2,
                             .end_time = end_time,
                             .record_every = 100,
                             .record_rows = 201,
                             .record_t = times,
                             .record_x = (double *)path,
                             .max_crossings = 8,
                             .crossings = crossings[0],
                             .crossing_count = crossed};
    check(boris_trace(solver, &particles, 0, 20, 1e-3, &plan));

    expect("the bounce period", crossings[0][0].t, 2 * acos(-1) / 0.8, 1e-3);
    expect("bounces", (double)crossed[0], 2, 0);
    boris_solver_destroy(solver);
    boris_field_destroy(mirror);
}
