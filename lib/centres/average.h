/* Finds guiding centres by averaging a gyration. */
#ifndef CENTRES_AVERAGE_H
#define CENTRES_AVERAGE_H

#include "centres/centres.h"

/*
 * Turns a tile's particles into X, V and μ, in the field as it is at `time`. The tile has a
 * centre's rows and true velocities. Returns 0, or what the field's callback returned.
 */
int bo_average_gyration(const stepper *m, tile *t, double time);

#endif
