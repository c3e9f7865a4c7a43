/* One step of a tile of guiding centres. */
#include "centres/centres.h"

#include <math.h>
#include <string.h>

#define VARIANT_TYPE centre_kernels
#include "kernels/variant_table.h"

enum { STEPS_BETWEEN_FILTERS = 8 };

/* Runs a kernel from a lane on, in packs and then lane by lane, and yields where it stopped. */
#define RUN(m, kernel, lane, ...)                                                                  \
    variants[(m)->solver->isa->scalar]->kernel(                                                    \
        __VA_ARGS__, variants[(m)->solver->isa->vector]->kernel(__VA_ARGS__, lane))

int bo_sample_for_centres(const stepper *m, tile *t, row *x, double time) {
    scratch memory = t->scratch;
    row *jacobian = take_rows(&memory, JACOBIAN_ROWS);
    const query q = {m->solver->isa, time, t->count, x, t->field, jacobian, .scratch = memory};
    t->samples++;
    TRY(bo_sample_with_jacobian(m->solver->field, &q, t->now->rows[ROW_REACH]));
    const double f = m->solver->magnetic_factor;
    for (size_t lane = 0; (lane = RUN(m, add_mirror_force, lane, t, jacobian, f)) < t->count;) {
        double slopes[JACOBIAN_ROWS];
        get_lane(slopes, jacobian, JACOBIAN_ROWS, lane);
        const int32_t own =
            bo_all_finite(slopes, JACOBIAN_ROWS) ? BORIS_STOP_NONADIABATIC : BORIS_STOP_FIELD;
        bo_drop_lane(t, lane, bo_lane_fault(m, t, x, lane, own));
        get_lane(slopes, jacobian, JACOBIAN_ROWS, t->count);
        set_lane(jacobian, slopes, JACOBIAN_ROWS, lane);
    }
    return 0;
}

int bo_resolve_centres(const stepper *m, tile *t, row *state, double time) {
    TRY(t->count ? bo_sample_field(m, t, state + ROW_X, time) : 0);
    for (size_t lane = 0; (lane = RUN(m, resolve, lane, t, state)) < t->count;)
        bo_drop_lane(t, lane, bo_lane_fault(m, t, state + ROW_X, lane, BORIS_STOP_NONADIABATIC));
    return 0;
}

/*
 * At large steps a false gyration changes sign at each step, while the true drifts are smooth. So
 * a quarter of the second difference, over this step and a trial of the next, cancels it. A lane
 * whose trial fails is left as it is.
 */
static int filter(const stepper *m, tile *t, step_time when) {
    const double f = m->solver->magnetic_factor;
    row *end = t->next->rows;
    _Alignas(CACHE_LINE) row sum[3] = {{0}};
    tile *trial = new_tile(t->scratch, t->isa);
    bo_open_tile(trial, CENTRE_ROWS, 0, t->count);
    trial->charged = true;
    bo_copy_rows(t, &trial->charge, &t->charge, 1);
    bo_copy_rows(t, trial->now->rows, end, CENTRE_ROWS);
    bo_copy_rows(t, trial->next->rows, end, CENTRE_ROWS);

    TRY(bo_sample_field(m, trial, t->now->rows + ROW_X, time_at(when, 0)));
    RUN(m, add_residue, 0, trial, t->now->rows, f, 0.25, sum);
    RUN(m, add_residue, 0, t, end, f, -0.5, sum);

    when.n++;
    when.end = NULL;
    TRY(bo_run_stages(m, trial, when));
    TRY(trial->count ? bo_sample_field(m, trial, trial->next->rows + ROW_X, time_at(when, 1)) : 0);
    row *ahead = trial->now->rows;
    memset(ahead, 0, sizeof sum);
    RUN(m, add_residue, 0, trial, trial->next->rows, f, 0.25, ahead);
    for (size_t k = 0; k < 3; k++)
        for (size_t lane = 0; lane < t->count; lane++)
            sum[k][index_of(trial, lane)] += lane < trial->count ? ahead[k][lane] : NAN;
    t->samples += trial->samples;
    RUN(m, correct, 0, t, end, sum);
    return 0;
}

int bo_step_centres(const stepper *m, tile *t, step_time when) {
    row *start = t->now->rows;
    row *end = t->next->rows;
    bo_copy_rows(t, end + STATE_ROWS, start + STATE_ROWS, CENTRE_ROWS - STATE_ROWS);
    TRY(bo_run_stages(m, t, when));
    TRY(bo_resolve_centres(m, t, end, time_at(when, 1)));
    bool due = false;
    for (size_t lane = 0; lane < t->count; lane++) {
        const bool old = start[ROW_AGE][lane] == STEPS_BETWEEN_FILTERS - 1;
        end[ROW_AGE][lane] = old ? 0 : start[ROW_AGE][lane] + 1;
        due |= old;
    }
    return due ? filter(m, t, when) : 0;
}

stepper bo_centre_stepper(const boris_solver *solver) {
    return (stepper){bo_sample_for_centres,
                     bo_step_centres,
                     solver,
                     solver->step,
                     bo_units(solver, 1),
                     .q_over_m = 1,
                     .velocity_scale = 1,
                     .drift_units = {1, 1, 1},
                     .rows = CENTRE_ROWS,
                     .reported = ROW_PARALLEL,
                     .velocity = ROW_V,
                     .cost = solver->step.count,
                     .scratch = sizeof(tile) + JACOBIAN_ROWS * sizeof(row) + DIFFERENCES_SCRATCH +
                                solver->field->scratch};
}
