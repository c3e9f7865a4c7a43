/* Loads the library at run time. Link with -ldl alone. */
#define _GNU_SOURCE
#include <boris.h>
#include <dlfcn.h>
#include <stdio.h>

/* Asking for a version gives the function that this header describes, in any later release. */
#define LOAD(name)                                                                                 \
    __typeof__(boris_##name) *(name);                                                              \
    *(void **)&(name) = dlvsym(library, "boris_" #name, "BORIS_1.0")

int main(void) {
    void *library = dlopen("libboris.so.1", RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        fprintf(stderr, "%s\n", dlerror());
        return 1;
    }
    LOAD(version);
    LOAD(solver_create);
    LOAD(solver_destroy);
    LOAD(kick_one);
    if (!version || version() < BORIS_VERSION_NUMBER) {
        fputs("this libboris is older than the header\n", stderr);
        return 1;
    }

    boris_solver *solver = NULL;
    double v[3] = {1, 0, 0};
    const int error = solver_create("boris", &solver) ||
                      kick_one(solver, 1, v, (double[]){0, 0, 0}, (double[]){0, 0, 1}, 4);
    printf("v = (%g, %g, %g)\n", v[0], v[1], v[2]);
    solver_destroy(solver);
    return dlclose(library) || error;
}
