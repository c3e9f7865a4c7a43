/* Walls that are easy to miss: at the start, thin, grazed, coincident, or where nothing is defined.
 */
#include "random.h"
#include "runs.h"

/* Each test runs at fixed steps and to a tolerance, and in each precision. */
enum { WAYS = 4 };

static run in_way(int way, const trial *s, run how) {
    how.tolerance = way % 2 ? (s->about.order > 2 ? 1e-9 : s->about.order > 1 ? 1e-5 : 1e-3) : 0;
    how.dt = way % 2 ? 0 : how.dt;
    how.single = way / 2;
    return how;
}

static field_value nothing;
static field_value weak = {.B = {{0, 0, 0.1}}};
static const state along_x = {.v = {{1, 0, 0}}};

static int ball(void *user, double t, size_t n, const double *x, const double *v, double *g) {
    (void)user, (void)t, (void)v;
    for (size_t i = 0; i < n; i++)
        g[i] = norm(xyz(x[i], x[n + i], x[2 * n + i])) - 1.3;
    return 0;
}

/* A notched square that is wound clockwise, with its first vertex repeated. */
static const double notched[][2] = {{0, -1},  {0, 1},      {2, 1},  {2, 0.001},
                                    {1.1, 0}, {2, -0.001}, {2, -1}, {0, -1}};
#define POLYGON(list, ...) SURFACE(BORIS_POLYGON, __VA_ARGS__, .vertices = (list)[0], LENGTH(list))

START_TEST(a_particle_goes_on_from_where_it_stopped_by_its_direction) {
    const boris_surface shapes[] = {
        SURFACE(BORIS_SPHERE, .point = {0.1, 0, 0}, .radius = 1.3),
        SURFACE(BORIS_BOX, .point = {-0.7, -0.9, -1.1}, {0.7, 0.3, 1.1}),
        SURFACE(BORIS_CYLINDER, .point = {0.1, 0.1, 0}, {1, 2, 2}, 0.7),
        SURFACE(BORIS_FUNCTION, .function = ball), POLYGON(notched, 0)};
    rng r = {3};
    for (trial s = {0, uniform_field, &weak}; next_solver(&s);)
        for (int k = 0; k < LENGTH(shapes); k++) {
            boris_surface wall = shapes[k];
            run how = in_way(_i, &s, (run){0, 30, 0.3, .surfaces = &wall, 1});
            const result hit = traced(s.solver, 1, (state){.v = unit(random_vec(&r, 1))}, how);
            assert_status(hit, BORIS_STOP_SURFACE, s.label);
            how.t_end = 1e-3;
            for (wall.direction = -1; wall.direction <= 1; wall.direction++)
                for (int sign = -1; sign <= 1; sign += 2) {
                    const result on =
                        traced(s.solver, 1, (state){hit.state.x, scale(sign, hit.state.v)}, how);
                    const bool barred = sign == wall.direction;
                    assert_that(on.status == (barred ? BORIS_STOP_SURFACE : 0) &&
                                    on.t == (barred ? 0 : 1e-3),
                                "%s, shape %d, direction %d, sign %d: %d at %g", s.label, k,
                                wall.direction, sign, on.status, on.t);
                }
        }
}
END_TEST

static int height(void *user, double t, size_t n, const double *x, const double *v, double *g) {
    (void)user, (void)t, (void)v;
    for (size_t i = 0; i < n; i++)
        g[i] = x[2 * n + i] - 0.3;
    return 0;
}

START_TEST(a_hop_within_the_first_step_lands) {
    field_value pull = {xyz(0, 0, -1)};
    for (trial s = {0, uniform_field, &pull}; next_solver(&s);)
        for (int k = 0; k < 4 && s.about.order > 1; k++) {
            const boris_surface floor = SURFACE(k % 2 ? BORIS_PLANE : BORIS_FUNCTION, -(k / 2), 0,
                                                {0, 0, 0.3}, {0, 0, 1}, .function = height);
            const result r = traced(s.solver, 1, (state){xyz(0, 0, 0.3), xyz(1, 0, 0.02)},
                                    in_way(_i, &s, (run){0, 100, 0.7, .surfaces = &floor, 1}));
            assert_status(r, BORIS_STOP_SURFACE, s.label);
            assert_near(r.t, 0.04, _i / 2 ? 2e-6 : 1e-12, s.label);
        }
}
END_TEST

static boris_field *slab(void) {
    static const double B[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1};
    const boris_grid g = {sizeof g,
                          .order = 1,
                          .cells = {0, 0, 6},
                          .origin = {0, 0, -0.3},
                          .spacing = {0, 0, 0.6 / 6},
                          .B[2] = {B, {1, 1, 7}, {0, 0, 8}}};
    boris_field *field = NULL;
    assert_ok(boris_field_create_map(&g, &field));
    return field;
}

START_TEST(surfaces_on_each_other_and_on_an_edge_all_report) {
    boris_field *field = slab();
    const boris_surface list[] = {SURFACE(BORIS_PLANE, 1, 1, {0, 0, 0.1 + 0.2}, {0, 0, 1}),
                                  SURFACE(BORIS_FUNCTION, 0, 1, .function = height),
                                  SURFACE(BORIS_BOX, 1, 0, {-9, -9, -9}, {9, 9, 0.3}),
                                  SURFACE(BORIS_PLANE, 0, 0, {1, 1, 0.3}, {0, 0, -3})};
    int turn = 0;
    for (trial s = {0}; next_solver(&s); turn++) {
        assert_ok(boris_solver_use_field(s.solver, field));
        const double speed = 1 + turn % 7 / 3.0;
        const state start = {.v = xyz(0.2, 0, speed)};
        boris_surface turned[4];
        for (int k = 0; k < 4; k++)
            turned[k] = list[(k + turn) % 4];
        run how = in_way(_i, &s, (run){0, 1, turn % 2 ? 0.13 : 0.1, .surfaces = turned, 4});
        result r = traced(s.solver, 1, start, how);
        assert_that(r.status == BORIS_STOP_SURFACE && r.count == 2 &&
                        r.surface == (turn % 4 < 2 ? 2 - turn % 4 : 0),
                    "%s: %d, %zu, %d", s.label, r.status, r.count, r.surface);
        how.surfaces = list;
        how.surface_count = 2;
        r = traced(s.solver, 1, start, how);
        assert_that(r.status == BORIS_STOP_EDGE && r.count == 2, "%s: %d, %zu", s.label, r.status,
                    r.count);
        assert_near(r.crossings[1].t, 0.3 / speed, 1e-7, s.label);

        how.surface_count = 0;
        const result out = traced(s.solver, 1, r.state, how);
        assert_that(out.status == BORIS_STOP_EDGE && out.t < 1e-7, "%s: %d", s.label, out.status);
        const result back = traced(s.solver, 1, (state){r.state.x, scale(-1, r.state.v)}, how);
        assert_status(back, BORIS_STOP_EDGE, s.label);
        assert_near(back.t, 0.6 / speed, 1e-7, s.label);
    }
    boris_field_destroy(field);
}
END_TEST

START_TEST(a_body_thinner_than_a_step_is_hit) {
    static const double sheet[][2] = {{0.53, -1}, {0.53 + 1e-9, -1}, {0.53 + 1e-9, 1}, {0.53, 1}};
    for (trial s = {0, uniform_field, &nothing}; next_solver(&s);) {
        boris_surface bodies[] = {SURFACE(BORIS_SPHERE, .point = {0.53 + 1e-7}, .radius = 1e-7),
                                  SURFACE(BORIS_BOX, .point = {0.53, -1, -1}, {0.53 + 1e-10, 1, 1}),
                                  SURFACE(BORIS_CYLINDER, .point = {0.53 + 1e-6}, {0, 1, 1}, 1e-6),
                                  POLYGON(sheet, 0)};
        for (int k = 0; k < LENGTH(bodies); k++) {
            const run how = in_way(_i, &s, (run){0, 700, 7, .surfaces = &bodies[k], 1});
            assert_near(traced(s.solver, 1, along_x, how).t, 0.53, 1e-13, s.label);
            bodies[k].record = 1;
            const result r = traced(s.solver, 1, along_x, how);
            assert_that(r.count == 2 && r.crossings[0].direction == -1 &&
                            r.crossings[1].direction == 1,
                        "%s, body %d: %zu", s.label, k, r.count);
        }
    }
}
END_TEST

/* The unit circle about the origin reaches x = 1 at t = π/2. */
START_TEST(a_graze_is_a_hit_and_a_near_miss_is_not) {
    field_value f = {.B = xyz(0, 0, 1)};
    for (trial s = {0, uniform_field, &f}; next_solver(&s);)
        for (int sign = -1; sign <= 1 && (s.about.order > 4 || (s.about.on_orbit && _i % 2 == 0));
             sign += 2) {
            const double at = 1 - sign * 1e-5;
            const boris_surface bodies[] = {SURFACE(BORIS_PLANE, 1, 0, {at}, {1}),
                                            SURFACE(BORIS_SPHERE, -1, 0, {at + 0.2}, .radius = 0.2),
                                            SURFACE(BORIS_CYLINDER, 1, 0, {at - 3}, {0, 0, 1}, 3),
                                            SURFACE(BORIS_BOX, 0, 0, {at, -1, -1}, {2, 1, 1})};
            for (int k = 0; k < LENGTH(bodies); k++) {
                const result r =
                    traced(s.solver, 1, (state){xyz(0, 1, 0), along_x.v},
                           in_way(_i, &s, (run){0, 3, 0.45, .surfaces = &bodies[k], 1}));
                assert_status(r, sign > 0 ? BORIS_STOP_SURFACE : 0, s.label);
                ck_assert(sign < 0 || (r.state.x.at[1] > 0 && r.state.x.at[1] < 0.01));
            }
        }
}
END_TEST

START_TEST(a_concave_polygon_has_every_crossing_in_either_winding) {
    double reversed[LENGTH(notched) - 1][2];
    for (int i = 0; i < LENGTH(reversed); i++)
        for (int k = 0; k < 2; k++)
            reversed[i][k] = notched[LENGTH(reversed) - 1 - i][k];
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    for (int k = 0; k < 2; k++) {
        const boris_surface wall = k ? POLYGON(reversed, 0, 1) : POLYGON(notched, 0, 1);
        const run how = {0, 10, 10, .surfaces = &wall, 1};
        result r = traced(solver, 1, (state){xyz(0, -1.55, -2), xyz(0, 0, 1)}, how);
        const double want[] = {1, 1.9995, 2.0005, 3};
        ck_assert_uint_eq(r.count, 4);
        for (int i = 0; i < 4; i++) {
            assert_near(r.crossings[i].t, want[i], 1e-13, "t");
            ck_assert_int_eq(r.crossings[i].direction, i % 2 ? 1 : -1);
        }
        /* The axis is no wall. */
        r = traced(solver, 1, (state){xyz(-3, 0, 0.5), along_x.v}, how);
        ck_assert(r.count == 2 && fabs(r.crossings[1].t - 5) < 1e-13);
    }
#define REFUSED(code_, words, ...)                                                                 \
    assert_error(                                                                                  \
        traced(solver, 1, along_x, (run){0, 1, 1, WITH(POLYGON(((double[][2]){__VA_ARGS__}), 0))}) \
            .code,                                                                                 \
        code_, words)
    REFUSED(BORIS_ERROR_VALUE, "crosses itself", {1, 0}, {2, 1}, {2, 0}, {1, 2});
    REFUSED(BORIS_ERROR_VALUE, "crosses itself", {1, 0}, {2, 1}, {3, 3}, {3, 0}, {2, 1}, {1, 2});
    REFUSED(BORIS_ERROR_VALUE, "in line", {1, 0}, {2, 0}, {3, 0});
    REFUSED(BORIS_ERROR_VALUE, "in line", {1, 0}, {1, 0}, {1, 0});
    REFUSED(BORIS_ERROR_VALUE, "vertex 1", {1, 0}, {-2, 0}, {3, 1});
    REFUSED(BORIS_ERROR_VALUE, "vertex 2", {1, 0}, {2, 0}, {3, NAN});
    REFUSED(BORIS_ERROR_SIZE, "at least 3", {1, 0}, {2, 0});
    assert_error(
        traced(solver, 1, along_x, (run){0, 1, 1, WITH(SURFACE(BORIS_CYLINDER, .radius = 1))}).code,
        BORIS_ERROR_VALUE, "axis");
    boris_solver_destroy(solver);
}
END_TEST

enum { STEEP, FLAT, JUMPS, ZERO_PAST, ZERO_BEFORE, UNDEFINED_PAST, UNDEFINED_FURTHER, AWKWARD };

static int awkward(void *kind, double t, size_t n, const double *x, const double *v, double *g) {
    (void)t, (void)v;
    for (size_t i = 0; i < n; i++) {
        const double d = x[i] - 0.33;
        const double each[] = {d < -1.4 ? -1e300 : -expm1(-400 * fmin(d, 1)),
                               pow(d, 7),
                               d > 0 ? 1 : -1,
                               fmin(d, 0),
                               d > 0,
                               d <= 0 ? -sqrt(-d) : NAN,
                               d < 1e-3 ? d : NAN};
        g[i] = each[*(const int *)kind];
    }
    return 0;
}

START_TEST(an_awkward_function_stops_at_its_zero) {
    for (trial s = {0, uniform_field, &nothing}; next_solver(&s);)
        for (int kind = 0; kind < AWKWARD; kind++) {
            const result r =
                traced(s.solver, 1, along_x,
                       in_way(_i, &s,
                              (run){0, 2, 0.5,
                                    WITH(SURFACE(BORIS_FUNCTION, 1, .function = awkward, &kind))}));
            assert_that(r.status == BORIS_STOP_SURFACE && fabs(r.t - 0.33) < 1e-13,
                        "%s, kind %d: %d at %.17g", s.label, kind, r.status, r.t);
        }
}
END_TEST

static int past_one(void *user, double t, size_t n, const double *x, const double *v, double *g) {
    (void)user, (void)t, (void)v;
    for (size_t i = 0; i < n; i++)
        g[i] = x[i] - 1;
    return 0;
}

/* One secant finds the zero of a line, though rounding makes that zero many fractions wide. */
START_TEST(a_plain_function_is_not_searched_by_halves) {
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    for (int i = 1; i <= 20; i++) {
        const double speed = 1 + 0.0137 * i;
        const result r =
            traced(solver, 1, (state){.v = xyz(speed, 0, 0)},
                   (run){0, 2, 0.01, WITH(SURFACE(BORIS_FUNCTION, 1, .function = past_one))});
        assert_near(r.t, 1 / speed, 1e-13, "the time of the hit");
        ck_assert_int_le(r.evaluations - r.steps, 8);
    }
    boris_solver_destroy(solver);
}
END_TEST

static int undefined_past(void *limit, double t, const double x[3], double E[3], double B[3]) {
    (void)t, (void)E;
    B[2] = x[0] > *(const double *)limit ? NAN : 1;
    return 0;
}

START_TEST(an_undefined_field_behind_a_wall_hides_no_hit_and_loses_no_particle) {
    const state circling = {xyz(0, 1, 0), along_x.v};
    double limit = 0.33;
    for (trial s = {0, undefined_past, &limit}; next_solver(&s);) {
        int kind = UNDEFINED_PAST;
        const boris_surface walls[] = {SURFACE(BORIS_PLANE, 1, 0, {0.33}, {1}),
                                       SURFACE(BORIS_FUNCTION, 0, .function = awkward, &kind),
                                       SURFACE(BORIS_PLANE, 1, 0, {1.001}, {1})};
        limit = 0.33;
        for (int k = 0; k < 3; k++) {
            const result r = traced(s.solver, 1, circling,
                                    in_way(_i, &s, (run){0, 3, 0.13, .surfaces = &walls[k], 1}));
            assert_status(r, k < 2 ? BORIS_STOP_SURFACE : BORIS_STOP_FIELD, s.label);
            ck_assert(k == 2 || fabs(r.state.x.at[0] - 0.33) < 1e-7);
        }
        for (int sign = -1; sign <= 1; sign += 2) {
            const state on = {xyz(0.33, 0, 0), xyz(sign, 0, 0)};
            assert_status(
                traced(s.solver, 1, on, in_way(_i, &s, (run){0, 1, 0.13, .surfaces = walls, 1})),
                sign > 0 ? BORIS_STOP_SURFACE : 0, s.label);
        }
        limit = 1.001;
        if (s.about.order > 4 || (s.about.on_orbit && s.about.symmetric))
            assert_status(traced(s.solver, 1, circling,
                                 in_way(_i, &s, (run){0, 9, 0.45, .surfaces = &walls[2], 1})),
                          0, s.label);
    }
}
END_TEST

/* It starts on the edge, along it or just inwards, and curves out. */
START_TEST(a_particle_that_glances_off_the_edge_of_the_field_does_not_slide_along_it) {
    double limit = 0.33;
    const boris_surface wall = SURFACE(BORIS_PLANE, 1, 0, {0.33}, {1});
    for (trial s = {0, undefined_past, &limit}; next_solver(&s);)
        for (size_t walls = 0; walls < 2; walls++)
            for (int k = 0; k < 3; k++) {
                const double slope = k * 1e-6;
                const state start = {xyz(limit, 0, 0), xyz(-slope, 1, 0)};
                const run how = {0, 1, .max_steps = 5000, .surfaces = &wall, walls};
                const result r = traced(s.solver, 1, start, in_way(1, &s, how));
                assert_status(r, walls ? BORIS_STOP_SURFACE : BORIS_STOP_FIELD, s.label);
                assert_near(r.t, 2 * slope, 1e-5, s.label);
            }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests,
                   a_particle_that_glances_off_the_edge_of_the_field_does_not_slide_along_it);
    tcase_add_test(tests, a_plain_function_is_not_searched_by_halves);
    tcase_add_loop_test(tests, a_particle_goes_on_from_where_it_stopped_by_its_direction, 0, WAYS);
    tcase_add_loop_test(tests, a_hop_within_the_first_step_lands, 0, WAYS);
    tcase_add_loop_test(tests, surfaces_on_each_other_and_on_an_edge_all_report, 0, WAYS);
    tcase_add_loop_test(tests, a_body_thinner_than_a_step_is_hit, 0, WAYS);
    tcase_add_loop_test(tests, a_graze_is_a_hit_and_a_near_miss_is_not, 0, WAYS);
    tcase_add_test(tests, a_concave_polygon_has_every_crossing_in_either_winding);
    tcase_add_loop_test(tests, an_awkward_function_stops_at_its_zero, 0, WAYS);
    tcase_add_loop_test(tests, an_undefined_field_behind_a_wall_hides_no_hit_and_loses_no_particle,
                        0, WAYS);
}
