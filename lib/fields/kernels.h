/* The vector kernels of fields. Each works from lane `begin` for as long as whole packs fit, and
 * returns where it stopped. */
#ifndef FIELDS_KERNELS_H
#define FIELDS_KERNELS_H

#include "fields/field.h"

/* A source, placed, and times factor·cos 2π(frequency·t + turns). */
typedef struct transform {
    placement at;
    bool turned, moved; /* Whether `at` has a rotation, and whether it does anything. */
    bool electric;
    double factor, frequency, turns;
    double lead; /* The turns by which B is ahead of that. */
} transform;

typedef struct field_kernels {
    size_t (*sample[FIELD_KERNELS])(const boris_field *field, const query *q, size_t begin);
    /* It stops at a pack that is not all inside. */
    size_t (*skip_inside)(const region *r, row *x, size_t begin, size_t end);
    /* Writes NaN to `marks` in the lanes that are outside. */
    size_t (*mark_outside)(const region *r, const query *q, double *marks, size_t begin);
    /* Widens a box to hold the lanes. */
    size_t (*enclose)(domain *box, const query *q, size_t begin);
    /* Writes the positions in the source's axes. */
    size_t (*transform_points)(const transform *how, const query *q, row *x, size_t begin);
    /* Turns the source's answer into the transform's, in place. */
    size_t (*transform_answer)(const transform *how, const query *q, size_t begin);
} field_kernels;

const field_kernels *bo_field_kernels(variant v);

/* Runs a kernel over all of a query's lanes: in packs, and then one by one. */
#define RUN_KERNEL(q, kernel, ...)                                                                 \
    do {                                                                                           \
        const size_t done =                                                                        \
            (q)->count > 1 ? bo_field_kernels((q)->isa->vector)->kernel(__VA_ARGS__, 0) : 0;       \
        if (done < (q)->count)                                                                     \
            bo_field_kernels((q)->isa->scalar)->kernel(__VA_ARGS__, done);                         \
    } while (0)

#endif
