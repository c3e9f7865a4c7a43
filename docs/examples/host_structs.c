/* The PIC step in a float32 host: structs with a cell and an offset, and interleaved fields. */
#include "check.h"

enum { NX = 16, NY = 8, N = 10000, CHUNK = 4096 };
typedef struct {
    int32_t i, j;
    float x, y, ux, uy, uz;
} particle;

/* One guard below the domain and two above. Lengths are in c/ωp. */
static float E[NY + 3][NX + 3][3], B[NY + 3][NX + 3][3], J[NY + 3][NX + 3][3];
static particle electrons[N];
static const float dx = 0.5F, dy = 0.25F, dt = 0.125F, density = -1.0F / 64;

/* Returns the sum of γ − 1 at mid-kick. */
static double advance(const boris_solver *solver, particle *all, size_t count) {
    boris_grid grid = {.struct_size = sizeof grid,
                       .order = 1,
                       .cells = {NX, NY},
                       .guards = {1, 1},
                       .spacing = {dx, dy}};
    for (int k = 0; k < 3; k++) {
        grid.E[k] = grid.B[k] = (boris_grid_values){
            .count = {NX + 3, NY + 3}, .stride = {sizeof E[0][0], sizeof E[0]}, .type = BORIS_F32};
        grid.E[k].data = &E[0][0][k];
        grid.B[k].data = &B[0][0][k];
        for (int axis = 0; axis < 2; axis++)
            (axis == k ? grid.E : grid.B)[k].stagger[axis] = 0.5;
    }
    double sum = 0;
    for (size_t first = 0; first < count; first += CHUNK) {
        particle *p = all + first;
        float energy[CHUNK];
        const boris_particles some = {.struct_size = sizeof some,
                                      .count = count - first < CHUNK ? count - first : CHUNK,
                                      .q_over_m = -1,
                                      .x = {BORIS_MEMBER(p, x), BORIS_MEMBER(p, y)},
                                      .v = BORIS_MEMBERS(p, ux, uy, uz)};
        const boris_pic pic = {
            .struct_size = sizeof pic,
            .grid = &grid,
            .current = {{.data = &J[0][0][0]}, {.data = &J[0][0][1]}, {.data = &J[0][0][2]}},
            .weight = BORIS_STRIDED(density, 0),
            .weight_scale = &(double){(double)dx * dy},
            .cell = {BORIS_MEMBER(p, i), BORIS_MEMBER(p, j)},
            .mid_energy = BORIS_ARRAY(energy)};
        check(boris_push(solver, &some, dt, &pic));
        for (size_t n = 0; n < some.count; n++)
            sum += energy[n];
    }
    return sum;
}

int main(void) {
    boris_solver *solver;
    check(boris_solver_create("boris", &solver));
    check(boris_solver_set_light_speed(solver, 1));

    /* Ex = x, which a linear shape gathers exactly. */
    for (int j = 0; j < NY + 3; j++)
        for (int i = 0; i < NX + 3; i++)
            E[j][i][0] = ((float)i - 0.5F) * dx;
    double energy = 0, current = 0, last_x = 0;
    for (int n = 0; n < N; n++) {
        electrons[n] = (particle){.i = n % NX, .j = n / NX % NY, .x = 0.125F, .y = 0.5F};
        const double x = (n % NX + 0.125) * dx, u = -x * dt, v = u / hypot(1, u);
        energy += hypot(1, u / 2) - 1;
        current += density * v;
        last_x = x + v * dt;
    }
    expect("the energy", advance(solver, electrons, N) / energy, 1, 1e-5);
    double total = 0;
    for (int j = 0; j < NY + 3; j++)
        for (int i = 0; i < NX + 3; i++)
            total += J[j][i][0];
    expect("the current", total / current, 1, 1e-5);
    expect("the cell", electrons[N - 1].i, floor(last_x / dx), 0);
    expect("the offset", electrons[N - 1].x, fmod(last_x / dx, 1), 1e-6);
    boris_solver_destroy(solver);
}
