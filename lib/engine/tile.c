#include "engine/tile.h"

#include <float.h>
#include <string.h>

bank bo_bank(row *rows) {
    bank b = {.rows = rows};
    for (size_t k = 0; k < STATE_ROWS; k++)
        b.arrays[k] = rows[k];
    return b;
}

void bo_open_tile(tile *t, size_t rows, size_t first, size_t count) {
    t->banks[0] = bo_bank(t->storage[0]);
    t->banks[1] = bo_bank(t->storage[1]);
    t->middle = bo_bank(t->halfway);
    for (size_t k = 0; k < FIELD_ROWS; k++)
        t->field_arrays[k] = t->field[k];
    t->now = &t->banks[0];
    t->next = &t->banks[1];
    t->rows = rows;
    t->first = first;
    t->count = count;
    t->charged = t->sampled = t->moved = t->timed = t->halved = false;
    t->samples = 0;
}

row *bo_attach_rows(tile *t, size_t count) {
    row *rows = take_rows(&t->scratch, count);
    t->attached[t->attached_count].rows = rows;
    t->attached[t->attached_count++].count = count;
    return rows;
}

void bo_detach_rows(tile *t) {
    const size_t bytes = t->attached[--t->attached_count].count * sizeof(row);
    t->scratch = (scratch){t->scratch.next - bytes, t->scratch.left + bytes};
}

static void swap_in_rows(row *rows, size_t count, size_t a, size_t b) {
    for (size_t k = 0; k < count; k++) {
        const double kept = rows[k][a];
        rows[k][a] = rows[k][b];
        rows[k][b] = kept;
    }
}

static void start_moving(tile *t) {
    for (size_t lane = 0; !t->moved && lane < TILE; lane++)
        t->index[lane] = t->first + lane;
    t->moved = true;
}

static void swap_lanes(tile *t, size_t a, size_t b) {
    if (a == b)
        return;
    start_moving(t);
    swap_in_rows(t->storage[0], t->rows, a, b);
    swap_in_rows(t->storage[1], t->rows, a, b);
    swap_in_rows(t->halfway, t->halved ? STATE_ROWS : 0, a, b);
    swap_in_rows(&t->times, t->timed, a, b);
    for (size_t i = 0; i < t->attached_count; i++)
        swap_in_rows(t->attached[i].rows, t->attached[i].count, a, b);
    swap_in_rows(t->field, FIELD_ROWS, a, b);
    swap_in_rows(&t->charge, 1, a, b);
    const size_t index = t->index[a];
    const uint8_t fault = t->fault[a];
    t->index[a] = t->index[b];
    t->fault[a] = t->fault[b];
    t->index[b] = index;
    t->fault[b] = fault;
}

static void append_rows(row *to, size_t at, row *from, size_t rows, size_t n) {
    for (size_t k = 0; k < rows; k++)
        memcpy(to[k] + at, from[k], n * sizeof(double));
}

void bo_merge_tiles(tile *t, const tile *other) {
    const size_t n = other->count;
    start_moving(t);
    append_rows(t->now->rows, t->count, other->now->rows, t->rows, n);
    append_rows(t->field, t->count, (row *)other->field, other->sampled ? FIELD_ROWS : 0, n);
    append_rows(&t->charge, t->count, (row *)&other->charge, other->charged, n);
    for (size_t i = 0; i < t->attached_count; i++)
        append_rows(t->attached[i].rows, t->count, other->attached[i].rows, t->attached[i].count,
                    n);
    t->sampled = other->sampled && (t->sampled || t->count == 0);
    t->charged = other->charged;
    for (size_t lane = 0; lane < n; lane++)
        t->index[t->count++] = index_of(other, lane);
}

void bo_borrow_lane(tile *t, const tile *other, const bank *state, size_t lane) {
    for (size_t k = 0; k < t->rows; k++)
        t->now->rows[k][t->count] = state->rows[k][lane];
    t->charged = other->charged;
    t->charge[t->count++] = other->charged ? other->charge[lane] : 1;
}

void bo_drop_lane(tile *t, size_t lane, int32_t fault) {
    t->fault[lane] = (uint8_t)fault;
    swap_lanes(t, lane, --t->count);
    t->missed[t->count] = (uint32_t)t->samples;
}

void bo_drop_unless_finite(tile *t, row *rows, size_t count, int32_t fault) {
    const kernels *copies = bo_kernels(t->isa->vector, false);
    for (size_t k = 0; k < count; k++)
        for (size_t lane = 0;
             (lane += copies->first_beyond(rows[k] + lane, t->count - lane, DBL_MAX)) < t->count;)
            bo_drop_lane(t, lane, fault);
}

void bo_copy_rows(const tile *t, row *to, row *from, size_t count) {
    for (size_t k = 0; k < count; k++)
        memcpy(to[k], from[k], t->count * sizeof(double));
}
