/* One particle's gyration in the field where it is: scalar arithmetic, outside the hot loops. */
#ifndef TRACING_GYRATION_H
#define TRACING_GYRATION_H

#include "engine/stepper.h"

#include <math.h>

typedef struct vector {
    double x, y, z;
} vector;

static inline vector vector_at(row *rows, size_t lane) {
    return (vector){rows[0][lane], rows[1][lane], rows[2][lane]};
}

static inline void set_vector(row *rows, size_t lane, vector a) {
    set_lane(rows, (double[]){a.x, a.y, a.z}, 3, lane);
}

static inline vector times(double s, vector a) {
    return (vector){s * a.x, s * a.y, s * a.z};
}

/* a + s·b */
static inline vector plus(vector a, double s, vector b) {
    return (vector){a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}

static inline double inner(vector a, vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline vector outer(vector a, vector b) {
    return (vector){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double length(vector a) {
    const double size = fabs(a.x) + fabs(a.y) + fabs(a.z);
    return isgreater(size, 1e-140) && size < 1e140 ? sqrt(inner(a, a))
                                                   : hypot(hypot(a.x, a.y), a.z);
}

/* a/b for b ≥ 0, with no exception: `otherwise` where it would overflow or b is 0. */
static inline double quotient(double a, double b, double otherwise) {
    return b > 0 && (b >= 1 || fabs(a) < b * 1e300) ? a / b : otherwise;
}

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
