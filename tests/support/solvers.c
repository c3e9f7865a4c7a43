#include "solvers.h"

#include "suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const isa_names[3] = {"baseline", "avx2", "avx512"};

boris_solver *make_solver(const char *name, double c, boris_field_fn field, void *user) {
    boris_solver *solver = NULL;
    assert_ok(boris_solver_create(name, &solver));
    if (c > 0)
        assert_ok(boris_solver_set_light_speed(solver, c));
    if (field)
        assert_ok(boris_solver_set_field(solver, field, user));
    return solver;
}

boris_solver *make_solver_on(const char *isa, const char *name, double c, boris_field_fn field,
                             void *user) {
    const char *outer = getenv("BORIS_ISA");
    char *saved = outer ? strdup(outer) : NULL;
    setenv("BORIS_ISA", isa, 1);
    boris_solver *solver = make_solver(name, c, field, user);
    if (saved)
        setenv("BORIS_ISA", saved, 1);
    else
        unsetenv("BORIS_ISA");
    free(saved);
    return solver;
}

boris_description describe(const boris_solver *solver) {
    boris_description about = {.struct_size = sizeof about};
    assert_ok(boris_solver_describe(solver, &about));
    return about;
}

boris_particles particles_of(state *states, size_t count, double q_over_m) {
    return (boris_particles){.struct_size = sizeof(boris_particles),
                             .count = count,
                             .q_over_m = q_over_m,
                             .x = BORIS_MEMBERS(states, x.at[0], x.at[1], x.at[2]),
                             .v = BORIS_MEMBERS(states, v.at[0], v.at[1], v.at[2])};
}

state advanced(const boris_solver *solver, double q_over_m, state start, double t, double dt,
               int64_t steps) {
    const int code = boris_advance_one(solver, q_over_m, start.x.at, start.v.at, t, dt, steps);
    assert_that(code == BORIS_OK, "%s: %s", describe(solver).name, boris_last_error());
    return start;
}

state synchronous(const boris_solver *solver, double q_over_m, state start, double t, double dt,
                  int64_t steps) {
    const boris_particles one = particles_of(&start, 1, q_over_m);
    assert_ok(boris_stagger(solver, &one, t, dt));
    start = advanced(solver, q_over_m, start, t, dt, steps);
    assert_ok(boris_unstagger(solver, &one, t + (double)steps * dt, dt));
    return start;
}

static bool wanted(const trial *s, const char *name) {
    const char *slash = strchr(name, '/');
    return !s->scheme || (slash && strcmp(slash + 1, s->scheme) == 0);
}

static bool visit(trial *s, double c) {
    s->c = c;
    s->about = describe(s->solver);
    (void)snprintf(s->label, sizeof s->label, "%s%s", s->about.name, c > 0 ? " with c" : "");
    return true;
}

bool next_solver(trial *s) {
    const bool relativistic_next =
        s->solver && s->c == 0 && s->light_speed > 0 && s->about.relativistic;
    boris_solver_destroy(s->solver);
    s->solver = NULL;
    if (relativistic_next) {
        s->solver = make_solver(boris_solver_name(s->next - 1), s->light_speed, s->field, s->user);
        return visit(s, s->light_speed);
    }
    const bool first = s->next == 0;
    for (const char *name; (name = boris_solver_name(s->next++));) {
        if (!wanted(s, name))
            continue;
        boris_solver *solver = make_solver(name, 0, s->field, s->user);
        /* The long compositions run no code of their own, so a slow build leaves them out. */
        const bool too_long = (SANITIZED || EMULATED) && describe(solver).evaluations > 3;
        if (!describe(solver).guiding_centre && strcmp(name, "hybrid") != 0 && !too_long) {
            s->solver = solver;
            return visit(s, 0);
        }
        boris_solver_destroy(solver);
    }
    assert_that(!first, "no solver was visited");
    return false;
}
