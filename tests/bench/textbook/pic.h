/*
 * The whole PIC step, with Esirkepov's current over just the nodes that a move touches. The grid is
 * that of gather.h, and the job's `user` is a boris_pic whose currents lie as E does.
 */
#ifndef BENCH_PIC_H
#define BENCH_PIC_H

#include "gather.h"

/* The shape S at the start of a move, and its change D, on `count` nodes. */
typedef struct window {
    int first, count;
    double S[5], D[5];
} window;

INLINE double weight_on(weights s, int node, int order) {
    return node >= s.first && node <= s.first + order ? s.w[node - s.first] : 0;
}

INLINE window window_of(double from, double to, int order) {
    const weights before = shape(from, order);
    const weights after = shape(to, order);
    window w = {before.first < after.first ? before.first : after.first,
                order + 1 + (before.first != after.first)};
    for (int l = 0; l <= order + 1; l++) {
        w.S[l] = weight_on(before, w.first + l, order);
        w.D[l] = weight_on(after, w.first + l, order) - w.S[l];
    }
    return w;
}

INLINE void deposit(double *restrict J, const window *own, ptrdiff_t along, const window *a,
                    ptrdiff_t step_a, const window *b, ptrdiff_t step_b, double current) {
    for (int i = 0; i < a->count; i++)
        for (int j = 0; j < b->count; j++) {
            const double across = current * ((a->S[i] + a->D[i] / 2) * (b->S[j] + b->D[j] / 2) +
                                             a->D[i] * b->D[j] / 12);
            double *line = J + i * step_a + j * step_b;
            double flow = 0;
            for (int l = 0; l < own->count - 1; l++) {
                flow -= own->D[l] * across;
                line[l * along] += flow;
            }
        }
}

INLINE vec position_of(const job *j, size_t i) {
    SEPARATE(const double, x, j->particles.x);
    return (vec)GET(SEPARATE, x);
}

INLINE void deposit_move(const job *j, const mesh *m, size_t i, vec from, int order) {
    const vec to = position_of(j, i);
    const boris_pic *pic = j->user;
    const vec per = m->per_cell;
    const window x = window_of(from.x * per.x + m->guards, to.x * per.x + m->guards, order);
    const window y = window_of(from.y * per.y + m->guards, to.y * per.y + m->guards, order);
    const window z = window_of(from.z * per.z + m->guards, to.z * per.z + m->guards, order);
    const ptrdiff_t corner = x.first * m->plane + y.first * m->line + z.first;
    const double q = ((const double *)pic->weight.data)[i] / j->plan.dt;
    deposit((double *)pic->current[0].data + corner, &x, m->plane, &y, m->line, &z, 1,
            q * per.y * per.z);
    deposit((double *)pic->current[1].data + corner, &y, m->line, &x, m->plane, &z, 1,
            q * per.x * per.z);
    deposit((double *)pic->current[2].data + corner, &z, 1, &x, m->plane, &y, m->line,
            q * per.x * per.y);
}

/* Chunk by chunk: one of gather.h's loops, which may be a vector loop, and then the current. */
INLINE void pic_step(const job *j, int order, job_fn *push) {
    enum { CHUNK = 256 };
    const mesh m = mesh_of(j->grid);
    job part = *j;
    for (size_t first = 0; first < j->particles.count; first += CHUNK) {
        const size_t left = j->particles.count - first;
        vec old[CHUNK];
        part.particles.count = left < CHUNK ? left : CHUNK;
        for (int k = 0; k < 3; k++) {
            part.particles.x[k].data = (double *)j->particles.x[k].data + first;
            part.particles.v[k].data = (double *)j->particles.v[k].data + first;
        }
        for (size_t n = 0; n < part.particles.count; n++)
            old[n] = position_of(j, first + n);
        push(&part);
        for (size_t n = 0; n < part.particles.count; n++)
            deposit_move(j, &m, first + n, old[n], order);
    }
}

#define PIC_STEPS(order)                                                                           \
    static void pic##order(const job *j) {                                                         \
        pic_step(j, order, push_yee##order);                                                       \
    }                                                                                              \
    static void pic##order##_simd(const job *j) {                                                  \
        pic_step(j, order, push_yee##order##_simd);                                                \
    }

PIC_STEPS(1)
PIC_STEPS(2)
PIC_STEPS(3)

/* 2-D and float32, with linear shapes, `particle32`s, and components side by side, y fastest. */
INLINE float gather_flat(const float *f, ptrdiff_t line, float x, float y) {
    const int i = (int)x, k = (int)y;
    const float a = x - (float)i, b = y - (float)k;
    f += i * line + 3 * k;
    return (1 - a) * (f[0] + b * (f[3] - f[0])) + a * (f[line] + b * (f[line + 3] - f[line]));
}

typedef struct flat_window {
    int first, count;
    float S[3], D[3];
} flat_window;

INLINE flat_window flat_window_of(float from, float to) {
    const int i = (int)from, k = (int)to;
    flat_window w = {i < k ? i : k, 2 + (i != k)};
    w.S[i - w.first] = 1 - (w.S[i - w.first + 1] = from - (float)i);
    w.D[k - w.first] = 1 - (w.D[k - w.first + 1] = to - (float)k);
    for (int l = 0; l < 3; l++)
        w.D[l] -= w.S[l];
    return w;
}

static void pic_flat(const job *j) {
    CONSTANTS(float);
    const boris_pic *pic = j->user;
    const boris_grid *g = j->grid;
    const float *E = g->E[0].data, *B = g->B[0].data;
    const float per_x = (float)(1 / g->spacing[0]), per_y = (float)(1 / g->spacing[1]),
                guards = (float)g->guards[0];
    const ptrdiff_t line = 3 * (ptrdiff_t)g->E[0].count[1];
    particle32 *p = j->particles.x[0].data;
    for (const particle32 *end = p + j->particles.count; p < end; p++) {
        const float x = p->x[0] * per_x + guards, y = p->x[1] * per_y + guards;
        const vec32 u = boris32(
            (vec32){p->v[0], p->v[1], p->v[2]},
            (vec32){gather_flat(E, line, x - 0.5F, y), gather_flat(E + 1, line, x, y - 0.5F),
                    gather_flat(E + 2, line, x, y)},
            (vec32){gather_flat(B, line, x, y - 0.5F), gather_flat(B + 1, line, x - 0.5F, y),
                    gather_flat(B + 2, line, x - 0.5F, y - 0.5F)},
            h, ic2);
        const vec32 v = scale32(inverse_gamma32(u, ic2), u);
        *p = (particle32){{p->x[0] + dt * v.x, p->x[1] + dt * v.y, p->x[2] + dt * v.z},
                          p->cell,
                          {u.x, u.y, u.z},
                          p->weight};
        const flat_window a = flat_window_of(x, p->x[0] * per_x + guards),
                          b = flat_window_of(y, p->x[1] * per_y + guards);
        float *J = (float *)pic->current[0].data + a.first * line + 3 * b.first;
        const float q = p->weight * per_x * per_y;
        float along_x[3] = {0};
        for (int i = 0; i < a.count; i++) {
            float along_y = 0;
            for (int k = 0; k < b.count; k++) {
                float *node = J + i * line + 3 * k;
                along_x[k] -= q / (per_x * dt) * a.D[i] * (b.S[k] + b.D[k] / 2);
                along_y -= q / (per_y * dt) * b.D[k] * (a.S[i] + a.D[i] / 2);
                node[0] += along_x[k];
                node[1] += along_y;
                node[2] +=
                    q * v.z * (a.S[i] * (b.S[k] + b.D[k] / 2) + a.D[i] * (b.S[k] / 2 + b.D[k] / 3));
            }
        }
    }
}

#endif
