/* The sources that are derived from splines of one quantity, with a cubic in each cell. */
#ifndef FIELDS_SPLINED_H
#define FIELDS_SPLINED_H

#include "fields/field.h"
#include "fields/spline.h"

typedef struct flux_field {
    boris_field head;
    ruler R, z, psi;
    double (*patches)[4][4]; /* Of ψ, by cell in R and then in z; by power of R and then of z. */
    double (*F)[4];          /* By cell in ψ. */
    bool varies;             /* Otherwise F is F[0][0]. */
} flux_field;

/*
 * With f(z) on the axis, g = f″ + k²f and u = f/2 − r²g/16, it is (f − r²g/4)ẑ − r ∂u/∂z r̂, or else
 * `around`·r·u φ̂.
 */
typedef struct on_axis_field {
    boris_field head;
    ruler z;
    size_t first_row; /* ROW_E or ROW_B. */
    double around;
    double (*cubics)[2][4]; /* f and g, by cell. */
} on_axis_field;

#endif
