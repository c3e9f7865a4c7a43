#include "fields/nesting.h"
#include "base/error.h"

#include <math.h>

/* The traits that need every part to have them, and those that need one. */
enum { OF_ALL = OWN_GRADIENT | STATIC | NO_E, OF_ANY = KINKED | BOUNDED | COSTLY };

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
            TRY(part->sample(part, &f->part));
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
    return BORIS_OK;
}

int bo_adopt(boris_field *field, const boris_field *part) {
    const bool first = field->part_count == 0;
    field->parts[field->part_count++] = bo_retain_field(part);
    field->traits = (field->traits & (part->traits | ~(unsigned)OF_ALL)) | (part->traits & OF_ANY);
    const size_t need = field->own_scratch + part->scratch;
    field->scratch = need > field->scratch ? need : field->scratch;
    field->earliest = fmax(field->earliest, part->earliest);
    field->latest = fmin(field->latest, part->latest);
    field->size = fmax(field->size, part->size);
    for (size_t a = 0; a < 3; a++) {
        field->support.low[a] =
            fmin(first ? INFINITY : field->support.low[a], part->support.low[a]);
        field->support.high[a] =
            fmax(first ? -INFINITY : field->support.high[a], part->support.high[a]);
    }
    TRY(bo_add_regions(&field->bounds, part->bounds, true));
    return bo_add_regions(&field->edges, part->edges, false);
}
