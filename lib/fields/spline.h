/* The interpolating cubic spline along one line of nodes. */
#ifndef FIELDS_SPLINE_H
#define FIELDS_SPLINE_H

#include "fields/ruler.h"

/* A node's influence falls by 2 + √3 with each even cell, so it is below rounding this far away. */
enum { SPLINE_REACH = 32 };

/*
 * Replaces line[0..n) by its B-spline coefficients, and writes one more at each end, line[−1] and
 * line[n]. Cell i, after node i, is h[i] wide, for i from −2 to n. The ends are not-a-knot, so a
 * cubic is reproduced; three nodes give a parabola, and two a line. Each run of values between NaNs
 * is splined on its own, so that a NaN spoils only its neighbourhood. `work` holds 2n numbers.
 */
void bo_fit_spline(double *line, const double *h, size_t n, double *work);

/*
 * Allocates, for each cell, the B-splines of a degree that reach it, as polynomials in the distance
 * d from its start: `[cell][k][p]` is the factor of d^p in the k-th of them, with four of each.
 */
int bo_spline_weights(const ruler *r, int degree, double **weights);

/* Numbers that lie `stride` numbers apart. */
typedef struct strided {
    const double *first;
    ptrdiff_t stride;
} strided;

/*
 * The same spline through a ruler's finite values, as a cubic in d for each cell: the factor of d^p
 * goes to `to[cell·stride + p·step]`. If `even`, the values are mirrored about the first node.
 */
int bo_fit_cubics(const ruler *r, strided values, bool even, double *to, size_t stride,
                  size_t step);

#endif
