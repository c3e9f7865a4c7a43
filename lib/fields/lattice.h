/* What a host's grid and a packed map share: a domain, and B-spline stencils along its axes. */
#ifndef FIELDS_LATTICE_H
#define FIELDS_LATTICE_H

#include "fields/field.h"
#include "fields/ruler.h"

enum { MAX_TAPS = 4 };

/* Particles whose weights are kept at once. */
enum { BLOCK = 64 };

typedef double block_row[BLOCK];

typedef struct taps {
    _Alignas(CACHE_LINE) double first[BLOCK];                     /* The first node. */
    double weight[MAX_TAPS][BLOCK + CACHE_LINE / sizeof(double)]; /* Each is a kernel's `column`. */
} taps;

typedef struct axis {
    double cells; /* 0 if it is absent. */
    double origin, inverse_spacing;
    double low, high; /* The domain, with room for rounding. */
    bool periodic;
} axis;

/*
 * A point `s` cells from the origin uses the nodes from floor(s − shift) on, where node 0 is the
 * first after the guards. That first node is kept within [lowest, highest].
 */
typedef struct stencil {
    int axis;
    double shift;
    double lowest, highest;
} stencil;

static inline bool same_stencils(const stencil a[3], const stencil b[3]) {
    for (int i = 0; i < 3; i++)
        if (a[i].shift != b[i].shift || a[i].lowest != b[i].lowest || a[i].highest != b[i].highest)
            return false;
    return true;
}

/* The head of a grid and of a map. */
typedef struct lattice {
    boris_field head;
    axis axes[3];
    int order;
    bool cylindrical; /* Its axes and components are r, φ and z. */
} lattice;

static inline const boris_grid_values *component_of(const boris_grid *grid, size_t k) {
    return k < ROW_B ? &grid->E[k] : &grid->B[k - ROW_B];
}

extern const char *const bo_component_names[FIELD_ROWS];

/* Copies the caller's struct, and checks all that grids and maps both require. */
int bo_read_grid(boris_grid *grid, const boris_grid *given);

/* Checks the type, the stagger and the size of one array on a grid. */
int bo_check_values(const boris_grid *grid, const boris_grid_values *values, const char *name);

/* As bo_new_field(), for a struct that starts with a lattice. */
int bo_new_lattice(size_t size, const boris_grid *grid, int kernel, unsigned traits,
                   boris_field **field);

/* The stencil that covers the whole domain along an axis that is present. */
stencil bo_stencil(const boris_grid *grid, const boris_grid_values *values, int a);

/* Refuses values that lack any of the nodes from `first` to `last` along an axis. */
int bo_check_nodes(const boris_grid *grid, size_t component, int a, double first, double last);

/*
 * A host's array. Its axes are listed as slots: those that are present, from the smallest stride
 * up, and then those that are absent. Element 0 along an axis is the first after the guards.
 */
typedef struct host_array {
    char *element0; /* NULL if the array is absent. */
    ptrdiff_t stride[3];
    int32_t type;
} host_array;

/* Writes the axis of each slot, and returns how many are present. */
int bo_order_slots(const boris_grid *grid, const ptrdiff_t stride[3], int axes[3]);
host_array bo_host_array(const boris_grid *grid, const boris_grid_values *values,
                         const int axes[3]);

/* One component of a host's grid. */
typedef struct gathered {
    host_array array;
    int stencil[3];
} gathered;

enum { MAX_STENCILS = 3 * FIELD_ROWS };

typedef struct grid_field {
    lattice on;
    int dimensions;
    int stencil_count; /* Components with the same stagger share one. */
    stencil stencils[MAX_STENCILS];
    gathered components[FIELD_ROWS];
    boris_grid given;
} grid_field;

/* As bo_read_grid(), for a grid that is to be used in place. */
int bo_read_host_grid(boris_grid *grid, const boris_grid *given);

/* The host's own description, if the field is a grid in place; or else NULL. */
const boris_grid *bo_grid_of(const boris_field *field);

#endif
