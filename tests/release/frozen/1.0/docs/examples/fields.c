/* A batch callback and a map, added together. */
#include "check.h"

static int trap(void *user, double t, size_t n, const double *x, double *E, double *B) {
    const double k = *(const double *)user;
    (void)t, (void)B;
    for (size_t i = 0; i < n; i++) {
        E[i] = k * x[i];
        E[n + i] = k * x[n + i];
        E[2 * n + i] = -2 * k * x[2 * n + i];
    }
    return 0;
}

int main(void) {
    enum { NR = 11, NZ = 21 };
    static double Br[NR][NZ], Bz[NR][NZ];
    for (int i = 0; i < NR; i++)
        for (int j = 0; j < NZ; j++) {
            const double r = 0.1 * i, z = -1 + 0.1 * j;
            Br[i][j] = -r * z;
            Bz[i][j] = 1 + z * z;
        }

    boris_grid grid = {.struct_size = sizeof grid,
                       .geometry = BORIS_AXISYMMETRIC,
                       .order = 3,
                       .cells = {NR - 1, 0, NZ - 1},
                       .origin = {0, 0, -1},
                       .spacing = {0.1, 0, 0.1}};
    grid.B[0] = grid.B[2] =
        (boris_grid_values){.count = {NR, 0, NZ}, .stride = {sizeof Br[0], 0, sizeof Br[0][0]}};
    grid.B[0].data = Br;
    grid.B[2].data = Bz;

    double k = 2;
    boris_field *magnet, *electrodes, *both;
    check(boris_field_create_map(&grid, &magnet));
    check(boris_field_create_batch_callback(trap, &k, &electrodes));
    check(boris_field_create_sum(magnet, electrodes, &both));
    boris_field_destroy(magnet);
    boris_field_destroy(electrodes);

    double E[3], B[3];
    check(boris_field_evaluate(both, 0, 1, (double[]){0, 0.25, 0.33}, E, B));
    expect("Ez", E[2], -1.32, 1e-15);
    expect("By", B[1], -0.25 * 0.33, 1e-15);
    boris_field_destroy(both);
}
