/* The parameters of a field with a formula. Its file in kernels/ gives their meaning. */
#ifndef FIELDS_ANALYTIC_H
#define FIELDS_ANALYTIC_H

#include "fields/field.h"

typedef struct parameters {
    double E[3];
    double strength[3];
    double origin[3];
    double matrix[9];
    double a, b, c;
    const double *table; /* For a sum of `count` terms. */
    size_t count;
} parameters;

typedef struct analytic_field {
    boris_field head;
    parameters is;
    double table[];
} analytic_field;

/* A row of the table of coils: a point, and the segment that ends there. */
typedef struct corner {
    double at[3], step[3];
    double strength; /* μ₀I/4π */
    double
        thickness;  /* The square of the wire's length times its radius, which is only rounding. */
    double closing; /* In a coil's first corner, how many more it has. */
} corner;

/* A row of the table of harmonics. */
typedef struct harmonic {
    /* Y(n, m) = (previous·z·Y(n − 1, m) + earlier·Y(n − 2, m))/r², and for n = m,
     * Y(m + 1, m + 1) = previous·(x + iy)·Y(m, m)/r². */
    double previous, earlier;
    double real[3], imaginary[3]; /* The factors of Y's two parts in B. */
} harmonic;

/* μ₀/4π in SI, to 2 parts in 10¹⁰. */
#define MU0_OVER_4PI 1e-7

/* Makes a field of these parameters, with a table of `numbers` zeros for the caller to fill. */
int bo_new_analytic(int kernel, const parameters *p, size_t numbers, boris_field **field);

#endif
