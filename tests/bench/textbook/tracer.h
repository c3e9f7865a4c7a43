/* A host's dipole, and a tracer that takes each particle through all its steps in turn. */
#ifndef BENCH_TRACER_H
#define BENCH_TRACER_H

#include "push.h"

INLINE vec dipole_at(vec p) {
    const double r2 = dot(p, p);
    const double f = DIPOLE_STRENGTH / (r2 * r2 * sqrt(r2));
    return (vec){-3 * p.z * p.x * f, -3 * p.z * p.y * f, (r2 - 3 * p.z * p.z) * f};
}

// NOLINTBEGIN(readability-non-const-parameter): the callbacks' types are fixed
static int dipole(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)E;
    const vec b = dipole_at(load(x));
    B[0] = b.x;
    B[1] = b.y;
    B[2] = b.z;
    return 0;
}

static int batch_dipole(void *user, double t, size_t n, const double *x, double *E, double *B) {
    (void)user, (void)t, (void)E;
#pragma omp simd
    for (size_t i = 0; i < n; i++) {
        const vec b = dipole_at((vec){x[i], x[n + i], x[2 * n + i]});
        B[i] = b.x;
        B[n + i] = b.y;
        B[2 * n + i] = b.z;
    }
    return 0;
}
// NOLINTEND(readability-non-const-parameter)

INLINE void tracer(const job *j, bool stopping) {
    SEPARATE(double, x, j->particles.x);
    SEPARATE(double, v, j->particles.v);
    CONSTANTS(double);
    const double stop2 = j->stop_radius * j->stop_radius;
    for (size_t i = 0; i < j->particles.count; i++) {
        vec p = GET(SEPARATE, x);
        vec u = GET(SEPARATE, v);
        int64_t step = 0;
        for (; step < j->plan.steps; step++) {
            p = add(p, scale(dt / 2, u));
            const double at[3] = {p.x, p.y, p.z};
            double E[3] = {0};
            double B[3] = {0};
            j->field(NULL, ((double)step + 0.5) * dt, at, E, B);
            u = newtonian(u, load(E), load(B), h, ic2);
            p = add(p, scale(dt / 2, u));
            if (stopping && dot(p, p) < stop2)
                break;
        }
        SET(SEPARATE, x, =, p);
        SET(SEPARATE, v, =, u);
        if (stopping)
            j->particles.steps_done[i] = step;
    }
}

static void trace(const job *j) {
    tracer(j, false);
}

static void trace_stopping(const job *j) {
    tracer(j, true);
}

/* With the dipole inlined and no E, on particles that stay in cache over all their steps. */
static void trace_in_vectors(const job *j) {
    enum { BATCH = 256 };
    SEPARATE(double, x, j->particles.x);
    SEPARATE(double, v, j->particles.v);
    CONSTANTS(double);
    (void)ic2;
    for (size_t first = 0; first < j->particles.count; first += BATCH) {
        const size_t end = first + BATCH < j->particles.count ? first + BATCH : j->particles.count;
        for (int64_t step = 0; step < j->plan.steps; step++) {
#pragma omp simd
            for (size_t i = first; i < end; i++) {
                const vec old = GET(SEPARATE, v);
                const vec middle = add((vec)GET(SEPARATE, x), scale(dt / 2, old));
                const vec u = rotate(old, scale(h, dipole_at(middle)));
                const vec p = add(middle, scale(dt / 2, u));
                SET(SEPARATE, v, =, u);
                SET(SEPARATE, x, =, p);
            }
        }
    }
}

#endif
