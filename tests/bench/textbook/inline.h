/* The loops of push.h, with the kicks of boris_inline.h in the place of the textbook's. */
#ifndef BENCH_INLINE_H
#define BENCH_INLINE_H

#include "push.h"

#include <boris_inline.h>

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and names
#define INLINED(name, real, bits, vector, ...)                                                     \
    INLINE vec##bits name##bits(vec##bits u, vec##bits E, vec##bits B, real h, real ic2) {         \
        const vector given[3] = {{u.x, u.y, u.z}, {E.x, E.y, E.z}, {B.x, B.y, B.z}};               \
        const real c = 1 / sqrt(ic2);                                                              \
        const vector result = __VA_ARGS__;                                                         \
        (void)c;                                                                                   \
        return (vec##bits){result.x, result.y, result.z};                                          \
    }
// NOLINTEND(bugprone-macro-parentheses)
#define GIVEN given[0], given[1], given[2], 2 * h

INLINED(by_header, double, , boris_vector, boris_inline_boris_relativistic(GIVEN, c))
INLINED(by_header, float, 32, boris_vector_f32, boris_inline_boris_relativistic_f32(GIVEN, c))
INLINED(newtonian_by_header, double, , boris_vector, boris_inline_boris(GIVEN))
INLINED(vay_by_header, double, , boris_vector, boris_inline_vay_relativistic(GIVEN, c))

PUSH(push_inline, double, , SEPARATE, SEPARATE, by_header, RELATIVISTIC_DRIFT, 1)
PUSH(push_inline_float, float, 32, SEPARATE, SEPARATE, by_header, RELATIVISTIC_DRIFT, 1)
PUSH(push_inline_newtonian, double, , SEPARATE, SEPARATE, newtonian_by_header, NEWTONIAN_DRIFT, 1)
PUSH(push_inline_vay, double, , SEPARATE, SEPARATE, vay_by_header, RELATIVISTIC_DRIFT, 1)

#endif
