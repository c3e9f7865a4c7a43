/* The relativistic kicks at extremes, against their defining equations in extended precision. */
#include "calls.h"
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

typedef struct wide {
    long double x, y, z;
} wide;

static wide widen(vec a) {
    return (wide){a.at[0], a.at[1], a.at[2]};
}

static wide plus(wide a, long double s, wide b) {
    return (wide){a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}

static long double inner(wide a, wide b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static wide outer(wide a, wide b) {
    return (wide){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static long double gamma_of(wide u) {
    return sqrtl(1 + inner(u, u));
}

/*
 * With c = dt = q/m = 1, each kick solves u' − u = E + v̄×B for a mean velocity v̄ of its own.
 * This is what is left of that equation, over the size of its terms.
 */
static double residual(const char *kick, vec before, vec after, field_value f) {
    const wide u = widen(before), next = widen(after), E = widen(f.E), B = widen(f.B), zero = {0};
    const wide mean = plus(plus(zero, 0.5L, u), 0.5L, next);
    const long double own = kick[0] == 'b' ? gamma_of(plus(u, 0.5L, E)) : gamma_of(mean);
    const wide v = kick[0] == 'v'
                       ? plus(plus(zero, 0.5L / gamma_of(u), u), 0.5L / gamma_of(next), next)
                       : plus(zero, 1 / own, mean);
    const wide left = plus(plus(plus(next, -1, u), -1, E), -1, outer(v, B));
    const double size = norm(before) + norm(after) + norm(f.E);
    const long double slowest = kick[0] == 'v' ? fminl(gamma_of(u), gamma_of(next)) : own;
    return (double)(sqrtl(inner(left, left)) / (size * (1 + norm(f.B) / slowest)));
}

START_TEST(each_kick_solves_its_equation_at_extremes) {
    static const char *const kicks[] = {"boris", "vay", "higuera-cary"};
    static const double sizes[] = {0, 1e-200, 1e-9, 1e-3, 1, 1e3, 1e6, 1e12};
    rng r = {5};
    boris_solver *solver = make_solver(kicks[_i], 1, NULL, NULL);
    for (int i = 0; i < 20000; i++) {
        const vec before = random_vec(&r, sizes[2 + random_below(&r, 5)]);
        const field_value f = {random_vec(&r, sizes[random_below(&r, 7)]),
                               random_vec(&r, sizes[random_below(&r, 8)])};
        vec after = before;
        assert_ok(boris_kick_one(solver, 1, after.at, f.E.at, f.B.at, 1));
        const double error = residual(kicks[_i], before, after, f);
        assert_that(error < 1e-13, "%s: %g at u = %g, E = %g, B = %g", kicks[_i], error,
                    norm(before), norm(f.E), norm(f.B));
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(any_magnetic_field_keeps_gamma) {
    for (trial s = {1, .scheme = "2B"}; next_solver(&s);)
        for (int power = -200; power <= 30 && s.c > 0; power += 2)
            for (int fast = 0; fast < 2; fast++) {
                const vec before = scale(fast ? 1e6 : 0.1, xyz(0.48, 0.64, 0.6));
                const vec B = scale(pow(10, power), xyz(0.6, 0, 0.8));
                vec u = before;
                assert_ok(boris_kick_one(s.solver, 1, u.at, xyz(0, 0, 0).at, B.at, 1));
                assert_near(norm(u) / norm(before), 1, 4e-15, s.label);
                assert_near(dot(sub(u, before), xyz(0.6, 0, 0.8)) / norm(before), 0, 4e-15,
                            s.label);
            }
}
END_TEST

START_TEST(an_electric_field_alone_gives_hyperbolic_motion) {
    field_value f = {.E = xyz(1, 0, 0)};
    for (trial s = {1, uniform_field, &f}; next_solver(&s);)
        if (s.c > 0) {
            const state end = synchronous(s.solver, 1, (state){0}, 0, 1e-3, 3000);
            assert_near(end.v.at[0], 3, 1e-11, s.label);
            assert_near(end.x.at[0], sqrt(10) - 1, s.about.order == 1 ? 1e-3 : 1e-6, s.label);
        }
}
END_TEST

START_TEST(inverse_gamma_is_that_after_the_kick) {
    const int32_t type = _i % 2 ? BORIS_F32 : BORIS_F64;
    for (trial s = {0.5, .scheme = "2B"}; next_solver(&s);) {
        const table t = make_table((enum layout)(_i / 2), type, 45);
        fill_table(&t, (rng){1});
        boris_particles particles = table_particles(&t, 1);
        if (_i < 2)
            memset(particles.x, 0, sizeof particles.x);
        assert_ok(make_call(WITH_GAMMA, s.solver, &t, &particles, 0.5));
        for (size_t i = 0; i < t.count; i++) {
            const vec u = xyz(get_cell(&t, 3, i), get_cell(&t, 4, i), get_cell(&t, 5, i));
            assert_near(get_cell(&t, COLUMNS - 1, i) * lorentz(u, s.c), 1,
                        3 * (type == BORIS_F32 ? FLT_EPSILON : DBL_EPSILON), s.label);
        }
        free(t.memory);
    }
}
END_TEST

/* An electron in SI units, stored as γv, p/mc and p, from γ = 1 to 1e6. */
START_TEST(float32_in_SI_units_matches_float64) {
    const double c = 299792458, mass = 9.1093837015e-31, q_over_m = -1.602176634e-19 / mass;
    const double scales[] = {1, c, 1 / mass};
    for (trial s = {c, .scheme = "2B"}; next_solver(&s);)
        for (int power = -4; power <= 6 && s.c > 0; power++) {
            const double size = pow(10, power) * c / scales[_i];
            const double units[] = {1e-6, size, 1e11, 1e3};
            table both[2] = {make_table(SEPARATE, BORIS_F32, 37),
                             make_table(SEPARATE, BORIS_F64, 37)};
            assert_ok(boris_solver_set_velocity_scale(s.solver, scales[_i]));
            for (int w = 0; w < 2; w++) {
                fill_table(&both[w], (rng){9});
                for (int k = 0; k < 12 * 37; k++)
                    set_cell(&both[w], k % 12, k / 12,
                             (float)(units[k % 12 / 3] * get_cell(&both[w], k % 12, k / 12)));
                const boris_particles particles = table_particles(&both[w], q_over_m);
                assert_ok(make_call(KICK_DRIFT, s.solver, &both[w], &particles, 3e-15));
            }
            const double pushed = size + 3e-15 * fabs(q_over_m) * 1e11 / scales[_i];
            for (int k = 0; k < 6 * 37; k++)
                assert_near(get_cell(&both[0], k % 6, k / 6), get_cell(&both[1], k % 6, k / 6),
                            8 * FLT_EPSILON * (k % 6 < 3 ? 1e-6 : pushed), s.label);
            free(both[0].memory);
            free(both[1].memory);
        }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_kick_solves_its_equation_at_extremes, 0, 3);
    tcase_add_loop_test(tests, inverse_gamma_is_that_after_the_kick, 0, 6);
    tcase_add_loop_test(tests, float32_in_SI_units_matches_float64, 0, 3);
    tcase_add_test(tests, any_magnetic_field_keeps_gamma);
    tcase_add_test(tests, an_electric_field_alone_gives_hyperbolic_motion);
}
