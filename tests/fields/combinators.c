/* Fields made of others, against closed forms. */
#include "lattices.h"
#include "random.h"
#include "reference.h"
#include "solvers.h"
#include "specimens.h"
#include "suite.h"

#include <pthread.h>
#include <stdlib.h>

/* Replaces a field by one that is made of it. */
#define WRAP(field, kind, ...)                                                                     \
    do {                                                                                           \
        boris_field *const former = (field);                                                       \
        assert_ok(boris_field_create_##kind(former, __VA_ARGS__, &(field)));                       \
        boris_field_destroy(former);                                                               \
    } while (0)

static const vec ZERO = {{0}};

static boris_field *uniform_B(vec B) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_uniform(ZERO.at, B.at, &field));
    return field;
}

static void add_and_release(boris_field **sum, boris_field *term) {
    WRAP(*sum, sum, term);
    boris_field_destroy(term);
}

/* A quarter turn about z takes (x, y, z) to (−y, x, z), and one about x to (x, −z, y). */
START_TEST(scaled_moved_and_oscillating_in_any_order) {
    const double about_z[9] = {0, -1, 0, 1, 0, 0, 0, 0, 1},
                 about_x[9] = {1, 0, 0, 0, 0, -1, 0, 1, 0};
    boris_field *field = NULL;
    assert_ok(boris_field_create_callback(varied_field, NULL, &field));
    for (int k = 0, moves = 0; k < 5; k++) {
        const int step = (k + _i) % 5;
        if (step == 0)
            WRAP(field, scaled, -2.5);
        else if (step % 2)
            WRAP(field, moved, xyz(1, 2, 3).at, moves++ ? about_x : about_z);
        else
            WRAP(field, oscillating, step, -9.0 * step, NULL);
    }
    rng r = {1};
    for (int i = 0; i < 50; i++) {
        const vec own = random_vec(&r, 1);
        const double t = random_between(&r, -1, 1);
        const double size = -2.5 * cos(4 * PI * t - 18) * cos(8 * PI * t - 36);
        const field_value f = sample(varied_field, NULL, t, own);
        const field_value want = {scale(size, xyz(-f.E.at[1], -f.E.at[2], f.E.at[0])),
                                  scale(size, xyz(-f.B.at[1], -f.B.at[2], f.B.at[0]))};
        assert_near(
            field_distance(
                evaluated_at(field, t, xyz(2 - own.at[1], -1 - own.at[2], 5 + own.at[0])), want),
            0, 1e-13, "field");
    }
    boris_field_destroy(field);
}
END_TEST

START_TEST(a_rotation_that_was_rounded_is_made_exact) {
    boris_field *field = uniform_B(xyz(1, 0, 0));
    for (int k = 0; k < 801; k++)
        WRAP(field, moved, ZERO.at,
             (double[]){0.7071068, -0.7071068, 0, 0.7071068, 0.7071068, 0, 0, 0, 1});
    assert_near(distance(evaluated(field, ZERO).B, unit(xyz(1, 1, 0))), 0, 1e-13, "B");
    boris_field_destroy(field);
}
END_TEST

/* The lowest mode of a pillbox, with k = c = 1: its E, or the B that is a quarter period later. */
static int pillbox(void *magnetic, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    E[2] = magnetic ? 0 : j0(x[0]);
    B[1] = magnetic ? -j1(x[0]) : 0;
    return 0;
}

/* With E in phase, with B in phase, and on nodes that differ, so that the maps cannot be joined. */
START_TEST(a_pillbox_cavity_from_two_maps) {
    double r[65];
    set_nodes(r, 65, 0, 2.404825557695773, 0);
    const boris_mesh mesh = {
        sizeof mesh, BORIS_AXISYMMETRIC, 3, 0, {{65, r}, {0}, {2, (double[]){0, 2}}}};
    boris_field *parts[2];
    for (int k = 0; k < 2; k++) {
        assert_ok(boris_field_create_callback(pillbox, k ? r : NULL, &parts[k]));
        WRAP(parts[k], sampled, 0, &mesh);
        r[1] *= _i == 2 ? 0.9 : 1;
    }
    if (_i == 1) { /* B·cos(θ − π/2) − E·sin(θ − π/2) is the same wave. */
        boris_field *E = parts[0];
        WRAP(E, scaled, -1);
        WRAP(E, sampled, 0, &mesh);
        parts[0] = parts[1];
        parts[1] = E;
    }
    WRAP(parts[0], oscillating, 1 / (2 * PI), _i == 1 ? 0.3 - PI / 2 : 0.3, parts[1]);
    WRAP(parts[0], zero_outside, NULL, NULL);
    WRAP(parts[0], moved, xyz(0, 0, 5).at, NULL);
    const field_value want = {xyz(0, 0, j0(1.5) * cos(2.3)), xyz(j1(1.5) * sin(2.3), 0, 0)};
    for (int i = 0; i < 5; i++) {
        const field_value got = evaluated_at(parts[0], 2, xyz(0, 1.5, 4 + i));
        assert_near(field_distance(got, i % 4 ? want : (field_value){0}), 0, 1e-8, "field");
    }
    boris_field_destroy(parts[0]);
    boris_field_destroy(parts[1]);
}
END_TEST

/* A bend of radius 1 through 30°, between a face at y = 0 and one that is turned. */
START_TEST(a_sector_bend) {
    double M[9];
    boris_field *field = uniform_B(xyz(0, 0, -1));
    WRAP(field, zero_outside, NULL, xyz(INFINITY, 0, INFINITY).at);
    set_rotation(M, xyz(0, 0, 1), PI / 6);
    WRAP(field, moved, ZERO.at, M);
    WRAP(field, zero_outside, xyz(0.5, 0, -1).at, xyz(2, 1, 1).at);
    boris_solver *solver = solver_with("boris/kahan-li8", 0, field);
    state now = {xyz(1, -100, 0), xyz(0, 1, 0)};
    const boris_particles particle = particles_of(&now, 1, 1);
    assert_ok(boris_trace(solver, &particle, 0, 101, 0,
                          &(boris_plan){sizeof(boris_plan), .tolerance = 1e-12}));
    const vec out = xyz(-sin(PI / 6), cos(PI / 6), 0);
    const state want = {add_scaled(xyz(cos(PI / 6), sin(PI / 6), 0), 1 - PI / 6, out), out};
    assert_near(separation(now, want), 0, 1e-10, "exit");
    boris_solver_destroy(solver);
}
END_TEST

/* Gaps of a millimetre, ten metres apart, each of which adds 1 to v². */
START_TEST(a_tolerance_holds_along_a_turned_line_of_short_maps) {
    const double Ez[2] = {500, 500};
    const boris_mesh mesh = {sizeof mesh,
                             BORIS_CARTESIAN,
                             3,
                             0,
                             {[2] = {2, (double[]){0, 1e-3}}},
                             .E[2] = {Ez, {[2] = 2}, {[2] = 8}}};
    boris_field *line = uniform_B(ZERO);
    double t = 0, M[9];
    for (int k = 1; k <= 8; k++) {
        boris_field *gap = NULL;
        assert_ok(boris_field_create_mesh(&mesh, &gap));
        WRAP(gap, moved, xyz(0, 0, 10 * k - 1e-3).at, NULL);
        WRAP(gap, zero_outside, NULL, NULL);
        add_and_release(&line, gap);
        t += (10 - 1e-3) / sqrt(k) + (sqrt(k + 1) - sqrt(k)) / 500;
    }
    set_rotation(M, xyz(1, 2, 3), 1);
    WRAP(line, moved, ZERO.at, M);
    const vec along = xyz(M[2], M[5], M[8]);
    boris_solver *solver = solver_with("boris/kahan-li8", 0, line);
    state now = {ZERO, along};
    const boris_particles particle = particles_of(&now, 1, 1);
    assert_ok(boris_trace(solver, &particle, 0, t + 1, 0,
                          &(boris_plan){sizeof(boris_plan), .tolerance = 1e-10}));
    assert_near(separation(now, (state){scale(83, along), scale(3, along)}), 0, 1e-8 * 83, "end");
    boris_solver_destroy(solver);
}
END_TEST

static int points_seen;

static int element(void *number, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    points_seen++;
    E[0] = *(int *)number;
    B[2] = x[2];
    return 0;
}

START_TEST(a_beam_line_asks_only_the_elements_that_hold_a_point) {
    enum { ELEMENTS = 100, N = 1000 };
    static int numbers[ELEMENTS];
    static vec x[N], E[N], B[N];
    boris_field *line = uniform_B(xyz(0, 1, 0));
    for (int i = 0; i < ELEMENTS; i++) {
        const int k = i * 37 % ELEMENTS;
        boris_field *each = NULL;
        numbers[k] = k + 1;
        assert_ok(boris_field_create_callback(element, &numbers[k], &each));
        WRAP(each, zero_outside, xyz(-1, -1, 0).at, xyz(1, 1, 1.5).at);
        WRAP(each, moved, xyz(0, 0, k).at, NULL);
        add_and_release(&line, each);
    }
    rng r = {2};
    for (int i = 0; i < N; i++)
        x[i] = xyz(random_between(&r, -1.2, 1.2), 0,
                   i < 300 ? random_between(&r, 41.6, 41.9) : random_between(&r, -3, 103));
    points_seen = 0;
    assert_ok(boris_field_evaluate(line, 0, N, (double *)x, (double *)E, (double *)B));
    for (int i = 0; i < N; i++) {
        field_value want = {.B = xyz(0, 1, 0)};
        for (int k = 0; k < ELEMENTS; k++)
            if (fabs(x[i].at[0]) <= 1 && x[i].at[2] >= k && x[i].at[2] <= k + 1.5) {
                want.E.at[0] += k + 1;
                want.B.at[2] += x[i].at[2] - k;
                points_seen--;
            }
        assert_near(field_distance((field_value){E[i], B[i]}, want), 0, 1e-13, "field");
    }
    ck_assert_int_eq(points_seen, 0);
    boris_field_destroy(line);
}
END_TEST

static double snapshot_error(int order, size_t count, double (*f)(double)) {
    double times[33];
    boris_field *list[33], *field = NULL;
    set_nodes(times, count, 1, 2, 0.4);
    for (size_t k = 0; k < count; k++)
        list[k] = uniform_B(xyz(f(times[k]), 0, 0));
    assert_ok(boris_field_create_snapshots(count, times, list, order, &field));
    for (size_t k = 0; k < count; k++) {
        boris_field_destroy(list[k]);
        ck_assert(evaluated_at(field, times[k], ZERO).B.at[0] == f(times[k]));
    }
    ck_assert(isnan(evaluated_at(field, 1 - 1e-12, ZERO).B.at[0]) &&
              isnan(evaluated_at(field, 2 + 1e-12, ZERO).B.at[0]));
    double worst = 0;
    for (int i = 0; i <= 500; i++)
        worst =
            fmax(worst, fabs(evaluated_at(field, 1 + i / 500., ZERO).B.at[0] - f(1 + i / 500.)));
    boris_field_destroy(field);
    return worst;
}

static double parabola(double t) {
    return t * (t - 3);
}

START_TEST(snapshots_are_second_or_fourth_order_and_end_at_their_ends) {
    for (int order = 1; order <= 3; order += 2)
        assert_near(measured_order(snapshot_error(order, 17, exp), snapshot_error(order, 33, exp)),
                    order + 1, 0.2, "order");
    assert_near(snapshot_error(3, 3, parabola), 0, 1e-14, "three snapshots");
}
END_TEST

/* No two levels can be joined. Each round adds 1 to Bx. */
static void *nest_deeply(void *unused) {
    enum { ROUNDS = 2000 };
    boris_field *field = uniform_B(ZERO);
    for (int k = 0; k < ROUNDS; k++) {
        add_and_release(&field, uniform_B(xyz(1, 0, 0)));
        WRAP(field, moved, xyz(0, 1, 0).at, NULL);
        WRAP(field, zero_outside, NULL, NULL);
        WRAP(field, static, 0);
    }
    ck_assert(evaluated(field, ZERO).B.at[0] == ROUNDS);
    boris_field_destroy(field);
    return unused;
}

START_TEST(deep_nesting_needs_no_stack) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, SANITIZED || EMULATED ? 1 << 20 : 128 << 10);
    ck_assert_int_eq(pthread_create(&thread, &attributes, nest_deeply, NULL), 0);
    pthread_join(thread, NULL);
}
END_TEST

static int finite_points_only(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)E, (void)B;
    assert_that(isfinite(t) && isfinite(x[0]) && isfinite(x[1]) && isfinite(x[2]), "a bad point");
    return 0;
}

/* A sanitizer, or a fault, would show a read beyond a table. */
START_TEST(wild_points_times_and_shifts_give_a_number_or_an_error) {
    static const double wild[] = {0, 1e-310, 0.5, 1.2, -1e18, 1e155, 1e300, -1.7e308, 1.7e308};
    static const double values[2] = {1, 2};
    boris_field *fields[SPECIMEN_COUNT + 2];
    rng r = {3};
    setenv("BORIS_ISA", isa_names[_i], 1);
    assert_ok(make_specimens(fields));
    assert_ok(boris_field_create_callback(finite_points_only, NULL, &fields[SPECIMEN_COUNT]));
    assert_ok(boris_field_create_map(
        &(boris_grid){
            sizeof(boris_grid), 0, 1, {1}, .spacing = {1e-200}, .B = {{values, {2}, {8}}}},
        &fields[SPECIMEN_COUNT + 1]));
    for (int k = 0; k < LENGTH(fields); k++) {
        for (int round = 0; round < 7; round++) {
            vec x[99], B[99];
            double M[9];
            boris_field *moved = NULL;
            for (int i = 0; i < 3 * LENGTH(x); i++)
                x[i / 3].at[i % 3] = wild[random_below(&r, LENGTH(wild))];
            x[0].at[0] = nextafter(wild[round], 0);
            set_rotation(M, xyz(1, 2, 3), 1);
            assert_ok(boris_field_create_moved(fields[k], xyz(wild[round], 0, 0).at,
                                               round % 2 ? M : NULL, &moved));
            const int code = boris_field_evaluate(moved, wild[random_below(&r, LENGTH(wild))],
                                                  LENGTH(x), (double *)x, NULL, (double *)B);
            int undefined = 0;
            for (int i = 0; i < LENGTH(x); i++)
                undefined += !isfinite(B[i].at[0]);
            assert_that(code == (undefined ? BORIS_ERROR_STOPPED : BORIS_OK), "specimen %d", k);
            boris_field_destroy(moved);
        }
        boris_field_destroy(fields[k]);
    }
    unsetenv("BORIS_ISA");
}
END_TEST

START_TEST(bad_combinations_are_refused_by_name) {
    boris_field *a = uniform_B(ZERO), *f = NULL;
    boris_field *const list[] = {a, a, NULL};
    assert_error(boris_field_create_scaled(a, NAN, &f), BORIS_ERROR_VALUE, "factor");
    assert_error(boris_field_create_scaled(NULL, 1, &f), BORIS_ERROR_NULL, "source");
    assert_error(boris_field_create_moved(a, ZERO.at, (double[]){1, 0, 0, 0, 1, 0, 0, 0, -1}, &f),
                 BORIS_ERROR_VALUE, "reflection");
    assert_error(boris_field_create_moved(a, ZERO.at, (double[]){1, 0.01, 0, 0, 1, 0, 0, 0, 1}, &f),
                 BORIS_ERROR_VALUE, "not a rotation");
    assert_error(boris_field_create_moved(a, ZERO.at, (double[9]){1e300}, &f), BORIS_ERROR_VALUE,
                 "not a rotation");
    assert_error(boris_field_create_moved(a, xyz(0, INFINITY, 0).at, NULL, &f), BORIS_ERROR_VALUE,
                 "shift[1]");
    assert_error(boris_field_create_oscillating(a, NAN, 0, NULL, &f), BORIS_ERROR_VALUE,
                 "frequency");
    assert_error(boris_field_create_zero_outside(a, ZERO.at, xyz(1, NAN, 1).at, &f),
                 BORIS_ERROR_VALUE, "high[1]");
    assert_error(boris_field_create_snapshots(2, (double[]){1, 1}, list, 1, &f), BORIS_ERROR_VALUE,
                 "times is out of order");
    assert_error(boris_field_create_snapshots(3, (double[]){1, 2, 3}, list, 1, &f),
                 BORIS_ERROR_NULL, "fields[2]");
    assert_error(boris_field_create_snapshots(SIZE_MAX, ZERO.at, list, 1, &f), BORIS_ERROR_SIZE,
                 "overflows");
    assert_error(boris_field_create_snapshots(2, (double[]){1, 2}, list, 2, &f), BORIS_ERROR_VALUE,
                 "order");
    assert_ok(boris_field_create_snapshots(2, (double[]){1, 2}, list, 1, &f));
    boris_field_destroy(a);
    assert_error(boris_field_create_static(f, 3, &a), BORIS_ERROR_VALUE, "from 1 to 2");
    assert_error(
        boris_field_create_sampled(
            f, 3, &(boris_mesh){sizeof(boris_mesh), BORIS_CARTESIAN, 1, 0, {{2, (double[]){0, 1}}}},
            &a),
        BORIS_ERROR_VALUE, "not defined at any node");
    boris_field_destroy(f);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, scaled_moved_and_oscillating_in_any_order, 0, 5);
    tcase_add_test(tests, a_rotation_that_was_rounded_is_made_exact);
    tcase_add_loop_test(tests, a_pillbox_cavity_from_two_maps, 0, 3);
    tcase_add_test(tests, a_sector_bend);
    tcase_add_test(tests, a_tolerance_holds_along_a_turned_line_of_short_maps);
    tcase_add_test(tests, a_beam_line_asks_only_the_elements_that_hold_a_point);
    tcase_add_test(tests, snapshots_are_second_or_fourth_order_and_end_at_their_ends);
    tcase_add_test(tests, deep_nesting_needs_no_stack);
    tcase_add_loop_test(tests, wild_points_times_and_shifts_give_a_number_or_an_error, 0,
                        ISA_COUNT);
    tcase_add_test(tests, bad_combinations_are_refused_by_name);
}
