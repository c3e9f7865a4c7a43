/* Checks a mesh, and describes it as a grid. */
#include "fields/mesh.h"
#include "base/structs.h"

#include <math.h>
#include <stdio.h>

static const char *axis_name(const boris_mesh *mesh, size_t a) {
    static const char *const names[2][3] = {{"axis 0 (x)", "axis 1 (y)", "axis 2 (z)"},
                                            {"axis 0 (r)", "axis 1 (phi)", "axis 2 (z)"}};
    return names[is_cylindrical(mesh)][a];
}

static double period_of(const boris_mesh *mesh, size_t a) {
    return a == 1 && is_cylindrical(mesh) ? 2 * PI / mesh->periods : 0;
}

/* A single plane in φ says as much as none. */
static bool varies_along(const boris_mesh *mesh, size_t a) {
    return mesh->axes[a].count > (period_of(mesh, a) != 0);
}

static int check_phi(const boris_mesh *mesh) {
    const double *phi = mesh->axes[1].nodes;
    const size_t last = mesh->axes[1].count - 1;
    const double span = phi[last] - phi[0];
    const double gap = period_of(mesh, 1) - span;
    const double step = span / (double)last;
    bool even = last > 1;
    for (size_t i = 0; i < last; i++)
        even &= fabs(phi[i + 1] - phi[i] - step) < 1e-3 * step;
    if (gap < 1e-3 * (phi[last] - phi[last - 1]) || (even && gap > 1.5 * step))
        return FAIL(
            BORIS_ERROR_VALUE,
            "%s runs from %g to %g; with periods = %d it must span %g radians, the end excluded",
            axis_name(mesh, 1), phi[0], phi[last], mesh->periods, period_of(mesh, 1));
    return BORIS_OK;
}

static int read_geometry(boris_mesh *mesh) {
    if (mesh->geometry < BORIS_CARTESIAN || mesh->geometry > BORIS_CYLINDRICAL)
        return FAIL(BORIS_ERROR_VALUE,
                    "mesh.geometry is %d; it must be BORIS_CARTESIAN, BORIS_AXISYMMETRIC or "
                    "BORIS_CYLINDRICAL",
                    mesh->geometry);
    if (mesh->periods < 0)
        return FAIL(BORIS_ERROR_VALUE, "mesh.periods is %d; it must not be negative",
                    mesh->periods);
    if (mesh->periods && !is_cylindrical(mesh))
        return FAIL(BORIS_ERROR_VALUE,
                    "mesh.periods is %d, but mesh.geometry is not BORIS_CYLINDRICAL",
                    mesh->periods);
    if (mesh->geometry == BORIS_AXISYMMETRIC && mesh->axes[1].count > 1)
        return FAIL(BORIS_ERROR_VALUE,
                    "an axisymmetric mesh has %zu nodes in phi; make it BORIS_CYLINDRICAL",
                    mesh->axes[1].count);
    if (mesh->geometry != BORIS_CARTESIAN) {
        mesh->geometry = BORIS_CYLINDRICAL;
        mesh->periods = mesh->periods ? mesh->periods : 1;
    }
    return BORIS_OK;
}

int bo_read_mesh(boris_mesh *mesh, const boris_mesh *given) {
    TRY(READ_STRUCT(mesh, given, "mesh"));
    if (mesh->order != 1 && mesh->order != 3)
        return FAIL(BORIS_ERROR_VALUE, "mesh.order is %d; it must be 1 (linear) or 3 (cubic)",
                    mesh->order);
    TRY(read_geometry(mesh));
    /* Packing at most doubles the nodes along each axis, and a node has eight numbers. */
    size_t bytes = 8 * 8 * sizeof(double);
    for (size_t a = 0; a < 3; a++) {
        TRY(bo_check_fits(nodes_along(mesh, a), bytes, "the mesh"));
        bytes *= nodes_along(mesh, a);
    }
    for (size_t a = 0; a < 3; a++)
        if (varies_along(mesh, a))
            TRY(bo_check_increasing(mesh->axes[a].nodes, mesh->axes[a].count, axis_name(mesh, a)));
        else if (mesh->axes[a].count)
            TRY(bo_check_all_finite(mesh->axes[a].nodes, 1, axis_name(mesh, a)));
    if (!varies_along(mesh, 0) && !varies_along(mesh, 1) && !varies_along(mesh, 2))
        return FAIL(BORIS_ERROR_SIZE, "the mesh has no axis along which it varies");
    if (is_cylindrical(mesh) && varies_along(mesh, 0) && mesh->axes[0].nodes[0] < 0)
        return FAIL(BORIS_ERROR_VALUE, "%s starts at %g; it must not be negative",
                    axis_name(mesh, 0), mesh->axes[0].nodes[0]);
    return is_cylindrical(mesh) && varies_along(mesh, 1) ? check_phi(mesh) : BORIS_OK;
}

boris_grid_values bo_dense_values(const double *first, const size_t count[3], size_t width) {
    boris_grid_values values = {first, .type = BORIS_F64};
    for (size_t a = 3, stride = width * sizeof *first; a-- > 0; stride *= count[a]) {
        values.count[a] = count[a];
        values.stride[a] = (ptrdiff_t)stride;
    }
    return values;
}

static int check_values(const boris_mesh *mesh, const boris_grid *grid, size_t k) {
    const boris_grid_values *values = component_of(grid, k);
    char name[16];
    snprintf(name, sizeof name, "mesh.%s", bo_component_names[k]);
    for (size_t a = 0; a < 3; a++) {
        if (mesh->axes[a].count && values->count[a] != mesh->axes[a].count)
            return FAIL(BORIS_ERROR_SIZE,
                        "the shapes disagree: %s has %zu values along %s, which has %zu nodes",
                        name, values->count[a], axis_name(mesh, a), mesh->axes[a].count);
        if (mesh->axes[a].count && values->stagger[a] != 0)
            return FAIL(BORIS_ERROR_VALUE,
                        "%s.stagger[%zu] is %g; a mesh's values lie on its nodes", name, a,
                        values->stagger[a]);
    }
    return bo_check_values(grid, values, name);
}

static int pack(const boris_mesh *mesh, ruler rulers[3], boris_field **field) {
    boris_grid grid = {sizeof grid, is_cylindrical(mesh) ? BORIS_AXISYMMETRIC : BORIS_CARTESIAN,
                       .order = mesh->order};
    memcpy(grid.E, mesh->E, sizeof grid.E);
    memcpy(grid.B, mesh->B, sizeof grid.B);
    for (size_t a = 0; a < 3; a++) {
        if (varies_along(mesh, a))
            TRY(bo_make_ruler(&rulers[a], mesh->axes[a].nodes, mesh->axes[a].count,
                              period_of(mesh, a), axis_name(mesh, a)));
        grid.cells[a] = rulers[a].cells;
        grid.origin[a] = rulers[a].origin;
        grid.spacing[a] = rulers[a].spacing;
        grid.periodic[a] = rulers[a].periodic;
    }
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (component_of(&grid, k)->data)
            TRY(check_values(mesh, &grid, k));
    return is_cylindrical(mesh) && grid.cells[0] && grid.cells[1] && grid.origin[0] == 0
               ? bo_pack_about_axis(mesh, grid, rulers, field)
               : bo_pack_map(&grid, rulers, field);
}

int boris_field_create_mesh(const boris_mesh *mesh, boris_field **field) {
    CLEAR(field);
    boris_mesh own;
    TRY(bo_read_mesh(&own, mesh));
    ruler rulers[3] = {{0}};
    const int code = pack(&own, rulers, field);
    for (size_t a = 0; a < 3; a++)
        bo_free_ruler(&rulers[a]);
    return code;
}
