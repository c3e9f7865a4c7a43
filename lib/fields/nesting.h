/*
 * Fields that are made of others. They nest to any depth, so none calls its parts: it names the
 * next one to a loop, and is resumed when that has been sampled. Their frames are in scratch.
 */
#ifndef FIELDS_NESTING_H
#define FIELDS_NESTING_H

#include "fields/field.h"

#include <stdint.h>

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

/* Keeps a part alive, and makes room for its scratch. */
void bo_keep(boris_field *field, const boris_field *part);

/* Takes on another field's traits and limits, as a sum would. */
int bo_inherit(boris_field *field, const boris_field *from);

/* Both. */
int bo_adopt(boris_field *field, const boris_field *part);

/* Samples a field that has no parts, with whatever slopes are wanted. */
int bo_sample_source(const boris_field *field, const query *q);

/* Some lanes of a query, in their order, and room for their inputs. */
typedef struct selection {
    _Alignas(CACHE_LINE) row x[3];
    row times, reach, duration;
    differencing by;
    size_t count;
    uint8_t lanes[TILE];
} selection;

/* Makes `f->part` ask about the selected lanes of `f->q` alone. */
void bo_select(frame *f, selection *s);

/* Gives `f->part` rows of its own for its answer. */
enum { ANSWER_SCRATCH = (FIELD_ROWS + SLOPE_ROWS) * sizeof(row) };
void bo_answer_aside(frame *f);

/* Row k of an answer: the field, and then the slopes that are wanted. */
static inline size_t answer_rows(const query *q) {
    return FIELD_ROWS + q->slope_rows;
}

static inline double *answer_row(const query *q, size_t k) {
    return k < FIELD_ROWS ? q->field[k] : q->jacobian[k - FIELD_ROWS];
}

/* Makes the rows of an answer zero, from `first` on. */
void bo_clear_answer(const query *q, size_t first);

/* Adds a row of the selected lanes to a whole one, times each one's weight unless that is NULL. */
void bo_add_selected(double *restrict to, size_t count, const selection *s,
                     const double *restrict from, const double *restrict weights);

#endif
