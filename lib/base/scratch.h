/*
 * Working memory for one thread in one call, so that no stack need be large. It is passed by
 * value: what a function takes from its copy is free again when that function returns.
 */
#ifndef BASE_SCRATCH_H
#define BASE_SCRATCH_H

#include "base/rows.h"

typedef struct scratch {
    char *next;
    size_t left;
} scratch;

/* What taking so many bytes uses up. */
static inline size_t scratch_size(size_t bytes) {
    return (bytes + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

/* Each job and field declares what it takes, so only a fault of the library's could run out. */
static inline void *take_scratch(scratch *from, size_t bytes) {
    bytes = scratch_size(bytes);
    if (bytes > from->left)
        __builtin_trap();
    from->next += bytes;
    from->left -= bytes;
    return __builtin_assume_aligned(from->next - bytes, CACHE_LINE);
}

static inline row *take_rows(scratch *from, size_t count) {
    return take_scratch(from, count * sizeof(row));
}

/* Returns what `use` returns, or an error if there is no memory. A small need allocates nothing. */
int bo_with_scratch(size_t bytes, int (*use)(void *argument, scratch memory), void *argument);

#endif
