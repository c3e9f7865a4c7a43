/* Numbers drawn from a fuzzer's bytes. */
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <boris.h>
#include <float.h>
#include <math.h>
#include <string.h>

typedef struct input {
    const uint8_t *data;
    size_t size;
} input;

static inline unsigned byte(input *in) {
    return in->size ? (in->size--, *in->data++) : 0;
}

/* Mostly small, and sometimes any bits. */
static inline size_t count(input *in) {
    size_t value = byte(in);
    if (value < 250)
        return value % 8;
    for (int i = 0; i < 8; i++)
        value = value << 8U | byte(in);
    return value;
}

static inline double real(input *in) {
    static const double extremes[] = {DBL_TRUE_MIN, 1e-300,  1e-160,   1e-17,     1e17,
                                      1e155,        DBL_MAX, -DBL_MAX, -INFINITY, NAN};
    if (in->size && *in->data / 10 == 24)
        return extremes[byte(in) % 10];
    const size_t bits = count(in);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return bits < 8 ? (double[]){0, 1, 0.5, -0.5, -1, 0.1, 0.25, 3}[bits] : value;
}

void try_fields(input in);

#endif
