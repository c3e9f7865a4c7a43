#include "reference.h"

enum { LEVELS = 6 };

static state moved(state s, double h, state by) {
    return (state){add_scaled(s.x, h, by.x), add_scaled(s.v, h, by.v)};
}

static state slope(motion m, double t, state s) {
    const field_value f = sample(m.field, m.user, t, s.x);
    const vec v = scale(1 / lorentz(s.v, m.c), s.v);
    return (state){v, scale(m.q_over_m, add(f.E, cross(v, f.B)))};
}

/* Gragg's midpoint rule in n parts. It returns the change, which rounds less than the state. */
static state midpoint_change(motion m, state start, double t, double dt, int n) {
    const double h = dt / n;
    state before = {0};
    state now = moved(before, h, slope(m, t, start));
    for (int i = 1; i < n; i++) {
        const state after = moved(before, 2 * h, slope(m, t + i * h, moved(start, 1, now)));
        before = now;
        now = after;
    }
    return now;
}

/* Its error is a series in h², which Neville's scheme removes. */
static state extrapolated_change(motion m, state start, double t, double dt) {
    state table[LEVELS];
    for (int i = 0; i < LEVELS; i++) {
        table[i] = midpoint_change(m, start, t, dt, 2 * (i + 1));
        for (int j = i - 1; j >= 0; j--) {
            const double ratio = (double)(i + 1) / (j + 1);
            const state gap = moved(table[j + 1], -1, table[j]);
            table[j] = moved(table[j + 1], 1 / (ratio * ratio - 1), gap);
        }
    }
    return table[0];
}

state reference_orbit(motion m, state start, double t, double t_end, int steps) {
    const double dt = (t_end - t) / steps;
    for (int n = 0; n < steps; n++)
        start = moved(start, 1, extrapolated_change(m, start, t + n * dt, dt));
    return start;
}

state uniform_orbit(field_value field, double q_over_m, state start, double t) {
    const vec b = unit(field.B);
    const double omega = q_over_m * norm(field.B);
    const double a_along = q_over_m * dot(field.E, b);
    const vec glide = add_scaled(scale(1 / norm(field.B), cross(field.E, b)), dot(start.v, b), b);
    const vec w = sub(start.v, glide);
    const vec turned = cross(w, b);
    const double sine = sin(omega * t);
    const double cosine = cos(omega * t);

    const vec centre = add_scaled(add_scaled(start.x, t, glide), a_along * t * t / 2, b);
    const vec arc = add_scaled(scale(sine / omega, w), (1 - cosine) / omega, turned);
    const vec gyration = add_scaled(scale(cosine, w), sine, turned);
    return (state){add(centre, arc), add(add_scaled(glide, a_along * t, b), gyration)};
}

double measured_order(double coarse_error, double fine_error) {
    return log2(coarse_error / fine_error);
}
