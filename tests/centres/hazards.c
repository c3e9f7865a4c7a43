/* Awkward starts, wild numbers and failing callbacks, for centres and for the solver "hybrid". */
#include "random.h"
#include "runs.h"

#include <fenv.h>

enum { N = 12 };

static boris_field *awkward_field(int which) {
    boris_field *field = NULL, *source = NULL;
    if (which < 2)
        return which ? dipole_of(300) : cusp();
    assert_ok(boris_field_create_uniform(xyz(0, 1, 0.2).at, xyz(0, 0, 200).at, &source));
    assert_ok(which == 2 ? boris_field_create_zero_outside(source, NULL, xyz(2, 2, 1).at, &field)
                         : boris_field_create_oscillating(source, 0.3, 0, NULL, &field));
    boris_field_destroy(source);
    return field;
}

/* At rest, along B and across it, with no charge, and through a null in space or in time. */
START_TEST(awkward_starts_raise_no_exception_and_particles_all_finish) {
    const double charge[N] = {1, 1, 1, 0, -1, 1, -1, 1, 2, 1, -1, 1};
    const double c = _i % 2 ? 3 : 0;
    state s[N];
    int32_t status[N];
    int64_t steps[N];
    boris_centre list[N];
    for (int i = 0; i < N; i++)
        s[i] = (state){xyz(_i / 2 == 1, 0, 0.1 * (i % 8)), scale(i > 1, xyz(sin(i), 0, cos(i)))};
    s[7].v = xyz(0, 0, -1);
    boris_particles all = particles_of(s, N, 1);
    all.charge = (boris_const_array)BORIS_ARRAY(charge);
    all.status = status;
    all.steps_done = steps;
    const boris_centres centres = {sizeof centres, N, list, status, steps};
    boris_solver *of_centres = solver_with("guiding-centre", c, awkward_field(_i / 2));
    boris_solver *hybrid = solver_with("hybrid", c, awkward_field(_i / 2));
    vec x[40][N];
    const boris_plan plan = {sizeof plan, .record_rows = 40, .record_x = (double *)x,
                             .tolerance = 1e-7};
    feclearexcept(FE_ALL_EXCEPT);
    ck_assert_int_eq(boris_centres_from_particles(of_centres, &centres, &all, 0),
                     BORIS_ERROR_STOPPED);
    ck_assert_int_eq(status[3], BORIS_STOP_NONADIABATIC);
    ck_assert_int_eq(boris_centres_trace(of_centres, &centres, 0, 1, 0, &plan),
                     BORIS_ERROR_STOPPED);
    ck_assert_int_eq(boris_centres_trace(of_centres, &centres, 1, 0, -0.25, NULL),
                     BORIS_ERROR_STOPPED);
    for (int i = 0; i < N; i++)
        ck_assert(status[i] ? status[i] == BORIS_STOP_NONADIABATIC || status[i] == BORIS_STOP_STATE
                            : steps[i] == 4);
    assert_ok(boris_trace(hybrid, &all, 0, 1, 0, &plan));
    assert_ok(boris_trace(hybrid, &all, 1, 0, -0.25, NULL));
    ck_assert_int_eq(steps[5], 4);
    ck_assert(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW));
    boris_solver_destroy(of_centres);
    boris_solver_destroy(hybrid);
}
END_TEST

static int fails_late(void *calls, double t, const double x[3], double E[3], double B[3]) {
    return --*(int *)calls < 0 ? 7 : mirror_field(&(double){1e3}, t, x, E, B);
}

START_TEST(a_failing_callback_leaves_a_particle_and_is_not_called_again) {
    for (int allowed = 0; allowed < 1500; allowed += 7) {
        int calls = allowed;
        boris_solver *solver = make_solver("hybrid", 0, fails_late, &calls);
        state s = {xyz(0.1, 0, 0), xyz(0.6, 0, 0.8)};
        const boris_particles one = particles_of(&s, 1, 1);
        const int code = boris_trace(solver, &one, 0, 0.02, 0.02, NULL);
        assert_that(code == (calls < 0 ? BORIS_ERROR_CALLBACK : BORIS_OK) && calls >= -1,
                    "%d: %d, %d", allowed, code, calls);
        assert_near(norm(s.v), 1, 1e-7, "speed");
        boris_solver_destroy(solver);
    }
}
END_TEST

START_TEST(wild_numbers_leave_finite_particles) {
    rng r = {16};
    for (int round = 0; round < 200; round++) {
        state s[N];
        int32_t status[N];
        for (int i = 0; i < N; i++)
            s[i] = (state){random_vec(&r, pow(10, 20 * (i % 3 == 0) * (round % 21 - 10))),
                           random_vec(&r, pow(10, 25 * (i % 4 == 0) * (round % 23 - 11)))};
        boris_particles all = particles_of(s, N, pow(10, round % 5 ? 0 : round - 100));
        all.status = status;
        boris_solver *solver = solver_with("hybrid", round % 2 * 10, awkward_field(round / 2 % 4));
        const int code = boris_trace(solver, &all, 0, pow(10, round % 7), 0,
                                     &(boris_plan){sizeof(boris_plan), .tolerance = 1e-6, 40});
        ck_assert(code == BORIS_OK || code == BORIS_ERROR_STOPPED);
        for (int i = 0; i < N; i++)
            for (int k = 0; k < 3; k++)
                assert_that(isfinite(s[i].x.at[k]) && isfinite(s[i].v.at[k]), "round %d", round);
        boris_solver_destroy(solver);
    }
}
END_TEST

/* It moves along B at unit speed. Steps of 0.125 are due to end just on each edge. */
START_TEST(a_centre_passes_a_joint_and_meets_a_wall_on_a_hard_edge) {
    boris_field *first = solenoid(0, 1), *second = solenoid(1, 2), *both = NULL;
    assert_ok(boris_field_create_sum(first, second, &both));
    boris_field_destroy(first);
    boris_field_destroy(second);
    boris_solver *solver = solver_with(centre_solvers[_i], 0, both);
    const boris_surface plate = {sizeof plate, BORIS_PLANE, .point = {0, 0, 2}, {0, 0, 1}};
    for (int k = 0; k < 4; k++) {
        boris_centre c = centre_of(solver, (state){xyz(0, 0, 0.5), xyz(0.3, 0, 1)}, 1);
        double time = 0;
        const boris_plan plan = {0, &plate, .surface_count = k % 2, &time};
        ck_assert_int_eq(follow(solver, &c, 3, k < 2 ? 0.125 : 0.13, plan),
                         k % 2 ? BORIS_STOP_SURFACE : BORIS_STOP_NONADIABATIC);
        assert_near(time, 1.5, 1e-9, centre_solvers[_i]);
    }
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_centre_passes_a_joint_and_meets_a_wall_on_a_hard_edge, 0,
                        LENGTH(centre_solvers));
    tcase_add_loop_test(tests, awkward_starts_raise_no_exception_and_particles_all_finish, 0, 8);
    tcase_add_test(tests, a_failing_callback_leaves_a_particle_and_is_not_called_again);
    tcase_add_test(tests, wild_numbers_leave_finite_particles);
}
