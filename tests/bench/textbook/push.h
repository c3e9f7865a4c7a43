/* Pushes in fields that the host has gathered. Macros make each one a plain loop, fully inlined. */
#ifndef BENCH_PUSH_H
#define BENCH_PUSH_H

#include "kicks.h"
#include "textbook.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names

/* Each layout declares pointers for a vector `a`, and says where its components are. */
#define SEPARATE(real, a, from)                                                                    \
    real *restrict a##0 = from[0].data;                                                            \
    real *restrict a##1 = from[1].data;                                                            \
    real *restrict a##2 = from[2].data
#define SEPARATE_AT(a, k) a##k[i]
#define ROWS(real, a, from) real(*restrict a)[3] = from[0].data
#define ROWS_AT(a, k) a[i][k]
#define STRUCTS(real, a, from) particle32 *a = j->particles.x[0].data
#define STRUCTS_AT(a, k) a[i].a[k]

#define GET(layout, a)                                                                             \
    { layout##_AT(a, 0), layout##_AT(a, 1), layout##_AT(a, 2) }
#define SET(layout, a, op, value)                                                                  \
    layout##_AT(a, 0) op value.x;                                                                  \
    layout##_AT(a, 1) op value.y;                                                                  \
    layout##_AT(a, 2) op value.z

#define CONSTANTS(real)                                                                            \
    const real dt = (real)j->plan.dt;                                                              \
    const real h = (real)j->particles.q_over_m * dt / 2;                                           \
    const real ic2 = j->plan.c > 0 ? (real)(1 / (j->plan.c * j->plan.c)) : 0

enum { NO_DRIFT, NEWTONIAN_DRIFT, RELATIVISTIC_DRIFT };

/* `bits` is 32 or nothing. `factor` is 1 or charge[i]. */
#define PUSH(name, real, bits, particles_in, fields_in, kick, drift, factor)                       \
    static void name(const job *j) {                                                               \
        particles_in(real, x, j->particles.x);                                                     \
        particles_in(real, v, j->particles.v);                                                     \
        fields_in(const real, E, j->E);                                                            \
        fields_in(const real, B, j->B);                                                            \
        const int16_t *restrict charge = j->particles.charge.data;                                 \
        (void)charge;                                                                              \
        CONSTANTS(real);                                                                           \
        const size_t n = j->particles.count;                                                       \
        _Pragma("omp simd") for (size_t i = 0; i < n; i++) {                                       \
            const vec##bits u =                                                                    \
                kick##bits((vec##bits)GET(particles_in, v), (vec##bits)GET(fields_in, E),          \
                           (vec##bits)GET(fields_in, B), h * (factor), ic2);                       \
            SET(particles_in, v, =, u);                                                            \
            if (drift != NO_DRIFT) {                                                               \
                const vec##bits move = scale##bits(                                                \
                    drift == RELATIVISTIC_DRIFT ? dt * inverse_gamma##bits(u, ic2) : dt, u);       \
                SET(particles_in, x, +=, move);                                                    \
            }                                                                                      \
        }                                                                                          \
    }

#define LIST_KICK(name, kick)                                                                      \
    static void name(const job *j) {                                                               \
        CONSTANTS(double);                                                                         \
        for (list_node *p = j->particles.x[0].data; p; p = p->next) {                              \
            const vec u = kick(load(p->v), load(p->E), load(p->B), h, ic2);                        \
            p->v[0] = u.x;                                                                         \
            p->v[1] = u.y;                                                                         \
            p->v[2] = u.z;                                                                         \
        }                                                                                          \
    }

// NOLINTEND(bugprone-macro-parentheses)

/* Touches all that a kick does, with next to no arithmetic. */
INLINE vec stream(vec v, vec E, vec B, double h, double ic2) {
    (void)ic2;
    return add(v, scale(h, add(E, B)));
}

PUSH(push_boris, double, , SEPARATE, SEPARATE, boris, RELATIVISTIC_DRIFT, 1)
PUSH(push_newtonian, double, , SEPARATE, SEPARATE, newtonian, NEWTONIAN_DRIFT, 1)
PUSH(push_exact, double, , SEPARATE, SEPARATE, exact, NEWTONIAN_DRIFT, 1)
PUSH(push_vay, double, , SEPARATE, SEPARATE, vay, RELATIVISTIC_DRIFT, 1)
PUSH(push_higuera_cary, double, , SEPARATE, SEPARATE, higuera_cary, RELATIVISTIC_DRIFT, 1)
PUSH(push_charges, double, , SEPARATE, SEPARATE, boris, RELATIVISTIC_DRIFT, charge[i])
PUSH(push_float, float, 32, SEPARATE, SEPARATE, boris, RELATIVISTIC_DRIFT, 1)
PUSH(push_n3, double, , ROWS, ROWS, boris, RELATIVISTIC_DRIFT, 1)
PUSH(push_structs, float, 32, STRUCTS, SEPARATE, boris, RELATIVISTIC_DRIFT, 1)
PUSH(kick_structs, float, 32, STRUCTS, SEPARATE, boris, NO_DRIFT, 1)
PUSH(push_stream, double, , SEPARATE, SEPARATE, stream, NEWTONIAN_DRIFT, 1)
LIST_KICK(kick_list, boris)
LIST_KICK(kick_list_newtonian, newtonian)

#endif
