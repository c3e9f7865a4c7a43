/* The vector arithmetic of steppers. */
#ifndef ENGINE_STEP_KERNELS_H
#define ENGINE_STEP_KERNELS_H

#include "engine/stepper.h"

/* out = base + step·Σ weight·term, in each of `rows` rows. */
typedef struct combination {
    row *out;
    row *base; /* Optional. */
    size_t rows, count;
    row *terms[MAX_RK_STAGES];
    double weights[MAX_RK_STAGES];
    double step;
    const double *steps; /* Optional: each lane's factor on that. */
} combination;

static inline void add_term(combination *c, double weight, row *term) {
    if (weight == 0)
        return;
    c->terms[c->count] = term;
    c->weights[c->count++] = weight;
}

/* Each works from lane i for as long as whole packs fit, and returns where it stopped. */
typedef struct step_kernels {
    /* It clears `finite` if a result is not. */
    size_t (*combine)(const combination *c, bool *finite, size_t end, size_t i);
    /* A particle's x' and u' in the tile's field. It stops at a pack where one is not finite. */
    size_t (*particle_rates)(const stepper *m, tile *t, row *state, row *rates, size_t i);
    size_t (*weigh_particles)(const stepper *m, tile *t, const weighing *w, size_t i);
} step_kernels;

const step_kernels *bo_step_kernels(variant v);

/* Runs a kernel from a lane on, in packs and then lane by lane, and yields where it stopped. */
#define RUN_STEP_KERNEL(set, kernel, lane, ...)                                                    \
    bo_step_kernels((set)->scalar)                                                                 \
        ->kernel(__VA_ARGS__, bo_step_kernels((set)->vector)->kernel(__VA_ARGS__, lane))

/* Combines the live lanes, and returns whether every result is finite. */
static inline bool combine(const tile *t, const combination *c) {
    bool finite = true;
    RUN_STEP_KERNEL(t->isa, combine, 0, c, &finite, t->count);
    return finite;
}

#endif
