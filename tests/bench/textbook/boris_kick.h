/*
 * Vectors and the Boris kick, for the type REAL; TYPED() names what belongs to that type.
 * h is q·dt/2m, and ic2 is 1/c².
 */
#include <tgmath.h>

#define INLINE static inline __attribute__((always_inline))
#define VEC TYPED(vec)

typedef struct VEC {
    REAL x, y, z;
} VEC;

INLINE VEC TYPED(scale)(REAL s, VEC a) {
    return (VEC){s * a.x, s * a.y, s * a.z};
}

INLINE VEC TYPED(add)(VEC a, VEC b) {
    return (VEC){a.x + b.x, a.y + b.y, a.z + b.z};
}

INLINE VEC TYPED(cross)(VEC a, VEC b) {
    return (VEC){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

INLINE REAL TYPED(dot)(VEC a, VEC b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

INLINE REAL TYPED(inverse_gamma)(VEC u, REAL ic2) {
    return 1 / sqrt(1 + TYPED(dot)(u, u) * ic2);
}

INLINE VEC TYPED(rotate)(VEC u, VEC t) {
    const VEC s = TYPED(scale)(2 / (1 + TYPED(dot)(t, t)), t);
    return TYPED(add)(u, TYPED(cross)(TYPED(add)(u, TYPED(cross)(u, t)), s));
}

INLINE VEC TYPED(newtonian)(VEC v, VEC E, VEC B, REAL h, REAL ic2) {
    (void)ic2;
    const VEC push = TYPED(scale)(h, E);
    return TYPED(add)(TYPED(rotate)(TYPED(add)(v, push), TYPED(scale)(h, B)), push);
}

INLINE VEC TYPED(boris)(VEC u, VEC E, VEC B, REAL h, REAL ic2) {
    const VEC push = TYPED(scale)(h, E);
    const VEC minus = TYPED(add)(u, push);
    const VEC t = TYPED(scale)(h * TYPED(inverse_gamma)(minus, ic2), B);
    return TYPED(add)(TYPED(rotate)(minus, t), push);
}

#undef VEC
#undef REAL
#undef TYPED
