#include "engine/threads.h"
#include "engine/inherited.h"

#include <time.h>

enum { IDLE_NANOSECONDS = 5000000, SECOND = 1000000000 };

typedef struct rendezvous {
    const parallel_run *run;
    float_mode mode;
    pthread_mutex_t lock;
    pthread_cond_t one_ended;
    size_t begun, ended;
} rendezvous;

static void *thread_main(void *argument) {
    rendezvous *r = argument;
    set_float_mode(&r->mode);
    pthread_mutex_lock(&r->lock);
    const size_t thread = ++r->begun;
    pthread_mutex_unlock(&r->lock);
    r->run->work(r->run->argument, thread);
    pthread_mutex_lock(&r->lock);
    r->ended++;
    pthread_cond_signal(&r->one_ended);
    pthread_mutex_unlock(&r->lock);
    return NULL;
}

/* Returns how many it could. */
static size_t start_threads(rendezvous *r) {
    const parallel_run *run = r->run;
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return 0;
    bo_unpin(&attributes, run->threads);
    signal_mask mask;
    block_signals(&mask);
    size_t started = 0;
    while (started + 1 < run->threads &&
           pthread_create(&run->handles[started], &attributes, thread_main, r) == 0)
        started++;
    restore_signals(&mask);
    pthread_attr_destroy(&attributes);
    return started;
}

/* Waits a little for the threads, and returns whether all have ended. */
static bool have_ended(rendezvous *r, size_t started) {
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += IDLE_NANOSECONDS;
    until.tv_sec += until.tv_nsec / SECOND;
    until.tv_nsec %= SECOND;
    pthread_mutex_lock(&r->lock);
    if (r->ended < started)
        pthread_cond_timedwait(&r->one_ended, &r->lock, &until);
    const bool all = r->ended == started;
    pthread_mutex_unlock(&r->lock);
    return all;
}

void bo_run_parallel(const parallel_run *run) {
    rendezvous r = {run, .lock = PTHREAD_MUTEX_INITIALIZER, .one_ended = PTHREAD_COND_INITIALIZER};
    get_float_mode(&r.mode);
    const size_t started = start_threads(&r);
    run->work(run->argument, 0);
    while (run->idle && !have_ended(&r, started))
        run->idle(run->argument);
    for (size_t i = 0; i < started; i++)
        pthread_join(run->handles[i], NULL);
    pthread_cond_destroy(&r.one_ended);
    pthread_mutex_destroy(&r.lock);
}
