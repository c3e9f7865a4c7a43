/* Every field, behind one interface that fills the rows of a tile. */
#ifndef FIELDS_FIELD_H
#define FIELDS_FIELD_H

#include "base/scratch.h"
#include "kernels/kernels.h"

#include <stdatomic.h>

/* Row 3i + j of a Jacobian is ∂B_i/∂x_j. */
enum { JACOBIAN_ROWS = 9 };

typedef struct query {
    const isa *isa;
    double t;
    size_t count;
    row *x;          /* Finite. */
    row *field;      /* Written: E and B; NaN outside the domain. */
    row *jacobian;   /* Written unless NULL. Only for a field with OWN_GRADIENT. */
    scratch scratch; /* At least the field's own. */
} query;

/* Traits of a field. */
enum {
    OWN_GRADIENT = 1 << 0,
    KINKED = 1 << 1, /* Its gradient jumps. */
    BOUNDED = 1 << 2,
    COSTLY = 1 << 3 /* An evaluation may take any time, so threads are always worth starting. */
};

/* Where a BOUNDED field is defined: within a box, and a range of distances from the z axis. */
enum { RADIAL = 3, DOMAIN_AXES = 4 };
typedef struct domain {
    double low[DOMAIN_AXES], high[DOMAIN_AXES];
} domain;

/* The head of each kind's struct, which is one block from malloc. */
struct boris_field {
    /* Returns 0, or what a callback returned. */
    int (*sample)(const boris_field *field, const query *q);
    void (*release)(boris_field *field); /* Optional: what it holds. */
    domain domain;
    unsigned traits;
    size_t scratch; /* The bytes that `sample` takes. */
    int kernel;     /* For bo_sample_by_kernel(). */
    const isa *isa; /* For boris_field_evaluate(). */
    atomic_size_t owners;
};

/* Allocates `size` zeroed bytes that start with `head`. */
int bo_new_field(size_t size, const boris_field *head, boris_field **field);

/* Adds an owner, who calls boris_field_destroy(). */
boris_field *bo_retain_field(const boris_field *field);

/* The first of the lanes from `begin` to `end` whose x is outside the domain, or `end`. */
size_t bo_first_outside(const boris_field *field, const isa *set, row *x, size_t begin, size_t end);

/* Why a lane's field is not finite. */
int32_t bo_field_fault(const boris_field *field, const isa *set, row *x, size_t lane);

/* The fields that have vector kernels. */
enum { UNIFORM, GRADIENT, DIPOLE, LINE_CURRENT, MIRROR, TOKAMAK, GRID, MAP, FIELD_KERNELS };

/* Answers lanes from `begin` for as long as whole packs fit, and returns where it stopped. */
typedef size_t (*field_kernel)(const boris_field *field, const query *q, size_t begin);

typedef struct field_kernels {
    field_kernel sample[FIELD_KERNELS];
    /* Passes over whole packs that are inside, and returns where it stopped. */
    size_t (*skip_inside)(const domain *d, row *x, size_t begin, size_t end);
} field_kernels;

int bo_sample_by_kernel(const boris_field *field, const query *q);

/*
 * Writes q's field and Jacobian: the field's own, or by central differences over each lane's
 * `reach`, for which it needs a positive one. It takes this much scratch beyond the field's own.
 */
enum { DIFFERENCES_SCRATCH = 2 * (3 + FIELD_ROWS) * sizeof(row) };
int bo_sample_with_jacobian(const boris_field *field, const query *q, const double *reach);

#endif
