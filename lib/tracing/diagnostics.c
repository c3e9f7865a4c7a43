/* Each particle's energy and gyration. */
#include "base/structs.h"
#include "engine/storage.h"
#include "tracing/inspection.h"

typedef struct diagnosis {
    storage host;
    stepper stepper;
    const double *time; /* NULL if no field is needed. */
    boris_diagnostics out;
} diagnosis;

typedef struct findings {
    double energy, frequency, radius, moment, pitch;
    vector centre;
} findings;

static findings find(gyration g) {
    const double speed = length(g.u);
    return (findings){
        /* (γ − 1)c², in a form that does not cancel. */
        .energy = speed * (speed / (g.gamma + 1)),
        .frequency = fabs(g.W) / g.gamma,
        .radius = quotient(g.across, fabs(g.W), INFINITY),
        .moment = quotient(g.across * g.across / 2, g.B, INFINITY),
        .pitch = g.B > 0 && speed > 0 ? atan2(g.across, g.parallel) : NAN,
        .centre = plus(g.x, g.over_W != 0 ? g.over_W : NAN, outer(g.u, g.b)),
    };
}

static void put(double *array, size_t index, double value) {
    if (array)
        array[index] = value;
}

static void write_findings(const boris_diagnostics *out, size_t i, findings f) {
    put(out->kinetic_energy, i, f.energy);
    put(out->gyrofrequency, i, f.frequency);
    put(out->gyroradius, i, f.radius);
    put(out->magnetic_moment, i, f.moment);
    put(out->pitch_angle, i, f.pitch);
    put(out->gyrocentre, 3 * i, f.centre.x);
    put(out->gyrocentre, 3 * i + 1, f.centre.y);
    put(out->gyrocentre, 3 * i + 2, f.centre.z);
}

static void diagnose(worker *w, size_t first, size_t n) {
    static const findings unknown = {NAN, NAN, NAN, NAN, NAN, {NAN, NAN, NAN}};
    const diagnosis *job = w->team->job;
    tile *t = new_tile(w->scratch, job->stepper.solver->isa);
    count_progress(w, (double)n, n + EFFORT_OF_A_PASS);
    const bool going = bo_load_and_sample(w, &job->host, &job->stepper, t, first, n, job->time);
    for (size_t lane = 0; lane < n; lane++)
        write_findings(&job->out, index_of(t, lane),
                       going && lane < t->count
                           ? find(bo_gyration(&job->stepper, t, lane, job->time != NULL))
                           : unknown);
    if (going)
        bo_report_live(w, t, 0);
}

int boris_diagnose(const boris_solver *solver, const boris_particles *particles, double t,
                   const boris_diagnostics *diagnostics) {
    boris_particles own;
    TRY(check_inspection(solver, &own, particles, t));
    boris_diagnostics d;
    TRY(READ_STRUCT(&d, diagnostics, "diagnostics"));
    const bool needs_field =
        d.gyrofrequency || d.gyroradius || d.gyrocentre || d.magnetic_moment || d.pitch_angle;
    if (needs_field)
        TRY(bo_check_has_field(solver));
    diagnosis job = {bo_particle_storage(&own), bo_particle_stepper(solver, &own, solver->step),
                     needs_field ? &t : NULL, d};
    return run_inspection(&job.stepper, &own, diagnose, &job);
}
