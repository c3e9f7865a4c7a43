/* Checks a call's times and plan before anything is written. */
#include "base/structs.h"
#include "tracing/faces.h"

#include <stdio.h>
#include <stdlib.h>

enum { DEFAULT_MAX_STEPS = 10000000, USUAL_PARTS = 1000 };

step_count bo_count_steps(double t, double t_end, double dt) {
    if (t == t_end)
        return (step_count){0};
    const double ratio = (t_end - t) / dt;
    const double rounding = fmin(0.25, 4 * DBL_EPSILON * (fabs(t / dt) + fabs(t_end / dt)));
    const double whole = fmax(1, ceil(ratio - rounding));
    return (step_count){(int64_t)whole, whole - ratio > rounding};
}

static int check_times(double t, double t_end, double dt) {
    TRY(bo_check_finite(t, "t"));
    TRY(bo_check_finite(t_end, "t_end"));
    return bo_check_finite(dt, "dt");
}

static int check_fixed_step(double t, double t_end, double dt) {
    if (t == t_end)
        return BORIS_OK;
    if (dt == 0 || (dt > 0) != (t_end > t))
        return FAIL(BORIS_ERROR_VALUE, "dt is %g; from t = %g to t_end = %g it must be %s%s", dt, t,
                    t_end, t_end > t ? "positive" : "negative",
                    dt == 0 ? ", unless there is a tolerance" : "");
    const double ratio = (t_end - t) / dt;
    if (ratio > 0x1p53)
        return FAIL(BORIS_ERROR_SIZE, "the number of steps overflows: (t_end - t)/dt is %g", ratio);
    return BORIS_OK;
}

int boris_count_steps(double t, double t_end, double dt, int64_t *steps) {
    REQUIRE(steps);
    TRY(check_times(t, t_end, dt));
    TRY(check_fixed_step(t, t_end, dt));
    *steps = bo_count_steps(t, t_end, dt).steps;
    return BORIS_OK;
}

static int check_within_run(const trace_job *c, const double *list, size_t count,
                            const char *name) {
    TRY(bo_check_fits(count, sizeof *list, name));
    for (size_t i = 0; i < count; i++)
        if (!isgreaterequal(list[i], fmin(c->t, c->t_end)) || list[i] > fmax(c->t, c->t_end))
            return FAIL(BORIS_ERROR_VALUE,
                        "%s[%zu] is %.17g, which is out of range: the run is from t = %.17g to "
                        "t_end = %.17g",
                        name, i, list[i], c->t, c->t_end);
    return BORIS_OK;
}

static int choose_control(trace_job *c, stepper *m) {
    const boris_plan *plan = &c->plan;
    const boris_field *field = m->solver->field;
    if (!isgreaterequal(plan->tolerance, 0) || plan->tolerance >= 1)
        return FAIL(BORIS_ERROR_VALUE, "the tolerance is %g; it must be between 0 and 1",
                    plan->tolerance);
    if (plan->max_steps < 0)
        return FAIL(BORIS_ERROR_VALUE, "max_steps is %lld; it must not be negative",
                    (long long)plan->max_steps);
    const bool controlled = plan->tolerance > 0;
    const bool own_clocks = controlled || plan->start_times || plan->max_steps;
    if (plan->start_times)
        TRY(check_within_run(c, plan->start_times, c->count, "start_times"));
    if (controlled) {
        if (fabs(c->t_end / 2 - c->t / 2) > 1e150)
            return FAIL(BORIS_ERROR_VALUE, "t_end - t overflows; it must be within 1e150");
        if (c->dt != 0)
            TRY(check_fixed_step(c->t, c->t_end, copysign(c->dt, c->forwards)));
        if (!m->step_and_weigh)
            bo_use_doubling(m);
    } else {
        TRY(check_fixed_step(c->t, c->t_end, c->dt));
        c->fixed = bo_count_steps(c->t, c->t_end, c->dt);
    }
    c->tolerance = controlled ? plan->tolerance : m->divides_at;
    if (c->tolerance > 0)
        c->allowed = bo_allowed_error(m, c->tolerance);
    if (field)
        TRY(bo_list_faces(field, c->tolerance > 0, &c->faces));
    c->control = controlled               ? &bo_tolerance_steps
                 : c->tolerance > 0       ? &bo_divided_steps
                 : own_clocks || c->faces ? &bo_own_steps
                                          : &bo_shared_steps;
    const double fewest =
        controlled ? quotient(fabs(c->t_end - c->t), fabs(c->dt), 0) : (double)c->fixed.steps;
    c->most_tries =
        plan->max_steps
            ? (double)plan->max_steps
            : DEFAULT_MAX_STEPS + fewest * (c->control == &bo_divided_steps ? USUAL_PARTS : 1);
    return BORIS_OK;
}

static int make_wall(trace_job *c, const boris_surface *s, size_t index) {
    /* A step that resolves its path crosses a smooth surface, or an edge, only so often. */
    enum { HITS_OF_A_SURFACE = 8, HITS_OF_AN_EDGE = 2, MOST_EDGES_HIT = 1024 };
    const boris_plan *plan = &c->plan;
    wall *w = &c->walls[index];
    char name[48];
    (void)snprintf(name, sizeof name, "plan.surfaces[%zu]", index);
    TRY(bo_make_wall(w, s, c->stepper->solver->isa, name));
    if (s->record && !plan->crossings && !plan->on_crossing && !plan->crossing_count)
        return FAIL(BORIS_ERROR_NULL,
                    "%s records crossings, but plan.crossings and plan.on_crossing are NULL", name);
    if (s->record)
        c->most_hits +=
            HITS_OF_A_SURFACE + HITS_OF_AN_EDGE * smaller(bo_count_edges(w), MOST_EDGES_HIT);
    c->has_polygon |= w->polygon != NULL;
    return BORIS_OK;
}

static int make_walls(trace_job *c) {
    const size_t count = c->plan.surface_count;
    if (count == 0)
        return BORIS_OK;
    if (count > INT32_MAX)
        return FAIL(BORIS_ERROR_SIZE, "plan.surface_count, %zu, overflows", count);
    if (!c->plan.surfaces)
        return FAIL(BORIS_ERROR_NULL, "plan.surfaces is NULL");
    c->walls = calloc(count, sizeof(wall) + sizeof(boris_surface));
    if (!c->walls)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for %zu surfaces", count);
    boris_surface *own = (boris_surface *)(c->walls + count);
    TRY(READ_STRUCTS(own, c->plan.surfaces, count, "plan.surfaces"));
    for (size_t i = 0; i < count; i++)
        TRY(make_wall(c, &own[i], i));
    return BORIS_OK;
}

static int check_crossings(const boris_plan *plan, size_t count) {
    if (!plan->crossings)
        return BORIS_OK;
    if (!plan->crossing_count)
        return FAIL(BORIS_ERROR_NULL, "plan.crossing_count is NULL, but plan.crossings needs it");
    if (plan->max_crossings == 0)
        return FAIL(BORIS_ERROR_SIZE, "plan.max_crossings is 0, but plan.crossings is given");
    TRY(bo_check_fits(plan->max_crossings, sizeof(boris_crossing), "plan.crossings"));
    return bo_check_fits(count, plan->max_crossings * sizeof(boris_crossing), "plan.crossings");
}

static int check_record_times(const trace_job *c) {
    const double *times = c->plan.record_times;
    TRY(check_within_run(c, times, c->plan.record_rows, "record_times"));
    for (size_t i = 1; i < c->plan.record_rows; i++)
        if (c->forwards * (times[i] - times[i - 1]) < 0)
            return FAIL(BORIS_ERROR_VALUE,
                        "record_times[%zu] is %.17g, which is out of order: it follows %.17g", i,
                        times[i], times[i - 1]);
    return BORIS_OK;
}

static int count_records(trace_job *c) {
    const boris_plan *plan = &c->plan;
    const bool arrays =
        plan->record_t || plan->record_x || plan->record_v || plan->record_is_centre;
    const bool wanted = arrays || plan->observer;
    const bool by_rows = plan->record_times || plan->tolerance > 0;
    if (by_rows && plan->record_every != 0)
        return FAIL(BORIS_ERROR_VALUE,
                    "record_every is %lld, but it counts fixed steps; with %s it must be 0",
                    (long long)plan->record_every,
                    plan->record_times ? "record_times" : "a tolerance");
    if (!by_rows && (plan->record_every < 0 || (plan->record_every == 0 && wanted)))
        return FAIL(BORIS_ERROR_VALUE, "plan.record_every is %lld; to record, it must be positive",
                    (long long)plan->record_every);
    if (plan->record_times)
        TRY(check_record_times(c));
    if (!wanted)
        return BORIS_OK;
    if (by_rows && !plan->record_times && plan->record_rows == 0)
        return FAIL(BORIS_ERROR_SIZE, "plan.record_rows is 0; it is how many records to make");
    const int64_t steps = c->fixed.steps;
    c->rows = by_rows ? plan->record_rows
              : steps ? 2 + (size_t)((steps - 1) / plan->record_every)
                      : 1;
    const bool sketches = by_rows && !plan->record_times;
    c->recording = sketches ? SKETCHED : by_rows || !shares_clock(c) ? AT_TIMES : AT_STEPS;
    TRY(bo_check_fits(c->rows, 3 * sizeof(double), "the records"));
    if (!arrays)
        return BORIS_OK;
    if (plan->record_rows < c->rows)
        return FAIL(BORIS_ERROR_SIZE, "plan.record_rows is %zu, but this run makes %zu records",
                    plan->record_rows, c->rows);
    return bo_check_fits(c->count, c->rows * 3 * sizeof(double), "the records");
}

int bo_plan_trace(trace_job *c, stepper *m, const boris_plan *plan) {
    TRY(check_times(c->t, c->t_end, c->dt));
    c->forwards = c->t_end < c->t ? -1 : 1;
    if (plan)
        TRY(READ_STRUCT(&c->plan, plan, "plan"));
    TRY(choose_control(c, m));
    TRY(make_walls(c));
    TRY(check_crossings(&c->plan, c->count));
    TRY(count_records(c));
    return bo_check_has_field(m->solver);
}

void bo_release_plan(trace_job *c) {
    for (size_t i = 0; c->walls && i < c->plan.surface_count; i++)
        free(c->walls[i].polygon);
    free(c->walls);
    free(c->faces);
}
