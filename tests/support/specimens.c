#include "specimens.h"
#include "suite.h"

#include <string.h>

void set_rotation(double M[9], vec axis, double angle) {
    const vec n = unit(axis);
    for (int j = 0; j < 3; j++) {
        const vec e = xyz(j == 0, j == 1, j == 2);
        const vec column = add_scaled(add_scaled(scale(cos(angle), e), sin(angle), cross(n, e)),
                                      (1 - cos(angle)) * n.at[j], n);
        for (int i = 0; i < 3; i++)
            M[3 * i + j] = column.at[i];
    }
}

void set_nodes(double *nodes, size_t count, double first, double last, double stretch) {
    for (size_t i = 0; i < count; i++) {
        const double s = (double)i / (double)(count - 1);
        nodes[i] = i + 1 == count ? last : first + (last - first) * (s + stretch * s * (s - 1));
    }
}

field_value evaluated_at(const boris_field *field, double t, vec x) {
    field_value value;
    const int code = boris_field_evaluate(field, t, 1, x.at, value.E.at, value.B.at);
    assert_that(code == (isnan(value.B.at[0]) ? BORIS_ERROR_STOPPED : BORIS_OK), "code %d", code);
    return value;
}

static int timed_field(void *user, size_t n, const double *t, const double *x, double *E,
                       double *B) {
    for (size_t i = 0; i < n; i++) {
        const field_value value =
            sample(varied_field, user, t[i], xyz(x[i], x[n + i], x[2 * n + i]));
        for (size_t k = 0; k < 3; k++) {
            E[k * n + i] = value.E.at[k];
            B[k * n + i] = value.B.at[k];
        }
    }
    return 0;
}

#define MAKE(kind, ...)                                                                            \
    do {                                                                                           \
        const int code = boris_field_create_##kind(__VA_ARGS__, &f[n++]);                          \
        if (code != BORIS_OK)                                                                      \
            return code;                                                                           \
    } while (0)

enum { N = 7 };

int make_specimens(boris_field *f[SPECIMEN_COUNT]) {
    static const point_field points = {varied_field};
    static const double corners[][3] = {{-1, -1, 0}, {2, -1, 0}, {2, 2, 0.1}, {-1, 2, 0},
                                        {0, 0, 1},   {1, 0, 1},  {0, 1, 1}};
    static const double g[] = {0, 0, 0, 1, 0.5, 0, 0.3, -0.2, 0.1};
    static double values[N * N * N + 5], holed[N * N * N];
    double even[N], uneven[N], turn[N], turned[9];
    for (int i = 0; i < LENGTH(values); i++)
        values[i] = sin(0.3 * i);
    memcpy(holed, values, sizeof holed);
    holed[0] = NAN;
    set_nodes(even, N, 0, 1.2, 0);
    set_nodes(uneven, N, 0, 1.2, 0.5);
    set_nodes(turn, N, -1, 4.2, 0.2);
    set_rotation(turned, xyz(1, 2, 3), 0.1);
    const vec shift = xyz(-0.02, 0.03, -0.05);
    int n = 0;
    memset(f, 0, SPECIMEN_COUNT * sizeof(boris_field *));

    MAKE(callback, varied_field, NULL);
    MAKE(batch_callback, batched_field, (void *)&points);
    MAKE(timed_callback, timed_field, NULL);
    MAKE(static, f[1], 0.5);
    MAKE(uniform, shift.at, turned);
    MAKE(loop, 1.5, 1e6);
    MAKE(coils, 2, (size_t[]){4, 3}, (const double *)corners, (double[]){1e6, -2e6});
    MAKE(harmonics, 2, g, g, 0.3);
    MAKE(flux, N, even, N, uneven, values, N, (double[]){1, 0.8, 0.3, 0, -0.2, -0.5, -0.9}, values);
    MAKE(on_axis, N, uneven, NULL, values, 3, 0, 0, 0);
    MAKE(on_axis, N, even, values, values + 3, 3, 0.3, 1, 2);

    const int first_map = n;
    boris_mesh mesh = {sizeof mesh, BORIS_CARTESIAN, 3, 0, {{N, uneven}, {N, even}, {N, uneven}}};
    boris_grid grid = {sizeof grid, .cells = {4, 4, 4}, .guards = {1, 1, 1},
                       .spacing = {0.25, 0.25, 0.25}};
    for (int k = 0; k < 6; k++)
        (k < 3 ? grid.E : grid.B)[k % 3] = (k < 3 ? mesh.E : mesh.B)[k % 3] =
            (boris_grid_values){values + k, {N, N, N}, {8 * N * N, 8 * N, 8}};
    MAKE(mesh, &mesh);
    mesh.order = 1;
    MAKE(mesh, &mesh);
    mesh.order = 3;
    mesh.geometry = BORIS_CYLINDRICAL;
    mesh.axes[1].nodes = turn;
    MAKE(mesh, &mesh);
    MAKE(sampled, f[5], 0,
         &(boris_mesh){sizeof mesh, BORIS_CYLINDRICAL, 3, 1, {{N, uneven}, {0}, {N, even}}});
    MAKE(sampled, f[0], 0, &(boris_mesh){sizeof mesh, BORIS_CARTESIAN, 3, 0, {{0}, {N, even}}});
    for (grid.order = 1; grid.order <= 3; grid.order++)
        MAKE(grid, &grid);
    grid.order = 1;
    grid.guards[0] = grid.guards[1] = grid.guards[2] = 0;
    grid.B[1].data = holed;
    MAKE(map, &grid);

    MAKE(scaled, f[first_map], -2.5);
    MAKE(moved, f[20], shift.at, turned);
    MAKE(oscillating, f[21], 0.7, 0.2, NULL);
    MAKE(moved, f[0], shift.at, turned);
    MAKE(oscillating, f[7], 0.4, -1, f[0]);
    MAKE(zero_outside, f[21], NULL, NULL);
    MAKE(zero_outside, f[2], (double[]){0, 0, 0}, (double[]){0.5, 1, INFINITY});
    MAKE(sum, f[25], f[26]);
    MAKE(sum, f[27], f[5]);
    MAKE(moved, f[28], shift.at, NULL);
    const double times[] = {0, 0.1, 0.4, 0.5, 0.8, 1};
    boris_field *const list[] = {f[4], f[5], f[29], f[first_map], f[22], f[8]};
    MAKE(snapshots, 6, times, list, 1);
    MAKE(snapshots, 6, times, list, 3);
    MAKE(static, f[31], 0.45);
    MAKE(oscillating, f[31], 2, 0, NULL);
    boris_mesh electric = mesh;
    electric.geometry = mesh.geometry = BORIS_CARTESIAN;
    memset(electric.B, 0, sizeof electric.B);
    memset(mesh.E, 0, sizeof mesh.E);
    MAKE(mesh, &electric);
    MAKE(mesh, &mesh);
    MAKE(oscillating, f[35], 0.7, 0.1, f[34]);
    assert_that(n == SPECIMEN_COUNT, "there are %d specimens", n);
    return BORIS_OK;
}
