/* Whole steps, and staggering. */
#include "engine/arrays.h"
#include "engine/storage.h"

#include <math.h>

typedef struct job {
    boris_particles particles;
    stepper stepper;
    double t, dt;
    int64_t steps;
    int64_t counted; /* 1 if they are whole steps, and 0 for a staggering. */
} job;

static void work(worker *w, size_t first, size_t n) {
    const job *j = w->team->job;
    const stepper *m = &j->stepper;
    if (j->steps == 0 || halted(w->team)) {
        bo_set_status(w, first, n, j->steps ? BORIS_STOP_INTERRUPTED : 0, 0);
        return;
    }
    const storage host = bo_particle_storage(&j->particles);
    const double part = (double)n / (double)j->steps;
    tile *t = new_tile(w->scratch, m->solver->isa);
    bo_load_tile(w, &host, t, first, n);
    t->rows = m->rows;
    step_time when = {j->t, .dt = j->dt};
    while (when.n < j->steps && t->count > 0 && !halted(w->team)) {
        const size_t before = t->count;
        int64_t taken = m->leap ? j->steps - when.n : 0;
        bool failed = taken && field_failed(w, m->leap(m, t, &when, &taken));
        if (taken == 0 && !failed) {
            failed = field_failed(w, m->step(m, t, when));
            taken = !failed;
        }
        for (size_t lane = t->count; lane < before; lane++)
            bo_save_lanes(w, &host, t, lane, lane + 1, t->fault[lane], when.n);
        if (taken)
            flip(t);
        when.n += taken;
        count_progress(w, part * (double)taken,
                       (before + EFFORT_OF_A_PASS) * m->cost * (size_t)taken);
    }
    w->done += part * (double)(j->steps - when.n);
    bo_save_lanes(w, &host, t, 0, t->count, when.n < j->steps ? BORIS_STOP_INTERRUPTED : 0,
                  when.n * j->counted);
}

static int check(job *j, const boris_solver *solver, const boris_particles *particles, double t,
                 double dt) {
    TRY(bo_check_particle_solver(solver));
    TRY(bo_read_particles(&j->particles, particles, WRITES_X | WRITES_V, NULL));
    TRY(bo_check_velocities(&j->particles));
    j->t = t;
    j->dt = dt;
    TRY(bo_check_finite(t, "t"));
    return bo_check_finite(dt, "dt");
}

static int run(job *j, const boris_solver *solver, stages step, int64_t steps, int64_t counted) {
    j->stepper = bo_particle_stepper(solver, &j->particles, step);
    j->steps = steps;
    j->counted = counted;
    team all = team_for(&j->particles, TILE);
    all.scratch = sizeof(tile) + j->stepper.scratch;
    bo_use_solver(&all, solver, (double)steps * (double)j->stepper.cost);
    return bo_run_team(&all, work, j);
}

int boris_advance(const boris_solver *solver, const boris_particles *particles, double t, double dt,
                  int64_t steps) {
    job j;
    TRY(check(&j, solver, particles, t, dt));
    if (steps < 0)
        return FAIL(BORIS_ERROR_VALUE, "steps is %lld; to go backwards, make dt negative instead",
                    (long long)steps);
    TRY(bo_check_finite(t + (double)steps * dt, "the end time, t + steps * dt,"));
    TRY(bo_check_has_field(solver));
    return run(&j, solver, solver->step, steps, 1);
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
    job j;
    TRY(check(&j, solver, particles, t, dt));
    const scheme *s = solver->method.scheme;
    if (s->unstagger.sample)
        TRY(bo_check_has_field(solver));
    j.dt *= direction;
    return run(&j, solver, (stages){&s->unstagger, 1}, s->staggering != BORIS_SYNCHRONOUS, 0);
}

int boris_stagger(const boris_solver *solver, const boris_particles *particles, double t,
                  double dt) {
    return shift(solver, particles, t, dt, -1);
}

int boris_unstagger(const boris_solver *solver, const boris_particles *particles, double t,
                    double dt) {
    return shift(solver, particles, t, dt, 1);
}
