/* Three particles, born one after another in a magnetic mirror, are traced to a tolerance. */
#include "check.h"

int main(void) {
    boris_field *mirror;
    boris_solver *solver;
    check(boris_field_create_mirror(500, 1, &mirror));
    check(boris_solver_create("default", &solver));
    check(boris_solver_use_field(solver, mirror));
    double x[3][3] = {{0}}, v[3][3] = {{0.8, 0, 0.6}, {0.6, 0, 0.8}, {0, 0, 1}};
    const boris_particles particles = {.struct_size = sizeof particles,
                                       .count = 3,
                                       .q_over_m = 1,
                                       .x = BORIS_ROWS(x),
                                       .v = BORIS_ROWS(v)};

    const double corners[][2] = {{0, -1}, {0.5, -1}, {0.5, 1}, {0, 1}};
    const boris_surface vessel = {sizeof vessel, BORIS_POLYGON, BORIS_OUTWARDS,
                                  .vertices = corners[0], .vertex_count = 4};
    const double births[] = {0, 0.5, 1}, times[] = {1.5, 3};
    double path[2][3][3], end_time[3];
    const boris_plan plan = {.struct_size = sizeof plan,
                             .tolerance = 1e-9,
                             .start_times = births,
                             .surfaces = &vessel,
                             .surface_count = 1,
                             .end_time = end_time,
                             .record_times = times,
                             .record_rows = 2,
                             .record_x = (double *)path};
    check(boris_trace(solver, &particles, 0, 3, /* no longest step */ 0, &plan));

    expect("the height of the trapped one", path[1][0][2], 0.75 * sin(0.8 * 3), 1e-4);
    expect("the loss of the second", end_time[1], 0.5 + asin(0.75) / 0.6, 1e-4);
    expect("the loss along the axis", end_time[2], 2, 1e-12);
    boris_solver_destroy(solver);
    boris_field_destroy(mirror);
}
