/* Which side of each surface the lanes are on, and which steps need a closer look. */
#ifndef TRACING_WATCH_H
#define TRACING_WATCH_H

#include "tracing/tracer.h"

/* Calls a surface's function on n packed states. Returns false if the call has ended. */
bool bo_call_surface(tracer *tr, const wall *w, double t, size_t n, const double *packed,
                     double *g);

/*
 * Writes the sides of n states, which are `stride` apart: the sign of g, or NaN, or 0 where
 * rounding could change it: that of float64, and so much more of each of the six numbers.
 * Returns false if the call has ended.
 */
bool bo_find_sides(tracer *tr, const wall *w, double t, size_t n, const double *states,
                   size_t stride, const double rounding[STATE_ROWS], double *sides);

/* Sets the live lanes' sides of a surface, at their start. */
bool bo_start_sides(tracer *tr, size_t surface);

/* The tile's step from `now` to `next`, with no marks. */
path_test bo_path_test(const tracer *tr);

/* Marks the live lanes' steps. Returns whether it marked any, or −1 if the call has ended. */
int bo_mark_steps(tracer *tr, uint8_t marks[TILE]);

/* Centres a lane's zone on `next`. Returns whether its step is clear of every polygon. */
bool bo_move_zone(tracer *tr, size_t lane);

/* How many of the next shared steps, up to `wanted`, can bring no lane near a wall; or 0 if few. */
int64_t bo_count_clear_steps(tracer *tr, int64_t wanted);

#endif
