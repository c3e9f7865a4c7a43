/* A program written against release 1.1, which fills in each struct that it added or grew. */
#include "boris.h"

#include <boris_inline.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define EXPECT(condition)                                                                          \
    if (!(condition))                                                                              \
    return printf("%s: %s\n", #condition, boris_last_error()), 1
#define NEAR(a, b) (fabs((a) - (b)) < 1e-6)

/* A centre that 1.1 stored: at the origin of B = ẑ, with v∥ = 0.8 and v⊥ = 0.6. */
static const uint64_t stored[20] = {
    0,
    0,
    0,
    0x3fe999999999999a,
    0x3fe3333333333332,
    0x3fc70a3d70a3d707,
    0x3ff0000000000000,
    0,
    0,
    0,
    0,
    0x3f70000000000000,
    0,
    0,
    0,
    0,
    0,
    0,
    0x2,
    0x23f55cae31d5501,
};

static int push(void) {
    static const double Ex[4] = {2, 2, 2, 2}, weight = 3, scale = -1;
    double J[4] = {0}, rho[4] = {0}, x[1] = {0.5}, v[1] = {0}, middle[1];
    int32_t cell[1] = {1};
    const boris_grid grid = {sizeof grid,
                             BORIS_CARTESIAN,
                             1,
                             {4},
                             .spacing = {1},
                             .periodic = {1},
                             .E[0] = {Ex, {4}, {sizeof *Ex}, {0.5}}};
    const boris_particles one = {sizeof one, 1, 1, {BORIS_ARRAY(x)}, {BORIS_ARRAY(v)}};
    const boris_pic pic = {sizeof pic,
                           &grid,
                           {{J}},
                           BORIS_STRIDED(weight, 0),
                           &scale,
                           .cell = {BORIS_ARRAY(cell)},
                           .mid_position = {BORIS_ARRAY(middle)}};
    boris_solver *solver;
    EXPECT(!boris_solver_create("boris", &solver) && !boris_push(solver, &one, 0.25, &pic));
    EXPECT(NEAR(v[0], 0.5) && NEAR(x[0], 0.625) && NEAR(middle[0], 0.5625) && NEAR(J[1], -1.5));
    EXPECT(
        !boris_deposit_charge(solver, &one, &pic, &(boris_grid_output){rho, {4}, {sizeof *rho}}));
    EXPECT(NEAR(rho[2], -3 * 0.625));
    boris_solver_destroy(solver);
    return 0;
}

static int trace(void) {
    static const double r[] = {0, 1, 2, 3}, Bz[] = {1, 1, 1, 1}, start = 1, when = 2;
    static const double corners[] = {0, -1, 2, -1, 2, 4, 0, 4};
    const boris_mesh mesh = {sizeof mesh, BORIS_CYLINDRICAL, 3,
                             1,           {{4, r}},          .B[2] = {Bz, {4}, {sizeof *Bz}}};
    boris_field *field;
    boris_solver *solver, *of_centres;
    EXPECT(!boris_field_create_mesh(&mesh, &field) && !boris_solver_create("default", &solver));
    EXPECT(!boris_solver_use_field(solver, field));

    double x[1][3] = {{0}}, v[1][3] = {{0.6, 0, 0.8}}, end_time, record[3], top_speed;
    int64_t evaluations;
    const boris_particles one = {sizeof one, 1, 1, BORIS_ROWS(x), BORIS_ROWS(v)};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON, .vertices = corners, 4};
    const boris_plan plan = {
        sizeof plan,       &wall, 1,      &end_time, .record_rows = 1, .record_x = record,
        .tolerance = 1e-9, 1000,  &start, &when,     &evaluations,     &top_speed};
    EXPECT(!boris_trace(solver, &one, 0, 10, 0, &plan) && evaluations > 0);
    EXPECT(NEAR(end_time, 6) && NEAR(record[0], 0.6 * sin(1)) && NEAR(top_speed, 1));

    boris_centre centre;
    const boris_centres centres = {sizeof centres, 1, &centre};
    memcpy(&centre, stored, sizeof centre);
    EXPECT(!boris_solver_create("guiding-centre", &of_centres) &&
           !boris_solver_use_field(of_centres, field));
    EXPECT(!boris_centres_trace(of_centres, &centres, 0, 10, 1, NULL));
    EXPECT(NEAR(centre.x[2], 8) && NEAR(centre.v_perp, 0.6));
    boris_solver_destroy(solver);
    boris_solver_destroy(of_centres);
    boris_field_destroy(field);
    return 0;
}

/* Every inline function, in both precisions: E = x̂ for h = 1 takes u from 0 to x̂. */
#define KICK(name, ...)                                                                            \
    EXPECT(NEAR(boris_inline_##name(zero, E, zero, __VA_ARGS__).x, 1));                            \
    EXPECT(NEAR(boris_inline_##name##_f32(zero32, E32, zero32, __VA_ARGS__).x, 1))

static int kick(void) {
    const boris_vector zero = {0, 0, 0}, E = {1, 0, 0};
    const boris_vector_f32 zero32 = {0, 0, 0}, E32 = {1, 0, 0};
    KICK(boris, 1);
    KICK(exact, 1);
    KICK(chin, 1);
    KICK(vay, 1);
    KICK(higuera_cary, 1);
    KICK(zenitani_umeda, 1);
    KICK(boris_relativistic, 1, 2);
    KICK(vay_relativistic, 1, 2);
    KICK(higuera_cary_relativistic, 1, 2);
    KICK(zenitani_umeda_relativistic, 1, 2);
    EXPECT(NEAR(boris_inline_radiation(E, zero, zero, 1, 2, 0.1).x, 1));
    EXPECT(NEAR(boris_inline_radiation_f32(E32, zero32, zero32, 1, 2, 0.1F).x, 1));
    return 0;
}

int main(void) {
    return push() || trace() || kick();
}
