/* States between the ends of their steps, by Hermite's interpolation. Good for a plot. */
#ifndef TRACING_SKETCH_H
#define TRACING_SKETCH_H

#include "tracing/tracer.h"

enum { MAX_NODES = 3, MAX_TERMS = 3 * MAX_NODES };

/* A polynomial in Newton's form, in fractions of the step. */
typedef struct polynomial {
    size_t count;
    double nodes[MAX_TERMS], terms[MAX_TERMS];
} polynomial;

typedef struct sketch {
    polynomial rows[STATE_ROWS];
    polynomial u2; /* Where u² changes little, it sets the size of u. Otherwise it has no terms. */
    size_t components; /* Of u. */
} sketch;

/*
 * The rates at the start, middle and end of the steps of the `wanted` lanes; or for a stepper with
 * an outline, the whole state at the middle. NaN where unknown.
 */
enum { NODE_RATE_ROWS = MAX_ROWS };
_Static_assert(NODE_RATE_ROWS >= MAX_NODES * STATE_ROWS, "every node's rates fit");
void bo_find_node_rates(tracer *tr, const outcome *outcomes, const bool wanted[TILE], row *rates,
                        scratch memory);

/* Returns false if a rate is unknown. */
bool bo_sketch_step(const tracer *tr, size_t lane, double reached, row *rates, sketch *made);
void bo_read_sketch(const sketch *s, double fraction, double state[STATE_ROWS]);

#endif
