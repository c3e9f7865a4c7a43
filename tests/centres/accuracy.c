/*
 * Guiding centres against resolved orbits. Those come from exact/blanes-moan6 at one radian a
 * step, which tests/core checks against an independent integrator.
 */
#include "lattices.h"
#include "reference.h"
#include "solvers.h"
#include "suite.h"

static double strength = 1e4;

typedef struct trap {
    boris_field_fn field;
    state start;
    double t_end;
    double errors[4]; /* Of the method's prototype, at dt = 1/2, 1/4, 1/8 and 1/16. */
} trap;

enum { MIRROR, DIPOLE, TOKAMAK, TRAPS, MAX_ROWS = 201 };
static const trap traps[] = {
    {mirror_field, {{{0.1, 0, 0}}, {{0.48, 0.64, 0.6}}}, 20, {2.7e-4, 1.7e-5, 9.5e-7, 7.3e-8}},
    {dipole_field, {{{1, 0, 0}}, {{0.48, 0.64, 0.6}}}, 10, {1.4e-2, 1.4e-3, 8.4e-5, 5.3e-6}},
    {tokamak_field, {{{1.2, 0, 0}}, {{0.6, 0.28, 0.75}}}, 100, {1.8e-4, 8.8e-6, 6.3e-7, 9.5e-8}}};

static boris_field *analytic(int which) {
    boris_field *f = NULL;
    assert_ok(which == MIRROR ? boris_field_create_mirror(strength, 1, &f)
              : which == DIPOLE
                  ? boris_field_create_dipole(xyz(0, 0, -strength).at, xyz(0, 0, 0).at, &f)
                  : boris_field_create_tokamak(strength, 1, 2, &f));
    return f;
}

static vec gyrocentre(const trap *in, double t, state s) {
    const field_value f = sample(in->field, &strength, t, s.x);
    const double W2 = dot(f.B, f.B);
    return add_scaled(s.x, 1 / W2, cross(add_scaled(s.v, -1 / W2, cross(f.E, f.B)), f.B));
}

/* The resolved orbit's centre, at every half unit of time. */
static void resolve(const trap *in, boris_solver *solver, vec *centres) {
    state now = in->start;
    for (int r = 0; r <= 2 * in->t_end; r++) {
        centres[r] = gyrocentre(in, r / 2.0, now);
        now = advanced(solver, 1, now, r / 2.0, 1 / strength, (int64_t)strength / 2);
    }
    boris_solver_destroy(solver);
}

static boris_centre centre_of(const boris_solver *solver, state start) {
    boris_centre centre;
    const boris_particles one = particles_of(&start, 1, 1);
    assert_ok(boris_centres_from_particles(
        solver, &(boris_centres){sizeof(boris_centres), 1, &centre}, &one, 0));
    return centre;
}

static void trace(const boris_solver *solver, boris_centre *centre, double t_end, double dt,
                  boris_plan plan) {
    plan.struct_size = sizeof plan;
    assert_ok(boris_centres_trace(solver, &(boris_centres){sizeof(boris_centres), 1, centre}, 0,
                                  t_end, dt, &plan));
}

static double worst_error(const trap *in, const boris_solver *solver, int halvings,
                          const vec *truth) {
    vec x[MAX_ROWS];
    boris_centre centre = centre_of(solver, in->start);
    trace(solver, &centre, in->t_end, ldexp(0.5, -halvings),
          (boris_plan){.record_every = 1 << halvings, MAX_ROWS, .record_x = (double *)x});
    double worst = 0;
    for (int r = 0; r <= 2 * in->t_end; r++)
        worst = fmax(worst, distance(x[r], truth[r]));
    return worst;
}

START_TEST(the_error_table_and_both_orders) {
    const trap *in = &traps[_i];
    vec truth[MAX_ROWS];
    resolve(in, solver_with("exact/blanes-moan6", 0, analytic(_i)), truth);
    boris_solver *solvers[] = {solver_with("guiding-centre-4", 0, analytic(_i)),
                               make_solver("guiding-centre-4", 0, in->field, &strength),
                               solver_with("guiding-centre-2", 0, analytic(_i))};
    for (int s = 0; s < 3; s++) {
        double errors[4];
        for (int k = 0; k < 4; k++) {
            errors[k] = worst_error(in, solvers[s], k + 2 * (s == 2), truth);
            assert_that(s == 2 || errors[k] < 2 * in->errors[k], "%d, %d: %g", s, k, errors[k]);
        }
        assert_near(measured_order(errors[1], errors[2]), describe(solvers[s]).order, 0.3, "order");
        boris_solver_destroy(solvers[s]);
    }
}
END_TEST

static int height_of_centre(void *in, double t, size_t n, const double *x, const double *v,
                            double *g) {
    *g = gyrocentre(in, t, (state){load(x), load(v)}).at[2];
    return n != 1;
}

/* The time of two periods, between upward crossings of the midplane. */
static double periods(const trap *in, boris_solver *solver, double t_end, double dt) {
    const bool centres = describe(solver).guiding_centre;
    const boris_surface plane = {
        sizeof plane,        centres ? BORIS_PLANE : BORIS_FUNCTION, BORIS_OUTWARDS, 1,
        .vector = {0, 0, 1}, .function = height_of_centre,           (void *)in};
    boris_crossing c[8];
    size_t count = 0;
    const boris_plan plan = {sizeof plan, &plane, 1, .max_crossings = 8, c, &count};
    state s = in->start;
    const boris_particles one = particles_of(&s, 1, 1);
    boris_centre centre = centres ? centre_of(solver, s) : (boris_centre){0};
    if (centres)
        trace(solver, &centre, t_end, dt, plan);
    else
        assert_ok(boris_trace(solver, &one, 0, t_end, dt, &plan));
    boris_solver_destroy(solver);
    ck_assert_uint_ge(count, 3);
    return c[count - 1].t - c[count - 3].t;
}

START_TEST(bounce_and_banana_periods_at_a_thousand_radians_a_step) {
    const trap *in = &traps[_i];
    const double t_end = _i == DIPOLE ? 11 : 160;
    const double dt = 1000 / norm(sample(in->field, &strength, 0, in->start.x).B);
    const double truth =
        periods(in, solver_with("exact/blanes-moan6", 0, analytic(_i)), t_end, 1 / strength);
    assert_near(periods(in, solver_with("guiding-centre-4", 0, analytic(_i)), t_end, dt) / truth, 1,
                1e-5, "period");
}
END_TEST

/* A mirror, with a quadrupole and a tilt that leave it no symmetry. */
static int lopsided_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    const vec more = xyz(0.2 * x[0] + 0.1 * x[1] * x[2] + 0.05, -0.2 * x[1] + 0.1 * x[0] * x[2],
                         0.1 * x[0] * x[1]);
    mirror_field(user, t, x, E, B);
    store(B, add_scaled(load(B), strength, more));
    return 0;
}

enum { PITCHES = 8 };

/* The largest speed across B of any centre, over 100 steps. Opposite gyrophases average to it. */
static double speed_across(const trap *in, const boris_solver *solver, const boris_centres *all,
                           double dt) {
    double largest = 0;
    for (int n = 0; n < 100; n++) {
        state s[2][PITCHES];
        for (int k = 0; k < 2; k++) {
            const boris_particles particles = particles_of(s[k], PITCHES, 1);
            double phases[PITCHES];
            for (int i = 0; i < PITCHES; i++)
                phases[i] = k * PI;
            assert_ok(boris_centres_to_particles(solver, all, &particles, phases, 0));
        }
        for (int i = 0; i < PITCHES; i++) {
            const boris_centre *c = &all->data[i];
            const vec b = unit(sample(in->field, &strength, 0, load(c->x)).B);
            largest = fmax(largest, norm(cross(add(s[0][i].v, s[1][i].v), b)) / 2);
            assert_near(pow(c->v_parallel, 2) + pow(c->v_perp, 2), 1, 1e-3, "energy");
        }
        assert_ok(boris_centres_trace(solver, all, 0, dt, dt, NULL));
    }
    return largest;
}

START_TEST(no_false_gyration_grows_over_a_thousand_bounces) {
    const trap lopsided = {lopsided_field, {xyz(0.1, 0.05, 0)}};
    const trap *in = _i ? &lopsided : &traps[DIPOLE];
    boris_solver *solver = _i ? make_solver("guiding-centre-4", 0, in->field, &strength)
                              : solver_with("guiding-centre-4", 0, analytic(DIPOLE));
    const double period = _i ? 7.9 : 3.5;
    /* Without the filter, it grows ten thousand times in the lopsided field at 96 steps a bounce.
     */
    for (int steps = 32; steps <= 96; steps += 64) {
        boris_centre centres[PITCHES];
        const boris_centres all = {sizeof all, PITCHES, centres};
        for (int i = 0; i < PITCHES; i++)
            centres[i] =
                centre_of(solver, (state){in->start.x, unit(xyz(0.48, 0.64, 0.6 - 0.03 * i))});
        const double early = speed_across(in, solver, &all, period / steps);
        assert_ok(boris_centres_trace(solver, &all, 0, 1000 * period, period / steps, NULL));
        const double late = speed_across(in, solver, &all, period / steps);
        assert_that(late < 1.5 * early, "at %d steps a bounce, %g grew to %g", steps, early, late);
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(in_cubic_maps_and_grids) {
    const trap *in = &traps[MIRROR];
    vec truth[MAX_ROWS];
    resolve(in, solver_with("exact/blanes-moan6", 0, analytic(MIRROR)), truth);
    for (int kind = 0; kind < 3; kind++) {
        /* A shape adds its variance, h²/3, to z². */
        const double h = kind == 2 ? 2e-4 : 0.25;
        boris_grid g = {0,
                        kind == 1,
                        3,
                        {4, kind == 1 ? 0 : 4, (size_t)(2 / h)},
                        {0},
                        {kind == 1 ? 0 : -0.5, -0.5, -1},
                        .spacing = {0.25, 0.25, h}};
        for (int a = 0; a < 3 && kind == 2; a++) {
            g.guards[a] = 1;
            g.cells[a] = a < 2 ? 1 : g.cells[a];
            g.spacing[a] = a < 2 ? 1 : h;
        }
        boris_field *field = NULL;
        fill_grid(&g, (filling){mirror_field, &strength});
        assert_ok((kind == 2 ? boris_field_create_grid : boris_field_create_map)(&g, &field));
        boris_solver *solver = solver_with("guiding-centre-4", 0, field);
        assert_near(worst_error(in, solver, 2, truth), 0, 2 * in->errors[2], "map");
        boris_solver_destroy(solver);
        free_grid(&g);
    }
}
END_TEST

/* The mirror grows by half over the run, with the E that Faraday's law gives it. */
static int growing_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    mirror_field(user, t, x, E, B);
    store(E, scale(B[2] / 80, xyz(x[1], -x[0], 0)));
    store(B, scale(1 + t / 40, load(B)));
    return 0;
}

START_TEST(in_a_slowly_growing_field) {
    const trap in = {growing_field, traps[MIRROR].start, 20};
    vec truth[MAX_ROWS];
    resolve(&in, make_solver("exact/blanes-moan6", 0, in.field, &strength), truth);
    boris_solver *solver = make_solver("guiding-centre-4", 0, in.field, &strength);
    assert_near(worst_error(&in, solver, 3, truth), 0, 1e-6, "centre");
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_error_table_and_both_orders, 0, TRAPS);
    tcase_add_loop_test(tests, bounce_and_banana_periods_at_a_thousand_radians_a_step, DIPOLE,
                        TRAPS);
    tcase_add_loop_test(tests, no_false_gyration_grows_over_a_thousand_bounces, 0, 2);
    tcase_add_test(tests, in_cubic_maps_and_grids);
    tcase_add_test(tests, in_a_slowly_growing_field);
}
