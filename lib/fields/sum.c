/* A sum of fields. It lists its terms flat, so that nesting costs no stack. */
#include "base/error.h"
#include "fields/field.h"

typedef struct sum_field {
    boris_field head;
    size_t count;
    boris_field *terms[];
} sum_field;

static void add_rows(row *restrict to, row *restrict from, size_t rows, size_t count) {
    for (size_t k = 0; k < rows; k++)
        for (size_t lane = 0; lane < count; lane++)
            to[k][lane] += from[k][lane];
}

static int sample(const boris_field *field, const query *q) {
    const sum_field *self = (const sum_field *)field;
    query part = *q;
    row *values = part.field = take_rows(&part.scratch, FIELD_ROWS);
    row *jacobian = take_rows(&part.scratch, JACOBIAN_ROWS);
    part.jacobian = q->jacobian ? jacobian : NULL;
    TRY(self->terms[0]->sample(self->terms[0], q));
    for (size_t i = 1; i < self->count; i++) {
        TRY(self->terms[i]->sample(self->terms[i], &part));
        add_rows(q->field, values, FIELD_ROWS, q->count);
        if (q->jacobian)
            add_rows(q->jacobian, jacobian, JACOBIAN_ROWS, q->count);
    }
    return 0;
}

static size_t count_terms(const boris_field *field) {
    return field->sample == sample ? ((const sum_field *)field)->count : 1;
}

static void append_terms(sum_field *self, const boris_field *field) {
    for (size_t i = 0; i < count_terms(field); i++) {
        const boris_field *term =
            field->sample == sample ? ((const sum_field *)field)->terms[i] : field;
        const size_t need = (FIELD_ROWS + JACOBIAN_ROWS) * sizeof(row) + term->scratch;
        self->terms[self->count++] = bo_retain_field(term);
        self->head.scratch = need > self->head.scratch ? need : self->head.scratch;
    }
}

int boris_field_create_sum(const boris_field *a, const boris_field *b, boris_field **field) {
    CLEAR(field);
    REQUIRE(a);
    REQUIRE(b);
    const unsigned traits = (a->traits & b->traits & (OWN_GRADIENT | STATIC | NO_E)) |
                            ((a->traits | b->traits) & (KINKED | BOUNDED | COSTLY));
    const boris_field head = {sample, .traits = traits};
    const size_t count = count_terms(a) + count_terms(b);
    TRY(bo_new_field(sizeof(sum_field) + count * sizeof(boris_field *), &head, field));
    append_terms((sum_field *)*field, a);
    append_terms((sum_field *)*field, b);
    (*field)->parts = ((sum_field *)*field)->terms;
    (*field)->part_count = count;
    const int code = bo_add_regions(&(*field)->bounds, a->bounds, true);
    return bo_finish_field(code ? code : bo_add_regions(&(*field)->bounds, b->bounds, true), field);
}
