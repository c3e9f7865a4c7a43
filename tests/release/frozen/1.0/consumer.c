/* A program written against release 1.0, which fills in each of its structs. */
#include "boris.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition)                                                                          \
    if (!(condition))                                                                              \
    return printf("%s: %s\n", #condition, boris_last_error()), 1
#define NEAR(a, b) (fabs((a) - (b)) < 1e-9)

/* A centre that 1.0 stored: at the origin of B = ẑ, with v∥ = 0.8 and v⊥ = 0.6. */
static const uint64_t stored[20] = {0,
                                    0,
                                    0,
                                    0x3fe999999999999a,
                                    0x3fe3333333333332,
                                    0x3fc70a3d70a3d707,
                                    0x3ff0000000000000,
                                    0,
                                    0,
                                    0x3fe999999999999a,
                                    0,
                                    0x4010000000000000,
                                    0,
                                    0,
                                    0,
                                    0,
                                    0,
                                    0,
                                    0x1,
                                    0x4d56667b9b449402};

int main(void) {
    static const float Bz[2] = {1, 1};
    const boris_grid grid = {sizeof grid,
                             BORIS_CARTESIAN,
                             3,
                             {2},
                             .spacing = {1},
                             .periodic = {1},
                             .B[2] = {Bz, {2}, {sizeof *Bz}, {0}, BORIS_F32}};
    boris_field *field;
    boris_solver *solver, *of_centres;
    EXPECT(!boris_field_create_grid(&grid, &field) && !boris_solver_create("EB2B", &solver));
    EXPECT(!boris_solver_use_field(solver, field));
    boris_description about = {sizeof about};
    EXPECT(!boris_solver_describe(solver, &about) && about.order == 2 && about.on_orbit);

    double x[1][3] = {{0}}, v[1][3] = {{0.6, 0, 0.8}}, end_time, radius;
    int32_t status;
    size_t crossed;
    boris_crossing crossing;
    const boris_particles one = {sizeof one, 1, 1, BORIS_ROWS(x), BORIS_ROWS(v), .status = &status};
    const boris_surface planes[] = {{sizeof *planes, BORIS_PLANE, 0, 1, {0, 0, 2}, {0, 0, 1}},
                                    {sizeof *planes, BORIS_PLANE, 0, 0, {0, 0, 4}, {0, 0, 1}}};
    const boris_plan plan = {sizeof plan,        planes,    2,       &end_time,
                             .max_crossings = 1, &crossing, &crossed};
    EXPECT(!boris_trace(solver, &one, 0, 10, 0.7, &plan) && status == BORIS_STOP_SURFACE);
    EXPECT(NEAR(end_time, 5) && crossed == 1 && NEAR(crossing.t, 2.5));
    boris_advice advice = {sizeof advice};
    const boris_diagnostics wanted = {sizeof wanted, .gyroradius = &radius};
    EXPECT(!boris_diagnose(solver, &one, 0, &wanted) && NEAR(radius, 0.6));
    EXPECT(!boris_advise_step(solver, &one, 0, 2, 1, 1, &advice) && NEAR(advice.theta, 2));

    boris_centre centre;
    const boris_centres centres = {sizeof centres, 1, &centre};
    memcpy(&centre, stored, sizeof centre);
    EXPECT(!boris_solver_create("guiding-centre-4", &of_centres) &&
           !boris_solver_use_field(of_centres, field));
    EXPECT(!boris_centres_trace(of_centres, &centres, 0, 10, 1, NULL));
    EXPECT(NEAR(centre.x[2], 8) && NEAR(centre.v_perp, 0.6));
    boris_solver_destroy(solver);
    boris_solver_destroy(of_centres);
    boris_field_destroy(field);
    return 0;
}
