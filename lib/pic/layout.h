/* A host's grid as the PIC kernels walk it. */
#ifndef PIC_LAYOUT_H
#define PIC_LAYOUT_H

#include "fields/lattice.h"

typedef struct layout_axis {
    double origin, spacing;
    double cells;                /* 0 if it is absent. */
    double period;               /* The same if it is periodic, or else 0. */
    double per_cell, per_period; /* The inverses of the spacing and the period, or 0. */
    double far_end;              /* No position in the domain is more cells than this from 0. */
} layout_axis;

/*
 * A point `s` cells from the origin has order + 1 weights, on the elements from floor(s − shift)
 * on. They lie in the arrays, and cross no seam, if that first is from `lowest` to `highest`.
 */
typedef struct layout_stencil {
    int axis, order;
    double shift, lowest, highest;
} layout_stencil;

/* A charge density, or the current along one slot's axis. */
typedef struct deposited {
    host_array array;
    ptrdiff_t shift[3]; /* Node i, or for a current the face after it, is element i + shift. */
    ptrdiff_t first[3]; /* The elements that may be written, */
    size_t extent[3];   /* and how many. */
} deposited;

typedef struct layout {
    int dimensions, order;
    layout_axis axes[3];
    bool suits_float32; /* Its fields are float32, and its indices fit float32's digits. */

    int stencil_count; /* Components with the same stagger share one. */
    layout_stencil stencils[MAX_STENCILS];
    gathered fields[FIELD_ROWS];

    bool deposits;
    bool narrow_targets;     /* Any of them is float32. */
    layout_stencil nodes[3]; /* Of the charge, by slot. All the targets share their slots. */
    deposited targets[3];
} layout;

/* Starts a layout from a grid that has been checked. */
void bo_start_layout(layout *m, const boris_grid *grid);

/* `lowered` asks for the energy-conserving gather. */
void bo_plan_gather(layout *m, const boris_grid *grid, bool lowered);

/* Each checks the caller's arrays. */
int bo_plan_current(layout *m, const boris_grid *grid, const boris_grid_output current[3]);
int bo_plan_density(layout *m, const boris_grid *grid, const boris_grid_output *density);

#endif
