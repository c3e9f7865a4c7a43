/* True orbits, by methods that share nothing with the library's. */
#ifndef TESTS_REFERENCE_H
#define TESTS_REFERENCE_H

#include "test_fields.h"

typedef struct motion {
    boris_field_fn field;
    void *user;
    double q_over_m;
    double c; /* If positive, v is γv. */
} motion;

/*
 * The state at t_end, by a twelfth-order extrapolation method: 42 field evaluations a step.
 * It is good to about 1e-14 a step while a step turns the particle by less than 0.3 rad.
 */
state reference_orbit(motion m, state start, double t, double t_end, int steps);

/* The Newtonian state after a time t in uniform E and non-zero B, in closed form. */
state uniform_orbit(field_value field, double q_over_m, state start, double t);

/* The order that two errors show, where the second was made with half the step. */
double measured_order(double coarse_error, double fine_error);

#endif
