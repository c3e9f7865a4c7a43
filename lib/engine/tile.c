#include "engine/tile.h"

#include <string.h>

_Static_assert(TILE <= UINT8_MAX + 1, "an offset is one byte");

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

static void swap_bytes(uint8_t *bytes, size_t a, size_t b) {
    const uint8_t kept = bytes[a];
    bytes[a] = bytes[b];
    bytes[b] = kept;
}

void bo_swap_lanes(tile *t, size_t a, size_t b) {
    if (a == b)
        return;
    for (size_t lane = 0; !t->moved && lane < TILE; lane++)
        t->offset[lane] = (uint8_t)lane;
    t->moved = true;
    swap_in_rows(t->storage[0], t->rows, a, b);
    swap_in_rows(t->storage[1], t->rows, a, b);
    swap_in_rows(t->field, FIELD_ROWS, a, b);
    swap_in_rows(&t->charge, 1, a, b);
    swap_bytes(t->offset, a, b);
    swap_bytes(t->fault, a, b);
}

void bo_drop_lane(tile *t, size_t lane, int32_t fault) {
    t->fault[lane] = (uint8_t)fault;
    bo_swap_lanes(t, lane, --t->count);
}

void bo_copy_rows(const tile *t, row *to, row *from, size_t count) {
    for (size_t k = 0; k < count; k++)
        memcpy(to[k], from[k], t->count * sizeof(double));
}
