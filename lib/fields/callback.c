/* Fields from the caller's functions. */
#include "base/error.h"
#include "fields/field.h"

#include <string.h>

typedef struct callback_field {
    boris_field head;
    boris_field_fn point;
    boris_batch_field_fn batch;
    boris_timed_field_fn timed;
    void *user;
} callback_field;

/* All copying is done before and after the calls, by vector kernels, so that calls can overlap. */
static int sample_points(const boris_field *field, const query *q) {
    const boris_field_fn function = ((const callback_field *)field)->point;
    void *const user = ((const callback_field *)field)->user;
    const kernels *copies = bo_kernels(q->isa->vector, false);
    const size_t n = q->count;
    const size_t packed = n & -copies->lanes;
    const double *const t = q->times ? q->times : &q->t;
    const size_t each = q->times != NULL;
    scratch memory = q->scratch;
    double(*x)[3] = take_scratch(&memory, TILE * sizeof *x);
    double(*values)[TILE][3] = take_scratch(&memory, 2 * sizeof *values);

    if (packed) {
        copies->join(x, sizeof *x, (void *[]){q->x[0], q->x[1], q->x[2]}, packed);
        memset(values[0], 0, packed * sizeof *x);
        memset(values[1], 0, packed * sizeof *x);
    }
    for (size_t lane = 0; lane < packed; lane++)
        TRY(function(user, t[lane * each], x[lane], values[0][lane], values[1][lane]));
    for (size_t k = 0; k < 2 && packed; k++) {
        row *to = q->field + (k ? ROW_B : ROW_E);
        copies->split((void *[]){to[0], to[1], to[2]}, values[k], sizeof *x, packed);
    }
    for (size_t lane = packed; lane < n; lane++) {
        double value[FIELD_ROWS] = {0};
        get_lane(x[lane], q->x, 3, lane);
        TRY(function(user, t[lane * each], x[lane], value + ROW_E, value + ROW_B));
        set_lane(q->field, value, FIELD_ROWS, lane);
    }
    return 0;
}

/* Answers n lanes with one call. `t` has a time for each, or one for all if the callback takes one.
 */
static int call_batch(const callback_field *self, const query *q, scratch memory, size_t first,
                      size_t n, const double *t) {
    /* The rows of a full tile already have the callback's layout. */
    double *x = n == TILE ? (double *)q->x : take_scratch(&memory, 3 * sizeof(row));
    double *values =
        n == TILE ? (double *)q->field : take_scratch(&memory, FIELD_ROWS * sizeof(row));
    double *E = values + ROW_E * n;
    double *B = values + ROW_B * n;
    for (size_t k = 0; k < 3 && n < TILE; k++)
        memcpy(x + k * n, q->x[k] + first, n * sizeof *x);
    memset(values, 0, FIELD_ROWS * n * sizeof *values);
    const int failure = self->timed ? self->timed(self->user, n, t, x, E, B)
                                    : self->batch(self->user, *t, n, x, E, B);
    for (size_t k = 0; k < FIELD_ROWS && n < TILE; k++)
        memcpy(q->field[k] + first, values + k * n, n * sizeof *values);
    return failure;
}

/* One call for each run of lanes that share their time. */
static int sample_batch(const boris_field *field, const query *q) {
    for (size_t first = 0, end = 0; first < q->count; first = end) {
        const double t = time_of_lane(q, first);
        for (end = q->times ? first + 1 : q->count; end < q->count && q->times[end] == t;)
            end++;
        TRY(call_batch((const callback_field *)field, q, q->scratch, first, end - first, &t));
    }
    return 0;
}

static int sample_timed(const boris_field *field, const query *q) {
    scratch memory = q->scratch;
    double *shared = *take_rows(&memory, 1);
    for (size_t lane = 0; lane < q->count && !q->times; lane++)
        shared[lane] = q->t;
    return q->count ? call_batch((const callback_field *)field, q, memory, 0, q->count,
                                 q->times ? q->times : shared)
                    : 0;
}

static int create(callback_field given, boris_field **field) {
    CLEAR(field);
    if (!given.point && !given.batch && !given.timed)
        return FAIL(BORIS_ERROR_NULL, "the field callback is NULL");
    const boris_field head = {given.point   ? sample_points
                              : given.batch ? sample_batch
                                            : sample_timed,
                              .traits = COSTLY, .scratch = (4 + FIELD_ROWS) * sizeof(row)};
    TRY(bo_new_field(sizeof(callback_field), &head, field));
    callback_field *self = (callback_field *)*field;
    self->point = given.point;
    self->batch = given.batch;
    self->timed = given.timed;
    self->user = given.user;
    return BORIS_OK;
}

int boris_field_create_callback(boris_field_fn callback, void *user, boris_field **field) {
    return create((callback_field){.point = callback, .user = user}, field);
}

int boris_field_create_batch_callback(boris_batch_field_fn callback, void *user,
                                      boris_field **field) {
    return create((callback_field){.batch = callback, .user = user}, field);
}

int boris_field_create_timed_callback(boris_timed_field_fn callback, void *user,
                                      boris_field **field) {
    return create((callback_field){.timed = callback, .user = user}, field);
}

boris_field_fn bo_point_callback(const boris_field *field, void **user) {
    if (field->sample != sample_points)
        return NULL;
    if (user)
        *user = ((const callback_field *)field)->user;
    return ((const callback_field *)field)->point;
}
