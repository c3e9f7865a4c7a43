/* Guiding centres: particles that do not gyrate, and feel the mirror force instead. */
#ifndef CENTRES_CENTRES_H
#define CENTRES_CENTRES_H

#include "engine/storage.h"

/* A centre's state, after X and V. Its q/m is the tile's charge. */
enum {
    ROW_PARALLEL = STATE_ROWS, /* These three are reported. */
    ROW_PERP,
    ROW_MU,
    ROW_AGE,   /* Steps since it was last filtered. */
    ROW_REACH, /* Over which a field with no gradient of its own is differenced. */
    CENTRE_ROWS
};

/* A centre stops where its speed over the gyrofrequency exceeds this part of |B|/‖∇B‖. */
#define MAX_RHO_OVER_L 0.1

/* Each works from lane i for as long as whole packs fit, and returns where it stopped. */
typedef struct centre_kernels {
    /* Adds the mirror force to E. It stops at a pack in which the approximation fails. */
    size_t (*add_mirror_force)(tile *t, row *jacobian, double magnetic_factor, size_t i);
    /* Writes v∥ and v⊥ into a state, from the tile's field. It stops where one is not finite. */
    size_t (*resolve)(tile *t, row *state, size_t i);
    /* Adds `weight` times V − (V·b)b − E×B/(f·B²) to `sum`. */
    size_t (*add_residue)(tile *t, row *state, double magnetic_factor, double weight, row *sum,
                          size_t i);
    /* Adds the part of `sum` that is across B to V, in the lanes whose age is 0. */
    size_t (*correct)(tile *t, row *state, row *sum, size_t i);
} centre_kernels;

/* It reads and writes `centres`, which must outlive it. */
storage bo_centre_storage(const boris_centres *centres);
stepper bo_centre_stepper(const boris_solver *solver);

/* A stepper's `step` and `sample`. */
int bo_step_centres(const stepper *m, tile *t, step_time when);
int bo_sample_for_centres(const stepper *m, tile *t, row *x, double time);

/* Samples the field at a state's X, and writes its v∥ and v⊥. */
int bo_resolve_centres(const stepper *m, tile *t, row *state, double time);

/* Copies the caller's struct, and checks the arguments that every call on centres has. */
int bo_read_centres(const boris_solver *solver, boris_centres *centres, const boris_centres *given,
                    double t);
team bo_centre_team(const boris_centres *centres);

/* Marks a centre that could not be made. */
void bo_void_centre(boris_centre *centre);

#endif
