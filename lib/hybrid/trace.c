/* The call that traces particles, with the solver "hybrid" or any other. */
#include "engine/arrays.h"
#include "hybrid/hybrid.h"

static void load(const void *host, tile *t) {
    bo_particle_storage(host).load(host, t);
    bo_copy_rows(t, t->now->rows + ROW_REPORTED, t->now->rows + ROW_V, 3);
}

/* A centre needs all three of its coordinates. */
static bool switches(const boris_solver *solver, const boris_particles *p) {
    return (solver->method.scheme->traits & HYBRID) && p->x[0].data && p->x[1].data && p->x[2].data;
}

int boris_trace(const boris_solver *solver, const boris_particles *particles, double t,
                double t_end, double dt, const boris_plan *plan) {
    boris_particles own;
    TRY(bo_check_particle_solver(solver));
    TRY(bo_read_particles(&own, particles, WRITES_X | WRITES_V, NULL));
    TRY(bo_check_velocities(&own));
    const stages synchronous = solver->method.scheme->synchronous;
    storage host = bo_particle_storage(&own);
    const stepper of_particles =
        bo_particle_stepper(solver, &own, synchronous.count ? synchronous : solver->step);
    if (!switches(solver, &own))
        return bo_trace(&host, &of_particles, NULL, team_for(&own, TILE), t, t_end, dt, plan);

    const centre_limits limits = {fmin(t, t_end), fmax(t, t_end), MOST_STRAIN};
    hybrid both = {of_particles, bo_centre_stepper(solver, &limits)};
    both.centres.q_over_m = own.q_over_m;
    const stepper m = bo_hybrid_stepper(&both);
    host.load = load;
    host.rows = ROW_REACH;
    return bo_trace(&host, &m, &bo_hybrid_supervisor, team_for(&own, TILE), t, t_end, dt, plan);
}
