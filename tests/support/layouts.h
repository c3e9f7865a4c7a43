/* Columns of numbers, in the layouts that hosts use. */
#ifndef TESTS_LAYOUTS_H
#define TESTS_LAYOUTS_H

#include <boris.h>

enum layout { SEPARATE, TRIPLES, STRUCTS, SCATTERED, REVERSED, UNALIGNED, LAYOUT_COUNT };

/* x, v, E, B, and one more. */
enum { COLUMNS = 13 };

typedef struct table {
    char *memory;
    size_t bytes, count;
    boris_array columns[COLUMNS];
} table;

/* Bytes between the elements hold FILLER. */
enum { FILLER = 0xA5 };
size_t table_bytes(enum layout layout, int32_t type, size_t count);
table table_in(void *memory, enum layout layout, int32_t type, size_t count);
table make_table(enum layout layout, int32_t type, size_t count); /* Free its memory. */

double get_cell(const table *t, int column, size_t i);
void set_cell(const table *t, int column, size_t i, double value);

boris_particles table_particles(const table *t, double q_over_m);
void table_fields(const table *t, boris_const_array fields[6]);

#endif
