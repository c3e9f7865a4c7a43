/* One field of every kind, and helpers to make more. */
#ifndef TESTS_SPECIMENS_H
#define TESTS_SPECIMENS_H

#include "test_fields.h"

enum { SPECIMEN_COUNT = 37 };

/*
 * Each is smooth almost everywhere in the cube from 0.2 to 0.8, for t from 0 to 1. It stops at the
 * first error, and returns it; the caller destroys them all either way.
 */
int make_specimens(boris_field *fields[SPECIMEN_COUNT]);

/* The rotation by `angle` about an axis, by rows. */
void set_rotation(double M[9], vec axis, double angle);

/* `count` nodes from `first` to `last`. Their spacing varies smoothly by `stretch`, below 1. */
void set_nodes(double *nodes, size_t count, double first, double last, double stretch);

/* As evaluated(), at time t. */
field_value evaluated_at(const boris_field *field, double t, vec x);

#endif
