#include "tracing/records.h"

#include <math.h>

static int64_t step_of_record(const trace_job *c, size_t number) {
    return number + 1 == c->rows ? c->steps : (int64_t)number * c->plan.record_every;
}

void bo_record_times(const trace_job *c) {
    for (size_t r = 0; c->plan.record_t && r < c->rows; r++)
        c->plan.record_t[r] = time_in(c, step_of_record(c, r), 0);
}

int64_t bo_next_record(const tracer *tr) {
    return tr->row < tr->job->rows ? step_of_record(tr->job, tr->row) : INT64_MAX;
}

static void write_rows(const tracer *tr, double *array, row *rows) {
    for (size_t lane = 0; array && lane < tr->tile->count; lane++)
        get_lane(array + 3 * (tr->row * tr->job->count + index_of(tr->tile, lane)), rows, 3, lane);
}

static void call_observer(const tracer *tr, row *x, row *v) {
    const trace_job *c = tr->job;
    team *all = tr->worker->team;
    const size_t n = tr->tile->count;
    size_t index[TILE];
    double packed[STATE_ROWS * TILE];
    for (size_t lane = 0; lane < n; lane++)
        index[lane] = index_of(tr->tile, lane);
    pack_rows(packed, x, 3, n);
    pack_rows(packed + 3 * n, v, 3, n);
    bo_lock(all);
    if (!halted(all))
        bo_halt_if(all,
                   c->plan.observer(c->plan.user, tr->row, time_in(c, tr->n, 0), n, index, packed,
                                    packed + 3 * n),
                   BORIS_ERROR_CALLBACK, "observer");
    bo_unlock(all);
}

void bo_record(tracer *tr) {
    const trace_job *c = tr->job;
    row *x = tr->tile->now->rows + ROW_X;
    row *v = tr->tile->now->rows + c->stepper->reported;
    write_rows(tr, c->plan.record_x, x);
    write_rows(tr, c->plan.record_v, v);
    if (c->plan.observer && tr->tile->count > 0)
        call_observer(tr, x, v);
    tr->row++;
}

static void blank(const tracer *tr, double *array, size_t particle) {
    for (size_t r = tr->row; array && r < tr->job->rows; r++)
        for (size_t k = 0; k < 3; k++)
            array[3 * (r * tr->job->count + particle) + k] = NAN;
}

void bo_record_end(const tracer *tr, size_t particle, double t, int32_t surface) {
    const boris_plan *plan = &tr->job->plan;
    if (plan->end_time)
        plan->end_time[particle] = t;
    if (plan->end_surface)
        plan->end_surface[particle] = surface;
    blank(tr, plan->record_x, particle);
    blank(tr, plan->record_v, particle);
}

void bo_record_progress(tracer *tr, double fraction, size_t effort) {
    count_progress(tr->worker, (double)tr->weight * (fraction - tr->told), effort);
    tr->told = fraction;
}
