#include <boris.h>
#include <stdio.h>

static int field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)x;
    E[1] = 1e3; /* V/m */
    B[2] = 0.1; /* T */
    return 0;
}

int main(void) {
    double x[3] = {0, 0, 0}, v[3] = {1e5, 0, 0};
    const double proton = 9.5788e7; /* q/m, in C/kg */
    boris_solver *solver;
    int error = boris_solver_create("EB2B", &solver) ||
                boris_solver_set_field(solver, field, NULL) ||
                boris_advance_one(solver, proton, x, v, 0, 1e-5, 100000); /* 15 turns a step */
    if (error)
        fprintf(stderr, "%s\n", boris_last_error());
    else
        printf("In 1 s the proton drifted %.0f m along E x B.\n", x[0]);
    boris_solver_destroy(solver);
    return error;
}
