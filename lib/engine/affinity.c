/*
 * A new thread inherits its maker's cores. Under OMP_PROC_BIND those are one place, though the
 * process was given more. The host's OpenMP knows them all, so they are asked of it. A binding by
 * taskset or an MPI launcher is the process's own, and is kept.
 */
#define _GNU_SOURCE
#include "engine/threads.h"

#ifdef __GLIBC__
#include <sched.h>
#include <stdbool.h>

/* Weak, so NULL unless the host has loaded a runtime itself. */
#define FROM_HOST __attribute__((weak, visibility("default")))
FROM_HOST int omp_get_proc_bind(void);
FROM_HOST int omp_get_num_places(void);
FROM_HOST int omp_get_place_num_procs(int place);
FROM_HOST void omp_get_place_proc_ids(int place, int *ids);

void bo_unpin(pthread_attr_t *attributes, size_t threads) {
    cpu_set_t cores;
    if (!omp_get_proc_bind || !omp_get_num_places || !omp_get_place_num_procs ||
        !omp_get_place_proc_ids || sched_getaffinity(0, sizeof cores, &cores) != 0 ||
        (size_t)CPU_COUNT(&cores) >= threads || !omp_get_proc_bind())
        return;
    cpu_set_t all = cores;
    for (int place = omp_get_num_places(); place-- > 0;) {
        int ids[CPU_SETSIZE];
        const int count = omp_get_place_num_procs(place);
        if (count > CPU_SETSIZE)
            return;
        omp_get_place_proc_ids(place, ids);
        for (int i = 0; i < count; i++)
            CPU_SET((size_t)ids[i], &all);
    }
    /* The caller cannot leave its own core, so the others keep off that if there is room. */
    cpu_set_t others;
    CPU_XOR(&others, &all, &cores);
    const bool room = (size_t)CPU_COUNT(&others) + 1 >= threads;
    pthread_attr_setaffinity_np(attributes, sizeof all, room ? &others : &all);
}
#else
void bo_unpin(pthread_attr_t *attributes, size_t threads) {
    (void)attributes, (void)threads;
}
#endif
