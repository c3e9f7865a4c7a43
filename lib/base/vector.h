/* One three-vector: scalar arithmetic, outside the hot loops. */
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include "base/rows.h"

#include <math.h>

typedef struct vector {
    double x, y, z;
} vector;

static inline vector vector_at(row *rows, size_t lane) {
    return (vector){rows[0][lane], rows[1][lane], rows[2][lane]};
}

static inline vector vector_of(const double a[3]) {
    return (vector){a[0], a[1], a[2]};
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

static inline vector minus(vector a, vector b) {
    return (vector){a.x - b.x, a.y - b.y, a.z - b.z};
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

/* For numbers that are not NaN. Unlike fmin() and fmax(), these are never calls. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

#endif
