/* The stepper of particles: what their state is, and how it changes. */
#include "base/vector.h"
#include "engine/fused.h"
#include "engine/step_kernels.h"

static int prime(const stepper *m, tile *t, step_time when) {
    t->sampled = m->carries;
    return bo_sample_or_drop(m, t, t->now->rows + ROW_X, bo_set_time(m, t, when, 0));
}

static int rates(const stepper *m, tile *t, row *state, row *out, double time) {
    TRY(bo_sample_field(m, t, state + ROW_X, time));
    for (size_t lane = 0;
         (lane = RUN_STEP_KERNEL(t->isa, particle_rates, lane, m, t, state, out)) < t->count;)
        bo_drop_lane(t, lane, bo_lane_fault(m, t, state + ROW_X, lane, BORIS_STOP_OVERFLOW));
    return 0;
}

static void weigh(const stepper *m, tile *t, const weighing *w) {
    RUN_STEP_KERNEL(t->isa, weigh_particles, 0, m, t, w);
}

/* The gyrofrequency. An E sets no time of its own for a particle that is nearly at rest. */
static double frequency(const stepper *m, tile *t, size_t lane) {
    const double u = length(vector_at(t->now->rows + ROW_V, lane));
    const double B = length(vector_at(t->field + ROW_B, lane));
    return fabs(charge_over_mass(m, t, lane)) * m->solver->magnetic_factor * B /
           length((vector){1, m->units.over_c * u, 0});
}

stepper bo_particle_stepper(const boris_solver *solver, const boris_particles *particles,
                            stages step) {
    const scheme *s = solver->method.scheme;
    stepper m = {bo_sample_field,
                 bo_run_stages,
                 solver,
                 step,
                 solver->units,
                 particles->q_over_m,
                 solver->velocity_scale,
                 .rows = STATE_ROWS,
                 .reported = ROW_V,
                 .velocity = ROW_V,
                 .scratch = solver->field ? solver->field->scratch : 0,
                 .cost = step.count,
                 .prime = prime,
                 .carries = bo_shares_sample(step),
                 .rates = rates,
                 .weigh = weigh,
                 .frequency = frequency,
                 .order = s->order};
    for (size_t k = 0; k < 3; k++)
        m.drift_units[k] = particles->x[k].data ? solver->velocity_scale : 0;
    if (s->tableau)
        bo_use_runge_kutta(&m, s->tableau, STATE_ROWS);
    else
        bo_use_fused_steps(&m);
    return m;
}
