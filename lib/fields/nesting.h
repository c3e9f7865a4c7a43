/*
 * Fields that are made of others. They nest to any depth, so none calls its parts: it names the
 * next one to a loop, and is resumed when that has been sampled. Their frames are in scratch.
 */
#ifndef FIELDS_NESTING_H
#define FIELDS_NESTING_H

#include "fields/field.h"

/*
 * One combinator's work on one query. Its `resume` returns the part that is to answer `part`, or
 * NULL when `q` is answered. What it keeps between calls it takes from `part.scratch`.
 */
struct frame {
    const boris_field *field;
    frame *caller;
    query q;
    query part;   /* At first a copy of `q`. */
    size_t round; /* How many parts have answered. */
    void *kept;   /* For the combinator. */
};

/*
 * Allocates `size` zeroed bytes, and room for `count` parts. `scratch` is the most that `resume`
 * takes. Then bo_adopt() each part.
 */
int bo_new_combinator(size_t size, const boris_field *(*resume)(const boris_field *, frame *),
                      size_t scratch, size_t count, boris_field **field);

/* Keeps a part alive, and takes on its traits and limits as a sum would. */
int bo_adopt(boris_field *field, const boris_field *part);

#endif
