/* A field that is zero, not undefined, beyond its source's domain and beyond a box. */
#include "base/error.h"
#include "fields/kernels.h"
#include "fields/nesting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct clipped_field {
    boris_field head;
    regions window; /* The source is asked where all of these overlap. */
} clipped_field;

static void choose_lanes(const clipped_field *self, const query *q, selection *s) {
    double *marks = s->times; /* Which is free until the lanes are selected. */
    bool all = true;
    for (size_t k = 0; k < self->window.count; k++) {
        region r = self->window.list[k];
        r.box = bo_widened(r.box, q->room);
        if (all && bo_first_outside_of(&r, q->isa, q->x, 0, q->count) == q->count)
            continue;
        if (all)
            memset(marks, 0, q->count * sizeof *marks);
        all = false;
        RUN_KERNEL(q, mark_outside, &r, q, marks);
    }
    s->count = all ? q->count : 0;
    for (size_t lane = 0; lane < q->count && !all; lane++) {
        s->lanes[s->count] = (uint8_t)lane;
        s->count += !isnan(marks[lane]);
    }
}

/* The selected lanes were answered in the first places. Each moves up to its own. */
static void spread(const query *q, const selection *s) {
    for (size_t k = 0; k < answer_rows(q); k++) {
        double *values = answer_row(q, k);
        memset(values + s->count, 0, (q->count - s->count) * sizeof *values);
        for (size_t i = s->count; i-- > 0;) {
            const double value = values[i];
            values[i] = 0;
            values[s->lanes[i]] = value;
        }
    }
}

static const boris_field *resume(const boris_field *field, frame *f) {
    if (f->round == 0) {
        f->kept = take_scratch(&f->part.scratch, sizeof(selection));
        choose_lanes((const clipped_field *)field, &f->q, f->kept);
        bo_select(f, f->kept);
        if (f->part.count > 0)
            return field->parts[0];
    }
    if (f->part.count < f->q.count)
        spread(&f->q, f->kept);
    return NULL;
}

static void release(boris_field *field) {
    free(((clipped_field *)field)->window.list);
}

static int fill(clipped_field *self, const boris_field *source, region box) {
    boris_field *field = &self->head;
    field->release = release;
    TRY(bo_adopt(field, source));
    self->window = field->bounds;
    field->bounds = (regions){0};
    field->traits &= ~(unsigned)BOUNDED;

    bool limited = false;
    double size = 0;
    for (size_t a = 0; a < 3; a++) {
        const double ends[2] = {box.box.low[a], box.box.high[a]};
        limited |= isfinite(ends[0]) || isfinite(ends[1]);
        size += fmax(isfinite(ends[0]) ? fabs(ends[0]) : 0, isfinite(ends[1]) ? fabs(ends[1]) : 0);
    }
    field->size = fmax(field->size, size);
    TRY(bo_add_regions(&self->window, (regions){limited, &box}, true));
    for (size_t k = 0; k < self->window.count; k++) {
        const region *r = &self->window.list[k];
        const domain hull = bo_widened(bo_hull(&r->at, &r->box), r->room);
        for (size_t a = 0; a < 3; a++) {
            field->support.low[a] = fmax(field->support.low[a], hull.low[a]);
            field->support.high[a] = fmin(field->support.high[a], hull.high[a]);
        }
    }
    return bo_add_regions(&field->edges, self->window, false);
}

int boris_field_create_zero_outside(const boris_field *source, const double low[3],
                                    const double high[3], boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    region box = {bo_in_place, bo_everywhere, 0};
    for (size_t a = 0; a < 3; a++) {
        box.box.low[a] = low ? low[a] : -INFINITY;
        box.box.high[a] = high ? high[a] : INFINITY;
        if (!isless(box.box.low[a], box.box.high[a]))
            return FAIL(BORIS_ERROR_VALUE,
                        "low[%zu] is %g; it must be below high[%zu], which is %g", a,
                        box.box.low[a], a, box.box.high[a]);
    }
    TRY(bo_new_combinator(sizeof(clipped_field), resume, sizeof(selection), 1, field));
    return bo_finish_field(fill((clipped_field *)*field, source, box), field);
}
