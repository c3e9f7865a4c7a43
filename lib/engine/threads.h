/* Threads that last for one call. With no pool, there is nothing for a fork to break. */
#ifndef ENGINE_THREADS_H
#define ENGINE_THREADS_H

#include <pthread.h>
#include <stddef.h>

typedef struct parallel_run {
    /* Thread 0 is the caller. A thread that cannot be started is left out. */
    void (*work)(void *argument, size_t thread);
    void (*idle)(void *argument); /* Optional: called now and then while thread 0 waits. */
    void *argument;
    size_t threads;
    pthread_t *handles; /* Room for `threads`. */
} parallel_run;

/* Returns when all have. Each has the caller's floating-point mode, so gives the same bits. */
void bo_run_parallel(const parallel_run *run);

/* Where the host's OpenMP has pinned the caller, lets new threads use the host's other cores. */
void bo_unpin(pthread_attr_t *attributes, size_t threads);

#endif
