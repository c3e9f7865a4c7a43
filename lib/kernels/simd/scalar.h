/* A pack of one number: for tails, single particles, and finding the lane that failed. */
#ifndef KERNELS_SIMD_SCALAR_H
#define KERNELS_SIMD_SCALAR_H

#define LANES 1
#define EACH_LANE(f, a) f(0, a)

typedef real pack;
typedef real_bits pack_bits;
typedef int flags;

INLINE pack splat(double a) {
    return (real)a;
}

INLINE pack mad(pack a, pack b, pack c) {
    return FUSED ? BY_PRECISION(fmaf, fma)(a, b, c) : c + a * b;
}

INLINE pack nmad(pack a, pack b, pack c) {
    return mad(-a, b, c);
}

INLINE pack root(pack a) {
    return BY_PRECISION(sqrtf, sqrt)(a);
}

INLINE pack magnitude(pack a) {
    return BY_PRECISION(fabsf, fabs)(a);
}

INLINE flags exceeds(pack a, pack b) {
    return !islessequal(a, b);
}

INLINE flags negative(pack a) {
    return signbit(a) != 0;
}

INLINE flags not_finite(pack a) {
    return !isfinite(a);
}

INLINE pack choose(flags f, pack a, pack b) {
    return f ? a : b;
}

INLINE unsigned bit_mask(flags f) {
    return f != 0;
}

INLINE bool any(flags f) {
    return f != 0;
}

#endif
