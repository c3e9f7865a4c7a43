/* Copies runs of the host's arrays to and from contiguous ones. */
#include "engine/arrays.h"

#include <float.h>
#include <string.h>

void bo_read(const kernels *k, boris_const_array from, size_t first, size_t n, void *to) {
    if (from.data)
        k->read(to, element_of(from, first), from.stride, from.type, n);
    else
        memset(to, 0, n * size_of_type(k->type));
}

void bo_write(const kernels *k, boris_const_array to, size_t first, size_t n, const void *from) {
    if (to.data)
        k->write(element_of(to, first), to.stride, to.type, from, n);
}

bool bo_are_triples(const kernels *k, const boris_const_array a[3]) {
    for (size_t i = 0; i < 3; i++)
        if (!a[i].data || a[i].type != k->type || a[i].stride != a[0].stride ||
            (uintptr_t)a[i].data != (uintptr_t)a[0].data + i * size_of_type(k->type))
            return false;
    return true;
}

static bool are_triples(const kernels *k, const boris_const_array a[3], void *const rows[3]) {
    return rows[0] && rows[1] && rows[2] && bo_are_triples(k, a);
}

void bo_read3(const kernels *k, const boris_const_array from[3], size_t first, size_t n,
              void *const to[3]) {
    const size_t done =
        are_triples(k, from, to) ? k->split(to, element_of(from[0], first), from[0].stride, n) : 0;
    for (size_t i = 0; i < 3 && done < n; i++)
        if (to[i])
            bo_read(k, from[i], first + done, n - done,
                    (char *)to[i] + done * size_of_type(k->type));
}

void bo_write3(const kernels *k, const boris_const_array to[3], size_t first, size_t n,
               void *const from[3]) {
    const size_t done =
        are_triples(k, to, from) ? k->join(element_of(to[0], first), to[0].stride, from, n) : 0;
    for (size_t i = 0; i < 3 && done < n; i++)
        if (from[i])
            bo_write(k, to[i], first + done, n - done,
                     (char *)from[i] + done * size_of_type(k->type));
}

size_t bo_count_fitting(const kernels *k, boris_const_array to, const void *values, size_t n) {
    return to.data && to.type == BORIS_F32 ? k->first_beyond(values, n, FLT_MAX) : n;
}
