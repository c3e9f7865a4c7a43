/*
 * Gather, kick and drift from six float64 arrays of one shape, z fastest, with the origin at 0.
 * Like most hosts' loops, these trust that every particle is inside the grid.
 */
#ifndef BENCH_GATHER_H
#define BENCH_GATHER_H

#include "push.h"

typedef struct weights {
    int first;
    double w[4];
} weights;

/* The B-spline at s cells from the first element. */
INLINE weights shape(double s, int order) {
    const int i = (int)(order == 2 ? s + 0.5 : s);
    const double d = s - i;
    const double e = 1 - d;
    if (order == 1)
        return (weights){i, {e, d}};
    if (order == 2)
        return (weights){i - 1,
                         {0.5 * (0.5 - d) * (0.5 - d), 0.75 - d * d, 0.5 * (0.5 + d) * (0.5 + d)}};
    return (weights){i - 1,
                     {e * e * e / 6, 2.0 / 3 - d * d * (1 - d / 2), 2.0 / 3 - e * e * (1 - e / 2),
                      d * d * d / 6}};
}

typedef struct mesh {
    const double *E[3], *B[3];
    int plane, line; /* elements between neighbours in x and in y */
    vec per_cell;
    double guards;
} mesh;

INLINE mesh mesh_of(const boris_grid *g) {
    return (mesh){{g->E[0].data, g->E[1].data, g->E[2].data},
                  {g->B[0].data, g->B[1].data, g->B[2].data},
                  (int)(g->B[0].count[1] * g->B[0].count[2]),
                  (int)g->B[0].count[2],
                  {1 / g->spacing[0], 1 / g->spacing[1], 1 / g->spacing[2]},
                  (double)g->guards[0]};
}

INLINE double gather(const mesh *m, const double *f, weights x, weights y, weights z, int order) {
    const int corner = x.first * m->plane + y.first * m->line + z.first;
    double sum = 0;
#pragma GCC unroll 4
    for (int a = 0; a <= order; a++) {
        double plane = 0;
#pragma GCC unroll 4
        for (int b = 0; b <= order; b++) {
            double line = 0;
#pragma GCC unroll 4
            for (int c = 0; c <= order; c++)
                line += z.w[c] *
                        f[(ptrdiff_t)corner + a * (ptrdiff_t)m->plane + b * (ptrdiff_t)m->line + c];
            plane += y.w[b] * line;
        }
        sum += x.w[a] * plane;
    }
    return sum;
}

typedef struct fields {
    vec E, B;
} fields;

/* `stagger` is ½ on a Yee grid and 0 on a map. */
INLINE fields fields_at(const mesh *m, vec p, int order, double stagger) {
    const vec s = {p.x * m->per_cell.x + m->guards, p.y * m->per_cell.y + m->guards,
                   p.z * m->per_cell.z + m->guards};
    const weights x = shape(s.x, order);
    const weights y = shape(s.y, order);
    const weights z = shape(s.z, order);
    const weights xs = shape(s.x - stagger, order);
    const weights ys = shape(s.y - stagger, order);
    const weights zs = shape(s.z - stagger, order);
    return (fields){{gather(m, m->E[0], xs, y, z, order), gather(m, m->E[1], x, ys, z, order),
                     gather(m, m->E[2], x, y, zs, order)},
                    {gather(m, m->B[0], x, ys, zs, order), gather(m, m->B[1], xs, y, zs, order),
                     gather(m, m->B[2], xs, ys, z, order)}};
}

// NOLINTBEGIN(bugprone-macro-parentheses): one argument is a pragma
#define GATHER_PUSH(name, pragma, order, stagger, kick, drift)                                     \
    __attribute__((noinline)) static void name(const job *j) {                                     \
        SEPARATE(double, x, j->particles.x);                                                       \
        SEPARATE(double, v, j->particles.v);                                                       \
        CONSTANTS(double);                                                                         \
        const mesh m = mesh_of(j->grid);                                                           \
        const size_t n = j->particles.count;                                                       \
        pragma for (size_t i = 0; i < n; i++) {                                                    \
            const fields f = fields_at(&m, (vec)GET(SEPARATE, x), order, stagger);                 \
            const vec u = kick((vec)GET(SEPARATE, v), f.E, f.B, h, ic2);                           \
            const vec move =                                                                       \
                scale((drift) == RELATIVISTIC_DRIFT ? dt * inverse_gamma(u, ic2) : dt, u);         \
            SET(SEPARATE, v, =, u);                                                                \
            SET(SEPARATE, x, +=, move);                                                            \
        }                                                                                          \
    }
// NOLINTEND(bugprone-macro-parentheses)

GATHER_PUSH(push_map, , 1, 0, newtonian, NEWTONIAN_DRIFT)
GATHER_PUSH(push_yee1, , 1, 0.5, boris, RELATIVISTIC_DRIFT)
GATHER_PUSH(push_yee2, , 2, 0.5, boris, RELATIVISTIC_DRIFT)
GATHER_PUSH(push_yee3, , 3, 0.5, boris, RELATIVISTIC_DRIFT)
GATHER_PUSH(push_yee1_simd, _Pragma("omp simd"), 1, 0.5, boris, RELATIVISTIC_DRIFT)
GATHER_PUSH(push_yee2_simd, _Pragma("omp simd"), 2, 0.5, boris, RELATIVISTIC_DRIFT)
GATHER_PUSH(push_yee3_simd, _Pragma("omp simd"), 3, 0.5, boris, RELATIVISTIC_DRIFT)

#endif
