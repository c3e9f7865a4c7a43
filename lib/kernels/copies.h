/* Converts between a host's arrays and contiguous ones. Compilers vectorise the dense loops. */
#ifndef KERNELS_COPIES_H
#define KERNELS_COPIES_H

#include "kernels/simd.h"

#include <boris.h>

#define DEFINE_COPY(name, to_type, from_type)                                                      \
    INLINE void name##_by(char *restrict to, ptrdiff_t to_stride, const char *restrict from,       \
                          ptrdiff_t from_stride, size_t n) {                                       \
        _Pragma("GCC unroll 4") for (ptrdiff_t i = 0; i < (ptrdiff_t)n; i++) {                     \
            from_type given;                                                                       \
            memcpy(&given, from + i * from_stride, sizeof given);                                  \
            const to_type converted = (to_type)given;                                              \
            memcpy(to + i * to_stride, &converted, sizeof converted);                              \
        }                                                                                          \
    }

#define DEFINE_READ(type)                                                                          \
    DEFINE_COPY(read_##type, real, type)                                                           \
    static void read_##type(void *to, const void *from, ptrdiff_t stride, size_t n) {              \
        if (stride == sizeof(type))                                                                \
            read_##type##_by(to, sizeof(real), from, sizeof(type), n);                             \
        else                                                                                       \
            read_##type##_by(to, sizeof(real), from, stride, n);                                   \
    }

#define DEFINE_WRITE(type)                                                                         \
    DEFINE_COPY(write_##type, type, real)                                                          \
    static void write_##type(void *to, ptrdiff_t stride, const void *from, size_t n) {             \
        if (stride == sizeof(type))                                                                \
            write_##type##_by(to, sizeof(type), from, sizeof(real), n);                            \
        else                                                                                       \
            write_##type##_by(to, stride, from, sizeof(real), n);                                  \
    }

DEFINE_READ(double)
DEFINE_READ(float)
DEFINE_READ(int32_t)
DEFINE_READ(int16_t)
DEFINE_READ(int64_t)
DEFINE_WRITE(double)
DEFINE_WRITE(float)

static void read_numbers(void *to, const void *from, ptrdiff_t stride, int32_t type, size_t n) {
    static void (*const by_type[])(void *, const void *, ptrdiff_t,
                                   size_t) = {[BORIS_F64] = read_double,
                                              [BORIS_F32] = read_float,
                                              [BORIS_I32] = read_int32_t,
                                              [BORIS_I16] = read_int16_t,
                                              [BORIS_I64] = read_int64_t};
    by_type[type](to, from, stride, n);
}

static void write_numbers(void *to, ptrdiff_t stride, int32_t type, const void *from, size_t n) {
    (type == BORIS_F32 ? write_float : write_double)(to, stride, from, n);
}

static size_t first_beyond(const void *array, size_t n, double limit) {
    size_t i = 0;
    for (; i + 4 * LANES <= n; i += 4 * LANES) {
        flags beyond = exceeds(magnitude(load(array, i)), splat(limit));
        for (size_t k = 1; k < 4; k++)
            beyond |= exceeds(magnitude(load(array, i + k * LANES)), splat(limit));
        if (any(beyond))
            break;
    }
    while (i + LANES <= n && !any(exceeds(magnitude(load(array, i)), splat(limit))))
        i += LANES;
    while (i < n && islessequal(fabs(((const real *)array)[i]), limit))
        i++;
    return i;
}

#endif
