#include "fields/lattice.h"
#include "base/structs.h"

#include <float.h>
#include <math.h>

/* Kernels hold indices and byte offsets in doubles, which are exact far beyond this. */
static const double MAX_BYTES = 0x1p48;

/* So many cells from the origin, a periodic coordinate has few digits left within a cell. */
static const double MAX_PERIODIC_CELLS = 0x1p48;

const char *const bo_component_names[FIELD_ROWS] = {"E[0]", "E[1]", "E[2]", "B[0]", "B[1]", "B[2]"};

static int check_axis(const boris_grid *grid, int a) {
    const double spacing = grid->spacing[a];
    if (!isfinite(grid->origin[a]))
        return FAIL(BORIS_ERROR_VALUE, "grid.origin[%d] is %g; it must be finite", a,
                    grid->origin[a]);
    if (!isnormal(spacing) || spacing < 0)
        return FAIL(BORIS_ERROR_VALUE, "grid.spacing[%d] is %g; it must be finite and positive", a,
                    spacing);
    if ((double)grid->cells[a] + (double)grid->guards[a] > MAX_BYTES)
        return FAIL(BORIS_ERROR_SIZE, "grid.cells[%d] and grid.guards[%d], %zu and %zu, overflow",
                    a, a, grid->cells[a], grid->guards[a]);
    if (spacing > DBL_MAX / 4 / MAX_PERIODIC_CELLS || fabs(grid->origin[a]) > DBL_MAX / 4)
        return FAIL(BORIS_ERROR_VALUE,
                    "grid.origin[%d] or grid.spacing[%d] is so large that "
                    "positions overflow",
                    a, a);
    return BORIS_OK;
}

int bo_check_values(const boris_grid *grid, const boris_grid_values *values, const char *name) {
    if (values->type != BORIS_F64 && values->type != BORIS_F32)
        return FAIL(BORIS_ERROR_TYPE, "%s.type is %d; it must be BORIS_F64 or BORIS_F32", name,
                    values->type);
    double bytes = 0;
    double elements = 1;
    for (int a = 0; a < 3; a++) {
        if (!grid->cells[a])
            continue;
        if (!islessequal(fabs(values->stagger[a]), 1))
            return FAIL(BORIS_ERROR_VALUE, "%s.stagger[%d] is %g; it must be from -1 to 1", name, a,
                        values->stagger[a]);
        bytes += (double)values->count[a] * fabs((double)values->stride[a]);
        elements *= (double)values->count[a];
    }
    if (bytes > MAX_BYTES || elements > MAX_BYTES)
        return FAIL(BORIS_ERROR_SIZE, "the size of %s overflows", name);
    return BORIS_OK;
}

int bo_read_grid(boris_grid *grid, const boris_grid *given) {
    static const char *const names[] = {"grid.E[0]", "grid.E[1]", "grid.E[2]",
                                        "grid.B[0]", "grid.B[1]", "grid.B[2]"};
    TRY(READ_STRUCT(grid, given, "grid"));
    if (grid->geometry != BORIS_CARTESIAN && grid->geometry != BORIS_AXISYMMETRIC)
        return FAIL(BORIS_ERROR_VALUE,
                    "grid.geometry is %d; it must be BORIS_CARTESIAN or BORIS_AXISYMMETRIC. Only a "
                    "boris_mesh may be BORIS_CYLINDRICAL",
                    grid->geometry);
    if (!grid->cells[0] && !grid->cells[1] && !grid->cells[2])
        return FAIL(BORIS_ERROR_SIZE, "grid.cells is 0 on every axis");
    for (int a = 0; a < 3; a++)
        if (grid->cells[a])
            TRY(check_axis(grid, a));
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (component_of(grid, k)->data)
            TRY(bo_check_values(grid, component_of(grid, k), names[k]));
    return BORIS_OK;
}

int bo_check_nodes(const boris_grid *grid, size_t component, int a, double first, double last) {
    const char *name = bo_component_names[component];
    const double guards = (double)grid->guards[a];
    const size_t count = component_of(grid, component)->count[a];
    if (first < -guards)
        return FAIL(BORIS_ERROR_SIZE,
                    "too few nodes: grid.guards[%d] is %zu, and %s needs %.0f at order %d", a,
                    grid->guards[a], name, -first, grid->order);
    if (guards + last >= (double)count)
        return FAIL(BORIS_ERROR_SIZE,
                    "too few nodes: grid.%s.count[%d] is %zu, and %zu cells need %.0f at order %d",
                    name, a, count, grid->cells[a], guards + last + 1, grid->order);
    return BORIS_OK;
}

stencil bo_stencil(const boris_grid *grid, const boris_grid_values *values, int a) {
    const double shift = values->stagger[a] + (grid->order - 1) / 2.0;
    return (stencil){a, shift, floor(-shift), ceil((double)grid->cells[a] - shift) - 1};
}

static axis make_axis(const boris_grid *grid, int a, bool of_map) {
    if (!grid->cells[a])
        return (axis){0};
    const double cells = (double)grid->cells[a];
    const double origin = grid->origin[a];
    const double end = origin + cells * grid->spacing[a];
    /* 49 cells of 1/49 end just short of 1, and the caller means 1. */
    const double room = grid->periodic[a] ? MAX_PERIODIC_CELLS * grid->spacing[a]
                                          : 2 * DBL_EPSILON * (fabs(origin) + fabs(end));
    /* A spacing taken from two nodes has their rounding, which each further cell repeats. */
    const double drift =
        of_map && !grid->periodic[a] ? fmin(cells * room, grid->spacing[a]) / 2 : 0;
    return (axis){cells,
                  origin,
                  1 / grid->spacing[a],
                  origin - room,
                  end + room + drift,
                  grid->periodic[a] != 0};
}

int bo_new_lattice(size_t size, const boris_grid *grid, int kernel, unsigned traits,
                   boris_field **field) {
    traits |= OWN_GRADIENT | STATIC | (grid->order == 1 ? KINKED : 0);
    traits |= grid->E[0].data || grid->E[1].data || grid->E[2].data ? 0 : NO_E;
    const boris_field head = {bo_sample_by_kernel, .traits = traits, .kernel = kernel};
    TRY(bo_new_field(size, &head, field));
    lattice *self = (lattice *)*field;
    self->order = grid->order;
    self->cylindrical = grid->geometry == BORIS_AXISYMMETRIC;
    domain box = bo_everywhere;
    double reach = 0;
    for (int a = 0; a < 3; a++) {
        const axis made = self->axes[a] = make_axis(grid, a, kernel == MAP);
        const int along = a == 0 && self->cylindrical ? RADIAL : a;
        if (grid->cells[a] && !(a == 1 && self->cylindrical)) {
            box.low[along] = made.low;
            box.high[along] = made.high;
            reach += made.periodic ? 0 : fmax(fabs(made.low), fabs(made.high));
        }
    }
    return bo_finish_field(bo_bound_field(*field, &box, reach), field);
}
