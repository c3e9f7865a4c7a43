/* A guiding centre bounces in a mirror, at 16,000 gyroperiods a step. */
#include "check.h"

int main(void) {
    boris_field *mirror;
    check(boris_field_create_mirror(1e6, 1, &mirror));

    boris_solver *solver;
    check(boris_solver_create("guiding-centre-4", &solver));
    check(boris_solver_use_field(solver, mirror));

    boris_centre centre;
    const boris_centres centres = {.struct_size = sizeof centres, .count = 1, .data = &centre};
    const double x[3] = {0, 0, 0}, energy = 0.5, pitch = 1;
    check(boris_centres_from_pitch(solver, &centres, /* q/m */ 1, x, &energy, &pitch, 0));
    check(boris_centres_trace(solver, &centres, 0, 100, 0.1, NULL));

    expect("z", centre.x[2], sin(100 * sin(pitch)) / tan(pitch), 1e-5);
    boris_solver_destroy(solver);
    boris_field_destroy(mirror);
}
