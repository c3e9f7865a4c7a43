/* The interpolating cubic spline along one line of nodes. */
#ifndef FIELDS_SPLINE_H
#define FIELDS_SPLINE_H

#include <stddef.h>

/* A node's influence falls by 2 + √3 with each node, so it is below rounding this far away. */
enum { SPLINE_REACH = 32 };

/*
 * Replaces line[0..n) by its B-spline coefficients, and writes one more at each end, line[−1] and
 * line[n]. The ends are not-a-knot, so a cubic is reproduced. Each run of values between NaNs is
 * splined on its own, so that a NaN spoils only its neighbourhood. `work` holds 2n numbers.
 */
void bo_fit_spline(double *line, size_t n, double *work);

#endif
