/* Every field, behind one interface that fills the rows of a tile. */
#ifndef FIELDS_FIELD_H
#define FIELDS_FIELD_H

#include "base/scratch.h"
#include "fields/moments.h"
#include "fields/regions.h"
#include "kernels/kernels.h"

#include <stdatomic.h>

/*
 * The rows of a field's slopes. Row 3i + j of a Jacobian is ∂B_i/∂x_j. That of B comes first, then
 * that of E, and then the rates ∂E/∂t and ∂B/∂t.
 */
enum { JACOBIAN_ROWS = 9, ROW_E_JACOBIAN = 9, ROW_RATES = 18, SLOPE_ROWS = 24 };

/* The row of the slope of row k of a field, along an axis or in time. */
enum { IN_TIME = 3 };
static inline size_t slope_row(size_t k, size_t along) {
    return along == IN_TIME ? ROW_RATES + k
           : k < ROW_B      ? ROW_E_JACOBIAN + 3 * k + along
                            : 3 * (k - ROW_B) + along;
}

/* How a callback is differenced. No other field is. */
typedef struct differencing {
    const double *reach;     /* A positive length for each lane. */
    const double *duration;  /* A positive time for each lane; needed only for the rates. */
    double earliest, latest; /* For the rates, it is asked at no time beyond these. */
} differencing;

typedef struct query {
    const isa *isa;
    double t;
    size_t count;
    row *x;              /* Finite. */
    row *field;          /* Written: E and B. Outside the domain, B is NaN. */
    row *jacobian;       /* The slopes, for bo_sample_with_slopes(); otherwise NULL. */
    scratch scratch;     /* At least the field's own. */
    const double *times; /* Optional: a finite time for each lane, in place of `t`. */

    /* The rest is set within this layer. */
    size_t slope_rows; /* How many are wanted: 0, JACOBIAN_ROWS, ROW_RATES or SLOPE_ROWS. */
    const differencing *by;
    double room; /* How far beyond its faces a source still answers. */
} query;

static inline double time_of_lane(const query *q, size_t lane) {
    return q->times ? q->times[lane] : q->t;
}

/* Traits of a field. */
enum {
    OWN_GRADIENT = 1 << 0, /* No part of it is differenced. */
    KINKED = 1 << 1,       /* Its gradient jumps. */
    BOUNDED = 1 << 2,      /* It has `bounds`. */
    COSTLY = 1 << 3, /* An evaluation may take any time, so threads are always worth starting. */
    STATIC = 1 << 4, /* It does not depend on time. */
    NO_E = 1 << 5,   /* Its E is zero wherever B is defined. It writes those rows all the same. */
    KNOTTED = 1 << 6 /* It is made of polynomial pieces. */
};

typedef struct frame frame;

/* The head of each kind's struct, which is one block from malloc. */
struct boris_field {
    /* Returns 0, or what a callback returned. Of the slopes, a source may leave out those of a
     * constant E. */
    int (*sample)(const boris_field *field, const query *q);
    void (*release)(boris_field *field); /* Optional: what it holds, but for `parts`. */
    unsigned traits;
    size_t scratch; /* The bytes that `sample` takes. */
    int kernel;     /* For bo_sample_by_kernel(). */

    /* These hold for all its parts too, however deep, in the field's own axes. */
    regions bounds;          /* It is defined where all of them overlap. */
    regions edges;           /* It may jump on their faces, and is defined on both sides. */
    double earliest, latest; /* It is defined at these times and between them. */
    moments given;           /* The times of its snapshots. */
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

/*
 * Adds a term, whose making returned `code`, to `*field`, which may be NULL. It gives up both, and
 * leaves their sum in `*field`, or NULL if it returns an error.
 */
int bo_add_field(int code, boris_field **term, boris_field **field);

/* Limits a new source to a box, whose faces are within `size` of the origin. */
int bo_bound_field(boris_field *field, const domain *box, double size);

/* The field's function and, unless that is NULL, its `user`, if it is a point callback; or NULL. */
boris_field_fn bo_point_callback(const boris_field *field, void **user);

/* Adds an owner, who calls boris_field_destroy(). */
boris_field *bo_retain_field(const boris_field *field);

/* The first of the lanes from `begin` to `end` whose x is outside the domain, or `end`. */
size_t bo_first_outside(const boris_field *field, const isa *set, row *x, size_t begin, size_t end);

/* The same for one region. */
size_t bo_first_outside_of(const region *r, const isa *set, row *x, size_t begin, size_t end);

/* Why a lane's field is not finite, at a time from `earliest` to `latest`. */
int32_t bo_field_fault(const boris_field *field, const isa *set, row *x, size_t lane);

/* The fields that have vector kernels. */
enum {
    UNIFORM,
    GRADIENT,
    DIPOLE,
    LINE_CURRENT,
    MIRROR,
    TOKAMAK,
    LOOP,
    COILS,
    HARMONICS,
    GRID,
    MAP,
    FLUX,
    ON_AXIS,
    FIELD_KERNELS
};

int bo_sample_by_kernel(const boris_field *field, const query *q);

/* The rows of slopes that can differ from zero. */
static inline size_t slope_rows_of(const boris_field *field) {
    return !(field->traits & STATIC) ? SLOPE_ROWS
           : field->traits & NO_E    ? JACOBIAN_ROWS
                                     : ROW_RATES;
}

/*
 * Writes q's field, and the first `rows` of its slopes to `q->jacobian`: JACOBIAN_ROWS, ROW_RATES
 * or SLOPE_ROWS. Callbacks are differenced centrally, and one-sidedly where they are NaN or at a
 * limit of time. With OWN_GRADIENT, `by` may be NULL. It takes this much scratch beyond the
 * field's.
 */
enum { DIFFERENCES_SCRATCH = (2 + 2 * FIELD_ROWS + 3) * sizeof(row) };
int bo_sample_with_slopes(const boris_field *field, const query *q, size_t rows,
                          const differencing *by);

/* The same for the Jacobian of B alone. */
int bo_sample_with_jacobian(const boris_field *field, const query *q, const double *reach);

#endif
