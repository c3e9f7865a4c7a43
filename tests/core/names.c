/* Names, descriptions and schemes of the caller's own. */
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdlib.h>
#include <string.h>

START_TEST(every_spelling_finds_its_solver) {
    static const char *const cases[][3] = {{"EB2B", "boris/2B", "EB2B"},
                                           {"b2b", "boris/2B", "EB2B"},
                                           {"boris", "boris/2B", "EB2B"},
                                           {"Buneman/lf", "boris/LF", "EBLF"},
                                           {"M1A", "exact/1A", "EM1A"},
                                           {"ec2a", "chin/2A", "EC2A"},
                                           {"VAY", "vay/2B", ""},
                                           {"boris/Leapfrog", "boris/leapfrog", ""},
                                           {"guiding-center-4", "guiding-centre-4", ""}};
    for (int i = 0; i < LENGTH(cases); i++) {
        boris_solver *solver = make_solver(cases[i][0], 0, NULL, NULL);
        ck_assert_str_eq(describe(solver).name, cases[i][1]);
        ck_assert_str_eq(describe(solver).paper_name, cases[i][2]);
        boris_solver_destroy(solver);
    }
}
END_TEST

START_TEST(every_listed_name_makes_the_solver_of_that_name) {
    size_t count = 0;
    for (const char *name; (name = boris_solver_name(count)); count++) {
        boris_solver *solver = make_solver(name, 0, NULL, NULL);
        ck_assert_str_eq(describe(solver).name, name);
        ck_assert_ptr_nonnull(strchr(describe(solver).source, '('));
        boris_solver_destroy(solver);
    }
    ck_assert_uint_ge(count, 15);
    ck_assert_ptr_null(boris_solver_name(SIZE_MAX));
}
END_TEST

START_TEST(a_mistyped_name_gets_the_nearest) {
    static const char *const cases[][2] = {{"EB2C", "EB2B"},
                                           {"borris", "'boris'"},
                                           {"boris/yoshida", "boris/yoshida4"},
                                           {"higuera", "nearest"},
                                           {"leapfrog", "boris/leapfrog"},
                                           {"", "nearest"},
                                           {"boris/blanes-moan4", "second order"},
                                           {"chin/fitted-2B", "exact/fitted-2B"},
                                           {"zenitani-umeda/2A", "halves"}};
    for (int i = 0; i < LENGTH(cases); i++) {
        boris_solver *solver = (boris_solver *)&solver;
        assert_error(boris_solver_create(cases[i][0], &solver), BORIS_ERROR_NAME, cases[i][1]);
        ck_assert_ptr_null(solver);
    }
}
END_TEST

START_TEST(the_environment_caps_the_instruction_set) {
    boris_solver *solver = make_solver_on("baseline", "EB2B", 0, NULL, NULL);
    ck_assert_str_eq(describe(solver).isa, "baseline");
    boris_solver_destroy(solver);
    solver = make_solver_on("avx2", "EB2B", 0, NULL, NULL);
    ck_assert_str_ne(describe(solver).isa, "avx512");
    boris_solver_destroy(solver);
    setenv("BORIS_ISA", "sse9", 1);
    assert_error(boris_solver_create("EB2B", &solver), BORIS_ERROR_VALUE, "BORIS_ISA");
    unsetenv("BORIS_ISA");
}
END_TEST

START_TEST(a_refused_light_speed_names_a_solver_that_takes_it) {
    int refused = 0;
    for (size_t i = 0; boris_solver_name(i); i++) {
        boris_solver *solver = make_solver(boris_solver_name(i), 0, NULL, NULL);
        if (!describe(solver).relativistic) {
            assert_error(boris_solver_set_light_speed(solver, 1), BORIS_ERROR_UNSUPPORTED,
                         "no relativistic form");
            char *message = strdup(boris_last_error());
            *strrchr(message, '\'') = '\0';
            boris_solver_destroy(make_solver(strrchr(message, '\'') + 1, 1, NULL, NULL));
            free(message);
            refused++;
        }
        boris_solver_destroy(solver);
    }
    ck_assert_int_gt(refused, 10);
    boris_solver *solver = make_solver("default", 0, NULL, NULL);
    ck_assert(describe(solver).relativistic);
    assert_ok(boris_solver_set_light_speed(solver, 1));
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(the_callers_coefficients_give_the_named_scheme) {
    const double w = 1 / (2 - cbrt(2));
    const double drifts[] = {w / 2, (1 - w) / 2, (1 - w) / 2, w / 2};
    const double kicks[] = {w, 1 - 2 * w, w};
    const state start = {xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    for (trial s = {1.25, varied_field, .scheme = "yoshida4"}; next_solver(&s);) {
        char kick[32] = {0};
        memcpy(kick, s.about.name, strcspn(s.about.name, "/"));
        boris_solver *own = NULL;
        assert_ok(boris_solver_create_scheme(kick, 3, drifts, kicks, &own));
        assert_ok(boris_solver_set_light_speed(own, s.c));
        assert_ok(boris_solver_set_field(own, varied_field, NULL));
        ck_assert(describe(own).symmetric && describe(own).evaluations == 3);
        assert_near(separation(advanced(own, -1.5, start, 0.25, 0.2, 5),
                               advanced(s.solver, -1.5, start, 0.25, 0.2, 5)),
                    0, 1e-14, s.label);
        boris_solver_destroy(own);
    }
}
END_TEST

START_TEST(bad_coefficients_are_refused) {
    const double halves[] = {0.5, 0.5};
    const double one[] = {1};
    boris_solver *solver = NULL;
    assert_error(boris_solver_create_scheme("boris", 1, (double[]){0.5, 0.5001}, one, &solver),
                 BORIS_ERROR_VALUE, "drifts sum");
    assert_error(boris_solver_create_scheme("boris", 1, halves, halves, &solver), BORIS_ERROR_VALUE,
                 "kicks sum");
    assert_error(boris_solver_create_scheme("boris", 1, (double[]){NAN, 1}, one, &solver),
                 BORIS_ERROR_VALUE, "drifts[0]");
    assert_error(boris_solver_create_scheme("boris", 0, halves, one, &solver), BORIS_ERROR_SIZE,
                 "stages");
    assert_error(boris_solver_create_scheme("boris", 1, halves, NULL, &solver), BORIS_ERROR_NULL,
                 "kicks");
    assert_error(boris_solver_create_scheme("vey", 1, halves, one, &solver), BORIS_ERROR_NAME,
                 "'vay'");
    assert_ok(boris_solver_create_scheme("boris", 1, (double[]){0, 1}, one, &solver));
    ck_assert(!describe(solver).symmetric && describe(solver).order == 1);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_spelling_finds_its_solver);
    tcase_add_test(tests, every_listed_name_makes_the_solver_of_that_name);
    tcase_add_test(tests, a_mistyped_name_gets_the_nearest);
    tcase_add_test(tests, the_environment_caps_the_instruction_set);
    tcase_add_test(tests, a_refused_light_speed_names_a_solver_that_takes_it);
    tcase_add_test(tests, the_callers_coefficients_give_the_named_scheme);
    tcase_add_test(tests, bad_coefficients_are_refused);
}
