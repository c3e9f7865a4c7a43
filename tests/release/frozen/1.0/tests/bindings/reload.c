/* Loads the library, pushes with its threads, unloads it, and does so again. */
#undef _GNU_SOURCE
#define _GNU_SOURCE
#include <boris.h>
#include <dlfcn.h>
#include <fenv.h>
#include <float.h>
#include <stdio.h>

#define CALL(name, ...)                                                                            \
    (__extension__(__typeof__(name) *) dlvsym(library, #name, "BORIS_1.0"))(__VA_ARGS__)

int main(void) {
    enum { N = 20000 };
    static double x[N];
    const double v = 1;
    const boris_particles particles = {sizeof particles, N, .x = {BORIS_ARRAY(x)},
                                       .v = {{(void *)&v, 0, BORIS_F64}}};
    for (int round = 0; round < 20; round++) {
        void *library = dlopen("libboris.so.1", RTLD_NOW | RTLD_LOCAL);
        boris_solver *solver = NULL;
        if (!library || dlsym(RTLD_DEFAULT, "boris_version") ||
            CALL(boris_solver_create, "EB2B", &solver) ||
            CALL(boris_solver_set_threads, solver, 4) || CALL(boris_drift, solver, &particles, 0.5))
            return 1;
        CALL(boris_solver_destroy, solver);
        if (dlclose(library))
            return 1;
    }
    /* Loading must not have turned subnormal numbers off. */
    volatile double tiny = DBL_MIN;
    tiny /= 2;
    if (tiny * 2 != DBL_MIN || fegetround() != FE_TONEAREST)
        return 2;
    printf("%g %g\n", x[0], x[N - 1]);
}
