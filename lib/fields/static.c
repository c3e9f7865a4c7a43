/* A field that stays as another is at one time. */
#include "base/error.h"
#include "fields/nesting.h"

#include <math.h>

typedef struct static_field {
    boris_field head;
    double t;
} static_field;

static const boris_field *resume(const boris_field *field, frame *f) {
    if (f->round > 0)
        return NULL;
    f->part.t = ((const static_field *)field)->t;
    f->part.times = NULL;
    f->part.slope_rows = smaller(f->q.slope_rows, ROW_RATES);
    bo_clear_answer(&f->q, FIELD_ROWS + ROW_RATES);
    return field->parts[0];
}

int boris_field_create_static(const boris_field *source, double t, boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    TRY(bo_check_finite(t, "t"));
    if (t < source->earliest || t > source->latest)
        return FAIL(BORIS_ERROR_VALUE, "t is %g, but the field is defined from %g to %g", t,
                    source->earliest, source->latest);
    TRY(bo_new_combinator(sizeof(static_field), resume, 0, 1, field));
    ((static_field *)*field)->t = t;
    TRY(bo_finish_field(bo_adopt(*field, source), field));
    (*field)->traits |= STATIC;
    (*field)->earliest = -INFINITY;
    (*field)->latest = INFINITY;
    (*field)->given.count = 0;
    return BORIS_OK;
}
