/* Five steps of each solver, against a calculation with 40 digits. */
#include "solvers.h"
#include "suite.h"
#include "test_fields.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_row(const char *isa, char *line) {
    char *cursor = strchr(line, ',');
    *cursor = '\0';
    const double c = strtod(cursor + 1, &cursor);
    state want;
    for (int k = 0; k < 6; k++)
        (k < 3 ? want.x.at : want.v.at)[k % 3] = strtod(cursor + 1, &cursor);

    /* Enough particles for whole packs and a tail. */
    state states[19];
    for (int i = 0; i < LENGTH(states); i++)
        states[i] = (state){xyz(0.25, -0.5, 0.125), xyz(0.5, 0.75, -0.25)};
    const boris_particles particles = particles_of(states, LENGTH(states), -1.5);
    boris_solver *solver = make_solver_on(isa, line, c, varied_field, NULL);
    assert_ok(boris_advance(solver, &particles, 0.25, 0.5, 5));
    for (int i = 0; i < LENGTH(states); i++)
        assert_near(separation(states[i], want), 0, 2e-14, line);
    boris_solver_destroy(solver);
}

START_TEST(each_row_is_reproduced_on_each_instruction_set) {
    const char *path = getenv("STEPS_CSV");
    FILE *file = path ? fopen(path, "r") : NULL;
    assert_that(file, "STEPS_CSV must name steps.csv");
    int rows = 0;
    for (char line[400]; fgets(line, sizeof line, file);)
        if (line[0] != '#' && strncmp(line, "solver,", 7) != 0) {
            check_row(isa_names[_i], line);
            rows++;
        }
    (void)fclose(file);
    ck_assert_int_eq(rows, 38);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, each_row_is_reproduced_on_each_instruction_set, 0, ISA_COUNT);
}
