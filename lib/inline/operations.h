/*
 * The operations of kernels/simd.h for boris_inline.h. They are plain, so that the host's compiler
 * can fuse and vectorise them. MATH() names a function of the maths library in this precision.
 */
#ifndef INLINE_OPERATIONS_H
#define INLINE_OPERATIONS_H

typedef real pack;
typedef int flags;

INLINE pack splat(real a) {
    return a;
}

INLINE pack mad(pack a, pack b, pack c) {
    return c + a * b;
}

INLINE pack nmad(pack a, pack b, pack c) {
    return c - a * b;
}

INLINE pack root(pack a) {
    return MATH(sqrt)(a);
}

INLINE pack inverse_root(pack a) {
    return 1 / root(a);
}

INLINE pack magnitude(pack a) {
    return MATH(fabs)(a);
}

INLINE pack past_nearest(pack a) {
    return a - MATH(rint)(a);
}

INLINE flags exceeds(pack a, pack b) {
    return !(a <= b);
}

INLINE flags negative(pack a) {
    return a < 0;
}

INLINE pack choose(flags f, pack a, pack b) {
    return f ? a : b;
}

INLINE flags any(flags f) {
    return f;
}

#endif
