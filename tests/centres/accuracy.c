/*
 * Guiding centres against resolved orbits, and against what is conserved. The orbits come from
 * boris/kahan-li8, which tests/core checks against an independent integrator.
 */
#include "reference.h"
#include "runs.h"

/* Each takes its strength. An E that is not induced keeps its drift or its pull at any strength. */
static int dipole_with_potential(void *user, double t, const double x[3], double E[3],
                                 double B[3]) {
    dipole_field(user, t, x, E, B);
    store(E, xyz(0.1, 0.05, -0.2 * x[2]));
    return 0;
}

static int mirror_with_pull(void *user, double t, const double x[3], double E[3], double B[3]) {
    E[2] = 0.3;
    return mirror_field(user, t, x, E, B);
}

static int growing_mirror(void *user, double t, const double x[3], double E[3], double B[3]) {
    mirror_field(user, t, x, E, B);
    store(E, scale(B[2] / 80, xyz(x[1], -x[0], 0)));
    store(B, scale(1 + t / 40, load(B)));
    return 0;
}

/* Each flux surface turns about the axis at half a radian in unit time. */
static int spinning_mirror(void *user, double t, const double x[3], double E[3], double B[3]) {
    mirror_field(user, t, x, E, B);
    store(E, cross(load(B), xyz(-x[1] / 2, x[0] / 2, 0)));
    return 0;
}

/* A quadrupole and a tilt leave it no symmetry. */
static int lopsided_mirror(void *user, double t, const double x[3], double E[3], double B[3]) {
    const vec more = xyz(0.2 * x[0] + 0.1 * x[1] * x[2] + 0.05, -0.2 * x[1] + 0.1 * x[0] * x[2],
                         0.1 * x[0] * x[1]);
    mirror_field(user, t, x, E, B);
    store(B, add_scaled(load(B), *(const double *)user, more));
    return 0;
}

static const struct {
    boris_field_fn field;
    double x, c;
} traps[] = {{dipole_field, 1},      {dipole_with_potential, 1},     {mirror_with_pull, 0.1},
             {growing_mirror, 0.1},  {tokamak_field, 1.2},           {spinning_mirror, 0.3},
             {lopsided_mirror, 0.1}, {dipole_with_potential, 1, 0.7}};

enum { LOOKS = 8 };

/* The largest distance of the centre from that of the resolved orbit, over four units of time. */
static double distance_from_orbit(int trap, const char *name, double strength, double charge) {
    const double c = traps[trap].c;
    boris_solver *of_centres = make_solver(name, c, traps[trap].field, &strength);
    boris_solver *resolving = make_solver("boris/kahan-li8", c, traps[trap].field, &strength);
    state s = {xyz(traps[trap].x, 0, 0), xyz(0.48, 0.64, 0.6)};
    boris_centre centre = centre_of(of_centres, s, charge);
    vec x[LOOKS + 1];
    ck_assert(!follow(of_centres, &centre, LOOKS / 2.0, 0.5,
                      (boris_plan){.record_every = 1, LOOKS + 1, .record_x = (double *)x}));
    double worst = 0;
    for (int r = 1; r <= LOOKS; r++) {
        s = advanced(resolving, charge, s, (r - 1) / 2.0, 0.25 / strength, (int64_t)(2 * strength));
        const field_value f = sample(traps[trap].field, &strength, r / 2.0, s.x);
        const vec u = add_scaled(s.v, -lorentz(s.v, c) / dot(f.B, f.B), cross(f.E, f.B));
        const vec truth = add_scaled(s.x, charge / dot(f.B, f.B), cross(u, f.B));
        worst = fmax(worst, distance(x[r], truth));
    }
    boris_solver_destroy(of_centres);
    boris_solver_destroy(resolving);
    return worst;
}

START_TEST(the_distance_from_the_orbit_falls_as_the_square_of_the_gyroradius) {
    const double charge = _i % 2 ? -1 : 1;
    const double coarse = distance_from_orbit(_i / 2, "guiding-centre", 250, charge);
    const double fine = distance_from_orbit(_i / 2, "guiding-centre", 2000, charge);
    /* A flow as fast as the particle leaves a small term of first order, which the equations lack.
     */
    if (traps[_i / 2].field == spinning_mirror)
        assert_near(fine * 2000, 0, 0.01, "the distance over ρ/L");
    else
        assert_near(measured_order(coarse, fine) / 3, 2, 0.25, "order in ρ/L");
    assert_near(fine * 2000 * 2000, 0, 50, "the distance over (ρ/L)²");
}
END_TEST

START_TEST(the_solvers_of_lower_order_divide_a_long_step) {
    assert_near(distance_from_orbit(0, centre_solvers[_i], 2000, 1), 0, 1e-5, "distance");
}
END_TEST

/* Steps this short are not divided. On the mirror's axis, z = cot α·sin(t sin α). */
START_TEST(fixed_steps_have_at_least_the_order_in_the_name) {
    boris_solver *solver = make_solver(centre_solvers[_i], 0, mirror_field, &(double){1e4});
    double errors[2];
    for (int k = 0; k < 2; k++) {
        boris_centre centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 1);
        ck_assert(!follow(solver, &centre, 20, 0.0625 / (1 + k), (boris_plan){0}));
        errors[k] = fabs(centre.x[2] - sin(20 * sin(1)) / tan(1));
    }
    assert_near(measured_order(errors[0], errors[1]), 5, 0.5, "order");
    boris_solver_destroy(solver);
}
END_TEST

/* The periods are the adiabatic integrals, for electrons at a pitch of 45°. */
START_TEST(bounce_and_drift_periods_in_the_radiation_belts) {
    static const double table[][4] = {{1e6, 4, 0.320442, 1047.629},
                                      {1e6, 6, 0.480663, 698.419},
                                      {5e6, 4, 0.302866, 256.592},
                                      {5e6, 6, 0.454299, 171.062}};
    const double *row = table[_i];
    const double radius = 6371.2e3, q_over_m = -1.75882000838e11;
    boris_solver *solver =
        solver_with("guiding-centre", 299792458, dipole_of(3e-5 * pow(radius, 3)));
    boris_centre centre =
        pitched(solver, q_over_m, xyz(row[1] * radius, 0, 0), -q_over_m * row[0], PI / 4);
    const boris_surface equator = {sizeof equator, BORIS_PLANE, BORIS_OUTWARDS, 1,
                                   .vector = {0, 0, 1}};
    boris_crossing c[16];
    size_t count = 0;
    ck_assert(
        !follow(solver, &centre, 10.5 * row[2], 0,
                (boris_plan){0, &equator, 1, .max_crossings = 16, c, &count, .tolerance = 1e-9}));
    ck_assert_uint_eq(count, 10);
    assert_near(c[9].t / 10 / row[2], 1, 1e-5, "bounce");
    assert_near(2 * PI * c[9].t / atan2(c[9].x[1], c[9].x[0]) / row[3], 1, 1e-5, "drift");
    boris_solver_destroy(solver);
}
END_TEST

enum { ROWS = 1001 };
static vec xs[ROWS], vs[ROWS];

static void record(const boris_solver *solver, boris_centre centre, double t_end) {
    ck_assert(!follow(solver, &centre, t_end, 0,
                      (boris_plan){.record_rows = ROWS,
                                   .record_x = (double *)xs,
                                   .record_v = (double *)vs,
                                   .tolerance = 1e-9}));
}

static double energy_of(boris_field *field, int r, vec *B) {
    assert_ok(boris_field_evaluate(field, 0, 1, xs[r].at, NULL, B->at));
    return vs[r].at[0] * vs[r].at[0] / 2 + vs[r].at[2] * norm(*B);
}

/* No bounce on the unit shell takes longer than 5.6. A short run has its records interpolated. */
START_TEST(energy_over_a_thousand_bounces_in_a_dipole) {
    boris_field *field = dipole_of(1e4);
    boris_solver *solver = solver_with("guiding-centre", 0, dipole_of(1e4));
    for (int k = 0; k < 2; k++) {
        record(solver, pitched(solver, 1, xyz(1, 0, 0), 0.5, (5 + 20 * _i) * PI / 180),
               k ? 5 : 5600);
        for (int r = 0; r < ROWS; r++) {
            vec B;
            assert_near(2 * energy_of(field, r, &B), 1, 1e-5, "from μ");
            assert_near(hypot(vs[r].at[0], vs[r].at[1]), 1, 1e-6, "from v⊥");
        }
    }
    boris_solver_destroy(solver);
    boris_field_destroy(field);
}
END_TEST

/* A Solov'ev equilibrium, in units in which q/m and the speed are 1. */
static double flux(double R, double z) {
    return 10 * R * R * z * z + 4 * (R * R - 1) * (R * R - 1);
}

static boris_field *equilibrium(void) {
    enum { NODES = 65 };
    static double R[NODES], z[NODES], psi[NODES][NODES];
    for (int i = 0; i < NODES; i++) {
        R[i] = 0.5 + i / 64.0;
        z[i] = -0.5 + i / 64.0;
    }
    for (int i = 0; i < NODES; i++)
        for (int j = 0; j < NODES; j++)
            psi[i][j] = flux(R[i], z[j]);
    boris_field *field = NULL;
    assert_ok(boris_field_create_flux(NODES, R, NODES, z, *psi, 1, NULL, &(double){100}, &field));
    return field;
}

/* Each goes round its orbit about a thousand times. */
START_TEST(energy_and_canonical_momentum_of_banana_and_passing_ions) {
    boris_field *field = equilibrium();
    boris_solver *solver = solver_with("guiding-centre", 0, equilibrium());
    record(solver, pitched(solver, 1, xyz(1.2, 0, 0), 0.5, _i ? 0.4 : 1.2), _i ? 4e4 : 7e4);
    double first = 0;
    int reversals = 0;
    for (int r = 0; r < ROWS; r++) {
        vec B;
        assert_near(2 * energy_of(field, r, &B), 1, 1e-5, "energy");
        const double momentum = vs[r].at[0] * cross(xs[r], unit(B)).at[2] +
                                flux(hypot(xs[r].at[0], xs[r].at[1]), xs[r].at[2]);
        first = r ? first : momentum;
        assert_near(momentum / first, 1, 1e-5, "canonical momentum");
        reversals += vs[r].at[0] < 0;
    }
    ck_assert(_i ? reversals == 0 : reversals > ROWS / 4);
    boris_solver_destroy(solver);
    boris_field_destroy(field);
}
END_TEST

/* On the mirror's axis, z = cot α·sin(t sin α). */
START_TEST(in_cubic_maps_and_grids) {
    double strength = 1e4;
    /* A shape adds its variance, h²/3, to z². */
    const double h = _i == 2 ? 2e-4 : 0.25;
    boris_grid g = {0,
                    _i == 1,
                    3,
                    {4, _i == 1 ? 0 : 4, (size_t)(2 / h)},
                    {0},
                    {_i == 1 ? 0 : -0.5, -0.5, -1},
                    .spacing = {0.25, 0.25, h}};
    for (int a = 0; a < 3 && _i == 2; a++) {
        g.guards[a] = 1;
        g.cells[a] = a < 2 ? 1 : g.cells[a];
        g.spacing[a] = a < 2 ? 1 : h;
    }
    boris_field *field = NULL;
    fill_grid(&g, (filling){mirror_field, &strength});
    assert_ok((_i == 2 ? boris_field_create_grid : boris_field_create_map)(&g, &field));
    boris_solver *solver = solver_with("guiding-centre", 0, field);
    boris_centre centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 1);
    ck_assert(!follow(solver, &centre, 20, 0.125, (boris_plan){0}));
    assert_near(distance(load(centre.x), xyz(0, 0, sin(20 * sin(1)) / tan(1))), 0, 1e-6, "X");

    /* A thousandth of a gyroradius inside a face, v⊥²/2B and v∥ are the particle's own. */
    centre = centre_of(solver, (state){xyz(0, 0, 1 - 1e-7), xyz(0.6, 0, -0.8)}, 1);
    assert_near(centre.v_perp, 0.6, 1e-4, "v⊥");
    assert_near(centre.v_parallel, -0.8, 1e-4, "v∥");

    /* At a pitch of 1/2 it leaves by that face. */
    double end = 0;
    centre = pitched(solver, 1, xyz(0, 0, 0), 0.5, 0.5);
    ck_assert_int_eq(
        follow(solver, &centre, 3, 0, (boris_plan){.end_time = &end, .tolerance = 1e-9}),
        BORIS_STOP_EDGE);
    assert_near(end, asin(tan(0.5)) / sin(0.5), 1e-7, "when it leaves");
    boris_solver_destroy(solver);
    free_grid(&g);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_distance_from_the_orbit_falls_as_the_square_of_the_gyroradius, 0,
                        2 * LENGTH(traps));
    tcase_add_loop_test(tests, the_solvers_of_lower_order_divide_a_long_step, 1, 3);
    tcase_add_loop_test(tests, fixed_steps_have_at_least_the_order_in_the_name, 1, 3);
    tcase_add_loop_test(tests, bounce_and_drift_periods_in_the_radiation_belts, 0, 4);
    tcase_add_loop_test(tests, energy_over_a_thousand_bounces_in_a_dipole, 0, 5);
    tcase_add_loop_test(tests, energy_and_canonical_momentum_of_banana_and_passing_ions, 0, 2);
    tcase_add_loop_test(tests, in_cubic_maps_and_grids, 0, 3);
}
