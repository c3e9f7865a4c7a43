/* Making, converting, tracing and storing guiding centres, and what is refused. */
#include "calls.h"
#include "runs.h"

#include <string.h>

static double strength = 1e4;

START_TEST(conversions_in_uniform_crossed_fields) {
    const double unit = _i ? 1e-3 : 1;
    field_value f = {xyz(0, 2, 0), xyz(0, 0, 4 / unit)};
    boris_solver *solver = make_solver("guiding-centre-4", 0, uniform_field, &f);
    assert_ok(boris_solver_set_magnetic_factor(solver, unit));
    assert_ok(boris_solver_set_velocity_scale(solver, unit));
    /* The drift is x̂/2, and the gyration 3ŷ, which has the phase π/2. */
    const state start = {xyz(1, 1, 1), scale(1 / unit, xyz(0.5, 3, -4))};
    state s = start;
    boris_centre c[2];
    const boris_particles one = particles_of(&s, 1, -0.5);
    const boris_centres first = centres_of(c, 1, NULL), second = centres_of(c + 1, 1, NULL);
    assert_ok(boris_centres_from_particles(solver, &first, &one, 0));
    assert_ok(boris_centres_from_pitch(solver, &second, -0.5, xyz(-0.5, 1, 1).at, &(double){12.5},
                                       &(double){acos(-0.8)}, 0));
    for (int k = 0; k < 2; k++) {
        const boris_centres each = centres_of(c + k, 1, NULL);
        assert_near(distance(load(c[k].x), xyz(-0.5, 1, 1)), 0, 1e-9, "X");
        assert_near(
            distance(xyz(c[k].v_parallel, c[k].v_perp, c[k].mu / unit), xyz(-4, 3, 9.0 / 8)), 0,
            1e-9, "v");
        assert_ok(boris_centres_to_particles(solver, &each, &one, &(double){PI / 2}, 0));
        assert_near(distance(s.x, start.x) + unit * distance(s.v, start.v), 0, 1e-9, "back");
        assert_ok(boris_centres_trace(solver, &each, 0, 1000, 70, NULL));
        assert_near(distance(load(c[k].x), xyz(499.5, 1, -3999)), 0, 1e-8, "drift");
    }
    boris_solver_destroy(solver);
}
END_TEST

/* On a dipole's equator the drift is 3v²/(2WL), westwards for a positive charge. */
START_TEST(a_start_from_pitch_has_the_right_drift_at_once) {
    boris_solver *solver = make_solver("guiding-centre-2", 0, dipole_field, &strength);
    boris_centre c;
    const boris_centres one = centres_of(&c, 1, NULL);
    assert_ok(boris_centres_from_pitch(solver, &one, 1, xyz(1, 0, 0).at, &(double){0.5},
                                       &(double){PI / 2}, 0));
    assert_ok(boris_centres_trace(solver, &one, 0, 0.1, 0.1, NULL));
    assert_near(distance(load(c.x), xyz(1, -1.5e-5, 0)), 0, 1e-9, "X");
    boris_solver_destroy(solver);
}
END_TEST

enum { N = 150 };

static void launch(const boris_solver *solver, boris_centre *c, size_t first, size_t count) {
    rng r = {6};
    state states[N];
    for (int i = 0; i < N; i++)
        states[i] = (state){random_vec(&r, 0.2), random_vec(&r, 1)};
    const boris_particles particles = particles_of(states + first, count, 1);
    const boris_centres centres = centres_of(c + first, count, NULL);
    assert_ok(boris_centres_from_particles(solver, &centres, &particles, 0));
}

START_TEST(splitting_a_run_or_a_batch_changes_no_bit) {
    static boris_centre whole[N];
    static boris_centre parts[N];
    boris_solver *solver = make_solver(centre_solvers[_i], 0, mirror_field, &strength);
    for (size_t i = 0; i < N; i++) {
        const boris_centres one = centres_of(parts + i, 1, NULL);
        const double split = (double)(i % 20) / 8;
        launch(solver, parts, i, 1);
        assert_ok(boris_centres_trace(solver, &one, 0, split, 0.125, NULL));
    }
    const boris_centres rest = centres_of(parts, N, NULL), all = centres_of(whole, N, NULL);
    assert_ok(boris_solver_set_threads(solver, 2));
    assert_ok(boris_centres_trace(solver, &rest, 0, 2, 0.125, NULL));
    launch(solver, whole, 0, N);
    assert_ok(boris_centres_trace(solver, &all, 0, 2, 0.125, NULL));
    for (size_t i = 0; i < N; i++) {
        const boris_centres one = centres_of(whole + i, 1, NULL);
        assert_ok(boris_centres_trace(solver, &one, 2, 2 + (double)(i % 20) / 8, 0.125, NULL));
    }
    ck_assert(same_bits(whole, parts, sizeof whole));
    boris_solver_destroy(solver);
}
END_TEST

static int parallel_velocity(void *user, double t, size_t n, const double *x, const double *v,
                             double *g) {
    (void)user, (void)t, (void)x;
    memcpy(g, v, n * sizeof *g);
    return 0;
}

/* On the mirror's axis, z = cot α·sin(t sin α). */
START_TEST(boundaries_and_crossings) {
    boris_solver *solver = make_solver("guiding-centre-4", 0, mirror_field, &strength);
    boris_centre c[2];
    int32_t status[2];
    const double pitch[2] = {0.5, 1};
    const boris_centres both = centres_of(c, 2, status);
    assert_ok(
        boris_centres_from_pitch(solver, &both, 1, (double[6]){0}, (double[]){0.5, 0.5}, pitch, 0));
    const boris_surface surfaces[] = {
        {sizeof *surfaces, BORIS_SPHERE, BORIS_OUTWARDS, .radius = 1},
        {sizeof *surfaces, BORIS_FUNCTION, 0, 1, .function = parallel_velocity}};
    double end_time[2];
    size_t count[2];
    boris_crossing crossings[2];
    const boris_plan plan = {sizeof plan,        surfaces,  2,    end_time,
                             .max_crossings = 1, crossings, count};
    assert_ok(boris_centres_trace(solver, &both, 0, 3, 0.05, &plan));
    ck_assert(status[0] == BORIS_STOP_SURFACE && status[1] == 0 && count[0] == 0 && count[1] == 1);
    assert_near(end_time[0], asin(tan(0.5)) / sin(0.5), 1e-7, "loss");
    assert_near(crossings[1].t, PI / 2 / sin(1), 1e-7, "the time of the mirror point");
    assert_near(crossings[1].x[2], 1 / tan(1), 1e-7, "its place");
    assert_near(crossings[1].v[1], 1, 1e-7, "its speed of gyration");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(where_the_approximation_fails_that_centre_stops) {
    boris_solver *solver = solver_with("guiding-centre-2", 0, cusp());
    boris_centre c[4];
    int32_t status[4];
    const boris_centres all = centres_of(c, 4, status);
    assert_error(boris_centres_from_pitch(solver, &all, 1, (double[12]){[2] = 1, [5] = 1, [11] = 1},
                                          (double[]){0.5, 0.5, 0.5, -1}, (double[]){PI, 0, 0, 0},
                                          0),
                 BORIS_ERROR_STOPPED, "2 of 4 centres");
    ck_assert(status[2] == BORIS_STOP_NONADIABATIC && status[3] == BORIS_STOP_STATE &&
              isnan(c[2].x[0]));
    assert_error(boris_centres_trace(solver, &all, 0, 2, 0.01, NULL), BORIS_ERROR_STOPPED,
                 "centre 0: the guiding-centre approximation fails");
    ck_assert(status[0] == BORIS_STOP_NONADIABATIC && status[1] == 0 &&
              status[2] == BORIS_STOP_STATE);
    assert_near(c[0].x[2], sqrt(sqrt(1.5) / 100), 0.01, "where it stopped");
    assert_near(c[1].x[2], 3, 1e-12, "the other");

    c[1].x[0] = 0.1;
    boris_centres_trace(solver, &all, 0, 1, 0.1, NULL);
    ck_assert_int_eq(status[1], BORIS_STOP_STATE);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(what_is_not_supported_is_refused_with_the_reason) {
    boris_solver *solver = make_solver("guiding-centre-4", 0, NULL, NULL);
    boris_solver *of_particles = make_solver("EB2B", 0, mirror_field, &strength);
    boris_centre c = {0};
    const boris_centres one = centres_of(&c, 1, NULL);
    const boris_grid g = {sizeof g, .order = 1, .cells = {1}, .spacing = {1}};
    boris_field *linear = NULL;
    assert_ok(boris_field_create_map(&g, &linear));
    assert_error(boris_solver_use_field(solver, linear), BORIS_ERROR_UNSUPPORTED,
                 "continuous gradient");
    assert_error(boris_centres_trace(solver, &one, 0, 1, 1, NULL), BORIS_ERROR_NO_FIELD, "field");
    assert_error(boris_centres_trace(of_particles, &one, 0, 1, 1, NULL), BORIS_ERROR_UNSUPPORTED,
                 "guiding-centre-4");
    assert_ok(boris_solver_set_field(solver, mirror_field, &strength));
    state s[2] = {0};
    const boris_particles two = particles_of(s, 2, 1);
    assert_error(boris_centres_from_particles(solver, &one, &two, 0), BORIS_ERROR_SIZE, "count");
    assert_error(boris_kick_one(solver, 1, s->v.at, s->x.at, s->x.at, 1), BORIS_ERROR_UNSUPPORTED,
                 "centres");
    const boris_particles neutral = particles_of(s, 1, 0);
    assert_error(boris_centres_from_particles(solver, &one, &neutral, 0), BORIS_ERROR_STOPPED,
                 "approximation");
    boris_field_destroy(linear);
    boris_solver_destroy(solver);
    boris_solver_destroy(of_particles);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, conversions_in_uniform_crossed_fields, 0, 2);
    tcase_add_loop_test(tests, splitting_a_run_or_a_batch_changes_no_bit, 0, 2);
    tcase_add_test(tests, a_start_from_pitch_has_the_right_drift_at_once);
    tcase_add_test(tests, boundaries_and_crossings);
    tcase_add_test(tests, where_the_approximation_fails_that_centre_stops);
    tcase_add_test(tests, what_is_not_supported_is_refused_with_the_reason);
}
