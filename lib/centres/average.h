/* Between particles and their guiding centres. */
#ifndef CENTRES_AVERAGE_H
#define CENTRES_AVERAGE_H

#include "centres/centres.h"

/* What these functions take from a tile's scratch, beyond what its stepper does. */
#define AVERAGING_SCRATCH (sizeof(tile) + (CLOCK_ROWS + 2) * sizeof(row))

/*
 * Turns a tile's particles into X, u∥ and μ, and leaves the field at X. The tile has a centre's
 * rows and true velocities. Returns 0, or what the field's callback returned.
 */
int bo_average_gyration(const stepper *m, tile *t, double time);

/* Gives centres that have X, u∥ and μ, and the field there, all their other rows. */
int bo_complete_centres(const stepper *m, tile *t, double time);

/* The field at a lane, as a centre sees it. B is not zero. */
typedef struct surroundings {
    vector b, e1, e2; /* e₁ leans to x̂, or to ŷ if b does, and e₂ = b × e₁. */
    vector a, flow;   /* (q/m)E, and the E×B drift. */
} surroundings;
surroundings bo_surroundings(const stepper *m, const tile *t, size_t lane);

typedef struct particle {
    vector x, u; /* u is the true γv. */
} particle;

/* The particle of a lane that was just primed, whose gyration is u⊥(e₁ cos φ + e₂ sin φ). */
particle bo_add_gyration(const stepper *m, const tile *t, size_t lane, double phase);

/* Scales a lane's u∥ and u⊥ alike, so that the sum of their squares is u2. */
void bo_set_centre_speed(tile *t, size_t lane, double u2);

#endif
