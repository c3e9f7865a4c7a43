/* Traces a guiding centre where the motion is adiabatic, and the particle where it is not. */
#ifndef HYBRID_HYBRID_H
#define HYBRID_HYBRID_H

#include "centres/average.h"
#include "tracing/tracer.h"

/*
 * A lane has a centre's rows. A particle has no reach, and keeps its v where a centre has u∥, |B|
 * and μ. Either reports a particle's velocity, in the host's units.
 */
enum {
    ROW_PHASE = CENTRE_ROWS, /* A centre's gyrophase. */
    HYBRID_ROWS,
    ROW_CALM = ROW_PHASE,     /* The radians for which a particle could have been a centre, */
    ROW_UNSEEN = ROW_FORESEEN /* and those since that was last looked into. */
};

_Static_assert((int)HYBRID_ROWS + STATE_ROWS <= MAX_ROWS, "a state and its rates fit a tile");

/* A centre becomes a particle above one strain, and goes back only below half of it. */
#define PARTICLE_STRAIN 0.04
#define CENTRE_STRAIN 0.02

/* The `context` of the stepper of both kinds. */
typedef struct hybrid {
    stepper particles, centres;
} hybrid;

static inline bool is_centre(row *state, size_t lane) {
    return state[ROW_REACH][lane] != 0;
}

/* `both` must outlive it. */
stepper bo_hybrid_stepper(const hybrid *both);

/* Chooses each lane's kind. */
extern const supervisor bo_hybrid_supervisor;

/* A tile with the one lane of a state, for the stepper of centres. */
tile *bo_lone_lane(tracer *tr, const bank *state, size_t lane);

/* Counts that tile's evaluations, and returns whether its lane is left after a call's result. */
bool bo_lone_lane_lives(tracer *tr, size_t lane, tile *lone, int returned);

/* These change the kind of a lane's state `now`, at the same energy, or return false. */
bool bo_become_centre(tracer *tr, size_t lane, double time);
bool bo_become_particle(tracer *tr, size_t lane, double time);

/* Makes a lane's state `now` this particle, with v in the host's units. */
void bo_set_particle(tracer *tr, size_t lane, vector x, vector v);

#endif
