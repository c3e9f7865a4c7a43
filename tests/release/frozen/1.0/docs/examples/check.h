/* How the examples handle errors, and check what they claim. */
#include <boris.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static inline void check(int error) {
    if (error) {
        fprintf(stderr, "%s\n", boris_last_error());
        exit(EXIT_FAILURE);
    }
}

static inline void expect(const char *what, double got, double want, double tolerance) {
    printf("%s: %.9g\n", what, got);
    if (!(fabs(got - want) <= tolerance))
        exit(EXIT_FAILURE);
}
