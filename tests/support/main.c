#include "suite.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void check_error(int got, int code, const char *words, const char *call, int line) {
    ck_assert_msg(got == code && strstr(boris_last_error(), words),
                  "line %d: %s gave %d \"%s\", not %d with \"%s\"", line, call, got,
                  boris_last_error(), code, words);
}

void check_near(double got, double want, double tolerance, const char *about, const char *what,
                const char *file, int line) {
    assert_that(fabs(got - want) <= tolerance, "%s:%d: %s: %s is %.17g, not within %.3g of %.17g",
                file, line, about, what, got, tolerance, want);
}

bool same_bits(const void *a, const void *b, size_t size) {
    return memcmp(a, b, size) == 0;
}

int main(void) {
    Suite *suite = suite_create("boris");
    TCase *tests = tcase_create("all");
    add_tests(tests);
    suite_add_tcase(suite, tests);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    /* Check itself counts a run of no tests as a success. */
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
