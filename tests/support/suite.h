/* What every Check program includes. It defines add_tests(); main.c runs them. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include <boris.h>
#include <check.h>

void add_tests(TCase *tests);

#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* Fails with the library's own message unless the call succeeds. */
#define assert_ok(call) ck_assert_msg((call) == BORIS_OK, "%s: %s", #call, boris_last_error())

/* Fails unless the call returns this code, with a message that contains `words`. */
#define assert_error(call, code, words) check_error((call), (code), (words), #call, __LINE__)
void check_error(int got, int code, const char *words, const char *call, int line);

#endif
