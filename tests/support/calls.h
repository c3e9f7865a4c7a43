/* Every call that pushes particles, on a table. */
#ifndef TESTS_CALLS_H
#define TESTS_CALLS_H

#include "layouts.h"
#include "random.h"

enum call {
    DRIFT,
    KICK,
    FIRST_HALF,
    SECOND_HALF,
    KICK_DRIFT,
    WITH_GAMMA,
    ADVANCE,
    STAGGER,
    TRACE,
    CALL_COUNT
};

/* The last column receives 1/γ. `particles` describes the table. */
int make_call(enum call call, const boris_solver *solver, const table *t,
              const boris_particles *particles, double dt);

/* Numbers from −1 to 1 that float32 holds exactly. */
void fill_table(const table *t, rng r);

#endif
