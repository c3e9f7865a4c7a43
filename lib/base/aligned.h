/* Memory that starts on a cache line. Windows has a pair of functions of its own for that. */
#ifndef BASE_ALIGNED_H
#define BASE_ALIGNED_H

#include "base/rows.h"

#include <stdlib.h>

/* `bytes` is a multiple of CACHE_LINE. */
#ifdef _WIN32
#include <malloc.h>
#define allocate_aligned(bytes) _aligned_malloc(bytes, CACHE_LINE)
#define free_aligned _aligned_free
#else
#define allocate_aligned(bytes) aligned_alloc(CACHE_LINE, bytes)
#define free_aligned free
#endif

#endif
