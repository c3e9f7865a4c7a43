/* Switching between particles and their centres. */
#include "reference.h"
#include "runs.h"

enum { ROWS = 2001 };

typedef struct run {
    state end;
    double time;
    int64_t evaluations;
    int32_t status;
    int switches;
    vec x[ROWS], v[ROWS];
    uint8_t is_centre[ROWS];
} run;

static run ours, theirs;

/* It destroys the solver. */
static void trace(run *r, boris_solver *solver, state start, double t_end,
                  const boris_surface *wall) {
    r->end = start;
    boris_particles one = particles_of(&r->end, 1, 1);
    one.status = &r->status;
    assert_ok(boris_trace(
        solver, &one, 0, t_end, 0,
        &(boris_plan){sizeof(boris_plan), wall, wall != NULL, &r->time, .record_rows = ROWS,
                      .record_x = (double *)r->x, .record_v = (double *)r->v, .tolerance = 1e-9,
                      .evaluations = &r->evaluations, .record_is_centre = r->is_centre}));
    r->switches = 0;
    for (int i = 1; i < ROWS; i++)
        r->switches += r->is_centre[i] != r->is_centre[i - 1];
    boris_solver_destroy(solver);
}

/* It falls from z = 3 to the null of a cusp, and goes out into the strong field again. */
START_TEST(it_passes_a_null_as_a_particle_at_a_tenth_of_the_cost) {
    const double c = _i ? 0.8 : 0;
    const state start = {xyz(0.01, 0, 3), xyz(0.05, 0, -1)};
    trace(&ours, solver_with("hybrid", c, cusp()), start, 8, NULL);
    trace(&theirs, solver_with("dop853", c, cusp()), start, 8, NULL);
    ck_assert_int_eq(ours.switches, 3);
    ck_assert_int_eq(theirs.switches, 0);
    ck_assert_int_lt(10 * ours.evaluations, theirs.evaluations);
    for (int i = 0; i < ROWS; i++) {
        const double radius = 1 / (500 * norm(ours.x[i]));
        assert_near(norm(ours.v[i]) / norm(start.v), 1, 1e-7, "speed");
        assert_that(!ours.is_centre[i] || radius / norm(ours.x[i]) < 0.1, "a centre at %d", i);
        if (i < ROWS / 3)
            assert_near(distance(ours.x[i], theirs.x[i]), 0, 0.2 * radius + 1e-5, "x");
    }
    assert_near(norm(ours.end.v) / norm(start.v), 1, 1e-7, "the particle at the end");
}
END_TEST

/* The potential is 0.4x + 0.3z². */
static int pulled_mirror(void *user, double t, const double x[3], double E[3], double B[3]) {
    store(E, xyz(-0.4, 0, -0.6 * x[2]));
    return mirror_field(user, t, x, E, B);
}

static double total_energy(state s) {
    return dot(s.v, s.v) / 2 + 0.4 * s.x.at[0] + 0.3 * s.x.at[2] * s.x.at[2];
}

/* A detector in the middle makes it a particle twice a bounce. */
START_TEST(many_switches_keep_the_energy_and_the_moment) {
    double strength = 500;
    boris_solver *solver = make_solver("hybrid", 0, pulled_mirror, &strength);
    state s = {xyz(0.1, 0, 0.1), xyz(0.48, 0.64, 0.6)};
    const state start = s;
    const boris_particles one = particles_of(&s, 1, 1);
    const boris_surface middle = {sizeof middle, BORIS_PLANE, 0, 1, .vector = {0, 0, 1}};
    size_t count = 0;
    boris_crossing c[64];
    assert_ok(boris_trace(solver, &one, 0, 40, 0,
                          &(boris_plan){sizeof(boris_plan), &middle, 1, .max_crossings = 64, c,
                                        &count, .tolerance = 1e-10}));
    ck_assert_uint_ge(count, 10);
    boris_solver_destroy(solver);
    solver = make_solver("guiding-centre", 0, pulled_mirror, &strength);
    for (size_t i = 0; i <= count; i++) {
        const state at = i < count ? (state){load(c[i].x), load(c[i].v)} : s;
        assert_near(total_energy(at), total_energy(start), 1e-7, "energy");
        assert_near(centre_of(solver, at, 1).mu / centre_of(solver, start, 1).mu, 1, 1e-4, "μ");
    }
    boris_solver_destroy(solver);
}
END_TEST

static int height(void *user, double t, size_t n, const double *x, const double *v, double *g) {
    (void)user, (void)t, (void)v;
    for (size_t i = 0; i < n; i++)
        g[i] = x[2 * n + i] - 20;
    return 0;
}

/* It drifts along x at 0.01, with a gyroradius of 6e-3. */
START_TEST(the_hit_is_the_particles_own) {
    field_value f = {xyz(0, 1, 0), xyz(0, 0, 100)};
    const double corners[][2] = {{0, -1}, {0.5, -1}, {0.5, 99}, {0, 99}};
    const boris_surface walls[] = {{sizeof *walls, BORIS_PLANE, .point = {0.5}, {1, 0, 0}},
                                   {sizeof *walls, BORIS_POLYGON, .vertices = *corners, 4},
                                   {sizeof *walls, BORIS_FUNCTION, .function = height}};
    const state start = {xyz(0.1, 0, 0), xyz(0.6, 0, 0.8)};
    trace(&ours, make_solver("hybrid", 0, uniform_field, &f), start, 50, &walls[_i]);
    ck_assert_int_eq(ours.status, BORIS_STOP_SURFACE);
    ck_assert_int_lt(ours.evaluations, 5000);
    assert_near(separation(ours.end, uniform_orbit(f, 1, start, ours.time)), 0, 1e-4, "its orbit");
    /* The gyration reaches the wall 0.59 before the centre, and then within a turn. */
    assert_near(ours.time, _i == 2 ? 25 : 39.41 + PI / 100, _i == 2 ? 1e-6 : PI / 100 + 0.01,
                "when");
}
END_TEST

START_TEST(a_particle_with_no_gyration_leaves_a_magnet) {
    trace(&ours, solver_with("hybrid", 0, solenoid(0, 1)), (state){xyz(0, 0, 0.5), xyz(0, 0, 1)}, 3,
          NULL);
    ck_assert_int_eq(ours.status, 0);
    ck_assert_int_eq(ours.switches, 2);
    assert_near(separation(ours.end, (state){xyz(0, 0, 3.5), xyz(0, 0, 1)}), 0, 1e-9, "the end");
}
END_TEST

/* On a dipole's equator ρ/L is √18/strength, so these lie about both thresholds. */
START_TEST(it_does_not_chatter_near_a_threshold) {
    for (int strength = 90; strength < 260; strength += 17) {
        trace(&ours, solver_with("hybrid", 0, dipole_of(strength)),
              (state){xyz(1, 0, 0), xyz(1, 0, 0.02)}, 5, NULL);
        assert_that(ours.switches == (strength > 230) || (ours.switches < 2 && strength > 200),
                    "%d switches at %d", ours.switches, strength);
    }
}
END_TEST

START_TEST(a_batch_and_its_units_change_nothing) {
    enum { N = 9 };
    state all[N], each[N], scaled[N];
    for (int i = 0; i < N; i++) {
        all[i] = each[i] = (state){xyz(0.01 * i, 0, 0.3 + 0.1 * i), xyz(0.1, 0, -1)};
        scaled[i] = (state){all[i].x, scale(4, all[i].v)};
    }
    boris_solver *solver = solver_with("hybrid", 0, cusp());
    const boris_particles together = particles_of(all, N, 1), in_units = particles_of(scaled, N, 1);
    assert_ok(boris_trace(solver, &together, 0, 1, 0.25, NULL));
    for (int i = 0; i < N; i++) {
        const boris_particles one = particles_of(each + i, 1, 1);
        assert_ok(boris_trace(solver, &one, 0, 1, 0.25, NULL));
    }
    ck_assert(same_bits(all, each, sizeof all));
    assert_ok(boris_solver_set_velocity_scale(solver, 0.25));
    assert_ok(boris_trace(solver, &in_units, 0, 1, 0.25, NULL));
    for (int i = 0; i < N; i++)
        assert_near(separation((state){scaled[i].x, scale(0.25, scaled[i].v)}, all[i]), 0, 1e-9,
                    "units");
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_particle_with_no_gyration_leaves_a_magnet);
    tcase_add_loop_test(tests, it_passes_a_null_as_a_particle_at_a_tenth_of_the_cost, 0, 2);
    tcase_add_test(tests, many_switches_keep_the_energy_and_the_moment);
    tcase_add_loop_test(tests, the_hit_is_the_particles_own, 0, 3);
    tcase_add_test(tests, it_does_not_chatter_near_a_threshold);
    tcase_add_test(tests, a_batch_and_its_units_change_nothing);
}
