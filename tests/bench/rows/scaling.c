/* Ten times the particles, steps or nodes, against a tenth of them. Times are for one of each. */
#include "rows.h"

#include <stdlib.h>

/* Both sizes are beyond the caches, or both within them, so that memory does not set the ratio. */
static const double NEARLY_LINEAR = 1.2;

static job *orbits(size_t count, int64_t steps) {
    job *j = job_create((job_plan){sized(count), .dt = 0.01, .steps = settings.smoke ? 10 : steps});
    boris_field *field = NULL;
    must(boris_field_create_mirror(10, 1, &field));
    must(boris_solver_use_field(j->solver, field));
    boris_field_destroy(field);
    return j;
}

static void trace_to_tolerance(const job *j) {
    const boris_surface wall = {sizeof wall, BORIS_SPHERE, BORIS_OUTWARDS, .radius = 1000};
    const boris_plan plan = {sizeof plan, &wall, 1, .tolerance = 1e-3};
    must(boris_trace(j->solver, &j->particles, 0, (double)j->plan.steps * j->plan.dt, 0, &plan));
}

static void contest(row r, job_fn *run, job *more, job *fewer) {
    r.against = "a tenth as many";
    r.goal = GOAL_TIME;
    r.bound = NEARLY_LINEAR;
    race(&r, (side){run, more, .resets = true}, only((side){run, fewer, .resets = true}));
    job_destroy(more);
    job_destroy(fewer);
}

static job *gathered(size_t count) {
    return job_create((job_plan){sized(count), .gathered = true, .c = 1, .dt = 0.01});
}

static void build_map(const job *j) {
    boris_field *field = NULL;
    must(boris_field_create_map(j->grid, &field));
    boris_field_destroy(field);
}

static void more_nodes(const row *r) {
    const size_t edges[2] = {settings.smoke ? 8 : 256, settings.smoke ? 4 : 119};
    const size_t most = edges[0] * edges[0] * edges[0];
    float *values = allocate(most * sizeof *values);
    for (size_t i = 0; i < most; i++)
        values[i] = (float)noise(i, 0);
    boris_grid grids[2];
    job *jobs[2];
    side sides[2];
    for (int k = 0; k < 2; k++) {
        const size_t n = edges[k];
        const boris_grid_values each = {
            values, {n, n, n}, {(ptrdiff_t)(4 * n * n), (ptrdiff_t)(4 * n), 4}, .type = BORIS_F32};
        grids[k] = (boris_grid){sizeof *grids,
                                .order = 3,
                                {n - 1, n - 1, n - 1},
                                .spacing = {1, 1, 1},
                                .B = {each, each, each}};
        jobs[k] = job_create((job_plan){1});
        jobs[k]->grid = &grids[k];
        sides[k] = (side){build_map, jobs[k], .work = (double)(n * n * n)};
    }
    race(r, sides[0], only(sides[1]));
    job_destroy(jobs[0]);
    job_destroy(jobs[1]);
    free(values);
}

void scaling_rows(void) {
    const row pushed = {"scaling-push", "Ten times the particles, kick and drift"};
    const row traced = {"scaling-trace", "Ten times the particles, to a tolerance"};
    const row steps = {"scaling-steps", "Ten times the steps"};
    const row nodes = {"scaling-nodes", "Building a cubic map of 256³ nodes, for each node",
                       "a tenth as many", GOAL_TIME, NEARLY_LINEAR};
    if (wanted(pushed.name))
        contest(pushed, kick_drift, gathered(20000000), gathered(2000000));
    if (wanted(traced.name))
        contest(traced, trace_to_tolerance, orbits(50000, 10), orbits(5000, 10));
    if (wanted(steps.name))
        contest(steps, trace_all, orbits(256, 20000), orbits(256, 2000));
    if (wanted(nodes.name))
        more_nodes(&nodes);
}
