/* Checks a call's times and plan before anything is written. */
#include "base/structs.h"
#include "tracing/job.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int count_steps(double t, double t_end, double dt, int64_t *steps, bool *short_end) {
    TRY(bo_check_finite(t, "t"));
    TRY(bo_check_finite(t_end, "t_end"));
    TRY(bo_check_finite(dt, "dt"));
    if (t == t_end) {
        *steps = 0;
        *short_end = false;
        return BORIS_OK;
    }
    if (dt == 0 || (dt > 0) != (t_end > t))
        return FAIL(BORIS_ERROR_VALUE, "dt is %g; from t = %g to t_end = %g it must be %s", dt, t,
                    t_end, t_end > t ? "positive" : "negative");
    const double ratio = (t_end - t) / dt;
    if (ratio > 0x1p53)
        return FAIL(BORIS_ERROR_SIZE, "the number of steps overflows: (t_end - t)/dt is %g", ratio);
    const double rounding = fmin(0.25, 4 * DBL_EPSILON * (fabs(t / dt) + fabs(t_end / dt)));
    const double whole = fmax(1, ceil(ratio - rounding));
    *steps = (int64_t)whole;
    *short_end = whole - ratio > rounding;
    return BORIS_OK;
}

int boris_count_steps(double t, double t_end, double dt, int64_t *steps) {
    REQUIRE(steps);
    bool short_end = false;
    return count_steps(t, t_end, dt, steps, &short_end);
}

static const char *flaw_of_box(const boris_surface *s) {
    bool has_face = false;
    for (int k = 0; k < 3; k++) {
        if (!isless(s->point[k], s->vector[k]))
            return "a box's first corner must be below its second on every axis";
        has_face |= isfinite(s->point[k]) || isfinite(s->vector[k]);
    }
    return has_face ? NULL : "a box needs a finite face";
}

static const char *flaw_of_sphere(const boris_surface *s) {
    return bo_all_finite(s->point, 3) && isgreater(s->radius, 1e-150) && s->radius < 1e150
               ? NULL
               : "a sphere needs a finite centre, and a positive radius from 1e-150 to 1e150";
}

static const char *flaw_of_plane(const boris_surface *s) {
    return bo_all_finite(s->point, 3) && bo_all_finite(s->vector, 3) &&
                   (s->vector[0] != 0 || s->vector[1] != 0 || s->vector[2] != 0)
               ? NULL
               : "a plane needs a finite point, and a finite normal that is not zero";
}

static int check_surface(const boris_plan *plan, size_t index) {
    static const char *(*const flaws[])(const boris_surface *) = {
        [BORIS_BOX] = flaw_of_box, [BORIS_SPHERE] = flaw_of_sphere, [BORIS_PLANE] = flaw_of_plane};
    const boris_surface *s = &plan->surfaces[index];
    char name[48];
    (void)snprintf(name, sizeof name, "plan.surfaces[%zu]", index);
    if (s->shape < BORIS_BOX || s->shape > BORIS_FUNCTION)
        return FAIL(BORIS_ERROR_VALUE, "%s.shape is %d, which is no shape", name, s->shape);
    if (s->direction < BORIS_INWARDS || s->direction > BORIS_OUTWARDS)
        return FAIL(BORIS_ERROR_VALUE, "%s.direction is %d; it must be -1, 0 or 1", name,
                    s->direction);
    if (s->record && !plan->crossings && !plan->on_crossing && !plan->crossing_count)
        return FAIL(BORIS_ERROR_NULL,
                    "%s records crossings, but plan.crossings and plan.on_crossing are NULL", name);
    if (s->shape == BORIS_FUNCTION)
        return s->function ? BORIS_OK : FAIL(BORIS_ERROR_NULL, "%s.function is NULL", name);
    const char *flaw = flaws[s->shape](s);
    return flaw ? FAIL(BORIS_ERROR_VALUE, "%s: %s", name, flaw) : BORIS_OK;
}

static int copy_surfaces(boris_plan *plan) {
    const boris_surface *given = plan->surfaces;
    const size_t count = plan->surface_count;
    plan->surfaces = NULL;
    if (count > INT32_MAX)
        return FAIL(BORIS_ERROR_SIZE, "plan.surface_count, %zu, overflows", count);
    if (count > 0 && !given)
        return FAIL(BORIS_ERROR_NULL, "plan.surfaces is NULL");
    boris_surface *own = count ? calloc(count, sizeof *own) : NULL;
    if (count > 0 && !own)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for %zu surfaces", count);
    plan->surfaces = own;
    return READ_STRUCTS(own, given, count, "plan.surfaces");
}

static int check_surfaces(const boris_plan *plan, size_t count) {
    for (size_t i = 0; i < plan->surface_count; i++)
        TRY(check_surface(plan, i));
    if (!plan->crossings)
        return BORIS_OK;
    if (!plan->crossing_count)
        return FAIL(BORIS_ERROR_NULL, "plan.crossing_count is NULL, but plan.crossings needs it");
    if (plan->max_crossings == 0)
        return FAIL(BORIS_ERROR_SIZE, "plan.max_crossings is 0, but plan.crossings is given");
    TRY(bo_check_fits(plan->max_crossings, sizeof(boris_crossing), "plan.crossings"));
    return bo_check_fits(count, plan->max_crossings * sizeof(boris_crossing), "plan.crossings");
}

static int check_records(trace_job *c) {
    const boris_plan *plan = &c->plan;
    const bool arrays = plan->record_t || plan->record_x || plan->record_v;
    if (plan->record_every < 0 || (plan->record_every == 0 && (arrays || plan->observer)))
        return FAIL(BORIS_ERROR_VALUE, "plan.record_every is %lld; to record, it must be positive",
                    (long long)plan->record_every);
    if (!arrays && !plan->observer)
        return BORIS_OK;
    c->rows = c->steps ? 2 + (size_t)((c->steps - 1) / plan->record_every) : 1;
    if (!arrays)
        return BORIS_OK;
    if (plan->record_rows < c->rows)
        return FAIL(BORIS_ERROR_SIZE, "plan.record_rows is %zu, but this run makes %zu records",
                    plan->record_rows, c->rows);
    return bo_check_fits(c->count, c->rows * 3 * sizeof(double), "the records");
}

int bo_plan_trace(trace_job *c, const boris_plan *plan) {
    TRY(count_steps(c->t, c->t_end, c->dt, &c->steps, &c->short_end));
    if (!plan)
        return BORIS_OK;
    TRY(READ_STRUCT(&c->plan, plan, "plan"));
    TRY(copy_surfaces(&c->plan));
    TRY(check_surfaces(&c->plan, c->count));
    return check_records(c);
}

void bo_release_plan(trace_job *c) {
    free((void *)c->plan.surfaces);
}
