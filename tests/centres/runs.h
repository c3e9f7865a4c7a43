/* One centre at a time, for tests. */
#ifndef TESTS_CENTRES_RUNS_H
#define TESTS_CENTRES_RUNS_H

#include "lattices.h"
#include "solvers.h"
#include "suite.h"

static const char *const centre_solvers[] = {"guiding-centre", "guiding-centre-4",
                                             "guiding-centre-2"};

static inline boris_centres centres_of(boris_centre *data, size_t count, int32_t *status) {
    return (boris_centres){sizeof(boris_centres), count, data, .status = status};
}

static inline boris_centre centre_of(const boris_solver *solver, state start, double q_over_m) {
    boris_centre made;
    const boris_particles one = particles_of(&start, 1, q_over_m);
    const boris_centres to = centres_of(&made, 1, NULL);
    assert_ok(boris_centres_from_particles(solver, &to, &one, 0));
    return made;
}

static inline boris_centre pitched(const boris_solver *solver, double q_over_m, vec x,
                                   double energy, double pitch) {
    boris_centre made;
    const boris_centres to = centres_of(&made, 1, NULL);
    assert_ok(boris_centres_from_pitch(solver, &to, q_over_m, x.at, &energy, &pitch, 0));
    return made;
}

/* From t = 0. Returns the centre's status. */
static inline int32_t follow(const boris_solver *solver, boris_centre *centre, double t_end,
                             double dt, boris_plan plan) {
    int32_t status = -1;
    const boris_centres one = centres_of(centre, 1, &status);
    plan.struct_size = sizeof plan;
    const int code = boris_centres_trace(solver, &one, 0, t_end, dt, &plan);
    assert_that(code == BORIS_OK || code == BORIS_ERROR_STOPPED, "%s", boris_last_error());
    return status;
}

static inline boris_field *dipole_of(double strength) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_dipole(xyz(0, 0, -strength).at, xyz(0, 0, 0).at, &field));
    return field;
}

/* B = 200 ẑ between two heights, with hard edges. */
static inline boris_field *solenoid(double from, double to) {
    boris_field *source = NULL, *field = NULL;
    assert_ok(boris_field_create_uniform(xyz(0, 0, 0).at, xyz(0, 0, 200).at, &source));
    assert_ok(
        boris_field_create_zero_outside(source, xyz(-1, -1, from).at, xyz(1, 1, to).at, &field));
    boris_field_destroy(source);
    return field;
}

/* B = 1000·(−x/2, −y/2, z). On its axis, ρ/L is √1.5·v/(1000 z²). */
static inline boris_field *cusp(void) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_gradient(xyz(0, 0, 0).at,
                                          (double[9]){-500, [4] = -500, [8] = 1000}, &field));
    return field;
}

#endif
