#include "layouts.h"

#include <stdlib.h>
#include <string.h>

static size_t size_of(int32_t type) {
    return type == BORIS_F32 ? sizeof(float) : sizeof(double);
}

/* The offset of a column's first element, and its stride. */
static void place(enum layout layout, size_t size, size_t count, size_t k, size_t *offset,
                  ptrdiff_t *stride) {
    const size_t last = count ? count - 1 : 0;
    const size_t offsets[] = {[SEPARATE] = k * count * size,
                              [TRIPLES] = (k / 3 * 3 * count + k % 3) * size,
                              [STRUCTS] = (k / 6 * 8 * count + k % 6 + k % 6 / 3) * size,
                              [SCATTERED] = k * 5 % COLUMNS * 2 * size,
                              [REVERSED] = (k * count + last) * size,
                              [UNALIGNED] = 1 + k * size};
    const size_t strides[] = {size,  3 * size,          8 * size, 2 * size * COLUMNS,
                              -size, COLUMNS * size + 3};
    *offset = offsets[layout];
    *stride = (ptrdiff_t)strides[layout];
}

size_t table_bytes(enum layout layout, int32_t type, size_t count) {
    size_t bytes = 1;
    for (size_t k = 0; k < COLUMNS && count > 0; k++) {
        size_t offset = 0;
        ptrdiff_t stride = 0;
        place(layout, size_of(type), count, k, &offset, &stride);
        const size_t end = offset + size_of(type) + (stride > 0 ? (count - 1) * (size_t)stride : 0);
        bytes = end > bytes ? end : bytes;
    }
    return bytes;
}

table table_in(void *memory, enum layout layout, int32_t type, size_t count) {
    table t = {memory, table_bytes(layout, type, count), .count = count};
    memset(memory, FILLER, t.bytes);
    for (size_t k = 0; k < COLUMNS; k++) {
        size_t offset = 0;
        place(layout, size_of(type), count, k, &offset, &t.columns[k].stride);
        t.columns[k].data = t.memory + (count ? offset : 0);
        t.columns[k].type = type;
    }
    return t;
}

table make_table(enum layout layout, int32_t type, size_t count) {
    return table_in(malloc(table_bytes(layout, type, count)), layout, type, count);
}

static char *cell(const table *t, int column, size_t i) {
    return (char *)t->columns[column].data + (ptrdiff_t)i * t->columns[column].stride;
}

double get_cell(const table *t, int column, size_t i) {
    float narrow = 0;
    double wide = 0;
    const int32_t type = t->columns[column].type;
    memcpy(type == BORIS_F32 ? (void *)&narrow : &wide, cell(t, column, i), size_of(type));
    return type == BORIS_F32 ? narrow : wide;
}

void set_cell(const table *t, int column, size_t i, double value) {
    const int32_t type = t->columns[column].type;
    const float narrow = type == BORIS_F32 ? (float)value : 0;
    memcpy(cell(t, column, i), type == BORIS_F32 ? (const void *)&narrow : &value, size_of(type));
}

boris_particles table_particles(const table *t, double q_over_m) {
    const boris_array *c = t->columns;
    return (boris_particles){
        sizeof(boris_particles), t->count, q_over_m, {c[0], c[1], c[2]}, .v = {c[3], c[4], c[5]}};
}

void table_fields(const table *t, boris_const_array fields[6]) {
    for (int k = 0; k < 6; k++) {
        const boris_array c = t->columns[6 + k];
        fields[k] = (boris_const_array){c.data, c.stride, c.type};
    }
}
