/* Every field, behind one interface that fills the rows of a tile. */
#ifndef FIELDS_FIELD_H
#define FIELDS_FIELD_H

#include "base/scratch.h"
#include "fields/regions.h"
#include "kernels/kernels.h"

#include <stdatomic.h>

/* Row 3i + j of a Jacobian is ∂B_i/∂x_j. */
enum { JACOBIAN_ROWS = 9 };

typedef struct query {
    const isa *isa;
    double t;
    size_t count;
    row *x;              /* Finite. */
    row *field;          /* Written: E and B; NaN outside the domain. */
    row *jacobian;       /* Written unless NULL. Only for a field with OWN_GRADIENT. */
    scratch scratch;     /* At least the field's own. */
    const double *times; /* Optional: a finite time for each lane, in place of `t`. */
    double room;         /* How far beyond its faces a source still answers; for combinators. */
} query;

static inline double time_of_lane(const query *q, size_t lane) {
    return q->times ? q->times[lane] : q->t;
}

/* Traits of a field. */
enum {
    OWN_GRADIENT = 1 << 0,
    KINKED = 1 << 1,  /* Its gradient jumps. */
    BOUNDED = 1 << 2, /* It has `bounds`. */
    COSTLY = 1 << 3,  /* An evaluation may take any time, so threads are always worth starting. */
    STATIC = 1 << 4,  /* It does not depend on time. */
    NO_E = 1 << 5     /* Its E is zero wherever B is defined. It writes those rows all the same. */
};

typedef struct frame frame;

/* The head of each kind's struct, which is one block from malloc. */
struct boris_field {
    /* Returns 0, or what a callback returned. */
    int (*sample)(const boris_field *field, const query *q);
    void (*release)(boris_field *field); /* Optional: what it holds, but for `parts`. */
    unsigned traits;
    size_t scratch; /* The bytes that `sample` takes. */
    int kernel;     /* For bo_sample_by_kernel(). */

    /* These hold for all its parts too, however deep, in the field's own axes. */
    regions bounds;          /* It is defined where all of them overlap. */
    regions edges;           /* It may jump on their faces, and is defined on both sides. */
    double earliest, latest; /* It is defined at these times and between them. */
    domain support;          /* It is zero outside this box. */
    double size;             /* No face is farther from the origin; the scale of their rounding. */

    /* A combinator's; see nesting.h. */
    const boris_field *(*resume)(const boris_field *field, frame *f);
    size_t own_scratch, part_count;
    boris_field **parts;

    const isa *isa; /* For boris_field_evaluate(). */
    atomic_size_t owners;
    boris_field *next_dead; /* While it is being destroyed. */
};

/* Allocates `size` zeroed bytes that start with `head`, for a field with no limits. */
int bo_new_field(size_t size, const boris_field *head, boris_field **field);

/* Ends a field's making: unless `code` is 0, it destroys `*field` and clears it. Returns `code`. */
int bo_finish_field(int code, boris_field **field);

/* Limits a new source to a box, whose faces are within `size` of the origin. */
int bo_bound_field(boris_field *field, const domain *box, double size);

/* Adds an owner, who calls boris_field_destroy(). */
boris_field *bo_retain_field(const boris_field *field);

/* The first of the lanes from `begin` to `end` whose x is outside the domain, or `end`. */
size_t bo_first_outside(const boris_field *field, const isa *set, row *x, size_t begin, size_t end);

/* Why a lane's field is not finite, at a time from `earliest` to `latest`. */
int32_t bo_field_fault(const boris_field *field, const isa *set, row *x, size_t lane);

/* The fields that have vector kernels. */
enum { UNIFORM, GRADIENT, DIPOLE, LINE_CURRENT, MIRROR, TOKAMAK, GRID, MAP, FIELD_KERNELS };

/* Answers lanes from `begin` for as long as whole packs fit, and returns where it stopped. */
typedef size_t (*field_kernel)(const boris_field *field, const query *q, size_t begin);

typedef struct field_kernels {
    field_kernel sample[FIELD_KERNELS];
    /* Passes over whole packs that are inside, and returns where it stopped. */
    size_t (*skip_inside)(const region *r, row *x, size_t begin, size_t end);
} field_kernels;

int bo_sample_by_kernel(const boris_field *field, const query *q);

/*
 * Writes q's field and Jacobian: the field's own, or by central differences over each lane's
 * `reach`, for which it needs a positive one. It takes this much scratch beyond the field's own.
 */
enum { DIFFERENCES_SCRATCH = 2 * (3 + FIELD_ROWS) * sizeof(row) };
int bo_sample_with_jacobian(const boris_field *field, const query *q, const double *reach);

#endif
