/* Makes guiding centres, and turns them back into particles. */
#include "centres/average.h"
#include "engine/arrays.h"
#include "tracing/gyration.h"

typedef struct conversion {
    boris_centres own_centres;
    boris_particles own_particles;
    storage centre_host, particle_host;
    stepper centres, particles;
    double t;
    double q_over_m;
    const double *x, *energy, *pitch, *phase;
} conversion;

/* Checks the new centres and saves them, or voids them. `returned` is the callback's so far. */
static void deliver(worker *w, tile *t, size_t n, int returned) {
    const conversion *job = w->team->job;
    if (!returned && !halted(w->team))
        returned = bo_complete_centres(&job->centres, t, job->t);
    field_failed(w, returned);
    while (halted(w->team) && t->count > 0)
        bo_drop_lane(t, t->count - 1, BORIS_STOP_INTERRUPTED);
    bo_report_dropped(w, t, n);
    for (size_t lane = t->count; lane < n; lane++)
        bo_void_centre(&job->own_centres.data[index_of(t, lane)]);
    bo_save_lanes(w, &job->centre_host, t, 0, t->count, 0, 0);
}

/* Also counts the tile's work, which is that of some hundred evaluations a lane at most. */
static tile *start_tile(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    count_progress(w, (double)n, EFFORT_BETWEEN_LOOKS);
    tile *t = new_tile(w->scratch, job->centres.solver->isa);
    bo_open_tile(t, job->centres.rows, first, n);
    return t;
}

static void from_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    tile *t = start_tile(w, first, n);
    job->particle_host.load(&job->own_particles, t);
    for (size_t lane = 0; lane < t->count; lane++) {
        const gyration g = bo_gyration(&job->particles, t, lane, false);
        set_vector(t->now->rows + ROW_V, lane, g.u);
        t->charge[lane] = g.q_over_m;
    }
    t->charged = true;
    deliver(w, t, n, halted(w->team) ? 0 : bo_average_gyration(&job->centres, t, job->t));
}

static int aim(const conversion *job, tile *t) {
    const double over_c = over_light_speed(job->centres.solver);
    row *state = t->now->rows;
    TRY(bo_sample_or_drop(&job->centres, t, state + ROW_X, job->t));
    for (size_t lane = 0; lane < t->count; lane++) {
        const size_t i = index_of(t, lane);
        const double u2 = job->energy[i] * (2 + job->energy[i] * over_c * over_c);
        const double sine = sin(job->pitch[i]);
        state[ROW_U][lane] = sqrt(u2) * cos(job->pitch[i]);
        state[ROW_MU][lane] =
            quotient(u2 / 2 * sine * sine, length(vector_at(t->field + ROW_B, lane)), 0);
    }
    return 0;
}

static void from_pitch(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    tile *t = start_tile(w, first, n);
    t->charged = true;
    for (size_t lane = 0, i = first; lane < n; lane++, i++) {
        set_lane(t->now->rows + ROW_X, &job->x[3 * i], 3, lane);
        const bool valid =
            isfinite(job->energy[i]) && job->energy[i] >= 0 && isfinite(job->pitch[i]);
        t->charge[lane] = valid ? job->q_over_m : NAN;
    }
    bo_drop_unless_finite(t, &t->charge, 1, BORIS_STOP_STATE);
    bo_drop_unless_finite(t, t->now->rows + ROW_X, 3, BORIS_STOP_STATE);
    deliver(w, t, n, halted(w->team) ? 0 : aim(job, t));
}

static void to_particles(worker *w, size_t first, size_t n) {
    const conversion *job = w->team->job;
    const stepper *m = &job->centres;
    tile *t = start_tile(w, first, n);
    job->centre_host.load(&job->own_centres, t);
    const bool ended = halted(w->team) || field_failed(w, m->prime(m, t, (step_time){.t = job->t}));
    for (size_t lane = t->count; lane-- > 0;) {
        const double phase = job->phase[index_of(t, lane)];
        if (ended || !isfinite(phase)) {
            bo_drop_lane(t, lane, ended ? BORIS_STOP_INTERRUPTED : BORIS_STOP_STATE);
            continue;
        }
        const particle p = bo_add_gyration(m, t, lane, phase);
        set_vector(t->now->rows + ROW_X, lane, p.x);
        set_vector(t->now->rows + ROW_V, lane, times(1 / job->particles.velocity_scale, p.u));
    }
    bo_drop_unless_finite(t, t->now->rows, STATE_ROWS, BORIS_STOP_OVERFLOW);
    bo_report_dropped(w, t, n);
    bo_save_lanes(w, &job->particle_host, t, 0, t->count, 0, 0);
}

static int read_pair(conversion *job, const boris_solver *solver, const boris_centres *centres,
                     const boris_particles *particles, unsigned writes) {
    const boris_particles *own = &job->own_particles;
    TRY(bo_read_centres(solver, &job->own_centres, centres, job->t));
    TRY(bo_read_particles(&job->own_particles, particles, writes, NULL));
    if (own->count != job->own_centres.count)
        return FAIL(BORIS_ERROR_SIZE, "particles.count is %zu, but centres.count is %zu",
                    own->count, job->own_centres.count);
    job->particle_host = bo_particle_storage(own);
    job->particles = bo_particle_stepper(solver, own, solver->step);
    return writes ? bo_check_velocities(own) : BORIS_OK;
}

static int convert(conversion *job, const boris_solver *solver, work_fn work) {
    /* A centre that has stopped at the limit can still go on as a particle. */
    const centre_limits limits = {job->t, job->t, (work == to_particles ? 5 : 1) * MOST_STRAIN};
    job->centre_host = bo_centre_storage(&job->own_centres);
    job->centres = bo_centre_stepper(solver, &limits);
    team all = bo_centre_team(&job->own_centres);
    all.scratch = sizeof(tile) + job->centres.scratch + AVERAGING_SCRATCH;
    bo_use_solver(&all, solver, 64);
    return bo_run_team(&all, work, job);
}

int boris_centres_from_particles(const boris_solver *solver, const boris_centres *centres,
                                 const boris_particles *particles, double t) {
    conversion job = {.t = t};
    TRY(read_pair(&job, solver, centres, particles, 0));
    return convert(&job, solver, from_particles);
}

int boris_centres_from_pitch(const boris_solver *solver, const boris_centres *centres,
                             double q_over_m, const double *x, const double *energy,
                             const double *pitch, double t) {
    conversion job = {.t = t, .q_over_m = q_over_m, .x = x, .energy = energy, .pitch = pitch};
    TRY(bo_read_centres(solver, &job.own_centres, centres, t));
    TRY(bo_check_finite(q_over_m, "q_over_m"));
    if (job.own_centres.count > 0) {
        REQUIRE(x);
        REQUIRE(energy);
        REQUIRE(pitch);
    }
    return convert(&job, solver, from_pitch);
}

int boris_centres_to_particles(const boris_solver *solver, const boris_centres *centres,
                               const boris_particles *particles, const double *phase, double t) {
    conversion job = {.t = t, .phase = phase};
    TRY(read_pair(&job, solver, centres, particles, WRITES_X | WRITES_V));
    if (job.own_centres.count > 0)
        REQUIRE(phase);
    return convert(&job, solver, to_particles);
}
