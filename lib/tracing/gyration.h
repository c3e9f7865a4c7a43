/* One particle's gyration in the field where it is: scalar arithmetic, outside the hot loops. */
#ifndef TRACING_GYRATION_H
#define TRACING_GYRATION_H

#include "base/vector.h"
#include "engine/stepper.h"

typedef struct gyration {
    vector x, u;     /* u is the true γv. */
    double gamma;    /* 1 with no light speed. */
    double q_over_m; /* With its charge. */
    vector b;        /* Along B; zero where B is. */
    double B;        /* |B| */
    double W;        /* q/m·f·|B|, with its sign. */
    double over_W;   /* 1/W, or 0 where that would overflow. */
    double parallel; /* u·b */
    double across;   /* u⊥ */
} gyration;

/* From a lane's state `now`, and from its field if `with_field`. */
gyration bo_gyration(const stepper *m, const tile *t, size_t lane, bool with_field);

/* ‖∇B‖: the root of the sum of the squares of a lane's Jacobian. */
double bo_gradient_norm(row *jacobian, size_t lane);

/* A length over which to difference a field, for a particle at x that explores `extent`. */
double bo_reach(vector x, double extent);

#endif
