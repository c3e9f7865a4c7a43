/* The paper's point, then a million protons in Earth's dipole. Usage: demo [ORBITS.csv] */
#include "check.h"

#include <time.h>

static const double pi = 3.14159265358979323846;

/* The solver keeps the field alive, so this function releases it. */
static boris_solver *solver_in(boris_field *field, const char *name) {
    boris_solver *solver;
    check(boris_solver_create(name, &solver));
    check(boris_solver_use_field(solver, field));
    boris_field_destroy(field);
    return solver;
}

/* The true orbit is the unit circle, with a period of 2π. */
static void circle(const char *name, const char *remark, FILE *csv) {
    const double dt = 8 * 2 * pi;
    const int steps = 80;
    double x[1][3] = {{1, 0, 0}}, v[1][3] = {{0, -1, 0}}, radius = 0;
    const boris_particles particle = {.struct_size = sizeof particle,
                                      .count = 1,
                                      .q_over_m = 1,
                                      .x = BORIS_ROWS(x),
                                      .v = BORIS_ROWS(v)};
    boris_field *field;
    check(boris_field_create_uniform((double[]){0, 0, 0}, (double[]){0, 0, 1}, &field));
    boris_solver *solver = solver_in(field, name);

    check(boris_stagger(solver, &particle, 0, dt));
    for (int n = 0; n < steps; n++) {
        check(boris_advance(solver, &particle, n * dt, dt, 1));
        radius = fmax(radius, hypot(x[0][0], x[0][1]));
        if (csv)
            fprintf(csv, "%s,%.17g,%.17g\n", name, x[0][0], x[0][1]);
    }
    printf("  %-6s radius %15.12f  %s\n", name, radius, remark);
    boris_solver_destroy(solver);
}

static void compare_circles(FILE *csv) {
    puts("A particle in a uniform magnetic field, at eight gyroperiods a step:");
    printf("  %-6s radius %15.12f\n", "exact", 1.0);
    if (csv) {
        fputs("orbit,x,y\n", csv);
        for (int degree = 0; degree <= 360; degree++)
            fprintf(csv, "exact,%.17g,%.17g\n", cos(degree * pi / 180), sin(degree * pi / 180));
    }
    circle("EBLF", "the usual leapfrog Boris pusher", csv);
    circle("EB2B", "the symmetric one, at the same cost", csv);
}

enum { PROTONS = 1000000, STEPS = 500 };
static double position[PROTONS][3], momentum[PROTONS][3], before[PROTONS], after[PROTONS];

static const double light_speed = 299792458, earth_radius = 6.371e6, equatorial_field = 3.07e-5;
static const double proton_q_over_m = 9.5788331560e7;

/* 1 MeV protons on the equator, 2 to 4 Earth radii out, at pitch angles of 30° to 90°. */
static void fill_belt(void) {
    const double gamma = 1 + 1e6 * proton_q_over_m / (light_speed * light_speed);
    const double u = light_speed * sqrt(gamma * gamma - 1);
    for (int i = 0; i < PROTONS; i++) {
        const double r = earth_radius * (2 + 2.0 * i / PROTONS), longitude = i;
        const double pitch = pi / 6 + pi / 3 * (i % 1000) / 1000;
        position[i][0] = r * cos(longitude);
        position[i][1] = r * sin(longitude);
        momentum[i][0] = u * sin(pitch);
        momentum[i][2] = u * cos(pitch);
    }
}

static double now(void) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void trace_belt(void) {
    const double dt = 2e-3, moment[3] = {0, 0, -equatorial_field * pow(earth_radius, 3)};
    const boris_particles protons = {.struct_size = sizeof protons,
                                     .count = PROTONS,
                                     .q_over_m = proton_q_over_m,
                                     .x = BORIS_ROWS(position),
                                     .v = BORIS_ROWS(momentum)};
    boris_field *field;
    check(boris_field_create_dipole(moment, (double[]){0, 0, 0}, &field));
    boris_solver *solver = solver_in(field, "EB2B");
    check(boris_solver_set_light_speed(solver, light_speed));
    boris_description about = {.struct_size = sizeof about};
    check(boris_solver_describe(solver, &about));

    printf("\nA million 1 MeV protons in Earth's dipole, for %d relativistic steps:\n", STEPS);
    fflush(stdout);
    fill_belt();
    boris_diagnostics energy = {.struct_size = sizeof energy, .kinetic_energy = before};
    check(boris_diagnose(solver, &protons, 0, &energy));
    const double start = now();
    check(boris_advance(solver, &protons, 0, dt, STEPS));
    const double seconds = now() - start;
    energy.kinetic_energy = after;
    check(boris_diagnose(solver, &protons, STEPS * dt, &energy));

    double error = 0;
    for (int i = 0; i < PROTONS; i++)
        error = fmax(error, fabs(after[i] / before[i] - 1));
    printf("  energy error     %.1e, relative, at worst\n", error);
    printf("  rate             %.0f million steps a second, on one thread\n",
           1e-6 * PROTONS * STEPS / seconds);
    printf("  instruction set  %s\n", about.isa);
    boris_solver_destroy(solver);
}

int main(int argc, char **argv) {
    FILE *csv = argc > 1 ? fopen(argv[1], "w") : NULL;
    if (argc > 1 && !csv) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    compare_circles(csv);
    if (csv && fclose(csv)) {
        perror(argv[1]);
        return EXIT_FAILURE;
    }
    trace_belt();
    return EXIT_SUCCESS;
}
