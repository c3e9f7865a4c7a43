/* Fields from the caller's functions. */
#include "base/error.h"
#include "fields/field.h"

#include <string.h>

typedef struct callback_field {
    boris_field head;
    boris_field_fn point;
    boris_batch_field_fn batch;
    void *user;
} callback_field;

/* All copying is done before and after the calls, by vector kernels, so that calls can overlap. */
static int sample_points(const boris_field *field, const query *q) {
    const boris_field_fn function = ((const callback_field *)field)->point;
    void *const user = ((const callback_field *)field)->user;
    const kernels *copies = bo_kernels(q->isa->vector, false);
    const size_t n = q->count;
    const size_t packed = n & -copies->lanes;
    const double t = q->t;
    scratch memory = q->scratch;
    double(*x)[3] = take_scratch(&memory, TILE * sizeof *x);
    double(*values)[TILE][3] = take_scratch(&memory, 2 * sizeof *values);

    if (packed) {
        copies->join(x, sizeof *x, (void *[]){q->x[0], q->x[1], q->x[2]}, packed);
        memset(values[0], 0, packed * sizeof *x);
        memset(values[1], 0, packed * sizeof *x);
    }
    for (size_t lane = 0; lane < packed; lane++)
        TRY(function(user, t, x[lane], values[0][lane], values[1][lane]));
    for (size_t k = 0; k < 2 && packed; k++) {
        row *to = q->field + (k ? ROW_B : ROW_E);
        copies->split((void *[]){to[0], to[1], to[2]}, values[k], sizeof *x, packed);
    }
    for (size_t lane = packed; lane < n; lane++) {
        double value[FIELD_ROWS] = {0};
        get_lane(x[lane], q->x, 3, lane);
        TRY(function(user, t, x[lane], value + ROW_E, value + ROW_B));
        set_lane(q->field, value, FIELD_ROWS, lane);
    }
    return 0;
}

/* The rows of a full tile already have the callback's layout. */
static int sample_batch(const boris_field *field, const query *q) {
    const callback_field *self = (const callback_field *)field;
    const size_t n = q->count;
    if (n == TILE) {
        memset(q->field, 0, FIELD_ROWS * sizeof(row));
        return self->batch(self->user, q->t, n, (double *)q->x, (double *)(q->field + ROW_E),
                           (double *)(q->field + ROW_B));
    }
    scratch memory = q->scratch;
    double *x = take_scratch(&memory, 3 * sizeof(row));
    double *values = take_scratch(&memory, FIELD_ROWS * sizeof(row));
    pack_rows(x, q->x, 3, n);
    memset(values, 0, FIELD_ROWS * n * sizeof *values);
    const int failure = self->batch(self->user, q->t, n, x, values + ROW_E * n, values + ROW_B * n);
    for (size_t k = 0; k < FIELD_ROWS; k++)
        memcpy(q->field[k], values + k * n, n * sizeof *values);
    return failure;
}

static int create(boris_field_fn point, boris_batch_field_fn batch, void *user,
                  boris_field **field) {
    CLEAR(field);
    if (!point && !batch)
        return FAIL(BORIS_ERROR_NULL, "the field callback is NULL");
    const boris_field head = {.sample = point ? sample_points : sample_batch,
                              .traits = COSTLY,
                              .scratch = (3 + FIELD_ROWS) * sizeof(row)};
    TRY(bo_new_field(sizeof(callback_field), &head, field));
    callback_field *self = (callback_field *)*field;
    self->point = point;
    self->batch = batch;
    self->user = user;
    return BORIS_OK;
}

int boris_field_create_callback(boris_field_fn callback, void *user, boris_field **field) {
    return create(callback, NULL, user, field);
}

int boris_field_create_batch_callback(boris_batch_field_fn callback, void *user,
                                      boris_field **field) {
    return create(NULL, callback, user, field);
}
