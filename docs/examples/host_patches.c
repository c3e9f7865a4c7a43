/* The PIC step in a host of 3-D patches, with separate arrays and charge states. */
#include "check.h"

enum { CELLS = 4, GUARDS = 2, NODES = CELLS + 1 + 2 * GUARDS, N = 256, PATCHES = 3 };

/* Along a dual axis an array has one more element, and starts half a cell before the nodes. */
typedef struct {
    int dual[3];
    double data[(NODES + 1) * (NODES + 1) * (NODES + 1)];
} field;

typedef struct {
    double corner;
    field E[3], B[3], J[3];
    double x[N], y[N], z[N], ux[N], uy[N], uz[N], ions_in[N];
    int16_t charge_state[N];
} patch;

static const double dx = 0.5, dt = 0.25, mass = 4;

static boris_grid_values view(const field *f) {
    boris_grid_values values = {.data = f->data};
    ptrdiff_t stride = sizeof(double);
    for (int axis = 2; axis >= 0; axis--) {
        values.count[axis] = (size_t)NODES + (size_t)f->dual[axis];
        values.stagger[axis] = -0.5 * f->dual[axis];
        values.stride[axis] = stride;
        stride *= NODES + f->dual[axis];
    }
    return values;
}

static void advance(const boris_solver *solver, patch *p) {
    const boris_grid grid = {.struct_size = sizeof grid,
                             .order = 2,
                             .cells = {CELLS, CELLS, CELLS},
                             .guards = {GUARDS, GUARDS, GUARDS},
                             .origin = {p->corner, 0, 0},
                             .spacing = {dx, dx, dx},
                             .E = {view(&p->E[0]), view(&p->E[1]), view(&p->E[2])},
                             .B = {view(&p->B[0]), view(&p->B[1]), view(&p->B[2])}};
    const boris_particles ions = {.struct_size = sizeof ions,
                                  .count = N,
                                  .q_over_m = 1 / mass,
                                  .x = BORIS_SEPARATE(p->x, p->y, p->z),
                                  .v = BORIS_SEPARATE(p->ux, p->uy, p->uz),
                                  .charge = BORIS_ARRAY(p->charge_state)};
    const boris_pic pic = {
        .struct_size = sizeof pic,
        .grid = &grid,
        .current = {{.data = p->J[0].data}, {.data = p->J[1].data}, {.data = p->J[2].data}},
        .weight = BORIS_ARRAY(p->ions_in),
        .weight_by_charge = 1};
    check(boris_push(solver, &ions, dt, &pic));
}

/* Ions at rest in Ex = x. The first stands in the guards. */
static void fill(patch *p, double corner) {
    p->corner = corner;
    for (int k = 0; k < 3; k++)
        for (int axis = 0; axis < 3; axis++)
            (axis == k ? p->E : p->B)[k].dual[axis] = 1;
    for (int i = 0; i <= NODES; i++)
        for (int rest = 0; rest < NODES * NODES; rest++)
            p->E[0].data[i * NODES * NODES + rest] = corner + (i - GUARDS - 0.5) * dx;
    for (int n = 0; n < N; n++) {
        p->x[n] = corner + (n - 1) * CELLS * dx / N;
        p->y[n] = p->z[n] = 1.25 * dx;
        p->ions_in[n] = 1.0 / N;
        p->charge_state[n] = (int16_t)(1 + n % 3);
    }
}

int main(void) {
    static patch patches[PATCHES];
    boris_solver *solver;
    check(boris_solver_create("boris", &solver));
    check(boris_solver_set_light_speed(solver, 1));
    for (int k = 0; k < PATCHES; k++) {
        patch *p = &patches[k];
        fill(p, k * CELLS * dx);
        double current = 0, total = 0;
        for (int n = 0; n < N; n++) {
            const double u = p->charge_state[n] / mass * p->x[n] * dt;
            current += p->charge_state[n] * p->ions_in[n] * u / hypot(1, u);
        }
        advance(solver, p);
        for (size_t i = 0; i < sizeof p->J[0].data / sizeof(double); i++)
            total += p->J[0].data[i] * dx * dx * dx;
        expect("the current", total, current, 1e-13);
    }
    boris_solver_destroy(solver);
}
