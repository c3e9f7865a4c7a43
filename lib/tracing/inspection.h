/* What diagnostics and step advice share: a pass over particles that changes none. */
#ifndef TRACING_INSPECTION_H
#define TRACING_INSPECTION_H

#include "engine/arrays.h"
#include "engine/team.h"
#include "tracing/gyration.h"

static inline int check_inspection(const boris_solver *solver, boris_particles *own,
                                   const boris_particles *given, double t) {
    REQUIRE(solver);
    TRY(bo_read_particles(own, given, 0, NULL));
    return bo_check_finite(t, "t");
}

/* Runs `work` on tiles, with room for a Jacobian. */
static inline int run_inspection(const stepper *m, const boris_particles *particles, work_fn work,
                                 void *job) {
    team all = team_for(particles, TILE);
    all.scratch = sizeof(tile) + JACOBIAN_ROWS * sizeof(row) + DIFFERENCES_SCRATCH + m->scratch;
    bo_use_solver(&all, m->solver, 8);
    return bo_run_team(&all, work, job);
}

#endif
