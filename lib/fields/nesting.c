#include "fields/nesting.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

/* The traits that need every part to have them, and those that need one. */
enum { OF_ALL = OWN_GRADIENT | STATIC | NO_E, OF_ANY = KINKED | KNOTTED | BOUNDED | COSTLY };

static frame *enter(const boris_field *field, const query *q, frame *caller) {
    scratch memory = q->scratch;
    frame *f = take_scratch(&memory, sizeof *f);
    f->field = field;
    f->caller = caller;
    f->q = f->part = *q;
    f->part.scratch = memory;
    f->round = 0;
    return f;
}

static int sample(const boris_field *field, const query *q) {
    for (frame *f = enter(field, q, NULL); f;) {
        const boris_field *part = f->field->resume(f->field, f);
        f->round++;
        if (!part)
            f = f->caller;
        else if (part->resume)
            f = enter(part, &f->part, f);
        else
            TRY(bo_sample_source(part, &f->part));
    }
    return 0;
}

int bo_new_combinator(size_t size, const boris_field *(*resume)(const boris_field *, frame *),
                      size_t scratch, size_t count, boris_field **field) {
    TRY(bo_check_fits(count, 2 * sizeof(boris_field *), "the list of fields"));
    const boris_field head = {sample, .traits = OF_ALL, .resume = resume,
                              .scratch = scratch_size(sizeof(frame)) + scratch_size(scratch)};
    TRY(bo_new_field(size + count * sizeof(boris_field *), &head, field));
    (*field)->parts = (boris_field **)((char *)*field + size);
    (*field)->own_scratch = head.scratch;
    for (size_t a = 0; a < 3; a++) {
        (*field)->support.low[a] = INFINITY;
        (*field)->support.high[a] = -INFINITY;
    }
    return BORIS_OK;
}

void bo_keep(boris_field *field, const boris_field *part) {
    const size_t need = field->own_scratch + part->scratch;
    field->scratch = need > field->scratch ? need : field->scratch;
    field->parts[field->part_count++] = bo_retain_field(part);
}

int bo_inherit(boris_field *field, const boris_field *from) {
    field->traits = (field->traits & (from->traits | ~(unsigned)OF_ALL)) | (from->traits & OF_ANY);
    field->earliest = fmax(field->earliest, from->earliest);
    field->latest = fmin(field->latest, from->latest);
    field->size = fmax(field->size, from->size);
    for (size_t a = 0; a < 3; a++) {
        field->support.low[a] = fmin(field->support.low[a], from->support.low[a]);
        field->support.high[a] = fmax(field->support.high[a], from->support.high[a]);
    }
    TRY(bo_add_moments(&field->given, from->given.list, from->given.count));
    TRY(bo_add_regions(&field->bounds, from->bounds, true));
    return bo_add_regions(&field->edges, from->edges, false);
}

int bo_adopt(boris_field *field, const boris_field *part) {
    bo_keep(field, part);
    return bo_inherit(field, part);
}

static const double *pick(double *to, const double *from, const selection *s) {
    for (size_t i = 0; from && i < s->count; i++)
        to[i] = from[s->lanes[i]];
    return from ? to : NULL;
}

void bo_select(frame *f, selection *s) {
    const query *q = &f->q;
    const bool all = s->count == q->count;
    f->part.count = s->count;
    f->part.x = all ? q->x : s->x;
    f->part.times = all ? q->times : pick(s->times, q->times, s);
    f->part.by = all || !q->by ? q->by : &s->by;
    for (size_t k = 0; k < 3 && !all; k++)
        pick(s->x[k], q->x[k], s);
    if (!all && q->by)
        s->by =
            (differencing){pick(s->reach, q->by->reach, s), pick(s->duration, q->by->duration, s),
                           q->by->earliest, q->by->latest};
}

void bo_answer_aside(frame *f) {
    f->part.field = take_rows(&f->part.scratch, FIELD_ROWS);
    if (f->q.jacobian)
        f->part.jacobian = take_rows(&f->part.scratch, f->q.slope_rows);
}

void bo_clear_answer(const query *q, size_t first) {
    for (size_t k = first; k < answer_rows(q); k++)
        memset(answer_row(q, k), 0, q->count * sizeof(double));
}

void bo_add_selected(double *restrict to, size_t count, const selection *s,
                     const double *restrict from, const double *restrict weights) {
    if (s->count < count)
        for (size_t i = 0; i < s->count; i++)
            to[s->lanes[i]] += weights ? weights[i] * from[i] : from[i];
    else
        for (size_t i = 0; i < count; i++)
            to[i] += weights ? weights[i] * from[i] : from[i];
}
