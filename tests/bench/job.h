/* Particles in a host's memory, with all that either side needs to push them. */
#ifndef BENCH_JOB_H
#define BENCH_JOB_H

#include <boris.h>
#include <stdbool.h>

typedef enum layout {
    LAYOUT_ALIGNED, /* one array a component, each on a 64-byte boundary */
    LAYOUT_MALLOC,  /* the same, where glibc's malloc puts consecutive requests */
    LAYOUT_ROWS,    /* x, v, E and B are each [n][3] */
    LAYOUT_STRUCTS, /* `particle32`s, with E and B in aligned arrays */
    LAYOUT_LIST     /* `list_node`s, linked in the order of memory */
} layout;

typedef struct particle32 {
    float x[3];
    int32_t cell;
    float v[3];
    float weight;
} particle32;

typedef struct list_node {
    double x[3], v[3], E[3], B[3];
    struct list_node *next;
} list_node;

/* Writes the first x and v of particle i. */
typedef void start_fn(size_t i, size_t count, double x[3], double v[3]);

typedef struct job_plan {
    size_t count;
    layout layout;
    int32_t type;
    bool gathered;      /* each particle has its own E and B */
    bool charges;       /* and an int16 charge state */
    bool outcomes;      /* and a status and a count of steps */
    const char *solver; /* "boris" if NULL */
    const char *isa;    /* a cap on the instruction set, or NULL */
    double c;           /* 0 for Newtonian */
    double dt;
    int64_t steps;   /* 1 if 0 */
    start_fn *start; /* if NULL, every component is between −1 and 1 */
} job_plan;

typedef struct job {
    job_plan plan;
    boris_particles particles;
    boris_const_array E[3], B[3];
    boris_solver *solver;
    boris_field_fn field;   /* for the scalar tracer */
    double stop_radius;     /* within which it stops a particle */
    const boris_grid *grid; /* for the gathers */
    void *user;             /* for whatever else a row needs */
    char *memory;
} job;

/* Either side of a comparison. */
typedef void job_fn(const job *);

job *job_create(job_plan plan);
void job_destroy(job *j);
void job_reset(const job *j);

/* Components 0 to 2 are x, and 3 to 5 are v. */
double job_state(const job *j, size_t i, int component);

/* A number in [−1, 1) that depends on its arguments alone. */
double noise(size_t i, int stream);

#endif
