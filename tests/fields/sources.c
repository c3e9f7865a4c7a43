/* Flux functions, wires, harmonics and on-axis tables, against closed forms. */
#include "lattices.h"
#include "random.h"
#include "reference.h"
#include "solvers.h"
#include "specimens.h"
#include "suite.h"

#include <stdlib.h>

static const double MU0 = 4e-7 * PI;

static vec cylindrical(vec x, double radial, double around, double axial) {
    const double R = hypot(x.at[0], x.at[1]);
    return xyz((radial * x.at[0] - around * x.at[1]) / R, (radial * x.at[1] + around * x.at[0]) / R,
               axial);
}

/* Solov'ev's equilibrium, with F² linear in ψ up to ψ = 0.1. */
static double solovev_psi(double R, double z) {
    return (R * R - 0.2) * z * z / 2 + pow(R * R - 1, 2) / 8;
}

static double solovev_F(double psi) {
    return sqrt(1 + 0.4 * fmin(psi, 0.1));
}

static boris_field *solovev(size_t n, double stretch) {
    double R[65], z[65], psi[65 * 65], nodes[65], F[65];
    set_nodes(R, n, 0.5, 1.5, stretch);
    set_nodes(z, n, -0.5, 0.5, -stretch);
    set_nodes(nodes, n, stretch ? 0.1 : 0, stretch ? 0 : 0.1, stretch);
    for (size_t i = 0; i < n * n; i++) {
        psi[i] = solovev_psi(R[i / n], z[i % n]);
        F[i % n] = solovev_F(nodes[i % n]);
    }
    boris_field *field = NULL;
    assert_ok(boris_field_create_flux(n, R, n, z, psi, n, nodes, F, &field));
    return field;
}

static double solovev_error(size_t n, double stretch) {
    boris_field *field = solovev(n, stretch);
    rng r = {1};
    double worst = 0;
    for (int i = 0; i < 2000; i++) {
        const double R = i < 4 ? 0.5 + i % 2 : random_between(&r, 0.5, 1.5);
        const double z = i < 4 ? (i > 1) - 0.5 : random_between(&r, -0.5, 0.5);
        const vec x = xyz(R * cos(i), R * sin(i), z);
        const vec want = cylindrical(x, -(R * R - 0.2) * z / R, solovev_F(solovev_psi(R, z)) / R,
                                     z * z + (R * R - 1) / 2);
        const double error = distance(evaluated(field, x).B, want);
        assert_that(isfinite(error), "point %d", i);
        worst = fmax(worst, error);
    }
    ck_assert(isnan(evaluated(field, xyz(0.3, 0.3, 0)).B.at[0]));
    ck_assert(isnan(evaluated(field, xyz(1, 0, 0.51)).B.at[0]));
    boris_field_destroy(field);
    return worst;
}

START_TEST(a_solovev_equilibrium_to_third_order) {
    const double fine = solovev_error(65, 0.4 * _i);
    assert_near(fine, 0, 2e-5, "error");
    assert_near(measured_order(solovev_error(33, 0.4 * _i), fine), 3, 0.2, "order");
}
END_TEST

/* This ψ is a bicubic, and so is its own spline. */
START_TEST(a_flux_function_keeps_the_canonical_momentum) {
    double R[9], z[9], psi[81];
    set_nodes(R, 9, 0.5, 1.5, 0.3);
    set_nodes(z, 9, -0.5, 0.5, 0);
    for (int i = 0; i < 81; i++)
        psi[i] = 0.2 * R[i / 9] * (pow(R[i / 9] - 1, 2) + pow(z[i % 9], 2));
    boris_field *field = NULL;
    assert_ok(boris_field_create_flux(9, R, 9, z, psi, 1, NULL, (double[]){1}, &field));
    boris_solver *solver = solver_with("boris/kahan-li6", 0, field);
    state now = {xyz(1.2, 0, 0), xyz(0.9, 0.3, 0.1)};
    double momentum[2];
    for (int k = 0; k < 2; k++) {
        const double r = hypot(now.x.at[0], now.x.at[1]);
        momentum[k] =
            cross(now.x, now.v).at[2] + 100 * 0.2 * r * (pow(r - 1, 2) + pow(now.x.at[2], 2));
        now = synchronous(solver, 100, now, 0, 2e-3, k ? 0 : 10000);
    }
    ck_assert(distance(now.x, xyz(1.2, 0, 0)) > 0.3);
    assert_near(momentum[1], momentum[0], 1e-8, "momentum");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_flux_function_that_reaches_the_axis_is_regular) {
    double R[33], psi[33][4];
    set_nodes(R, 33, 0, 1, 0);
    for (int i = 0; i < 33 * 4; i++)
        psi[i / 4][i % 4] = 1 - cos(R[i / 4]);
    boris_field *field = NULL;
    assert_ok(boris_field_create_flux(33, R, 4, R, (double *)psi, 1, NULL, (double[]){0}, &field));
    assert_near(evaluated(field, xyz(1e-12, 0, 0)).B.at[2], 1, 1e-4, "Bz");
    boris_field_destroy(field);
}
END_TEST

static boris_field *polygon(size_t sides, bool repeated) {
    static double points[4097][3];
    for (size_t i = 0; i <= sides; i++)
        store(points[i], xyz(2 * cos(2 * PI * (double)(i % sides) / (double)sides),
                             2 * sin(2 * PI * (double)(i % sides) / (double)sides), 0));
    boris_field *field = NULL;
    assert_ok(boris_field_create_coils(1, &(size_t){sides + repeated}, (double *)points,
                                       &(double){3}, &field));
    return field;
}

/* μ₀I(cos α − cos β)/4πd, from the angles at a straight wire's ends. */
static vec segment_field(vec from, vec to, vec x) {
    const vec along = unit(sub(to, from));
    const vec around = cross(along, sub(x, from));
    return scale(3 * MU0 / 4 / PI *
                     (dot(along, unit(sub(x, from))) - dot(along, unit(sub(x, to)))) /
                     dot(around, around),
                 around);
}

START_TEST(a_polygon_on_and_off_its_axis_and_on_its_wire) {
    boris_field *field = polygon(5, _i);
    const double apothem = 2 * cos(PI / 5), half = 2 * sin(PI / 5);
    for (int i = 0; i < 5; i++) {
        const double z = i * i * i;
        const double want =
            5 * MU0 * 3 * half * apothem / (2 * PI * (apothem * apothem + z * z) * sqrt(4 + z * z));
        assert_near(distance(evaluated(field, xyz(0, 0, z)).B, xyz(0, 0, want)), 0, 1e-13 * want,
                    "on the axis");
    }
    vec corners[6];
    for (int k = 0; k < 6; k++)
        corners[k] = xyz(2 * cos(2 * PI * k / 5), 2 * sin(2 * PI * k / 5), 0);
    const vec on_wire = add_scaled(corners[1], 0.3, sub(corners[2], corners[1]));
    rng r = {2};
    for (int i = 0; i < 100; i++) {
        const double offset = pow(0.1, i % 8);
        const vec x = add(on_wire, random_vec(&r, 3 * offset));
        vec want = {{0}};
        for (int k = 0; k < 5; k++)
            want = add(want, segment_field(corners[k], corners[k + 1], x));
        assert_near(distance(evaluated(field, x).B, want), 0, 1e-14 / offset * norm(want),
                    "off the axis");
    }
    ck_assert(isnan(evaluated(field, on_wire).B.at[2]) &&
              isnan(evaluated(field, corners[0]).B.at[2]));
    ck_assert(
        isfinite(evaluated(field, add_scaled(corners[0], 2, sub(corners[1], corners[0]))).B.at[2]));

    state stuck = {on_wire};
    int32_t status = 0;
    boris_particles particles = particles_of(&stuck, 1, 1);
    particles.status = &status;
    boris_solver *solver = solver_with("EB2B", 0, field);
    assert_error(boris_advance(solver, &particles, 0, 1, 1), BORIS_ERROR_STOPPED, "field");
    ck_assert_int_eq(status, BORIS_STOP_FIELD);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_loop_on_its_axis_off_it_near_its_wire_and_far_away) {
    boris_field *loop = NULL;
    assert_ok(boris_field_create_loop(2, 3, &loop));
    for (int i = 0; i < 12; i++) {
        const double z = i * i * i, x = i % 2 * 1e-9;
        const double Bz = MU0 * 3 * 2 / pow(4 + z * z, 1.5);
        const vec got = evaluated(loop, xyz(x, 0, z)).B;
        assert_near(got.at[2], Bz, 4e-15 * Bz, "on the axis");
        assert_near(got.at[0], 1.5 * x * z * Bz / (4 + z * z), 4e-15 * Bz * x, "next to it");
    }
    /* The trapezium rule converges exponentially on Biot and Savart's integral. */
    rng r = {3};
    for (int i = 0; i < 20; i++) {
        const vec x = random_vec(&r, 3);
        vec want = {{0}};
        for (int k = 0; k < 2000; k++) {
            const vec at = xyz(2 * cos(k * PI / 1000), 2 * sin(k * PI / 1000), 0);
            want = add_scaled(want, 3e-7 * PI / 1000 / pow(distance(x, at), 3),
                              cross(xyz(-at.at[1], at.at[0], 0), sub(x, at)));
        }
        assert_near(distance(evaluated(loop, x).B, want), 0, 1e-13 * norm(want), "off the axis");
        const vec n = unit(x);
        const vec dipole = scale(3e-7 * 4 * PI * 1e-27, sub(scale(3 * n.at[2], n), xyz(0, 0, 1)));
        assert_near(distance(evaluated(loop, scale(1e9, n)).B, dipole), 0, 1e-14 * norm(dipole),
                    "far away");
    }
    /* Beside the wire it is that of a line, and of the curvature's logarithm. */
    const vec near = evaluated(loop, xyz(2, 0, 1e-13)).B;
    assert_near(near.at[0], MU0 * 3 / (2 * PI * 1e-13), 1e-13 * near.at[0], "near");
    assert_near(evaluated(loop, xyz(2, 0, 1e-4)).B.at[2], 3e-7 / 2 * (log(16e4) - 1), 1e-11,
                "near");
    ck_assert(isnan(evaluated(loop, xyz(2 * cos(1), 2 * sin(1), 0)).B.at[0]));
    boris_field_destroy(loop);
}
END_TEST

START_TEST(a_tilted_dipole_as_harmonics_even_at_the_poles) {
    boris_field *field = NULL;
    assert_ok(boris_field_create_harmonics(1, (double[]){0, 0, -3, 0.4}, (double[]){0, 0, 0, 0.7},
                                           2, &field));
    const vec m = scale(8, xyz(0.4, 0.7, -3));
    rng r = {4};
    for (int i = 0; i < 50; i++) {
        const vec x = i < 2 ? xyz(0, 0, 4 * i - 2) : random_vec(&r, 5);
        const vec want = scale(pow(norm(x), -3), sub(scale(3 * dot(m, unit(x)), unit(x)), m));
        assert_near(distance(evaluated(field, x).B, want), 0, 4e-15 * norm(want), "B");
    }
    boris_field_destroy(field);
}
END_TEST

/* Schmidt's function, from the explicit sum for the m-th derivative of Legendre's polynomial. */
static double schmidt(int n, int m, double theta) {
    double sum = 0;
    for (int k = 0; n - 2 * k - m >= 0; k++)
        sum += (k % 2 ? -1 : 1) * tgamma(2 * n - 2 * k + 1) / tgamma(k + 1) / tgamma(n - k + 1) /
               tgamma(n - 2 * k - m + 1) * pow(cos(theta), n - 2 * k - m);
    return sqrt((m ? 2 : 1) * tgamma(n - m + 1) / tgamma(n + m + 1)) * pow(sin(theta), m) *
           ldexp(sum, -n);
}

/* A point source at s has the coefficients |s|ⁿ·P(n, m)(θ)·exp(imφ), by the addition theorem. */
START_TEST(a_displaced_pole_as_harmonics_of_every_order) {
    enum { DEGREE = 24 };
    static double g[DEGREE + 1][DEGREE + 1], h[DEGREE + 1][DEGREE + 1];
    const vec s = scale(0.25, xyz(sin(1) * cos(2), sin(1) * sin(2), cos(1)));
    for (int n = 0; n <= DEGREE; n++)
        for (int m = 0; m <= n; m++) {
            g[n][m] = pow(0.25, n) * schmidt(n, m, 1) * cos(2 * m);
            h[n][m] = pow(0.25, n) * schmidt(n, m, 1) * sin(2 * m);
        }
    boris_field *field = NULL;
    assert_ok(boris_field_create_harmonics(DEGREE, (double *)g, (double *)h, 1, &field));
    rng r = {5};
    for (int i = 0; i < 50; i++) {
        const vec x = i < 2 ? xyz(0, 0, 2 * i - 1) : unit(random_vec(&r, 1));
        assert_near(distance(evaluated(field, x).B, scale(pow(distance(x, s), -3), sub(x, s))), 0,
                    1e-12, "B");
    }
    boris_field_destroy(field);
}
END_TEST

/* A standing wave between plates: f = cos 2z with k = 3, or a static cos 2z, as E and as B. */
static double table_error(int order, double k, double r) {
    enum { N = 801 };
    static double z[N], f[N];
    set_nodes(z, N, -1, 2, 0.2);
    for (int i = 0; i < N; i++)
        f[i] = cos(2 * z[i]);
    const double c = 5, t = 0.3, angle = k * c * t + 0.4;
    /* J0(κr), and J1(κr)/κ, by their series in κ² = k² − 4. */
    double J0 = 0, J1 = 0, term = 1;
    for (int n = 0; n < 20; n++) {
        J0 += term;
        J1 += term * r / (2 * n + 2);
        term *= -(k * k - 4) * r * r / (4 * (n + 1) * (n + 1));
    }
    double worst = 0;
    for (int magnetic = 0; magnetic < 2; magnetic++) {
        boris_field *field = NULL;
        assert_ok(boris_field_create_on_axis(N, z, magnetic ? NULL : f, magnetic ? f : NULL, order,
                                             k * c / (2 * PI), 0.4, c, &field));
        const vec x = xyz(0.6 * r, 0.8 * r, 0.37);
        const vec own = scale(cos(angle), cylindrical(x, 2 * J1 * sin(0.74), 0, J0 * cos(0.74)));
        const vec driven = cylindrical(x, 0, k * J1 * cos(0.74) * sin(angle), 0);
        const field_value got = evaluated_at(field, t, x);
        worst = fmax(fmax(worst, distance(magnetic ? got.B : got.E, own)),
                     distance(magnetic ? scale(1 / c, got.E) : scale(-c, got.B), driven));
        ck_assert(isfinite(evaluated_at(field, t, xyz(0, 0, 2)).B.at[0]) &&
                  isnan(evaluated_at(field, t, xyz(0, 0, 2.01)).B.at[0]));
        boris_field_destroy(field);
    }
    return worst;
}

START_TEST(an_on_axis_table_obeys_maxwell_to_its_order) {
    const int order = _i % 2 ? 3 : 1;
    const double k = _i < 2 ? 0 : 3;
    assert_near(measured_order(table_error(order, k, 0.04), table_error(order, k, 0.02)), order + 1,
                0.1, "order");
    assert_near(table_error(order, k, 1e-6), 0, 1e-10, "on the axis");
}
END_TEST

START_TEST(bad_sources_are_refused_by_name) {
    const double up[] = {1, 2, 3, 4, 5, 6, 7, 8, 9}, tangled[] = {1, 3, 2}, holed[] = {1, NAN, 3};
    boris_field *f = NULL;
    assert_error(boris_field_create_flux(3, tangled, 3, up, up, 1, NULL, up, &f), BORIS_ERROR_VALUE,
                 "R is out of order");
    assert_error(boris_field_create_flux(3, up, 3, holed, up, 1, NULL, up, &f), BORIS_ERROR_VALUE,
                 "z[1]");
    assert_error(boris_field_create_flux(3, up, 3, up, up, 3, tangled, up, &f), BORIS_ERROR_VALUE,
                 "psi_nodes is out of order");
    assert_error(boris_field_create_flux(3, up, 3, up, up, 3, NULL, up, &f), BORIS_ERROR_NULL,
                 "psi_nodes");
    assert_error(boris_field_create_flux(3, up, 3, up, up, 0, up, up, &f), BORIS_ERROR_SIZE, "F");
    assert_error(boris_field_create_flux(2, (double[]){-1, 1}, 3, up, up, 1, up, up, &f),
                 BORIS_ERROR_VALUE, "negative");
    assert_error(boris_field_create_flux(SIZE_MAX / 256, up, 3, up, up, 1, up, up, &f),
                 BORIS_ERROR_SIZE, "overflows");
    assert_error(boris_field_create_coils(2, (size_t[]){2, 1}, up, up, &f), BORIS_ERROR_SIZE,
                 "coil 0");
    assert_error(boris_field_create_coils(1, (size_t[]){1}, up, up, &f), BORIS_ERROR_SIZE,
                 "too few points");
    assert_error(boris_field_create_coils(2, (size_t[]){3, SIZE_MAX}, up, up, &f), BORIS_ERROR_SIZE,
                 "overflows");
    assert_error(boris_field_create_coils(1, (size_t[]){3}, up, holed + 1, &f), BORIS_ERROR_VALUE,
                 "currents");
    assert_error(boris_field_create_loop(0, 1, &f), BORIS_ERROR_VALUE, "radius");
    assert_error(boris_field_create_harmonics(1, up, up, 1, &f), BORIS_ERROR_VALUE, "g[0][1]");
    assert_error(boris_field_create_harmonics(SIZE_MAX, up, up, 1, &f), BORIS_ERROR_SIZE, "degree");
    assert_error(boris_field_create_on_axis(3, tangled, up, NULL, 3, 0, 0, 0, &f),
                 BORIS_ERROR_VALUE, "z is out of order");
    assert_error(boris_field_create_on_axis(1, up, up, NULL, 3, 0, 0, 0, &f), BORIS_ERROR_SIZE,
                 "at least 2");
    assert_error(boris_field_create_on_axis(3, up, NULL, NULL, 3, 0, 0, 0, &f), BORIS_ERROR_NULL,
                 "Ez and Bz");
    assert_error(boris_field_create_on_axis(3, up, up, NULL, 2, 0, 0, 0, &f), BORIS_ERROR_VALUE,
                 "order");
    assert_error(boris_field_create_on_axis(3, up, up, NULL, 3, 1, 0, 0, &f), BORIS_ERROR_VALUE,
                 "c is 0");
    ck_assert_ptr_null(f);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_solovev_equilibrium_to_third_order, 0, 2);
    tcase_add_test(tests, a_flux_function_keeps_the_canonical_momentum);
    tcase_add_test(tests, a_flux_function_that_reaches_the_axis_is_regular);
    tcase_add_loop_test(tests, a_polygon_on_and_off_its_axis_and_on_its_wire, 0, 2);
    tcase_add_test(tests, a_loop_on_its_axis_off_it_near_its_wire_and_far_away);
    tcase_add_test(tests, a_tilted_dipole_as_harmonics_even_at_the_poles);
    tcase_add_test(tests, a_displaced_pole_as_harmonics_of_every_order);
    tcase_add_loop_test(tests, an_on_axis_table_obeys_maxwell_to_its_order, 0, 4);
    tcase_add_test(tests, bad_sources_are_refused_by_name);
}
