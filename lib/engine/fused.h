/*
 * Steps that keep the state in registers, for the commonest solvers: schemes of drifts and whole
 * kicks, in a ready-made field with no E, or for one particle in a point callback.
 */
#ifndef ENGINE_FUSED_H
#define ENGINE_FUSED_H

#include "engine/stepper.h"

/* Whether lanes have factors of their own: from a charge or a step, or from γ too. */
typedef enum kinship { ALIKE, UNLIKE, RELATIVISTIC_LANES, KINSHIPS } kinship;

/*
 * Takes lanes from i on through `steps` steps, from `now` to `next`, for as long as whole packs
 * fit. Returns where it stopped: early at a pack that failed, whose `fault` a scalar variant sets.
 */
typedef size_t (*fused_fn)(const stepper *m, tile *t, const step_time *when, int64_t steps,
                           size_t i);

typedef struct fused_kernels {
    fused_fn in_formula[FIELD_KERNELS][KINSHIPS]; /* NULL for most fields. */
    leap_fn alone;                                /* In scalar variants. */
} fused_kernels;

/* Gives a particle's stepper such steps, if its solver is one of those. */
void bo_use_fused_steps(stepper *m);

#endif
