#include "engine/tile.h"

#include <float.h>
#include <string.h>

void bo_open_tile(tile *t, size_t rows, size_t first, size_t count) {
    for (size_t b = 0; b < 2; b++) {
        t->banks[b].rows = t->storage[b];
        for (size_t k = 0; k < STATE_ROWS; k++)
            t->banks[b].arrays[k] = t->storage[b][k];
    }
    for (size_t k = 0; k < FIELD_ROWS; k++)
        t->field_arrays[k] = t->field[k];
    t->now = &t->banks[0];
    t->next = &t->banks[1];
    t->rows = rows;
    t->first = first;
    t->count = count;
    t->charged = t->sampled = t->moved = false;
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

void bo_swap_lanes(tile *t, size_t a, size_t b) {
    if (a == b)
        return;
    start_moving(t);
    swap_in_rows(t->storage[0], t->rows, a, b);
    swap_in_rows(t->storage[1], t->rows, a, b);
    swap_in_rows(t->field, FIELD_ROWS, a, b);
    swap_in_rows(&t->charge, 1, a, b);
    const size_t index = t->index[a];
    const uint8_t fault = t->fault[a];
    t->index[a] = t->index[b];
    t->fault[a] = t->fault[b];
    t->index[b] = index;
    t->fault[b] = fault;
}

void bo_merge_tiles(tile *t, const tile *other) {
    start_moving(t);
    for (size_t lane = 0; lane < other->count; lane++, t->count++) {
        for (size_t k = 0; k < t->rows; k++)
            t->now->rows[k][t->count] = other->now->rows[k][lane];
        t->charge[t->count] = other->charge[lane];
        t->index[t->count] = index_of(other, lane);
    }
    t->sampled = false;
}

void bo_drop_lane(tile *t, size_t lane, int32_t fault) {
    t->fault[lane] = (uint8_t)fault;
    bo_swap_lanes(t, lane, --t->count);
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
