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

static int sample_points(const boris_field *field, const query *q) {
    const boris_field_fn function = ((const callback_field *)field)->point;
    void *const user = ((const callback_field *)field)->user;
    const query local = *q;
    for (size_t lane = 0; lane < local.count; lane++) {
        const double x[3] = {local.x[0][lane], local.x[1][lane], local.x[2][lane]};
        double value[FIELD_ROWS] = {0};
        const int failure = function(user, local.t, x, value + ROW_E, value + ROW_B);
        if (failure)
            return failure;
        set_lane(local.field, value, FIELD_ROWS, lane);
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
    _Alignas(CACHE_LINE) double x[3 * TILE];
    _Alignas(CACHE_LINE) double values[FIELD_ROWS * TILE];
    x[0] = 0; /* For a compiler that cannot see that n is positive. */
    pack_rows(x, q->x, 3, n);
    memset(values, 0, FIELD_ROWS * n * sizeof *values);
    const int failure = self->batch(self->user, q->t, n, x, values + ROW_E * n, values + ROW_B * n);
    for (size_t k = 0; k < FIELD_ROWS; k++)
        for (size_t lane = 0; lane < n; lane++)
            q->field[k][lane] = values[k * n + lane];
    return failure;
}

static int create(boris_field_fn point, boris_batch_field_fn batch, void *user,
                  boris_field **field) {
    CLEAR(field);
    if (!point && !batch)
        return FAIL(BORIS_ERROR_NULL, "the field callback is NULL");
    const boris_field head = {.sample = point ? sample_points : sample_batch};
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
