/* A bad argument is refused by name, before anything is written. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdlib.h>
#include <string.h>

START_TEST(every_pushing_call_refuses_bad_particles) {
    const enum call call = (enum call)_i;
    boris_solver *solver = make_solver("boris/leapfrog", 0, varied_field, NULL);
    boris_solver *of_centres = make_solver("guiding-centre-2", 0, varied_field, NULL);
    const table t = make_table(STRUCTS, BORIS_F64, 10);
    const table kept = make_table(STRUCTS, BORIS_F64, 10);
    fill_table(&t, (rng){1});
    fill_table(&kept, (rng){1});
    int32_t status[10] = {77};
    boris_particles good = table_particles(&t, 1);
    good.status = status;
    boris_particles p = good;
    boris_array *written = call == DRIFT ? p.x : p.v;

#define REFUSED(change, code, words)                                                               \
    p = good, change, assert_error(make_call(call, solver, &t, &p, 0.1), code, words)
    REFUSED(p.struct_size = 0, BORIS_ERROR_STRUCT_SIZE, "particles.struct_size");
    REFUSED(p.struct_size -= 8, BORIS_ERROR_STRUCT_SIZE, "particles.struct_size");
    REFUSED(p.q_over_m = NAN, BORIS_ERROR_VALUE, "q_over_m");
    REFUSED(p.count = SIZE_MAX, BORIS_ERROR_SIZE, "overflows");
    REFUSED(p.v[1].type = 9, BORIS_ERROR_TYPE, "particles.v[1].type");
    REFUSED(p.x[2].type = BORIS_I32, BORIS_ERROR_TYPE, "particles.x[2].type");
    REFUSED((p.charge = (boris_const_array){status, 0, -1}), BORIS_ERROR_TYPE, "charge");
    REFUSED(written[0].stride = 0, BORIS_ERROR_STRIDE, "[0].stride is 0");
    REFUSED(written[1].stride = -4, BORIS_ERROR_STRIDE, "[1].stride");
    REFUSED(written[1].stride = PTRDIFF_MIN, BORIS_ERROR_SIZE, "overflows");
    REFUSED(written[2] = written[0], BORIS_ERROR_STRIDE, "overlap");
    REFUSED(written[2].data = (char *)written[0].data + 60, BORIS_ERROR_STRIDE, "overlap");
    REFUSED(p.steps_done = written[0].data, BORIS_ERROR_STRIDE, "steps_done overlap");
    if (call != DRIFT)
        REFUSED(p.v[2].data = NULL, BORIS_ERROR_NULL, "v[2] is absent");
    assert_error(make_call(call, NULL, &t, &good, 0.1), BORIS_ERROR_NULL, "solver");
    assert_error(make_call(call, solver, &t, NULL, 0.1), BORIS_ERROR_NULL, "particles");
    assert_error(make_call(call, solver, &t, &good, NAN), BORIS_ERROR_VALUE, "must be finite");
    assert_error(make_call(call, of_centres, &t, &good, 1), BORIS_ERROR_UNSUPPORTED, "centres");
    ck_assert(same_bits(t.memory, kept.memory, t.bytes) && status[0] == 77);

    p = (boris_particles){sizeof p};
    assert_ok(make_call(call, solver, &t, &p, 0.1));
    free(t.memory);
    free(kept.memory);
    boris_solver_destroy(solver);
    boris_solver_destroy(of_centres);
}
END_TEST

START_TEST(whole_steps_refuse_bad_times_and_no_field) {
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    double x[3] = {1, 2, 3};
    double v[3] = {4, 5, 6};
    assert_error(boris_advance_one(solver, 1, x, v, 0, 1, 1), BORIS_ERROR_NO_FIELD, "no field");
    assert_ok(boris_solver_set_field(solver, varied_field, NULL));
    assert_error(boris_advance_one(solver, 1, x, v, INFINITY, 1, 1), BORIS_ERROR_VALUE, "t is inf");
    assert_error(boris_advance_one(solver, 1, x, v, 0, 1, -1), BORIS_ERROR_VALUE, "steps is -1");
    assert_error(boris_advance_one(solver, 1, x, v, 0, 1e308, 9), BORIS_ERROR_VALUE, "end time");
    assert_error(boris_advance_one(solver, 1, NULL, v, 0, 1, 1), BORIS_ERROR_NULL, "x is NULL");
    assert_error(boris_advance_one(solver, 1, x, x, 0, 1, 1), BORIS_ERROR_STRIDE, "overlap");
    assert_ok(boris_advance_one(solver, 1, x, v, 0, 1, 0));
    ck_assert(distance(load(x), xyz(1, 2, 3)) == 0 && distance(load(v), xyz(4, 5, 6)) == 0);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(kicks_refuse_bad_fields) {
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    state s = {.v = xyz(1, 2, 3)};
    const double zero[3] = {0};
    const boris_particles one = particles_of(&s, 1, 1);
    const boris_const_array good[3] = BORIS_SHARED(zero);
    const boris_const_array integers[3] = {{0}, {zero, 0, BORIS_I16}};
    assert_error(boris_kick(solver, &one, NULL, good, 1), BORIS_ERROR_NULL, "E is NULL");
    assert_error(boris_kick(solver, &one, good, integers, 1), BORIS_ERROR_TYPE, "B[1].type");
    assert_error(boris_half_kick(solver, &one, good, good, 1, 0), BORIS_ERROR_VALUE, "half is 0");
    assert_error(boris_kick_drift(solver, &one, good, good, 1, NAN), BORIS_ERROR_VALUE, "drift_dt");
    assert_error(boris_kick_drift_gamma(solver, &one, good, good, 1, 1, NULL), BORIS_ERROR_NULL,
                 "inverse_gamma");
    assert_error(boris_kick_drift_gamma(solver, &one, good, good, 1, 1, &one.v[0]),
                 BORIS_ERROR_STRIDE, "inverse_gamma");
    assert_error(boris_kick_one(NULL, 1, s.v.at, zero, zero, 1), BORIS_ERROR_NULL, "solver");
    assert_error(boris_kick_one(solver, 1, s.v.at, zero, NULL, 1), BORIS_ERROR_NULL, "B is NULL");
    assert_error(boris_kick_one(solver, NAN, s.v.at, zero, zero, 1), BORIS_ERROR_VALUE, "q_over_m");
    assert_error(boris_kick_one(solver, 1, s.v.at, zero, zero, INFINITY), BORIS_ERROR_VALUE, "dt");
    assert_error(boris_kick_one(solver, 1, s.v.at, xyz(0, NAN, 0).at, zero, 1), BORIS_ERROR_STOPPED,
                 "its field");
    ck_assert_double_eq(distance(s.v, xyz(1, 2, 3)), 0);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_setter_that_fails_changes_nothing) {
    boris_solver *solver = make_solver("EB2B", 2, varied_field, NULL);
    const state start = {xyz(1, 2, 3), xyz(1, 0, 1)};
    const state before = advanced(solver, 1, start, 0, 0.1, 3);
    assert_error(boris_solver_set_light_speed(solver, -1), BORIS_ERROR_VALUE, "light speed");
    assert_error(boris_solver_set_light_speed(solver, NAN), BORIS_ERROR_VALUE, "light speed");
    assert_error(boris_solver_set_magnetic_factor(solver, 0), BORIS_ERROR_VALUE, "factor");
    assert_error(boris_solver_set_velocity_scale(solver, 1e-310), BORIS_ERROR_VALUE, "scale");
    assert_error(boris_solver_set_threads(solver, 0), BORIS_ERROR_VALUE, "threads is 0");
    assert_error(boris_solver_set_field(solver, NULL, NULL), BORIS_ERROR_NULL, "callback");
    assert_error(boris_solver_set_batch_field(NULL, batched_field, NULL), BORIS_ERROR_NULL,
                 "solver");
    assert_error(boris_solver_use_field(solver, NULL), BORIS_ERROR_NULL, "field");
    assert_error(boris_solver_create(NULL, &(boris_solver *){0}), BORIS_ERROR_NULL, "name");
    assert_error(boris_solver_create("EB2B", NULL), BORIS_ERROR_NULL, "solver");
    ck_assert_double_eq(separation(advanced(solver, 1, start, 0, 0.1, 3), before), 0);
    boris_solver_destroy(solver);
    boris_solver_destroy(NULL);
}
END_TEST

START_TEST(a_longer_struct_passes_only_if_its_new_members_are_zero) {
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    state s = {.v = xyz(1, 0, 0)};
    struct {
        boris_particles known;
        double later;
    } longer = {particles_of(&s, 1, 1), 0};
    longer.known.struct_size = sizeof longer;
    assert_ok(boris_drift(solver, &longer.known, 2));
    longer.later = 1;
    assert_error(boris_drift(solver, &longer.known, 2), BORIS_ERROR_STRUCT_SIZE, "beyond");
    ck_assert_double_eq(s.x.at[0], 2);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_pushing_call_refuses_bad_particles, 0, CALL_COUNT);
    tcase_add_test(tests, whole_steps_refuse_bad_times_and_no_field);
    tcase_add_test(tests, kicks_refuse_bad_fields);
    tcase_add_test(tests, a_setter_that_fails_changes_nothing);
    tcase_add_test(tests, a_longer_struct_passes_only_if_its_new_members_are_zero);
}
