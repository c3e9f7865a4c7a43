/* Traced orbits against adiabatic theory and exact invariants. */
#include "lattices.h"
#include "solvers.h"
#include "suite.h"

/* B along a dipole's field line, over its value at the equator. */
static double strength_at(double latitude) {
    return sqrt(1 + 3 * pow(sin(latitude), 2)) / pow(cos(latitude), 6);
}

/* The bounce and drift integrals of Hamlin, Karplus, Vik and Watson (1961). */
static void integrals(double pitch, double *bounce, double *drift) {
    const double y2 = pow(sin(pitch), 2);
    double mirror = 0;
    for (int k = 0; k < 55; k++)
        mirror += y2 * strength_at(mirror + ldexp(0.75, -k)) < 1 ? ldexp(0.75, -k) : 0;
    *bounce = *drift = 0;
    for (int i = 0; i < 200; i++) {
        const double angle = (i + 0.5) * PI / 400, latitude = mirror * sin(angle);
        const double s2 = pow(sin(latitude), 2), b = y2 * strength_at(latitude);
        const double weight = mirror * cos(angle) * PI / 400 / sqrt(1 - b);
        *bounce += weight * cos(latitude) * sqrt(1 + 3 * s2);
        *drift += weight * pow(cos(latitude), 3) * (1 + s2) * (1 - b / 2) / pow(1 + 3 * s2, 1.5);
    }
}

static const double earth = 6.371e6;
static double dipole_strength = 3.07e-5 * 6.371e6 * 6.371e6 * 6.371e6;

static boris_field *earths_dipole(int kind) {
    boris_field *field = NULL;
    if (kind == 0) {
        assert_ok(
            boris_field_create_dipole(xyz(0, 0, -dipole_strength).at, xyz(0, 0, 0).at, &field));
        return field;
    }
    const double h = earth / 50;
    boris_grid g = {
        0, BORIS_AXISYMMETRIC, 3, {60, 0, 100}, .origin = {earth, 0, -earth}, .spacing = {h, h, h}};
    if (kind == 2)
        g = (boris_grid){0,
                         BORIS_CARTESIAN,
                         3,
                         {40, 10, 70},
                         .origin = {1.3 * earth, -5 * h, -35 * h},
                         .spacing = {h, h, h}};
    fill_grid(&g, (filling){dipole_field, &dipole_strength});
    assert_ok(boris_field_create_map(&g, &field));
    free_grid(&g);
    return field;
}

static double longitude_of_centre(const boris_crossing *c, double q_over_m) {
    const vec W = scale(q_over_m, sample(dipole_field, &dipole_strength, 0, load(c->x)).B);
    const vec centre = add_scaled(load(c->x), 1 / dot(W, W), cross(load(c->v), W));
    return atan2(centre.at[1], centre.at[0]);
}

/* A 5 keV proton at two Earth radii has ρ/L = 6e-4, which bounds the theory's own error. */
START_TEST(a_protons_bounce_and_drift_periods_in_earths_dipole) {
    const double q_over_m = 9.5788331560e7, r = 2 * earth, speed = sqrt(2 * 5e3 * q_over_m);
    const double pitch = PI / 4, omega = q_over_m * dipole_strength / (r * r * r);
    const double radius = speed * sin(pitch) / omega;
    double bounce = 0;
    double drift = 0;
    integrals(pitch, &bounce, &drift);
    const double bounce_period = 4 * r / speed * bounce;
    const double drift_period = 2 * PI * omega * r * r / (3 * speed * speed) * bounce / drift;

    boris_solver *solver = solver_with("EB2B", 0, earths_dipole(_i));
    state proton = {xyz(r, radius, 0), scale(speed, xyz(sin(pitch), 0, cos(pitch)))};
    const boris_particles one = particles_of(&proton, 1, q_over_m);
    const boris_surface equator = {sizeof equator, BORIS_PLANE, BORIS_OUTWARDS, 1,
                                   .vector = {0, 0, 1}};
    boris_crossing c[4];
    size_t count = 0;
    const boris_plan plan = {sizeof plan, &equator, 1, .max_crossings = 4, c, &count};
    assert_ok(boris_trace(solver, &one, 0, 4.5 * bounce_period, 1 / omega, &plan));
    ck_assert_uint_eq(count, 4);
    assert_near(c[3].t / 4 / bounce_period, 1, 6e-4, "bounce");
    /* Protons drift westwards. */
    assert_near(-2 * PI * c[3].t / longitude_of_centre(&c[3], q_over_m) / drift_period, 1, 6e-4,
                "drift");
    boris_solver_destroy(solver);
}
END_TEST

/* Between z = ±1 the field doubles, so the loss cone ends at 45°. */
START_TEST(a_mirrors_loss_cone) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_mirror(500, 1, &field));
    boris_solver *solver = solver_with("EB2B", 0, field);
    state states[90];
    int32_t status[90];
    for (int i = 0; i < 90; i++) {
        const double pitch = (2 * i + 0.5) * PI / 180;
        states[i] = (state){xyz(0, sin(pitch) / 500, 0), xyz(sin(pitch), 0, cos(pitch))};
    }
    boris_particles particles = particles_of(states, 90, 1);
    particles.status = status;
    const boris_surface ends = {sizeof ends, BORIS_BOX, BORIS_OUTWARDS, 0, {-1, -1, -1}, {1, 1, 1}};
    assert_ok(
        boris_trace(solver, &particles, 0, 10, 1e-3, &(boris_plan){sizeof(boris_plan), &ends, 1}));
    for (int i = 0; i < 90; i++) {
        const bool lost = fabs(2 * i + 0.5 - 90) > 45;
        ck_assert_int_eq(status[i], lost ? BORIS_STOP_SURFACE : 0);
        if (lost)
            assert_near(states[i].x.at[2], i < 45 ? 1 : -1, 1e-14, "z");
    }
    boris_solver_destroy(solver);
}
END_TEST

/* p = R·v_φ + (q/m)ψ, where ψ = B0·((R − 1)² + z²)/(2q). */
START_TEST(a_banana_orbit_keeps_its_toroidal_momentum) {
    enum { ROWS = 301 };
    static vec x[ROWS];
    static vec v[ROWS];
    boris_field *field = NULL;
    assert_ok(boris_field_create_tokamak(300, 1, 2, &field));
    boris_solver *solver = solver_with("exact/blanes-moan6", 0, field);
    state s = {xyz(1.2, 0, 0), xyz(0.6, 0.28, 0.75)};
    const boris_particles one = particles_of(&s, 1, 1);
    const boris_plan plan = {sizeof plan, .record_every = 250, ROWS,
                             NULL,        (double *)x,         (double *)v};
    assert_ok(boris_trace(solver, &one, 0, 150, 2e-3, &plan));
    int reversals = 0;
    double along = 1;
    for (int r = 0; r < ROWS; r++) {
        const double R = hypot(x[r].at[0], x[r].at[1]);
        const double flux = 75 * (pow(R - 1, 2) + pow(x[r].at[2], 2));
        assert_near(cross(x[r], v[r]).at[2] + flux, 1.2 * 0.28 + 3, 1e-8, "momentum");
        const double parallel = dot(v[r], evaluated(field, x[r]).B);
        reversals += parallel * along < 0;
        along = parallel;
    }
    ck_assert_int_ge(reversals, 4);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_protons_bounce_and_drift_periods_in_earths_dipole, 0, 3);
    tcase_add_test(tests, a_mirrors_loss_cone);
    tcase_add_test(tests, a_banana_orbit_keeps_its_toroidal_momentum);
}
