#include "engine/crew.h"
#include "base/error.h"
#include "base/rows.h"

#include <fenv.h>
#include <sched.h>
#include <time.h>
#ifdef _OPENMP
#include <omp.h>
#endif

void bo_lock(crew *c) {
    while (atomic_flag_test_and_set_explicit(&c->lock, memory_order_acquire))
        sched_yield();
}

void bo_unlock(crew *c) {
    atomic_flag_clear_explicit(&c->lock, memory_order_release);
}

bool bo_halt_if(crew *c, int returned, int code, const char *culprit) {
    int none = 0;
    if (returned != 0 && atomic_compare_exchange_strong(&c->halt, &none, code)) {
        c->culprit = culprit;
        c->returned = returned;
    }
    return halted(c);
}

static void count_stops(worker *w, size_t stopped, size_t first, int32_t why) {
    if (stopped > 0 && (w->stopped == 0 || first < w->first)) {
        w->first = first;
        w->why = why;
    }
    w->stopped += stopped;
}

void bo_settle(worker *w, size_t first, size_t n, int32_t status, int64_t steps) {
    int32_t *const statuses = w->crew->status;
    int64_t *const steps_done = w->crew->steps_done;
    for (size_t i = first; statuses && i < first + n; i++)
        statuses[i] = status;
    for (size_t i = first; steps_done && i < first + n; i++)
        steps_done[i] = steps;
    if (status != 0 && status != BORIS_STOP_SURFACE && status != BORIS_STOP_EDGE)
        count_stops(w, n, first, status);
}

#ifdef _OPENMP
static void take_shares(worker *w, size_t share) {
    crew *c = w->crew;
    for (size_t first; (first = atomic_fetch_add(&c->next, share)) < c->count;) {
        const size_t n = smaller(share, c->count - first);
        c->work(w, first, n);
        atomic_fetch_add(&c->finished, n);
    }
    while (w->id == 0 && c->idle && atomic_load(&c->finished) < c->count) {
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
        c->idle(w);
    }
}

/* Each thread takes on the caller's floating-point mode, so that all give the same bits. */
static void work_in_parallel(crew *c) {
    /* Several shares for each thread, since particles that stop make some shares light. */
    const size_t even = (c->count - 1) / (size_t)c->threads + 1;
    const size_t unit = even > TILE ? TILE : even > 8 ? 8 : 1;
    const size_t wanted = even > TILE ? even / 8 : even;
    const size_t share = smaller(c->share, (wanted + unit - 1) / unit * unit);
    c->threads = (int)smaller((size_t)c->threads, (c->count - 1) / share + 1);
    fenv_t callers;
    fegetenv(&callers);
#pragma omp parallel num_threads(c->threads)
    {
        worker w = {c, .id = (size_t)omp_get_thread_num()};
        fenv_t own;
        if (w.id > 0) {
            fegetenv(&own);
            fesetenv(&callers);
        }
        take_shares(&w, share);
        if (w.id > 0)
            fesetenv(&own);
        bo_lock(c);
        count_stops(&c->total, w.stopped, w.first, w.why);
        bo_unlock(c);
    }
}
#endif

void bo_work(crew *c) {
    c->total.crew = c;
#ifdef _OPENMP
    if (c->threads > 1 && c->count > 1) {
        work_in_parallel(c);
        return;
    }
#endif
    for (size_t first = 0; first < c->count; first += c->share)
        c->work(&c->total, first, smaller(c->share, c->count - first));
}

int bo_verdict(crew *c) {
    const worker *total = &c->total;
    if (halted(c)) {
        bo_set_callback_result(c->returned);
        return FAIL(atomic_load(&c->halt),
                    "the %s returned %d and ended the call; %zu of %zu %ss did not finish",
                    c->culprit, c->returned, total->stopped, c->count, c->noun);
    }
    if (total->stopped)
        return FAIL(BORIS_ERROR_STOPPED, "%zu of %zu %ss stopped; the first is %s %zu: %s",
                    total->stopped, c->count, c->noun, c->noun, total->first,
                    boris_status_text(total->why));
    return BORIS_OK;
}
