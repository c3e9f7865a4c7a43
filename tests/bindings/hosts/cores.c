/* Prints the cores that this host's threads may use, after the library has loaded. Then it makes
 * a call on two threads, and prints those of its own thread and of the library's other one. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <boris.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdio.h>
#include <time.h>

enum { COUNT = 1 << 16, PATIENCE = 30 };

typedef struct {
    pthread_t caller;
    sem_t arrived;
    int waited, seen;
    cpu_set_t other;
} meeting;

static void print(const cpu_set_t *cores) {
    for (size_t core = 0; core < CPU_SETSIZE; core++) {
        if (CPU_ISSET(core, cores)) {
            printf("%zu ", core);
        }
    }
    puts("");
}

/* The caller waits for the other thread, so that it cannot do all the work first. */
static int field(void *user, double t, const double x[3], double E[3], double B[3]) {
    meeting *m = user;
    E[0] = B[0] = t * x[0];
    if (!pthread_equal(pthread_self(), m->caller)) {
        if (!m->seen) {
            m->seen = 1;
            return sched_getaffinity(0, sizeof m->other, &m->other) || sem_post(&m->arrived);
        }
    } else if (!m->waited) {
        const struct timespec limit = {time(NULL) + PATIENCE, 0};
        m->waited = 1;
        return sem_timedwait(&m->arrived, &limit);
    }
    return 0;
}

int main(void) {
    cpu_set_t host;
    CPU_ZERO(&host);
#pragma omp parallel
    {
        cpu_set_t mine;
        sched_getaffinity(0, sizeof mine, &mine);
#pragma omp critical
        CPU_OR(&host, &host, &mine);
    }
    print(&host);

    static double x[COUNT][3];
    static double v[COUNT][3];
    const boris_particles particles = {.struct_size = sizeof particles,
                                       .count = COUNT,
                                       .q_over_m = 1,
                                       .x = BORIS_ROWS(x),
                                       .v = BORIS_ROWS(v)};
    meeting m = {.caller = pthread_self()};
    boris_solver *solver = NULL;
    if (sem_init(&m.arrived, 0, 0) || boris_solver_create("boris", &solver) ||
        boris_solver_set_field(solver, field, &m) || boris_solver_set_threads(solver, 2) ||
        boris_advance(solver, &particles, 0, 1, 4)) {
        puts(boris_last_error());
        return 1;
    }
    boris_solver_destroy(solver);
    sched_getaffinity(0, sizeof host, &host);
    print(&host);
    print(&m.other);
    return 0;
}
