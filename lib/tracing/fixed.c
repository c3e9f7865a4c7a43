/* Fixed steps: on one clock, or from each lane's own start. */
#include "tracing/tracer.h"

/* The loop keeps the shared step up to date, since that tells the time too. */
const control bo_shared_steps = {0};

/* The rows before these are left to the control that divides such steps. */
enum { LANE_STEPS = LANE_CONTROL + 2, LANE_SHORT_END };

static int32_t start(tracer *tr, size_t lane) {
    const trace_job *c = tr->job;
    const step_count all = bo_count_steps(tr->lanes[LANE_ORIGIN][lane], c->t_end, c->dt);
    tr->lanes[LANE_STEPS][lane] = (double)all.steps;
    tr->lanes[LANE_SHORT_END][lane] = all.short_end;
    tr->lanes[LANE_WISH][lane] = c->dt;
    return 0;
}

/* A step that was cut short at a face is completed by the next. */
static void propose(tracer *tr) {
    row *own = tr->lanes;
    for (size_t lane = 0; lane < tr->tile->count; lane++) {
        const step_count all = {(int64_t)own[LANE_STEPS][lane], own[LANE_SHORT_END][lane] != 0};
        const int64_t n = (int64_t)own[LANE_TAKEN][lane];
        timed_step step = fixed_step(tr->job, own[LANE_ORIGIN][lane], all, n);
        if (own[LANE_ELAPSED][lane] != 0)
            step.when = step_from_now(tr, lane, step.when.dt - own[LANE_ELAPSED][lane]).when;
        set_step(tr, lane, step, n + 1 == all.steps ? END_OF_RUN : WHOLE_STEP);
    }
}

const control bo_own_steps = {propose, start, .keeps_grid = true};
