/* The kicks as their papers give them. They share no code with the library. */
#ifndef BENCH_KICKS_H
#define BENCH_KICKS_H

#define REAL float
#define TYPED(name) name##32
#include "boris_kick.h"

#define REAL double
#define TYPED(name) name
#include "boris_kick.h" // NOLINT(readability-duplicate-include): once for each type

INLINE vec load(const double a[3]) {
    return (vec){a[0], a[1], a[2]};
}

/* Vay's 1/γ after the rotation, which Higuera and Cary use too. */
INLINE double inverse_gamma_after(vec p, vec tau, double ic2) {
    const double tau2 = dot(tau, tau);
    const double along = dot(p, tau);
    const double sigma = 1 + dot(p, p) * ic2 - tau2;
    return 1 / sqrt(0.5 * (sigma + sqrt(sigma * sigma + 4 * (tau2 + along * along * ic2))));
}

/* The u for which u = p + u × t. */
INLINE vec solve(vec p, vec t) {
    return scale(1 / (1 + dot(t, t)), add(add(p, scale(dot(p, t), t)), cross(p, t)));
}

INLINE vec vay(vec u, vec E, vec B, double h, double ic2) {
    const vec tau = scale(h, B);
    const vec p = add(add(u, scale(2 * h, E)), scale(inverse_gamma(u, ic2), cross(u, tau)));
    return solve(p, scale(inverse_gamma_after(p, tau, ic2), tau));
}

INLINE vec higuera_cary(vec u, vec E, vec B, double h, double ic2) {
    const vec tau = scale(h, B);
    const vec minus = add(u, scale(h, E));
    const vec t = scale(inverse_gamma_after(minus, tau, ic2), tau);
    const vec mean = solve(minus, t);
    return add(add(mean, scale(h, E)), cross(mean, t));
}

/* The exact solution in constant fields, for B ≠ 0. */
INLINE vec exact(vec v, vec E, vec B, double h, double ic2) {
    (void)ic2;
    const vec T = scale(2 * h, B);
    const vec a = scale(2 * h, E);
    const double theta2 = dot(T, T);
    const double theta = sqrt(theta2);
    const double half_sine = sin(theta / 2);
    const double s = sin(theta) / theta;
    const double c = 2 * half_sine * half_sine / theta2;
    const vec once = add(scale(s, v), scale(c, a));
    const vec twice = add(scale(c, v), scale((1 - s) / theta2, a));
    return add(add(v, a), cross(add(once, cross(twice, T)), T));
}

#endif
