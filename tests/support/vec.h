/* 3-vectors by value. Pass `v.at` where the library takes a `double[3]`. */
#ifndef TESTS_VEC_H
#define TESTS_VEC_H

#include <math.h>

#define PI 3.14159265358979323846

typedef struct vec {
    double at[3];
} vec;

/* One particle. */
typedef struct state {
    vec x, v;
} state;

static inline vec xyz(double x, double y, double z) {
    return (vec){{x, y, z}};
}

static inline vec load(const double a[3]) {
    return xyz(a[0], a[1], a[2]);
}

static inline void store(double to[3], vec a) {
    for (int k = 0; k < 3; k++)
        to[k] = a.at[k];
}

static inline vec add(vec a, vec b) {
    return xyz(a.at[0] + b.at[0], a.at[1] + b.at[1], a.at[2] + b.at[2]);
}

static inline vec scale(double s, vec a) {
    return xyz(s * a.at[0], s * a.at[1], s * a.at[2]);
}

static inline vec sub(vec a, vec b) {
    return add(a, scale(-1, b));
}

/* a + s·b */
static inline vec add_scaled(vec a, double s, vec b) {
    return add(a, scale(s, b));
}

static inline double dot(vec a, vec b) {
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

static inline vec cross(vec a, vec b) {
    return xyz(a.at[1] * b.at[2] - a.at[2] * b.at[1], a.at[2] * b.at[0] - a.at[0] * b.at[2],
               a.at[0] * b.at[1] - a.at[1] * b.at[0]);
}

static inline double norm(vec a) {
    return sqrt(dot(a, a));
}

static inline vec unit(vec a) {
    return scale(1 / norm(a), a);
}

static inline double distance(vec a, vec b) {
    return norm(sub(a, b));
}

/* The distance in phase space. */
static inline double separation(state a, state b) {
    return hypot(distance(a.x, b.x), distance(a.v, b.v));
}

/* γ for u = γv; a light speed of 0 means Newtonian. */
static inline double lorentz(vec u, double c) {
    return c > 0 ? sqrt(1 + dot(u, u) / (c * c)) : 1;
}

#endif
