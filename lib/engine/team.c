#include "engine/team.h"
#include "engine/threads.h"

#include <math.h>
#include <time.h>

/* Starting and joining a thread takes as long as about half so many cheap evaluations. */
static const double FEWEST_FOR_THREADS = 1 << 14;

/* Progress is told after so much effort, or so many seconds if the field is a slow one. */
enum { EFFORT_BETWEEN_CALLS = 1 << 18 };
static const double LONGEST_SILENCE = 0.01;

void bo_lock(team *all) {
    if (all->lock)
        pthread_mutex_lock(all->lock);
}

void bo_unlock(team *all) {
    if (all->lock)
        pthread_mutex_unlock(all->lock);
}

bool bo_halt_if(team *all, int returned, int code, const char *culprit) {
    int none = 0;
    if (returned != 0 && atomic_compare_exchange_strong(&all->halt, &none, code)) {
        all->culprit = culprit;
        all->returned = returned;
    }
    return halted(all);
}

void bo_use_solver(team *all, const boris_solver *solver, double evaluations_each) {
    const bool costly = solver->field && (solver->field->traits & COSTLY);
    if (costly || (double)all->count * evaluations_each >= FEWEST_FOR_THREADS)
        all->threads = (size_t)solver->threads;
    all->progress = solver->progress;
    all->progress_user = solver->progress_user;
}

void bo_tell_progress(worker *w) {
    team *all = w->team;
    bo_lock(all);
    if (all->progress && !halted(all))
        bo_halt_if(all, all->progress(all->progress_user, fmin(1, all->done / (double)all->count)),
                   BORIS_ERROR_CANCELLED, "progress callback");
    bo_unlock(all);
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void bo_look_up(worker *w) {
    team *all = w->team;
    const size_t effort = w->effort;
    w->effort = 0;
    if (!all->progress)
        return;
    bo_lock(all);
    all->done += w->done;
    bo_unlock(all);
    w->done = 0;
    if (w->id != 0)
        return;
    const double now = seconds();
    all->last_told = all->last_told > 0 ? all->last_told : now;
    all->untold += effort;
    if (now < all->quiet_until)
        return;
    if (all->untold >= EFFORT_BETWEEN_CALLS || now - all->last_told >= LONGEST_SILENCE) {
        bo_tell_progress(w);
        all->untold = 0;
        all->last_told = seconds();
        /* A callback that waits, as Python's does for its lock, gets a twentieth of the time. */
        all->quiet_until = all->last_told + fmin(20 * (all->last_told - now), 0.1);
    }
}

static void count_stops(worker *w, size_t stopped, size_t first, int32_t why) {
    if (stopped > 0 && (w->stopped == 0 || first < w->first)) {
        w->first = first;
        w->why = why;
    }
    w->stopped += stopped;
}

void bo_set_status(worker *w, size_t first, size_t n, int32_t status, int64_t steps) {
    int32_t *const statuses = w->team->status;
    int64_t *const steps_done = w->team->steps_done;
    for (size_t i = first; statuses && i < first + n; i++)
        statuses[i] = status;
    for (size_t i = first; steps_done && i < first + n; i++)
        steps_done[i] = steps;
    if (status != 0 && status != BORIS_STOP_SURFACE && status != BORIS_STOP_EDGE)
        count_stops(w, n, first, status);
}

/* Each worker lies on cache lines of its own, ahead of its scratch. */
static size_t bytes_for_a_worker(const team *all) {
    return scratch_size(sizeof(worker)) + scratch_size(all->scratch);
}

typedef struct sharing {
    team *team;
    char *workers;
    atomic_size_t next;
} sharing;

static worker *worker_at(const sharing *s, size_t thread) {
    return (worker *)(s->workers + thread * bytes_for_a_worker(s->team));
}

static void take_shares(void *argument, size_t thread) {
    sharing *s = argument;
    const team *all = s->team;
    for (size_t first; (first = atomic_fetch_add(&s->next, all->share)) < all->count;)
        all->work(worker_at(s, thread), first, smaller(all->share, all->count - first));
}

static void wait_for_the_others(void *argument) {
    bo_look_up(worker_at(argument, 0));
}

static void work_in_parallel(worker *total, scratch memory) {
    team *all = total->team;
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_t *handles = take_scratch(&memory, all->threads * sizeof(pthread_t));
    sharing s = {all, memory.next, 0};
    for (size_t i = 0; i < all->threads; i++) {
        worker *w = take_scratch(&memory, sizeof *w);
        *w = (worker){all, i, .scratch = {take_scratch(&memory, all->scratch), all->scratch}};
    }
    all->lock = &lock;
    bo_run_parallel(&(parallel_run){take_shares, all->progress ? wait_for_the_others : NULL, &s,
                                    all->threads, handles});
    all->lock = NULL;
    pthread_mutex_destroy(&lock);
    for (size_t i = 0; i < all->threads; i++) {
        const worker *w = worker_at(&s, i);
        count_stops(total, w->stopped, w->first, w->why);
    }
}

static int result_of(const worker *total) {
    team *all = total->team;
    if (halted(all)) {
        bo_set_callback_result(all->returned);
        return FAIL(atomic_load(&all->halt),
                    "the %s returned %d and ended the call; %zu of %zu %ss did not finish",
                    all->culprit, all->returned, total->stopped, all->count, all->noun);
    }
    if (total->stopped)
        return FAIL(BORIS_ERROR_STOPPED, "%zu of %zu %ss stopped; the first is %s %zu: %s",
                    total->stopped, all->count, all->noun, all->noun, total->first,
                    boris_status_text(total->why));
    return BORIS_OK;
}

static int run(void *argument, scratch memory) {
    team *all = argument;
    worker total = {all, .scratch = memory};
    if (all->begin)
        all->begin(&total);
    if (all->threads > 1)
        work_in_parallel(&total, memory);
    else
        for (size_t first = 0; first < all->count; first += all->share)
            all->work(&total, first, smaller(all->share, all->count - first));
    if (all->end)
        all->end(&total);
    return result_of(&total);
}

/* Several shares for each thread, since particles that stop make some shares light. */
static void divide(team *all) {
    const size_t even = (all->count - 1) / all->threads + 1;
    const size_t unit = even > TILE ? TILE : even > 8 ? 8 : 1;
    const size_t wanted = even > TILE ? even / 8 : even;
    if (!all->set_shares)
        all->share = smaller(all->share, (wanted + unit - 1) / unit * unit);
    all->threads = smaller(all->threads, (all->count - 1) / all->share + 1);
}

int bo_run_team(team *all, work_fn work, void *job) {
    all->work = work;
    all->job = job;
    all->scratch = scratch_size(all->scratch);
    if (all->count < 2)
        all->threads = 1;
    if (all->threads > 1)
        divide(all);
    if (all->threads == 1)
        return bo_with_scratch(all->scratch, run, all);
    TRY(bo_check_fits(all->threads + 1, bytes_for_a_worker(all), "the threads' working space"));
    return bo_with_scratch(scratch_size(all->threads * sizeof(pthread_t)) +
                               all->threads * bytes_for_a_worker(all),
                           run, all);
}
