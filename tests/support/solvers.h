/* Making solvers, and walking the library's own list of them. */
#ifndef TESTS_SOLVERS_H
#define TESTS_SOLVERS_H

#include "vec.h"

#include <boris.h>
#include <stdbool.h>
#include <string.h>

/* The values of BORIS_ISA, from the lowest. A processor may cap them: see describe().isa. */
#ifdef __x86_64__
enum { ISA_COUNT = 3 };
#else
enum { ISA_COUNT = 1 };
#endif
extern const char *const isa_names[3];

/* These fail the test if the library refuses. c = 0 is Newtonian; `field` may be NULL. */
boris_solver *make_solver(const char *name, double c, boris_field_fn field, void *user);
boris_solver *make_solver_on(const char *isa, const char *name, double c, boris_field_fn field,
                             void *user);
boris_description describe(const boris_solver *solver);

/* `count` states as the library's particles. */
boris_particles particles_of(state *states, size_t count, double q_over_m);

/* The solver's own state after `steps` steps. */
state advanced(const boris_solver *solver, double q_over_m, state start, double t, double dt,
               int64_t steps);
/* The same from x(t), v(t) to x and v at the end: it staggers and unstaggers. */
state synchronous(const boris_solver *solver, double q_over_m, state start, double t, double dt,
                  int64_t steps);

/*
 * Visits every particle solver, first Newtonian and then, if it can be, relativistic:
 *
 *     for (trial s = {.light_speed = 1.25, .field = varied_field}; next_solver(&s);)
 *
 * The loop owns each solver, so it must run to its end.
 */
typedef struct trial {
    double light_speed;   /* In: for the relativistic visits; 0 for none. */
    boris_field_fn field; /* In, optional. */
    void *user;           /* In, optional. */
    const char *scheme;   /* In, optional: visit this scheme only; "2B" gives each kick once. */
    boris_solver *solver;
    boris_description about;
    double c;       /* This visit's light speed, or 0. */
    char label[80]; /* For messages. */
    size_t next;
} trial;
bool next_solver(trial *s);

/* As all are but the Runge-Kutta pairs, which conserve nothing exactly. */
static inline bool is_made_of_kicks(const trial *s) {
    return strchr(s->about.name, '/') != NULL;
}

#endif
