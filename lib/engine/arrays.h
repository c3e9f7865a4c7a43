/* The host's arrays: checking them, and copying runs of them in and out. */
#ifndef ENGINE_ARRAYS_H
#define ENGINE_ARRAYS_H

#include "kernels/kernels.h"

#include <string.h>

static inline size_t size_of_type(int32_t type) {
    static const uint8_t sizes[] = {
        [BORIS_F64] = 8, [BORIS_F32] = 4, [BORIS_I32] = 4, [BORIS_I16] = 2, [BORIS_I64] = 8};
    return sizes[type];
}

static inline boris_const_array as_input(boris_array a) {
    return (boris_const_array){a.data, a.stride, a.type};
}

static inline char *element_of(boris_const_array a, size_t index) {
    return (char *)a.data + (ptrdiff_t)index * a.stride;
}

/* One float64 or float32 element, at any alignment. */
static inline double read_element(const char *at, int32_t type) {
    float narrow = 0;
    double wide = 0;
    if (type == BORIS_F32)
        memcpy(&narrow, at, sizeof narrow);
    else
        memcpy(&wide, at, sizeof wide);
    return type == BORIS_F32 ? narrow : wide;
}

static inline void add_to_element(char *at, int32_t type, double value) {
    const double wide = read_element(at, type) + value;
    if (type == BORIS_F32)
        memcpy(at, &(float){(float)wide}, sizeof(float));
    else
        memcpy(at, &wide, sizeof wide);
}

/* An output beside the particles' own. A list of up to eight ends with one that has no name. */
typedef struct named_array {
    boris_array array;
    const char *name;
    bool whole; /* It holds int32 or int64, and not reals. */
} named_array;

/* What a call does with the particles. */
enum { WRITES_X = 1 << 0, WRITES_V = 1 << 1 };

/* Copies the caller's struct and checks the copy. `extra` lists more outputs, or is NULL. */
int bo_read_particles(boris_particles *particles, const boris_particles *given, unsigned writes,
                      const named_array *extra);

/* Refuses an absent velocity component. */
int bo_check_velocities(const boris_particles *particles);

/* The same, but only where these components of E, or any B, would change it. */
int bo_check_kicked(const boris_particles *particles, const bool electric[3], bool magnetic);

/* Checks an input array of any type. */
int bo_check_input(boris_const_array array, size_t count, const char *name);

/* Checks three input arrays of real numbers. */
int bo_check_inputs(const boris_const_array arrays[3], size_t count, const char *name);

/* Whether each particle's three numbers lie side by side, in the precision of `k`. */
bool bo_are_triples(const kernels *k, const boris_const_array a[3]);

/* Copy elements from `first` on, to and from contiguous arrays in the precision of `k`. */
void bo_read(const kernels *k, boris_const_array from, size_t first, size_t n, void *to);
void bo_write(const kernels *k, boris_const_array to, size_t first, size_t n, const void *from);

/* The same for three. A contiguous array that is NULL is left out. An absent one reads as 0. */
void bo_read3(const kernels *k, const boris_const_array from[3], size_t first, size_t n,
              void *const to[3]);
void bo_write3(const kernels *k, const boris_const_array to[3], size_t first, size_t n,
               void *const from[3]);

/* How many of n float64 values, from the first on, fit this array's type. */
size_t bo_count_fitting(const kernels *k, boris_const_array to, const void *values, size_t n);

#endif
