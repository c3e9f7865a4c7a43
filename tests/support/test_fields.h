/* Point callbacks for tests, written without the library's own fields. */
#ifndef TESTS_TEST_FIELDS_H
#define TESTS_TEST_FIELDS_H

#include "vec.h"

#include <boris.h>

typedef struct field_value {
    vec E, B;
} field_value;

/* Constant; `user` points to a field_value. */
int uniform_field(void *user, double t, const double x[3], double E[3], double B[3]);

/*
 * Every component of E and B, non-uniform and time-dependent:
 * E = (y/4 + t/8, xz/2 − 1/8, 1/4 − t²/16), B = (1/4 + z/2, −x/2, 1 + y/4 + t/8).
 */
int varied_field(void *user, double t, const double x[3], double E[3], double B[3]);
/* varied_field() frozen at t = 0. */
int static_field(void *user, double t, const double x[3], double E[3], double B[3]);
/* The B of varied_field(), and no E. */
int magnetic_field(void *user, double t, const double x[3], double E[3], double B[3]);
/* B = B0·(r²ẑ − 3z·r)/r⁵; `user` points to the double B0. */
int dipole_field(void *user, double t, const double x[3], double E[3], double B[3]);

/* B0·(−xz, −yz, 1 + z²) and B0·[φ̂ + ((R − 1)ẑ − zR̂)/2]/R, likewise. */
int mirror_field(void *user, double t, const double x[3], double E[3], double B[3]);
int tokamak_field(void *user, double t, const double x[3], double E[3], double B[3]);

/* A batch callback whose `user` points to a point_field. */
typedef struct point_field {
    boris_field_fn function;
    void *user;
} point_field;
int batched_field(void *user, double t, size_t n, const double *x, double *E, double *B);

field_value sample(boris_field_fn field, void *user, double t, vec x);

#endif
