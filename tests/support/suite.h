/* What every Check program includes. It defines add_tests(); main.c runs them. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <boris.h>
#include <check.h>
#include <stdbool.h>

void add_tests(TCase *tests);

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/*
 * Fails with a printf-style message unless the condition holds. Check's own assertions make a
 * system call each time they pass; these do not, so they can stand in long loops.
 */
#define assert_that(condition, ...) ((condition) ? (void)0 : ck_abort_msg(__VA_ARGS__))

/* Fails with the library's own message unless the call succeeds. */
#define assert_ok(call) assert_that((call) == BORIS_OK, "%s: %s", #call, boris_last_error())

/* Fails unless |got − want| ≤ tolerance; NaN fails. `about` is a string that names the case. */
#define assert_near(got, want, tolerance, about)                                                   \
    check_near((got), (want), (tolerance), (about), #got, __FILE__, __LINE__)
void check_near(double got, double want, double tolerance, const char *about, const char *what,
                const char *file, int line);

/* Whether two objects hold the same bits, signs of zero and NaN included. */
bool same_bits(const void *a, const void *b, size_t size);

/* Fails unless the call returns this code, with a message that contains `words`. */
#define assert_error(call, code, words) check_error((call), (code), (words), #call, __LINE__)
void check_error(int got, int code, const char *words, const char *call, int line);

#endif
