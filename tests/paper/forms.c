/* The paper's identities. Its motion is v' = ω b×v + a, which has q/m = −1, B = ωb and E = −a. */
#include "random.h"
#include "reference.h"
#include "solvers.h"
#include "suite.h"

typedef struct push {
    vec b, a;
    double omega, dt;
} push;

static vec along(vec b, vec v) {
    return scale(dot(b, v), b);
}

static vec rotated(vec b, double angle, vec v) {
    return add_scaled(add_scaled(v, sin(angle), cross(b, v)), 1 - cos(angle),
                      cross(b, cross(b, v)));
}

static vec operator_form(push p, double angle, vec v) {
    const vec across = sub(p.a, along(p.b, p.a));
    const vec drift = add_scaled(scale(1 - cos(angle), cross(p.b, p.a)), sin(angle), across);
    return add_scaled(add_scaled(rotated(p.b, angle, v), 1 / p.omega, drift), p.dt,
                      along(p.b, p.a));
}

static vec drift_subtraction(push p, double angle, vec v) {
    const vec u = scale(1 / p.omega, cross(p.b, p.a));
    return add_scaled(add(u, rotated(p.b, angle, sub(v, u))), p.dt, along(p.b, p.a));
}

/* Solves (1 − θC/2) v₁ = (1 + θC/2) v₀ + a·dt by Cramer's rule, where C is b×. */
static vec inversion(push p, vec v) {
    const vec t = scale(p.omega * p.dt / 2, p.b);
    const vec right = add_scaled(add(v, cross(t, v)), p.dt, p.a);
    const vec c[3] = {xyz(1, -t.at[2], t.at[1]), xyz(t.at[2], 1, -t.at[0]),
                      xyz(-t.at[1], t.at[0], 1)};
    return scale(1 / dot(c[0], cross(c[1], c[2])),
                 xyz(dot(right, cross(c[1], c[2])), dot(c[0], cross(right, c[2])),
                     dot(c[0], cross(c[1], right))));
}

static vec splitting(push p, double angle, vec v) {
    return add_scaled(rotated(p.b, angle, add_scaled(v, p.dt / 2, p.a)), p.dt / 2, p.a);
}

static vec kicked(const char *name, push p, vec v) {
    boris_solver *solver = make_solver(name, 0, NULL, NULL);
    assert_ok(boris_kick_one(solver, -1, v.at, scale(-1, p.a).at, scale(p.omega, p.b).at, p.dt));
    boris_solver_destroy(solver);
    return v;
}

START_TEST(four_forms_give_one_velocity) {
    rng r = {1};
    for (int i = 0; i < 200; i++) {
        const vec v = random_vec(&r, 1);
        const push p = {unit(random_vec(&r, 1)), random_vec(&r, 1), random_between(&r, 0.5, 9),
                        random_between(&r, -3, 3)};
        const double angle = 2 * atan(p.omega * p.dt / 2);
        const vec forms[] = {operator_form(p, angle, v), drift_subtraction(p, angle, v),
                             inversion(p, v), splitting(p, angle, v), kicked("buneman", p, v)};
        for (int k = 0; k < LENGTH(forms); k++)
            assert_near(distance(kicked("boris", p, v), forms[k]), 0, 2e-14, "boris");
        assert_near(distance(kicked("exact", p, v), operator_form(p, p.omega * p.dt, v)), 0, 2e-14,
                    "exact");
    }
}
END_TEST

START_TEST(with_the_exact_angle_the_splitting_is_second_order) {
    const vec v = xyz(0.5, 0.75, -0.25);
    double errors[2];
    for (int k = 0; k < 2; k++) {
        const push p = {xyz(0.6, 0, 0.8), xyz(0.3, -0.2, 0.1), 1, 0.1 / (1 + k)};
        const vec split = kicked("zenitani-umeda", p, v);
        assert_near(distance(split, splitting(p, p.dt, v)), 0, 1e-15, "zenitani-umeda");
        errors[k] = distance(split, operator_form(p, p.dt, v)) / p.dt;
    }
    assert_near(measured_order(errors[0], errors[1]), 2, 0.01, "order");
}
END_TEST

START_TEST(BLF_and_a_half_drift_is_B2B) {
    const state start = {xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    boris_solver *leapfrog = make_solver("BLF", 0, varied_field, NULL);
    boris_solver *symmetric = make_solver("B2B", 0, varied_field, NULL);
    state end =
        advanced(leapfrog, -1, (state){add_scaled(start.x, -0.25, start.v), start.v}, 0, 0.5, 6);
    end.x = add_scaled(end.x, 0.25, end.v);
    assert_near(separation(end, advanced(symmetric, -1, start, 0, 0.5, 6)), 0, 1e-14, "BLF");
    boris_solver_destroy(leapfrog);
    boris_solver_destroy(symmetric);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, four_forms_give_one_velocity);
    tcase_add_test(tests, with_the_exact_angle_the_splitting_is_second_order);
    tcase_add_test(tests, BLF_and_a_half_drift_is_B2B);
}
