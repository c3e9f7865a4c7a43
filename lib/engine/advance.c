/* Whole steps, and staggering. */
#include "engine/arrays.h"
#include "engine/mover.h"

#include <math.h>

typedef struct job {
    mover mover;
    double t, dt;
    int64_t steps;
    int64_t counted; /* 1 if they are whole steps, and 0 for a staggering. */
} job;

static void work(worker *w, size_t first, size_t n) {
    const job *j = w->crew->job;
    const mover *m = &j->mover;
    if (j->steps == 0 || halted(w->crew)) {
        bo_settle(w, first, n, j->steps ? BORIS_STOP_INTERRUPTED : 0, 0);
        return;
    }
    tile t;
    bo_load_tile(w, m, &t, first, n);
    moment when = {j->t, 0, j->dt};
    for (; when.n < j->steps && t.count > 0 && !halted(w->crew); when.n++) {
        const size_t before = t.count;
        const bool failed = field_failed(w, m->step(m, &t, when));
        for (size_t lane = t.count; lane < before; lane++)
            bo_retire(w, m, &t, lane, lane + 1, t.fault[lane], when.n);
        if (failed)
            break;
        flip(&t);
    }
    bo_retire(w, m, &t, 0, t.count, when.n < j->steps ? BORIS_STOP_INTERRUPTED : 0,
              when.n * j->counted);
}

static int check(const boris_solver *solver, const boris_particles *particles, double t,
                 double dt) {
    TRY(bo_check_particle_solver(solver));
    TRY(bo_check_particles(particles, WRITES_X | WRITES_V, NULL));
    TRY(bo_check_velocities(particles));
    TRY(bo_check_finite(t, "t"));
    return bo_check_finite(dt, "dt");
}

static int run(job *j) {
    crew c = crew_for(j->mover.host, j->mover.solver->threads, TILE);
    return run_crew(&c, work, j);
}

int boris_advance(const boris_solver *solver, const boris_particles *particles, double t, double dt,
                  int64_t steps) {
    TRY(check(solver, particles, t, dt));
    if (steps < 0)
        return FAIL(BORIS_ERROR_VALUE, "steps is %lld; to go backwards, make dt negative instead",
                    (long long)steps);
    TRY(bo_check_finite(t + (double)steps * dt, "the end time, t + steps * dt,"));
    TRY(bo_check_has_field(solver));
    return run(&(job){bo_particle_mover(solver, particles, solver->step), t, dt, steps, 1});
}

int boris_advance_one(const boris_solver *solver, double q_over_m, double x[3], double v[3],
                      double t, double dt, int64_t steps) {
    REQUIRE(x);
    REQUIRE(v);
    const boris_particles one = {sizeof one, 1, q_over_m, BORIS_SEPARATE(x, x + 1, x + 2),
                                 .v = BORIS_SEPARATE(v, v + 1, v + 2)};
    return boris_advance(solver, &one, t, dt, steps);
}

static int shift(const boris_solver *solver, const boris_particles *particles, double t, double dt,
                 double direction) {
    TRY(check(solver, particles, t, dt));
    const scheme *s = solver->method.scheme;
    if (s->unstagger.sample)
        TRY(bo_check_has_field(solver));
    return run(&(job){bo_particle_mover(solver, particles, (stages){&s->unstagger, 1}), t,
                      direction * dt, s->staggering != BORIS_SYNCHRONOUS, 0});
}

int boris_stagger(const boris_solver *solver, const boris_particles *particles, double t,
                  double dt) {
    return shift(solver, particles, t, dt, -1);
}

int boris_unstagger(const boris_solver *solver, const boris_particles *particles, double t,
                    double dt) {
    return shift(solver, particles, t, dt, 1);
}
