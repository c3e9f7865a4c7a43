/* Two checks that need 9 GB of memory and some minutes. */
#include <boris.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int many_particles(const boris_solver *solver) {
    const size_t count = ((size_t)1 << 31) + 1001;
    float *v = calloc(count, sizeof *v);
    const float push = 3;
    if (!v)
        return 1;
    const boris_particles particles = {sizeof particles, count, 1, .v = {BORIS_ARRAY(v)}};
    const boris_const_array fields[6] = {BORIS_STRIDED(push, 0)};
    v[count - 2] = NAN;
    const int code = boris_kick(solver, &particles, fields, fields + 3, 0.5);
    size_t right = 0;
    for (size_t i = 0; i < count; i++)
        right += v[i] == 1.5F;
    printf("%zu of %zu particles were kicked. One was NaN: %s\n", right, count, boris_last_error());
    free(v);
    return code != BORIS_ERROR_STOPPED || right != count - 1;
}

static int many_steps(boris_solver *solver) {
    double x[3] = {1, 0, 0};
    double v[3] = {0, 0.8, 0.6};
    boris_field *dipole = NULL;
    const int code = boris_field_create_dipole((double[]){0, 0, -30}, (double[3]){0}, &dipole) ||
                     boris_solver_use_field(solver, dipole) ||
                     boris_advance_one(solver, 1, x, v, 0, 0.01, 1000000000);
    const double drift = v[0] * v[0] + v[1] * v[1] + v[2] * v[2] - 1;
    printf("After 1e9 steps in a dipole, the energy is off by %.1e of itself.\n", drift);
    boris_field_destroy(dipole);
    return code || !(fabs(drift) < 1e-10);
}

int main(void) {
    boris_solver *solver = NULL;
    const int failed =
        boris_solver_create("EB2B", &solver) || many_particles(solver) || many_steps(solver);
    boris_solver_destroy(solver);
    return failed;
}
