/* The PIC step on a 2-D Yee grid, and the same kick inlined in the host's own loop. */
#include "check.h"

#include <boris_inline.h>

enum { NX = 16, NY = 8, G = 3, N = 1000 };
static double E[3][NX + 2 * G][NY + 2 * G], B[3][NX + 2 * G][NY + 2 * G];
static double J[3][NX + 2 * G][NY + 2 * G];
static double x[N], y[N], u[N][3], weight[N];
static const double dx = 0.5, dy = 0.25, dt = 0.1, c = 1;

static void whole_step(const boris_solver *solver) {
    boris_grid grid = {.struct_size = sizeof grid,
                       .order = 2,
                       .cells = {NX, NY},
                       .guards = {G, G},
                       .spacing = {dx, dy}};
    for (int k = 0; k < 3; k++) {
        const boris_grid_values array = {.count = {NX + 2 * G, NY + 2 * G},
                                         .stride = {sizeof E[0][0], sizeof(double)}};
        grid.E[k] = grid.B[k] = array;
        grid.E[k].data = E[k];
        grid.B[k].data = B[k];
        for (int axis = 0; axis < 3; axis++)
            (axis == k ? grid.E : grid.B)[k].stagger[axis] = 0.5;
    }
    const boris_particles electrons = {.struct_size = sizeof electrons,
                                       .count = N,
                                       .q_over_m = -1,
                                       .x = {BORIS_ARRAY(x), BORIS_ARRAY(y)},
                                       .v = BORIS_ROWS(u)};
    const boris_pic pic = {.struct_size = sizeof pic,
                           .grid = &grid,
                           .current = {{.data = J[0]}, {.data = J[1]}, {.data = J[2]}},
                           .weight = BORIS_ARRAY(weight)};
    check(boris_push(solver, &electrons, dt, &pic));
}

static void own_loop(boris_vector E_here, boris_vector B_here, double q_over_m) {
    for (int i = 0; i < N; i++) {
        boris_vector p = {u[i][0], u[i][1], u[i][2]};
        p = boris_inline_vay_relativistic(p, E_here, B_here, q_over_m * dt, c);
        u[i][0] = p.x, u[i][1] = p.y, u[i][2] = p.z;
    }
}

int main(void) {
    boris_solver *solver;
    check(boris_solver_create("boris", &solver));
    check(boris_solver_set_light_speed(solver, c));
    for (int i = 0; i < N; i++) {
        x[i] = NX * dx * i / N;
        u[i][0] = 0.75;
        weight[i] = -1.0 / N;
    }
    whole_step(solver);
    double total = 0;
    for (int i = 0; i < NX + 2 * G; i++)
        for (int j = 0; j < NY + 2 * G; j++)
            total += J[0][i][j] * dx * dy;
    expect("the total current", total, -0.6, 1e-13);

    own_loop((boris_vector){0, 0, 2}, (boris_vector){0, 0, 0}, -1);
    expect("u", u[0][2], -0.2, 1e-15);
    boris_solver_destroy(solver);
}
