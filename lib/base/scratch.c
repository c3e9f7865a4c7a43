#include "base/scratch.h"
#include "base/error.h"

#include <stdlib.h>

/* Enough for a tile and a simple field, and well within the smallest stack that is promised. */
enum { MOST_ON_STACK = 76 << 10 };

__attribute__((noinline)) static int on_stack(int (*use)(void *, scratch), void *argument,
                                              size_t bytes) {
    _Alignas(CACHE_LINE) char memory[MOST_ON_STACK];
    return use(argument, (scratch){memory, bytes});
}

int bo_with_scratch(size_t bytes, int (*use)(void *argument, scratch memory), void *argument) {
    bytes = scratch_size(bytes);
    if (bytes <= MOST_ON_STACK)
        return on_stack(use, argument, bytes);
    char *block = malloc(bytes + CACHE_LINE);
    if (!block)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for %zu bytes of working space", bytes);
    const int code = use(argument, (scratch){block + (-(uintptr_t)block % CACHE_LINE), bytes});
    free(block);
    return code;
}
