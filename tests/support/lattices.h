/* Grids filled from a function, and reading fields back. */
#ifndef TESTS_LATTICES_H
#define TESTS_LATTICES_H

#include "test_fields.h"

#include <stdbool.h>

typedef struct filling {
    boris_field_fn field; /* Of the grid's own coordinates and components. */
    void *user;
    int32_t type;
    bool yee;       /* Else all components lie on the nodes. */
    bool x_fastest; /* Fortran's order. */
    int gap;        /* Unused elements after each one. */
} filling;

/* Allocates and fills all six components, with the grid's guards on both sides. */
void fill_grid(boris_grid *grid, filling how);
void free_grid(boris_grid *grid);
boris_grid_values *grid_component(boris_grid *grid, int k);

/* All NaN where the field is not defined. */
field_value evaluated(const boris_field *field, vec x);
double field_distance(field_value a, field_value b);

/* The solver takes over the field. */
boris_solver *solver_with(const char *name, double c, boris_field *field);

#endif
