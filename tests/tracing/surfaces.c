/* Where and when particles stop, and the crossings that they record. */
#include "lattices.h"
#include "solvers.h"
#include "suite.h"

typedef struct ending {
    int code;
    state state;
    int32_t status, surface;
    int64_t steps;
    double t;
    size_t count;
    boris_crossing crossings[8];
} ending;

static ending trace(const boris_solver *solver, state start, double t_end, double dt,
                    const boris_surface *surfaces, size_t count) {
    ending e = {.state = start};
    boris_particles one = particles_of(&e.state, 1, 1);
    one.status = &e.status;
    one.steps_done = &e.steps;
    const boris_plan plan = {sizeof plan, surfaces,   count,
                             &e.t,        &e.surface, .max_crossings = LENGTH(e.crossings),
                             e.crossings, &e.count};
    e.code = boris_trace(solver, &one, 0, t_end, dt, &plan);
    return e;
}

static void assert_ends(ending e, int32_t status, int32_t surface, double t, vec x,
                        double tolerance, const char *label) {
    assert_that(e.code == BORIS_OK && e.status == status && e.surface == surface,
                "%s: code %d, status %d, surface %d", label, e.code, e.status, e.surface);
    assert_near(e.t, t, tolerance, label);
    assert_near(distance(e.state.x, x), 0, tolerance, label);
}

static field_value nothing;
static const state along_x = {.v = {{1, 0, 0}}};
#define SURFACE(...) (&(boris_surface){sizeof(boris_surface), __VA_ARGS__})

static int moving_wall(void *user, double t, size_t n, const double *x, const double *v,
                       double *g) {
    (void)user;
    for (size_t i = 0; i < n; i++)
        g[i] = x[i] + t * t - 2 * v[i];
    return 0;
}

START_TEST(each_shape_stops_a_particle_within_the_step) {
    const struct {
        const boris_surface *surface;
        double t;
    } cases[] = {
        {SURFACE(BORIS_BOX, BORIS_OUTWARDS, 0, {-1, -INFINITY, -1}, {0.77, INFINITY, 1}), 0.77},
        {SURFACE(BORIS_BOX, BORIS_INWARDS, 0, {0.4, -1, -1}, {2, 1, 1}), 0.4},
        {SURFACE(BORIS_SPHERE, BORIS_OUTWARDS, 0, {0, 0.6, 0}, .radius = 1), 0.8},
        {SURFACE(BORIS_SPHERE, BORIS_INWARDS, 0, {2, 0.6, 0}, .radius = 1), 1.2},
        {SURFACE(BORIS_SPHERE, BORIS_OUTWARDS, 0, {5, 0, 0}, .radius = 1), 0},
        {SURFACE(BORIS_PLANE, BORIS_EITHER_WAY, 0, {1, 1, 0}, {-2, -1, 0}), 1.5},
        {SURFACE(BORIS_PLANE, BORIS_OUTWARDS, 0, {0}, {1, 0, 0}), 0},
        {SURFACE(BORIS_FUNCTION, .function = moving_wall), 1}};
    for (trial s = {0, uniform_field, &nothing}; next_solver(&s);)
        for (int i = 0; i < LENGTH(cases); i++)
            assert_ends(trace(s.solver, along_x, 3, 0.35, cases[i].surface, 1), BORIS_STOP_SURFACE,
                        0, cases[i].t, xyz(cases[i].t, 0, 0), 1e-14, s.label);
}
END_TEST

START_TEST(events_in_one_step_come_in_order_and_end_at_the_first_stop) {
    static const double places[] = {0.9, 0.6, 0.7, 0.2, 0.8};
    boris_surface planes[5];
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    for (int sign = -1; sign <= 1; sign += 2) {
        for (int i = 0; i < 5; i++)
            planes[i] = *SURFACE(BORIS_PLANE, 0, i % 2 || i == 4, {sign * places[i]}, {1});
        const ending e = trace(solver, along_x, 2 * sign, sign, planes, 5);
        assert_ends(e, BORIS_STOP_SURFACE, 2, 0.7 * sign, xyz(0.7 * sign, 0, 0), 1e-14, "stop");
        ck_assert(e.count == 2 && e.crossings[0].surface == 3 && e.crossings[1].surface == 1);
        ck_assert(e.crossings[0].direction == sign && e.steps == 0);
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(crossings_of_a_circle_have_their_time_and_direction) {
    field_value f = {.B = xyz(0, 0, 1)};
    boris_solver *solver = make_solver("exact/blanes-moan6", 0, uniform_field, &f);
    for (int direction = -1; direction <= 1; direction++) {
        /* x = sin t is 1/2 at t = π/6 on the way out, and at 5π/6 on the way back. */
        const ending e =
            trace(solver, along_x, 4 * PI, 0.2, SURFACE(BORIS_PLANE, direction, 1, {0.5}, {1}), 1);
        assert_ends(e, 0, -1, 4 * PI, xyz(0, 0, 0), 1e-11, "circle");
        ck_assert_uint_eq(e.count, direction ? 2 : 4);
        for (int k = 0; k < (int)e.count; k++) {
            const boris_crossing *c = &e.crossings[k];
            const int turn = direction ? k : k / 2;
            ck_assert_int_eq(c->direction, direction ? direction : k % 2 ? -1 : 1);
            assert_near(c->t, 2 * PI * turn + (c->direction > 0 ? 1 : 5) * PI / 6, 1e-11, "t");
            assert_near(distance(load(c->v), xyz(cos(c->t), -0.5, 0)), 0, 1e-11, "v");
            assert_near(c->x[0], 0.5, 2e-15, "x");
        }
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(landing_on_a_surface_counts_once_and_starting_on_it_never) {
    const boris_surface planes[] = {*SURFACE(BORIS_PLANE, 0, 1, {0}, {1}),
                                    *SURFACE(BORIS_PLANE, 0, 1, {1}, {1})};
    boris_solver *solver = make_solver("EB2B", 0, uniform_field, &nothing);
    const ending e = trace(solver, along_x, 2, 0.5, planes, 2);
    ck_assert(e.count == 1 && e.crossings[0].surface == 1 && e.crossings[0].t == 1);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_full_array_of_crossings_stops_the_particle_and_loses_none) {
    field_value f = {.B = xyz(0, 0, 1)};
    boris_solver *solver = make_solver("exact/suzuki4", 0, uniform_field, &f);
    const boris_surface *plane = SURFACE(BORIS_PLANE, 0, 1, {0.5}, {1});
    const ending e = trace(solver, along_x, 100, 0.1, plane, 1);
    ck_assert(e.code == BORIS_ERROR_STOPPED && e.status == BORIS_STOP_FULL && e.count == 8);
    const ending resumed = trace(solver, e.state, 1, 0.1, plane, 1);
    assert_near(e.t + resumed.crossings[0].t, 8 * PI + PI / 6, 1e-5, "the ninth");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(leaving_a_grid_ends_at_its_edge) {
    const double zeros[2] = {0};
    const boris_grid g = {sizeof g, .order = 1, .cells = {1}, .spacing = {1},
                          .B[2] = {zeros, {2}, {8}}};
    boris_field *field = NULL;
    assert_ok((_i ? boris_field_create_map : boris_field_create_grid)(&g, &field));
    for (trial s = {0}; next_solver(&s);) {
        assert_ok(boris_solver_use_field(s.solver, field));
        state states[3] = {
            {xyz(0.5, 0, 0), along_x.v}, {xyz(0.5, 0, 0), xyz(0, 1, 0)}, {xyz(2, 0, 0)}};
        for (int k = 0; k < 3; k++)
            assert_ends(trace(s.solver, states[0], 1, 0.2 + 0.07 * k, NULL, 0), BORIS_STOP_EDGE, -1,
                        0.5, xyz(1, 0, 0), 1e-8 * (s.about.order > 2) + 1e-14, s.label);
        int32_t status[3];
        boris_particles all = particles_of(states, 3, 1);
        all.status = status;
        assert_error(boris_trace(s.solver, &all, 0, 1, 0.2, NULL), BORIS_ERROR_STOPPED, "1 of 3");
        ck_assert(status[0] == BORIS_STOP_EDGE && !status[1] && status[2] == BORIS_STOP_OUTSIDE);
        assert_near(states[1].x.at[1], 1, 1e-14, s.label);
    }
    boris_field_destroy(field);
}
END_TEST

/* The orbit stays 1e-3 inside, while 2B samples the field on its tangents, 0.03 outside. */
START_TEST(an_orbit_that_grazes_the_edge_goes_on) {
    const double ones[2] = {1, 1};
    const boris_grid g = {sizeof g,           .order = 1,         .cells = {1},
                          .origin = {-1.001}, .spacing = {2.002}, .B[2] = {ones, {2}, {8}}};
    boris_field *field = NULL;
    assert_ok(boris_field_create_map(&g, &field));
    boris_solver *solver = solver_with("EB2B", 0, field);
    const ending e = trace(solver, (state){xyz(0, 1, 0), along_x.v}, 100, 0.5, NULL, 0);
    ck_assert(e.code == BORIS_OK && e.status == 0 && e.steps == 200);
    assert_near(norm(e.state.x), 1, 1e-13, "radius");
    boris_solver_destroy(solver);
}
END_TEST

static int undefined_behind_wall(void *user, double t, const double x[3], double E[3],
                                 double B[3]) {
    (void)user, (void)t, (void)E;
    B[0] = x[0] > 1.01 ? NAN : 1;
    return 0;
}

START_TEST(a_wall_stops_a_particle_whose_step_fails_behind_it) {
    boris_solver *solver = make_solver("EB2B", 0, undefined_behind_wall, NULL);
    assert_ends(trace(solver, along_x, 3, 0.9, SURFACE(BORIS_PLANE, 1, 0, {1}, {1}), 1),
                BORIS_STOP_SURFACE, 0, 1, xyz(1, 0, 0), 1e-14, "wall");
    const ending e = trace(solver, along_x, 3, 0.9, SURFACE(BORIS_PLANE, 1, 0, {2}, {1}), 1);
    ck_assert(e.status == BORIS_STOP_FIELD && e.t == 0.9 && e.state.x.at[0] == 0.9);
    boris_solver_destroy(solver);
}
END_TEST

static int counted(void *calls, double t, const double x[3], double E[3], double B[3]) {
    ++*(long *)calls;
    return uniform_field(&nothing, t, x, E, B);
}

START_TEST(stopped_particles_cost_no_more_evaluations) {
    long calls = 0;
    boris_solver *solver = make_solver("EB2B", 0, counted, &calls);
    state states[100] = {0};
    for (int i = 1; i < 100; i++)
        states[i] = along_x;
    const boris_particles particles = particles_of(states, 100, 1);
    const boris_plan plan = {sizeof plan, SURFACE(BORIS_SPHERE, 1, .radius = 0.7), 1};
    assert_ok(boris_trace(solver, &particles, 0, 10000, 1, &plan));
    ck_assert_int_lt(calls, 10000 + 99 * 20);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, leaving_a_grid_ends_at_its_edge, 0, 2);
    tcase_add_test(tests, each_shape_stops_a_particle_within_the_step);
    tcase_add_test(tests, events_in_one_step_come_in_order_and_end_at_the_first_stop);
    tcase_add_test(tests, crossings_of_a_circle_have_their_time_and_direction);
    tcase_add_test(tests, landing_on_a_surface_counts_once_and_starting_on_it_never);
    tcase_add_test(tests, a_full_array_of_crossings_stops_the_particle_and_loses_none);
    tcase_add_test(tests, an_orbit_that_grazes_the_edge_goes_on);
    tcase_add_test(tests, a_wall_stops_a_particle_whose_step_fails_behind_it);
    tcase_add_test(tests, stopped_particles_cost_no_more_evaluations);
}
