/*
 * Times two sides against each other. To add a row, write a function like those in rows/:
 *
 *     if (!wanted(row.name))
 *         return;
 *     job *j = job_create(...);
 *     agree(&row, ours, theirs, tolerance);
 *     race(&row, ours, theirs);
 *     job_destroy(j);
 *
 * A new file in rows/ also needs a line in meson.build and in main.c.
 */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include "job.h"
#include "textbook/textbook.h"

#include <stdio.h>

typedef enum goal {
    GOAL_NONE,
    GOAL_FASTER, /* theirs / ours ≥ bound */
    GOAL_TIME,   /* ours / theirs ≤ bound */
    GOAL_LIMIT   /* ours ≤ bound; there is no other side */
} goal;

typedef struct row {
    const char *name; /* what words on the command line are matched with */
    const char *workload;
    const char *against;
    goal goal;
    double bound;
} row;

typedef struct side {
    job_fn *run;
    const job *job;
    const char *build; /* the compiler and flags of a textbook loop, or NULL */
    double work;       /* what a run's time is divided by; particles × steps if 0 */
    bool resets;       /* every timed run needs job_reset() first */
    bool threaded;     /* time it by the wall clock, and not by this thread's CPU time */
} side;

/* Ways to do one job, of which the fastest counts. */
enum { MOST_RIVALS = 8 };
typedef struct rivals {
    side sides[MOST_RIVALS];
    size_t count;
} rivals;

typedef struct options {
    bool smoke;         /* check small cases, and time nothing */
    const char *curves; /* a folder for the data of figures, or NULL */
    char **words;
    int word_count;
} options;

extern options settings;

bool wanted(const char *name);

/* A count of particles: the full one, or a small one in a smoke run. */
size_t sized(size_t full);

rivals only(side s);
rivals both(rivals a, rivals b);

/* Every build of a textbook loop for an instruction set, or for this processor if `isa` is NULL. */
rivals builds_of(loop which, const job *j, const char *isa);

/* Runs each side once from the start; exits unless the particles that they share end alike. */
void agree(const row *r, side ours, rivals theirs, double tolerance);

/* Interleaves the sides, and reports the medians of ours and of the fastest of theirs. */
void race(const row *r, side ours, rivals theirs);

/* The index of the fastest of these, and through `ns` its time for a unit of work. */
size_t fastest(rivals candidates, double *ns);

/* The most that the process has had resident so far. */
double peak_kilobytes(void);

void report_header(void);
void report(const row *r, size_t count, double ours, double theirs, const char *unit,
            const char *build);

/* Opens a file among the curves and writes its header. If none is wanted, writes go nowhere. */
FILE *open_curve(const char *name, const char *header);
void close_curve(FILE *file);

/* Each of these ends the program on failure. The caller frees what the last two return. */
__attribute__((format(printf, 1, 2))) _Noreturn void fail(const char *pattern, ...);
void must(int code);
void *allocate(size_t bytes);
__attribute__((format(printf, 1, 2))) char *format(const char *pattern, ...);

#endif
