/* Circular functions by their series, which give the same bits in every variant. */
#ifndef FIELDS_KERNELS_ANGLES_H
#define FIELDS_KERNELS_ANGLES_H

#include "fields/kernels/taps.h"

/* cos 2πa; NaN where a is so large that it has no fraction left. */
INLINE pack cosine_of_turns(pack a) {
    a = choose(exceeds(magnitude(a), splat(0x1p50)), splat(NAN), a);
    const pack whole = splat(0x1.8p52);
    const pack x = splat(2 * PI) * (splat(0.25) - magnitude(a - ((a + whole) - whole)));
    /* That is sin x, with |x| ≤ π/2. */
    static const double factors[] = {1. / 51090942171709440000.,
                                     -1. / 121645100408832000.,
                                     1. / 355687428096000.,
                                     -1. / 1307674368000.,
                                     1. / 6227020800.,
                                     -1. / 39916800,
                                     1. / 362880,
                                     -1. / 5040,
                                     1. / 120,
                                     -1. / 6};
    const pack square = x * x;
    pack sum = splat(factors[0]);
#pragma GCC unroll 9
    for (size_t k = 1; k < sizeof factors / sizeof *factors; k++)
        sum = mad(sum, square, splat(factors[k]));
    return mad(x * square, sum, x);
}

/* The angle of (x, y), from −π to π. At the origin it is some finite number. */
INLINE pack azimuth(pack x, pack y) {
    const flags steep = exceeds(magnitude(y), magnitude(x));
    const pack low = magnitude(choose(steep, x, y));
    const pack high = magnitude(choose(steep, y, x));
    /* Measure from the diagonal if that is nearer, so that |t| ≤ tan(π/8). */
    const flags diagonal = exceeds(low, splat(0.41421356237309503) * high);
    const pack below = choose(diagonal, low + high, high);
    const pack t =
        choose(diagonal, low - high, low) / choose(exceeds(below, splat(0)), below, splat(1));
    /* The series of atan t, with alternate terms in two sums that can overlap. */
    const pack square = t * t;
    pack sums[2] = {splat(1. / 37), splat(1. / 39)};
#pragma GCC unroll 9
    for (int k = 33; k > 0; k -= 4)
        for (int j = 0; j < 2; j++)
            sums[j] = mad(sums[j], square * square, splat(1. / (k + 2 * j)));
    pack angle = mad(t, nmad(square, sums[1], sums[0]), choose(diagonal, splat(PI / 4), splat(0)));
    angle = choose(steep, splat(PI / 2) - angle, angle);
    /* Adding 0 takes the sign off a zero, about which the variants differ. */
    angle = choose(negative(x + splat(0)), splat(PI) - angle, angle);
    return choose(negative(y + splat(0)), -angle, angle);
}

#endif
