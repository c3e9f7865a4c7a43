/* Where centres must stop, what they may ask of a field, and how they start. */
#include "runs.h"

/* B = 1e4·(−xz, −yz, 1e-6 + z²). On its axis ρ/L is about √6/(1e4 z³), for unit speed. */
static int waist(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)E;
    store(B, scale(1e4, xyz(-x[0] * x[2], -x[1] * x[2], 1e-6 + x[2] * x[2])));
    return 0;
}

START_TEST(a_centre_stops_before_a_null_or_a_weak_field_at_any_step) {
    for (int k = 0; k < 6; k++) {
        boris_solver *solver = k % 2 ? make_solver(centre_solvers[_i], 0, waist, NULL)
                                     : solver_with(centre_solvers[_i], 0, cusp());
        boris_centre centre = pitched(solver, 1, xyz(0, 0, 10), 0.5, PI);
        ck_assert_int_eq(follow(solver, &centre, 1e3, (double[]){0, 0.7, 1e3}[k / 2],
                                (boris_plan){.tolerance = k < 2 ? 1e-3 : 0}),
                         BORIS_STOP_NONADIABATIC);
        assert_near(centre.x[2], k % 2 ? cbrt(sqrt(6) / 1e3) : sqrt(sqrt(1.5) / 100), 3e-3, "z");
        boris_solver_destroy(solver);
    }
}
END_TEST

typedef struct wave {
    double ramp, E, B, frequency, latest;
} wave;

/* B is 100ẑ. The wave in E is circular. */
static int wavy(void *user, double t, const double x[3], double E[3], double B[3]) {
    wave *w = user;
    (void)x;
    w->latest = fmax(w->latest, t);
    store(E, xyz(w->ramp * t + w->E * cos(w->frequency * t), w->E * sin(w->frequency * t), 0));
    B[2] = 100 * (1 + w->B * sin(w->frequency * t));
    return 0;
}

START_TEST(a_centre_stops_in_a_fast_flow_or_a_fast_wave) {
    wave waves[] = {{.ramp = 10},
                    {.B = 0.05, .frequency = 100},
                    {.B = 1e-3, .frequency = 200},
                    {.E = 0.1, .frequency = -100},
                    {.E = 5, .frequency = 1000}};
    for (int k = 0; k < LENGTH(waves); k++) {
        boris_solver *solver = make_solver(centre_solvers[_i], 2, wavy, &waves[k]);
        boris_centre centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 1);
        double end = 0;
        ck_assert_int_eq(follow(solver, &centre, 10, 1, (boris_plan){.end_time = &end}),
                         BORIS_STOP_NONADIABATIC);
        /* The drift is t/10, and 0.1c at t = 2. The waves stop it within ten turns. */
        assert_near(end, k ? 0 : 2, k ? 0.8 : 2e-3, "when");
        boris_solver_destroy(solver);
    }
}
END_TEST

/* X = ∫(E × B/B² + Ė/(WB)) dt, even for a centre that does not gyrate. */
START_TEST(a_slow_wave_gives_the_polarisation_drift_and_is_not_asked_past_the_end) {
    wave w = {.E = 3, .frequency = 1};
    boris_solver *solver = make_solver(centre_solvers[_i], 0, wavy, &w);
    boris_centre centre = pitched(solver, -1, xyz(0, 0, 0), 0, 0);
    ck_assert(!follow(solver, &centre, 8, 0.01, (boris_plan){0}));
    assert_near(distance(load(centre.x), scale(0.03 + 3e-4, xyz(1 - cos(8), -sin(8), 0))), 0, 1e-8,
                "X");
    ck_assert(w.latest == 8);
    boris_solver_destroy(solver);
}
END_TEST

/* What is added to B = 1000ẑ beyond z = 1: more |B|, a turn at the same |B|, a flow, and a pull. */
static const field_value jumps[] = {
    {.B = {{0, 0, 1e3}}}, {.B = {{600, 0, -200}}}, {.E = {{30, 0, 0}}}, {.E = {{0, 0, 1}}}};

START_TEST(a_centre_stops_at_a_hard_edge_that_changes_its_gyration) {
    for (int k = 0; k < LENGTH(jumps); k++) {
        boris_field *parts[3], *sum = NULL;
        assert_ok(boris_field_create_uniform(xyz(0, 0, 0).at, xyz(0, 0, 1e3).at, &parts[0]));
        assert_ok(boris_field_create_uniform(jumps[k].E.at, jumps[k].B.at, &parts[1]));
        assert_ok(boris_field_create_zero_outside(parts[1], xyz(-9, -9, 1).at, NULL, &parts[2]));
        assert_ok(boris_field_create_sum(parts[0], parts[2], &sum));
        boris_solver *solver = solver_with(centre_solvers[_i], 0, sum);
        boris_centre centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 0.5);
        const bool pulls = k == 3;
        ck_assert_int_eq(follow(solver, &centre, 5, 2, (boris_plan){0}),
                         pulls ? 0 : BORIS_STOP_NONADIABATIC);
        assert_near(centre.x[2], pulls ? 5 * cos(0.5) + pow(5 - 1 / cos(0.5), 2) / 2 : 1, 1e-9,
                    "z");
        assert_near(centre.v_perp, sin(0.5), 1e-12, "v⊥");
        boris_solver_destroy(solver);
        for (int part = 0; part < 3; part++)
            boris_field_destroy(parts[part]);
    }
}
END_TEST

static int jumping_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    const field_value *jump = user;
    (void)t;
    store(E, scale(x[2] > 1, jump->E));
    store(B, add_scaled(xyz(0, 0, 1e3), x[2] > 1, jump->B));
    return 0;
}

/* The gyroradius is 5e-4. */
START_TEST(a_centre_stops_soon_at_a_jump_in_a_callback) {
    for (int k = 0; k < 9; k++) {
        boris_solver *solver =
            make_solver(centre_solvers[_i], 0, jumping_field, (void *)&jumps[k % 3]);
        boris_centre centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 0.5);
        const boris_plan plan = {.tolerance = (double[]){0, 1e-5, 1e-9}[k / 3], .max_steps = 3000};
        assert_that(follow(solver, &centre, 5, 2, plan) == BORIS_STOP_NONADIABATIC, "case %d", k);
        assert_near(centre.x[2], 1, 5e-3, "z");
        boris_solver_destroy(solver);
    }
}
END_TEST

/* The drift is 0.03x̂, and the gyration 0.1ŷ. */
START_TEST(acceleration_along_the_field_is_no_gyration) {
    field_value f = {xyz(0, 3, 5), xyz(0, 0, 100)};
    const double charge = _i ? -1 : 1;
    boris_solver *solver = make_solver("guiding-centre", 0, uniform_field, &f);
    const boris_centre c = centre_of(solver, (state){xyz(0, 0, 0), xyz(0.03, 0.1, 0.5)}, charge);
    assert_near(distance(load(c.x), xyz(charge * 1e-3, 0, 0)), 0, 1e-10, "X");
    assert_near(c.v_parallel, 0.5, 1e-10, "v∥");
    assert_near(c.v_perp, 0.1, 1e-8, "v⊥");
    boris_solver_destroy(solver);
}
END_TEST

/* Release 1.0 wrote this at t = 1/2, from the middle of the mirror at unit speed and pitch 1. */
START_TEST(a_centre_of_format_1_goes_on) {
    static const uint64_t stored[] = {0,
                                      0,
                                      0x3fd0c8b90d154f44,
                                      0x3fdf904ac7db8be4,
                                      0x3febd66f86830495,
                                      0x3f028fccdeaf31f9,
                                      0x3ff0000000000000,
                                      0,
                                      0,
                                      0x3fdf904ac7db8be4,
                                      0x4014000000000000,
                                      0x3f3a36e2eb1c432d,
                                      0,
                                      0,
                                      0,
                                      0,
                                      0,
                                      0,
                                      1,
                                      0x43acae92b906c3d8};
    boris_centre centre;
    _Static_assert(sizeof centre == sizeof stored, "it is whole");
    memcpy(&centre, stored, sizeof centre);
    boris_solver *solver = make_solver(centre_solvers[_i], 0, mirror_field, &(double){1e4});
    ck_assert(!follow(solver, &centre, 2.5, 0.1, (boris_plan){0}));
    assert_near(centre.x[2], sin(3 * sin(1)) / tan(1), 1e-7, "z");
    assert_near(centre.v_parallel, cos(1) * cos(3 * sin(1)), 1e-7, "v∥");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(each_centre_has_its_own_start_and_count) {
    boris_solver *solver = make_solver(centre_solvers[_i], 0, mirror_field, &(double){1e4});
    boris_centre c[2] = {pitched(solver, 1, xyz(0, 0, 0), 0.5, 1)};
    c[1] = c[0];
    const boris_centres both = centres_of(c, 2, NULL);
    const double starts[] = {0, -7}, when[] = {-1.3, -9};
    vec x[2][2];
    uint8_t kinds[2][2];
    int64_t spent[2];
    assert_ok(boris_centres_trace(solver, &both, 0, -10, 0,
                                  &(boris_plan){sizeof(boris_plan), .record_rows = 2,
                                                .record_x = (double *)x, .tolerance = 1e-9,
                                                .start_times = starts, when, spent,
                                                .record_is_centre = *kinds}));
    assert_near(x[0][0].at[2], sin(-1.3 * sin(1)) / tan(1), 1e-7, "the first");
    assert_near(x[1][1].at[2], sin(-2 * sin(1)) / tan(1), 1e-7, "the second");
    ck_assert(isnan(x[0][1].at[2]) && !kinds[0][1] && kinds[0][0] && kinds[1][1]);
    ck_assert(spent[0] > spent[1] && spent[1] > 0);
    boris_solver_destroy(solver);
}
END_TEST

static int only_in_a_ball(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)E;
    B[2] = norm(load(x)) > 1 ? NAN : 1000;
    return 0;
}

/* Near the pole, a step to either side in x or y leaves the ball. */
START_TEST(a_centre_reaches_a_curved_wall_with_no_field_behind_it) {
    boris_solver *solver = make_solver(centre_solvers[_i], 0, only_in_a_ball, NULL);
    const boris_surface wall = {sizeof wall, BORIS_SPHERE, .radius = 1};
    const double offsets[] = {0, 1e-5, 1e-3, 0.1};
    for (int k = 0; k < LENGTH(offsets); k++) {
        boris_centre centre = pitched(solver, 1, xyz(offsets[k], 0, 0), 0.5, 0.3);
        const boris_plan plan = {.surfaces = &wall, 1, .tolerance = _i ? 0 : 1e-9};
        ck_assert_int_eq(follow(solver, &centre, 3, _i ? 0.13 : 0, plan), BORIS_STOP_SURFACE);
        assert_near(centre.x[2], sqrt(1 - offsets[k] * offsets[k]), 1e-9, "the height of the hit");
    }
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_centre_reaches_a_curved_wall_with_no_field_behind_it, 0, 3);
    tcase_add_loop_test(tests, a_centre_stops_before_a_null_or_a_weak_field_at_any_step, 0, 3);
    tcase_add_loop_test(tests, a_centre_stops_in_a_fast_flow_or_a_fast_wave, 0, 3);
    tcase_add_loop_test(
        tests, a_slow_wave_gives_the_polarisation_drift_and_is_not_asked_past_the_end, 0, 3);
    tcase_add_loop_test(tests, a_centre_stops_at_a_hard_edge_that_changes_its_gyration, 0, 3);
    tcase_add_loop_test(tests, a_centre_stops_soon_at_a_jump_in_a_callback, 0, 3);
    tcase_add_loop_test(tests, acceleration_along_the_field_is_no_gyration, 0, 2);
    tcase_add_loop_test(tests, a_centre_of_format_1_goes_on, 0, 3);
    tcase_add_loop_test(tests, each_centre_has_its_own_start_and_count, 0, 3);
}
