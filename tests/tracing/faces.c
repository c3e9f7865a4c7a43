/* Hard edges: magnets and gaps whose fields are uniform inside, so that orbits are known exactly.
 */
#include "runs.h"

static const char *const names[] = {"default", "dop853", "boris/kahan-li8", "boris/leapfrog"};

/* A uniform field from x = `from` to `to`, within |y| and |z| < `width`. */
static boris_field *element(field_value f, double from, double to, double width) {
    boris_field *source = NULL, *limited = NULL;
    assert_ok(boris_field_create_uniform(f.E.at, f.B.at, &source));
    assert_ok(boris_field_create_zero_outside(source, xyz(from, -width, -width).at,
                                              xyz(to, width, width).at, &limited));
    boris_field_destroy(source);
    return limited;
}

/* B = ẑ/ρ bends a unit speed along x by asin(length/ρ), and the way on is straight. */
static state after_bend(double from, double length, double rho, double t) {
    const double angle = asin(length / rho);
    const vec v = xyz(cos(angle), -sin(angle), 0);
    const vec exit = xyz(from + length, rho * (cos(angle) - 1), 0);
    return (state){add_scaled(exit, t - from - rho * angle, v), v};
}

START_TEST(a_small_magnet_is_never_jumped) {
    for (int digits = 5; digits <= (_i < 3 ? 11 : 7); digits += 2) {
        const double tolerance = pow(10, -digits), from = 37.3 * digits, length = 0.01, rho = 0.02;
        boris_solver *solver =
            solver_with(names[_i], 0,
                        element((field_value){.B = xyz(0, 0, 1 / rho)}, from, from + length, 0.01));
        const result r =
            traced(solver, 1, (state){.v = xyz(1, 0, 0)}, (run){0, 1000, 0, tolerance});
        const state want = after_bend(from, length, rho, 1000);
        assert_status(r, 0, names[_i]);
        assert_near(distance(r.state.v, want.v), 0, 10 * tolerance + 2e-10, names[_i]);
        assert_near(distance(r.state.x, want.x), 0, 1000 * (10 * tolerance + 2e-10), names[_i]);
        assert_that(_i == 3 || r.steps < 50, "%s: %d steps", names[_i], (int)r.steps);
        const result back = traced(solver, 1, r.state, (run){1000, 0, 0, tolerance});
        assert_that(digits < 9 || distance(back.state.v, xyz(1, 0, 0)) < 1e-4, "%s", names[_i]);
        boris_solver_destroy(solver);
    }
}
END_TEST

START_TEST(fixed_steps_end_on_edges_and_keep_their_times) {
    boris_solver *solver =
        solver_with(names[_i], 0, element((field_value){.E = xyz(1.5, 0, 0)}, 1, 2, INFINITY));
    for (int k = 0; k < 3; k++) {
        /* It goes from 1 to 2 in speed, which takes 2/3. A screen stands on the exit. */
        const double dt = (double[]){0.25, 0.37, 4}[k];
        const result r = traced(solver, 1, (state){.v = xyz(1, 0, 0)},
                                (run){0, 4, dt, WITH(SURFACE(BORIS_PLANE, 0, 1, {2}, {1}))});
        assert_near(separation(r.state, (state){xyz(2 + 14.0 / 3, 0, 0), xyz(2, 0, 0)}), 0, 1e-11,
                    names[_i]);
        ck_assert(r.steps == (int64_t)ceil(4 / dt) && r.count == 1 && r.t == 4);
        assert_near(r.crossings[0].t, 5.0 / 3, 1e-12, names[_i]);
    }
    boris_solver_destroy(solver);
}
END_TEST

/* Most of these steps are far from the gap, which is thinner than one of them. */
START_TEST(many_short_steps_find_a_thin_gap_for_every_lane) {
    enum { N = 11 };
    boris_solver *solver =
        solver_with(names[_i], 0, element((field_value){.E = xyz(1500, 0, 0)}, 1, 1.001, 0.5));
    state states[N];
    for (int i = 0; i < N; i++)
        states[i] = (state){xyz(-0.0937 * i, 0.07 * i, 0), xyz(1, 0, 0)};
    const boris_particles all = particles_of(states, N, 1);
    assert_ok(boris_trace(solver, &all, 0, 3, 0.01, NULL));
    for (int i = 0; i < N; i++) {
        const bool misses = 0.07 * i > 0.5;
        const double after = 2 - 0.0937 * i - 0.002 / 3;
        const state want = {xyz(misses ? 3 - 0.0937 * i : 1.001 + 2 * after, 0.07 * i, 0),
                            xyz(misses ? 1 : 2, 0, 0)};
        assert_near(separation(states[i], want), 0, 1e-9, names[_i]);
    }
    boris_solver_destroy(solver);
}
END_TEST

/* A tilted line of gaps, some of which touch. Each adds 2·E·length to v², from rest on the first.
 */
START_TEST(a_long_line_adds_up) {
    const double turn[9] = {0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1};
    boris_field *line = element((field_value){.E = xyz(1, 0, 0)}, 0, 1, 0.1);
    double v2 = 2;
    for (int k = 1; k < 100; k++) {
        const int place = k * 37 % 100;
        const double length = place % 3 ? 0.125 : 1, E = 1 + place % 5;
        boris_field *term = element((field_value){.E = xyz(E, 0, 0)}, place, place + length, 0.1);
        boris_field *former = line;
        assert_ok(boris_field_create_sum(former, term, &line));
        boris_field_destroy(former);
        boris_field_destroy(term);
        v2 += 2 * E * length;
    }
    boris_field *placed = NULL;
    assert_ok(boris_field_create_moved(line, xyz(3, -2, 1).at, turn, &placed));
    boris_field_destroy(line);
    boris_solver *solver = solver_with(names[_i], 0, placed);
    const result r = traced(solver, 1, (state){xyz(3, -2, 1)},
                            (run){0, 1e4, 0, 1e-9, WITH(SURFACE(BORIS_SPHERE, .radius = 200))});
    assert_status(r, BORIS_STOP_SURFACE, names[_i]);
    assert_near(dot(r.state.v, r.state.v) / v2, 1, 1e-9, names[_i]);
    ck_assert_int_lt(r.steps, 1200);
    boris_solver_destroy(solver);
}
END_TEST

/* A cathode at the wrong phase. The gap gives it no more energy than rounding of its place does. */
START_TEST(a_particle_that_is_pushed_out_from_an_edge_does_not_stick_to_it) {
    for (int k = 0; k < 12; k++) {
        const double from = 0.013 + 0.37 * k, along = k % 2;
        boris_solver *solver = solver_with(
            names[_i], 0, element((field_value){.E = xyz(-1, 0, 0)}, from, from + 1, INFINITY));
        const result r = traced(solver, 1, (state){xyz(from, 0, 0), xyz(0, along, 0)},
                                (run){0, 1, 0, 1e-9, .max_steps = 1000});
        assert_status(r, 0, names[_i]);
        assert_near(separation(r.state, (state){xyz(from, along, 0), xyz(0, along, 0)}), 0, 1e-5,
                    names[_i]);
        boris_solver_destroy(solver);
    }
}
END_TEST

/* The same at fixed steps, from rest or not, and into a gap that abuts and pushes half as hard. */
START_TEST(a_fixed_step_out_from_an_edge_gets_no_kick_from_behind_it) {
    for (int k = 0; k < 12; k++) {
        /* From rest, the stages of `default` reach behind the start, and so out of any gap. */
        const double pull = k % 3 || _i == 0 ? 0 : -0.5;
        const double from = 0.013 + 0.37 * k, along = k % 2;
        const double t = k < 6 ? 1 : -1;
        boris_field *gap = element((field_value){.E = xyz(-1, 0, 0)}, from, from + 1, INFINITY);
        boris_field *next = element((field_value){.E = xyz(pull, 0, 0)}, from - 1, from, INFINITY);
        boris_field *both = NULL;
        assert_ok(boris_field_create_sum(gap, next, &both));
        boris_field_destroy(gap);
        boris_field_destroy(next);
        boris_solver *solver = solver_with(names[_i], 0, both);
        const result r =
            traced(solver, 1, (state){xyz(from, 0, 0), xyz(0, along, 0)}, (run){0, t, t / 10});
        const state want = {xyz(from + pull / 2, along * t, 0), xyz(pull * t, along, 0)};
        assert_status(r, 0, names[_i]);
        assert_near(separation(r.state, want), 0, 1e-5, names[_i]);
        ck_assert_int_eq(r.steps, 10);
        boris_solver_destroy(solver);
    }
}
END_TEST

/* It is pushed from rest into the cathode, which is the face of a tilted map. */
START_TEST(a_cathode_on_the_edge_of_a_map_stops_a_particle_from_rest) {
    const double z[] = {0, 1, 2, 3}, turn[9] = {0.6, 0, 0.8, 0, 1, 0, -0.8, 0, 0.6};
    for (int k = 0; k < 12; k++) {
        const double E = -pow(0.5, k), Ez[] = {E, E, E, E};
        const vec at = xyz(1.1, -2.3, 0.7 * k);
        boris_field *gun = NULL, *placed = NULL;
        assert_ok(boris_field_create_on_axis(4, z, Ez, NULL, 1, 0, 0, 1, &gun));
        assert_ok(boris_field_create_moved(gun, at.at, turn, &placed));
        boris_field_destroy(gun);
        boris_solver *solver = solver_with(_i ? "boris" : "EB2B", 0, placed);
        const result r =
            traced(solver, 1, (state){at},
                   (run){0, 1, 0.01,
                         WITH(SURFACE(BORIS_PLANE, BORIS_OUTWARDS, .point = {1.1, -2.3, 0.7 * k},
                                      {-0.8, 0, -0.6}))});
        assert_status(r, BORIS_STOP_SURFACE, "at the cathode");
        assert_near(distance(r.state.x, at), 0, 1e-12, "where");
        boris_solver_destroy(solver);
    }
}
END_TEST

/* As on the axis of half a map. A face is in the field, however many steps are taken along it. */
START_TEST(a_particle_that_moves_in_the_plane_of_a_face_meets_the_field) {
    boris_solver *solver =
        solver_with(names[_i], 0, element((field_value){.E = xyz(150, 0, 0)}, 37, 37.01, 1));
    const run ways[] = {{0, 100, 0, 1e-9}, {0, 100, 0.3}, {0, 37.1, 1e-4, 1e-9}};
    for (int k = 0; k < LENGTH(ways); k++)
        for (int z = -1; z <= 0; z++) {
            run how = ways[k];
            how.t = k < 2 ? 0 : 36.99;
            const result r = traced(solver, 1, (state){xyz(how.t, 1, z), xyz(1, 0, 0)}, how);
            const state want = {xyz(37.01 + 2 * (how.t_end - 37 - 0.02 / 3), 1, z), xyz(2, 0, 0)};
            assert_status(r, 0, names[_i]);
            assert_near(separation(r.state, want), 0, 1e-7, names[_i]);
        }
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_fixed_step_out_from_an_edge_gets_no_kick_from_behind_it, 0,
                        LENGTH(names));
    tcase_add_loop_test(tests, a_cathode_on_the_edge_of_a_map_stops_a_particle_from_rest, 0, 2);
    tcase_add_loop_test(tests, a_particle_that_is_pushed_out_from_an_edge_does_not_stick_to_it, 0,
                        LENGTH(names));
    tcase_add_loop_test(tests, a_particle_that_moves_in_the_plane_of_a_face_meets_the_field, 0,
                        LENGTH(names));
    tcase_add_loop_test(tests, a_small_magnet_is_never_jumped, 0, LENGTH(names));
    tcase_add_loop_test(tests, fixed_steps_end_on_edges_and_keep_their_times, 0, LENGTH(names));
    tcase_add_loop_test(tests, many_short_steps_find_a_thin_gap_for_every_lane, 0, LENGTH(names));
    tcase_add_loop_test(tests, a_long_line_adds_up, 0, LENGTH(names));
}
