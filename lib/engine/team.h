/* Shares one call's particles among threads, tells its progress, and gathers its statuses. */
#ifndef ENGINE_TEAM_H
#define ENGINE_TEAM_H

#include "base/scratch.h"
#include "engine/solver.h"

#include <pthread.h>

typedef struct team team;

/* One thread's part in a call. Worker 0 is the calling thread. */
typedef struct worker {
    team *team;
    size_t id;
    scratch scratch;
    size_t stopped; /* How many of its particles stopped with an error, */
    size_t first;   /* the lowest of them, */
    int32_t why;    /* and its status. */
    double done;    /* Particles' worth of work that the team has not been told of, */
    size_t effort;  /* and its cost. */
} worker;

/* Gives particles `first` to before `first + n` their statuses. It is called after a halt too. */
typedef void (*work_fn)(worker *w, size_t first, size_t n);

struct team {
    const char *noun; /* "particle" */
    size_t count;
    size_t share;    /* The most that one call of `work` takes. */
    bool set_shares; /* Whether each but the last takes just that, on any number of threads. */
    size_t threads;
    size_t scratch; /* Bytes for each worker. */
    int32_t *status;
    int64_t *steps_done;
    boris_progress_fn progress; /* Optional. */
    void *progress_user;
    /* Optional: called in the calling thread, once nothing can refuse the call, and at its end. */
    void (*begin)(worker *w), (*end)(worker *w);

    work_fn work;
    void *job;
    atomic_int halt;       /* The error that ends the call early, */
    const char *culprit;   /* the callback behind it, */
    int returned;          /* and what that returned. */
    pthread_mutex_t *lock; /* NULL with one thread. */
    double done;           /* Under the lock. */
    double last_told;      /* When the progress callback was last called, in seconds, */
    double quiet_until;    /* the earliest time for its next call, */
    size_t untold;         /* and worker 0's effort in between. */
};

/* A team of one thread, for a call that evaluates no field. */
static inline team team_for(const boris_particles *p, size_t share) {
    return (team){.noun = "particle",
                  .count = p->count,
                  .share = share,
                  .threads = 1,
                  .status = p->status,
                  .steps_done = p->steps_done};
}

/* Adds the solver's progress callback, and its threads if so many evaluations repay their start. */
void bo_use_solver(team *all, const boris_solver *solver, double evaluations_each);

/* Does the work, and returns the call's result with its message set. */
int bo_run_team(team *all, work_fn work, void *job);

/* Records how n particles in succession ended. */
void bo_set_status(worker *w, size_t first, size_t n, int32_t status, int64_t steps);

/* Ends the call if a callback's result is not zero, and returns whether it has ended. */
bool bo_halt_if(team *all, int returned, int code, const char *culprit);

static inline bool halted(team *all) {
    return atomic_load_explicit(&all->halt, memory_order_relaxed) != 0;
}

/* Halts the call if the field's callback failed, and returns whether it did. */
static inline bool field_failed(worker *w, int returned) {
    return returned && bo_halt_if(w->team, returned, BORIS_ERROR_CALLBACK, "field callback");
}

/* Effort is counted in evaluations of a field, and a pass over a tile costs some of its own. */
enum { EFFORT_OF_A_PASS = 64, EFFORT_BETWEEN_LOOKS = 1 << 12 };

void bo_look_up(worker *w);

/* Counts `done` particles' whole runs, or parts of them. It may call the progress callback. */
static inline void count_progress(worker *w, double done, size_t effort) {
    w->done += done;
    w->effort += effort;
    if (w->effort >= EFFORT_BETWEEN_LOOKS)
        bo_look_up(w);
}

/* Calls the progress callback now, if there is one. Only worker 0 may. */
void bo_tell_progress(worker *w);

void bo_lock(team *all);
void bo_unlock(team *all);

#endif
