/*
 * The faces of a field. No step is accurate across a jump, and none is possible past the domain.
 * So steps close in on a face, each stopping a little short, until only rounding is left to hop.
 */
#ifndef TRACING_FACES_H
#define TRACING_FACES_H

#include "tracing/tracer.h"

/* Lists the field's hard edges, and its bounds if asked. Stores NULL if that makes none. */
int bo_list_faces(const boris_field *field, bool with_bounds, faces **made);

/* Cuts short each proposed step that heads for a face. It ends lanes that are leaving the domain.
 */
void bo_aim_steps(tracer *tr);

/* Marks the live lanes' steps that may have met a face. */
void bo_mark_near_faces(tracer *tr, uint8_t marks[TILE]);

/* Whether such a step crossed a face all the same. If so, it limits the next try. */
bool bo_overshoots(tracer *tr, size_t lane);

/* Notes that a lane's step has left the domain. */
void bo_become_wary(tracer *tr, size_t lane);

#endif
