/* The lines that replace a pusher, in three kinds of host. */
#include "check.h"

enum { N = 100 };

/* One array a component, p/mc, charge states, two dimensions and gathered fields, in SI units. */
static void separate_arrays(void) {
    static double x[N], y[N], ux[N], uy[N], uz[N], inverse_gamma[N];
    static double Ex[N], Ey[N], Ez[N], Bx[N], By[N], Bz[N];
    static int16_t charge_state[N];
    const double c = 299792458, e_over_m = 9.5788331560e7, dt = 1e-12;
    for (int i = 0; i < N; i++) {
        charge_state[i] = 3;
        Ex[i] = 0.25 * c / (e_over_m * dt);
    }

    boris_solver *solver;
    check(boris_solver_create("higuera-cary", &solver));
    check(boris_solver_set_light_speed(solver, c));
    check(boris_solver_set_velocity_scale(solver, c));

    const boris_particles ions = {.struct_size = sizeof ions,
                                  .count = N,
                                  .q_over_m = e_over_m,
                                  .x = {BORIS_ARRAY(x), BORIS_ARRAY(y)},
                                  .v = BORIS_SEPARATE(ux, uy, uz),
                                  .charge = BORIS_ARRAY(charge_state)};
    const boris_const_array E[3] = BORIS_SEPARATE(Ex, Ey, Ez), B[3] = BORIS_SEPARATE(Bx, By, Bz);
    const boris_array for_current = BORIS_ARRAY(inverse_gamma);
    check(boris_kick_drift_gamma(solver, &ions, E, B, dt, dt, &for_current));
    expect("1/gamma", inverse_gamma[0], 0.8, 1e-15);
    expect("x/(c dt)", x[0] / (c * dt), 0.6, 1e-15);

    check(boris_half_kick(solver, &ions, E, B, -dt, BORIS_FIRST_HALF));
    expect("p/mc half a step earlier", ux[0], 0.375, 1e-15);
    boris_solver_destroy(solver);
}

/* float32 structs with positions within a cell, which the host moves itself. */
static void structs(void) {
    static struct {
        int cell;
        float x, y, ux, uy, uz, weight;
    } part[N];
    static float E_at[N][3] = {{2}}, B_at[N][3];
    const double dt = 0.5;
    boris_solver *solver;
    check(boris_solver_create("boris", &solver));
    check(boris_solver_set_light_speed(solver, 1));

    const boris_particles electrons = {.struct_size = sizeof electrons,
                                       .count = N,
                                       .q_over_m = -1,
                                       .v = BORIS_MEMBERS(part, ux, uy, uz)};
    const boris_const_array E[3] = BORIS_ROWS(E_at), B[3] = BORIS_ROWS(B_at);
    check(boris_kick(solver, &electrons, E, B, dt));
    expect("u", part[0].ux, -1, 0);
    boris_solver_destroy(solver);
}

static int equilibrium(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)E;
    B[2] = 1e4;
    return fabs(x[0]) > 100;
}

/* An orbit code in Gaussian units, whose field routine can fail. */
static void orbit_code(void) {
    const double c = 2.99792458e10, q_over_m = 2.8716619367e14, t = 0,
                 dt = 2 / (q_over_m * 1e4 / c);
    double x[3] = {0}, v[3] = {1e7};
    const int64_t steps = 2;

    boris_solver *solver;
    check(boris_solver_create("EB2B", &solver));
    check(boris_solver_set_magnetic_factor(solver, 1 / c));
    check(boris_solver_set_field(solver, equilibrium, NULL));
    if (boris_advance_one(solver, q_over_m, x, v, t, dt, steps) == BORIS_ERROR_CALLBACK)
        printf("The field routine returned %d.\n", boris_last_callback_result());
    expect("gyroradius in cm", -x[1] / 2, 0.104396849, 1e-9);
    boris_solver_destroy(solver);
}

int main(void) {
    separate_arrays();
    structs();
    orbit_code();
}
