/*
 * The part of Check's interface that the tests use, for cross builds: Debian's cross toolchains
 * come without Check. Tests run in one process and speak TAP, and the first failure ends it.
 */
#ifndef TESTS_CROSS_CHECK_H
#define TESTS_CROSS_CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct TCase {
    int run;
} TCase, Suite, SRunner;

#define START_TEST(name) static void name(int _i __attribute__((unused)))
#define END_TEST

#define tcase_add_test(tests, name) tcase_add_loop_test(tests, name, 0, 1)
#define tcase_add_loop_test(tests, name, first, end)                                               \
    for (int each = (first); each < (end); each++)                                                 \
    name(each), printf("ok %d - %s\n", ++(tests)->run, #name)

#define suite_create(name) (&(Suite){0})
#define tcase_create(name) (&(TCase){0})
#define suite_add_tcase(suite, tests) (*(suite) = *(tests))
#define srunner_create(suite) (suite)
#define srunner_run_all(runner, mode) printf("1..%d\n", (runner)->run)
#define srunner_ntests_run(runner) (runner)->run
#define srunner_ntests_failed(runner) 0
#define srunner_free(runner) (void)(runner)

#define ck_abort_msg(...)                                                                          \
    (printf("Bail out! %s:%d: ", __FILE__, __LINE__), printf(__VA_ARGS__), exit(1))
#define ck_assert_msg(condition, ...) ((condition) ? (void)0 : ck_abort_msg(__VA_ARGS__))
#define ck_assert(condition) ck_assert_msg(condition, "%s", #condition)
#define ck_assert_int_eq(a, b) ck_assert((a) == (b))
#define ck_assert_int_ne(a, b) ck_assert((a) != (b))
#define ck_assert_int_lt(a, b) ck_assert((a) < (b))
#define ck_assert_int_le(a, b) ck_assert((a) <= (b))
#define ck_assert_int_gt(a, b) ck_assert((a) > (b))
#define ck_assert_int_ge(a, b) ck_assert((a) >= (b))
#define ck_assert_uint_eq ck_assert_int_eq
#define ck_assert_uint_ne ck_assert_int_ne
#define ck_assert_uint_lt ck_assert_int_lt
#define ck_assert_uint_le ck_assert_int_le
#define ck_assert_uint_gt ck_assert_int_gt
#define ck_assert_uint_ge ck_assert_int_ge
#define ck_assert_double_eq ck_assert_int_eq
#define ck_assert_double_ne ck_assert_int_ne
#define ck_assert_double_lt ck_assert_int_lt
#define ck_assert_double_le ck_assert_int_le
#define ck_assert_double_gt ck_assert_int_gt
#define ck_assert_double_ge ck_assert_int_ge
#define ck_assert_str_eq(a, b) ck_assert(strcmp(a, b) == 0)
#define ck_assert_str_ne(a, b) ck_assert(strcmp(a, b) != 0)
#define ck_assert_ptr_null(a) ck_assert(!(a))
#define ck_assert_ptr_nonnull(a) ck_assert((a) != NULL)

#endif
