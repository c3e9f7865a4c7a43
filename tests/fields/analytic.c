/* Fields with a formula, callbacks as fields, and sums. */
#include "lattices.h"
#include "random.h"
#include "solvers.h"
#include "suite.h"

#include <stdlib.h>

enum { UNIFORM, GRADIENT, DIPOLE, LINE, MIRROR, TOKAMAK, KINDS };
static const vec a = {{0.3, -0.2, 0.6}}, origin = {{2, -1.5, 0.25}};
static const double matrix[9] = {1, 2, 3, 4, 5, 6, 7, 8, -6};

static boris_field *make(int kind) {
    boris_field *f = NULL;
    assert_ok(kind == UNIFORM    ? boris_field_create_uniform(origin.at, a.at, &f)
              : kind == GRADIENT ? boris_field_create_gradient(a.at, matrix, &f)
              : kind == DIPOLE   ? boris_field_create_dipole(a.at, origin.at, &f)
              : kind == LINE     ? boris_field_create_line_current(a.at, origin.at, &f)
              : kind == MIRROR   ? boris_field_create_mirror(3, 2, &f)
                                 : boris_field_create_tokamak(3, 2, 2, &f));
    return f;
}

static int formula(void *kind, double t, const double x[3], double E[3], double B[3]) {
    double strength = 3;
    const vec p = load(x), r = sub(p, origin);
    const vec across = add_scaled(r, -dot(r, unit(a)), unit(a));
    const vec values[] = {
        a,
        add(a, xyz(dot(load(matrix), p), dot(load(matrix + 3), p), dot(load(matrix + 6), p))),
        scale(pow(norm(r), -3), sub(scale(3 * dot(a, unit(r)), unit(r)), a)),
        scale(1 / dot(across, across), cross(a, across)),
        sample(mirror_field, &strength, t, scale(0.5, p)).B,
        sample(tokamak_field, &strength, t, scale(0.5, p)).B};
    store(E, scale(*(int *)kind == UNIFORM, origin));
    store(B, values[*(int *)kind]);
    return 0;
}

START_TEST(each_matches_its_formula) {
    rng r = {1};
    setenv("BORIS_ISA", isa_names[_i], 1);
    for (int kind = 0; kind < KINDS; kind++) {
        boris_field *field = make(kind);
        for (int i = 0; i < 100; i++) {
            const vec x = random_vec(&r, 1);
            const field_value want = sample(formula, &kind, 0, x);
            assert_near(field_distance(evaluated(field, x), want), 0, 2e-15 * (1 + norm(want.B)),
                        "B");
        }
        boris_field_destroy(field);
    }
    unsetenv("BORIS_ISA");
}
END_TEST

/* Step advice reads a field's own gradient, and differences a callback. */
START_TEST(each_has_the_gradient_of_its_formula) {
    for (int kind = 0; kind < KINDS; kind++) {
        boris_solver *solvers[2] = {solver_with("EB2B", 0, make(kind)),
                                    make_solver("EB2B", 0, formula, &kind)};
        boris_advice advice[2] = {{sizeof *advice}, {sizeof *advice}};
        state s = {xyz(0.7, 0.4, -0.3), xyz(1, 0, 0)};
        const boris_particles one = particles_of(&s, 1, 1e6);
        for (int k = 0; k < 2; k++) {
            assert_ok(boris_advise_step(solvers[k], &one, 0, 1, 1, 1, &advice[k]));
            boris_solver_destroy(solvers[k]);
        }
        assert_near(advice[0].K, advice[1].K, 1e-7 * advice[1].K, "K");
    }
}
END_TEST

START_TEST(a_sum_adds_and_outlives_its_terms) {
    const point_field points = {varied_field};
    int dipole = DIPOLE;
    boris_field *terms[5] = {make(DIPOLE)};
    assert_ok(boris_field_create_callback(varied_field, NULL, &terms[1]));
    assert_ok(boris_field_create_batch_callback(batched_field, (void *)&points, &terms[2]));
    assert_ok(boris_field_create_sum(terms[0], terms[1], &terms[3]));
    assert_ok(boris_field_create_sum(terms[2], terms[3], &terms[4]));
    for (int k = 0; k < 4; k++)
        boris_field_destroy(terms[k]);
    const field_value once = sample(varied_field, NULL, 0, a);
    const field_value want = {scale(2, once.E),
                              add_scaled(sample(formula, &dipole, 0, a).B, 2, once.B)};
    assert_near(field_distance(evaluated(terms[4], a), want), 0, 1e-15, "sum");
    boris_field_destroy(terms[4]);
}
END_TEST

START_TEST(a_singular_or_wild_point_is_reported_alone) {
    boris_field *field = make(DIPOLE);
    const vec x[3] = {a, origin, xyz(0, INFINITY, 0)};
    vec B[3];
    assert_error(boris_field_evaluate(field, 0, 3, (const double *)x, NULL, (double *)B),
                 BORIS_ERROR_STOPPED, "2 of 3 points; the first is point 1");
    ck_assert(isfinite(norm(B[0])) && isnan(B[1].at[2]) && isnan(B[2].at[0]));
    boris_field_destroy(field);
}
END_TEST

START_TEST(bad_parameters_are_refused) {
    boris_field *f = NULL;
    assert_error(boris_field_create_uniform(NULL, a.at, &f), BORIS_ERROR_NULL, "E is NULL");
    assert_error(boris_field_create_dipole(xyz(0, NAN, 0).at, a.at, &f), BORIS_ERROR_VALUE,
                 "moment[1]");
    assert_error(boris_field_create_line_current(xyz(0, 0, 0).at, a.at, &f), BORIS_ERROR_VALUE,
                 "zero");
    assert_error(boris_field_create_mirror(1, 0, &f), BORIS_ERROR_VALUE, "length");
    assert_error(boris_field_create_tokamak(1, 1, 0, &f), BORIS_ERROR_VALUE, "q");
    assert_error(boris_field_create_sum(NULL, NULL, &f), BORIS_ERROR_NULL, "a is NULL");
    assert_error(boris_field_create_mirror(1, 1, NULL), BORIS_ERROR_NULL, "field");
    ck_assert_ptr_null(f);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_matches_its_formula, 0, ISA_COUNT);
    tcase_add_test(tests, each_has_the_gradient_of_its_formula);
    tcase_add_test(tests, a_sum_adds_and_outlives_its_terms);
    tcase_add_test(tests, a_singular_or_wild_point_is_reported_alone);
    tcase_add_test(tests, bad_parameters_are_refused);
}
