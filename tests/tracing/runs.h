/* One particle's trace, with all that it reports. */
#ifndef TESTS_TRACING_RUNS_H
#define TESTS_TRACING_RUNS_H

#include "lattices.h"
#include "solvers.h"
#include "suite.h"

typedef struct run {
    double t, t_end, dt, tolerance;
    int64_t max_steps;
    const boris_surface *surfaces;
    size_t surface_count;
    bool single; /* Whether the state is kept in float32. */
} run;

typedef struct result {
    int code;
    state state;
    int32_t status, surface;
    int64_t steps, evaluations;
    double t;
    size_t count;
    boris_crossing crossings[16];
} result;

#define SURFACE(...) ((boris_surface){sizeof(boris_surface), __VA_ARGS__})
#define WITH(...)                                                                                  \
    .surfaces = (boris_surface[]){__VA_ARGS__},                                                    \
    .surface_count = sizeof((boris_surface[]){__VA_ARGS__}) / sizeof(boris_surface)

static inline result traced(const boris_solver *solver, double q_over_m, state start, run how) {
    result r = {.state = start};
    float narrow[2][1][3];
    for (int k = 0; k < 3 && how.single; k++)
        narrow[0][0][k] = (float)start.x.at[k], narrow[1][0][k] = (float)start.v.at[k];
    boris_particles one = how.single
                              ? (boris_particles){sizeof one, 1, q_over_m, BORIS_ROWS(narrow[0]),
                                                  BORIS_ROWS(narrow[1])}
                              : particles_of(&r.state, 1, q_over_m);
    one.status = &r.status;
    one.steps_done = &r.steps;
    const boris_plan plan = {sizeof plan,
                             how.surfaces,
                             how.surface_count,
                             &r.t,
                             &r.surface,
                             .max_crossings = LENGTH(r.crossings),
                             r.crossings,
                             &r.count,
                             .tolerance = how.tolerance,
                             how.max_steps,
                             .evaluations = &r.evaluations};
    r.code = boris_trace(solver, &one, how.t, how.t_end, how.dt, &plan);
    for (int k = 0; k < 3 && how.single; k++)
        r.state.x.at[k] = narrow[0][0][k], r.state.v.at[k] = narrow[1][0][k];
    return r;
}

#define assert_status(r, want, label)                                                              \
    assert_that((r).status == (want), "%s: status %d at t = %.17g", label, (r).status, (r).t)

#endif
