#include "engine/fused.h"

#define VARIANT_TYPE fused_kernels
#include "kernels/variant_table.h"

/* Enough to hide a call's cost, and few enough to take again one by one if a lane fails. */
enum { LONGEST_LEAP = 64 };

static size_t run(const stepper *m, tile *t, const step_time *when, int64_t steps, size_t lane) {
    const int kernel = m->solver->field->kernel;
    const kinship lanes = m->units.over_c > 0          ? RELATIVISTIC_LANES
                          : t->charged || when->clocks ? UNLIKE
                                                       : ALIKE;
    if (t->count - lane > 1)
        lane = variants[t->isa->vector]->in_formula[kernel][lanes](m, t, when, steps, lane);
    return lane < t->count
               ? variants[t->isa->scalar]->in_formula[kernel][lanes](m, t, when, steps, lane)
               : lane;
}

static void count_samples(const stepper *m, tile *t, int64_t steps) {
    t->sampled = false;
    for (size_t i = 0; i < m->stages.count; i++)
        t->samples += m->stages.list[i].sample ? (uint64_t)steps : 0;
}

static int step(const stepper *m, tile *t, step_time when) {
    count_samples(m, t, 1);
    for (size_t lane = 0; (lane = run(m, t, &when, 1, lane)) < t->count;)
        bo_drop_lane(t, lane, t->fault[lane]);
    return 0;
}

static int leap(const stepper *m, tile *t, const step_time *when, int64_t *steps) {
    *steps = *steps < LONGEST_LEAP ? *steps : LONGEST_LEAP;
    if (run(m, t, when, *steps, 0) < t->count)
        *steps = 0;
    count_samples(m, t, *steps);
    return 0;
}

static int leap_alone(const stepper *m, tile *t, const step_time *when, int64_t *steps) {
    *steps = t->count > 1 ? 0 : *steps < LONGEST_LEAP ? *steps : LONGEST_LEAP;
    return *steps ? variants[t->isa->scalar]->alone(m, t, when, steps) : 0;
}

void bo_use_fused_steps(stepper *m) {
    const boris_solver *solver = m->solver;
    const boris_field *field = solver->field;
    if (!field || m->stages.count == 0 || solver->radiation_time > 0)
        return;
    for (size_t i = 0; i < m->stages.count; i++)
        if (m->stages.list[i].move != (m->stages.list[i].sample ? KICK : COAST) ||
            (i > 0 && !m->stages.list[i].sample))
            return;
    if (!m->stages.list[m->stages.count - 1].sample)
        return;
    if (bo_point_callback(field, NULL))
        m->leap = leap_alone;
    /* With no E, these kicks turn by Boris's angle, with the γ that the particle has and keeps. */
    const unsigned turning = BORIS_ANGLE | (m->units.over_c > 0 ? RELATIVISTIC_ON_ORBIT : 0);
    if ((solver->method.kick->traits & turning) == turning && (field->traits & NO_E) &&
        field->sample == bo_sample_by_kernel && variants[0]->in_formula[field->kernel][0] &&
        m->drift_units[0] == m->drift_units[1] && m->drift_units[0] == m->drift_units[2]) {
        m->step = step;
        m->leap = leap;
    }
}
