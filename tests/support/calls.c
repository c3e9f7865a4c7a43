#include "calls.h"

#include "suite.h"

int make_call(enum call call, const boris_solver *solver, const table *t,
              const boris_particles *particles, double dt) {
    boris_const_array f[6];
    table_fields(t, f);
    switch (call) {
    case DRIFT:
        return boris_drift(solver, particles, dt);
    case KICK:
        return boris_kick(solver, particles, f, f + 3, dt);
    case FIRST_HALF:
        return boris_half_kick(solver, particles, f, f + 3, dt, BORIS_FIRST_HALF);
    case SECOND_HALF:
        return boris_half_kick(solver, particles, f, f + 3, dt, BORIS_SECOND_HALF);
    case KICK_DRIFT:
        return boris_kick_drift(solver, particles, f, f + 3, dt, dt / 2);
    case WITH_GAMMA:
        return boris_kick_drift_gamma(solver, particles, f, f + 3, dt, dt,
                                      &t->columns[COLUMNS - 1]);
    case ADVANCE:
        return boris_advance(solver, particles, 0.25, dt, 2);
    case STAGGER:
        return boris_stagger(solver, particles, 0.25, dt);
    default:
        return boris_trace(solver, particles, 0.25, 0.25 + 1.5 * dt, dt, NULL);
    }
}

void fill_table(const table *t, rng r) {
    for (size_t i = 0; i < t->count; i++)
        for (int k = 0; k < COLUMNS; k++)
            set_cell(t, k, i, (float)random_between(&r, -1, 1));
}
