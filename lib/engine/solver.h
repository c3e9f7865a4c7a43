/* A solver: a method with its kernels, units, field and thread count. */
#ifndef ENGINE_SOLVER_H
#define ENGINE_SOLVER_H

#include "base/error.h"
#include "fields/field.h"

struct boris_solver {
    units units; /* First, so that the kernel of boris_kick_one() can hand the solver back. */
    kick_one_fn kick_one;
    sweeper sweepers[2][MOVES]; /* In float64, then float32. */

    method method;
    bool is_default; /* Whether that follows the light speed. */
    const isa *isa;
    boris_field *field;
    double light_speed, magnetic_factor, velocity_scale, radiation_time;
    int threads;
    boris_progress_fn progress;
    void *progress_user;

    char name[NAME_SIZE], paper_name[NAME_SIZE], source[160];
    scheme own_scheme; /* The caller's, if it gave one. */
    stages step;
    stage stage_list[];
};

static inline bool moves_centres(const boris_solver *solver) {
    return (solver->method.scheme->traits & GUIDING_CENTRE) != 0;
}

static inline bool makes_centres(const boris_solver *solver) {
    return (solver->method.scheme->traits & (GUIDING_CENTRE | HYBRID)) != 0;
}

/* The solver's units for a velocity that is stored in multiples of `velocity_scale`. */
units bo_units(const boris_solver *solver, double velocity_scale);

/* Refuses NULL, and a solver for guiding centres. */
int bo_check_particle_solver(const boris_solver *solver);
int bo_check_has_field(const boris_solver *solver);

/* The general path of boris_kick_one(), which names what is wrong. */
int bo_refuse_kick_one(const units *u, double q_over_m, double v[3], const double E[3],
                       const double B[3], double dt);

#endif
