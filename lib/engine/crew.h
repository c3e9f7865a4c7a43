/* Shares one call's particles among threads, and gathers what became of them. */
#ifndef ENGINE_CREW_H
#define ENGINE_CREW_H

#include <boris.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct crew crew;

/* One thread's part in a call. Worker 0 is the calling thread. */
typedef struct worker {
    crew *crew;
    size_t id;
    size_t effort;  /* Since the job last looked up from its work. */
    size_t stopped; /* How many of its particles stopped with an error, */
    size_t first;   /* the lowest of them, */
    int32_t why;    /* and its status. */
} worker;

struct crew {
    /* Settles particles `first` to before `first + n`. It is called after a halt too. */
    void (*work)(worker *w, size_t first, size_t n);
    void (*idle)(worker *w); /* Optional: for worker 0, while it waits for the others. */
    void *job;
    const char *noun; /* "particle" */
    size_t count;
    size_t share; /* The most that one call of `work` takes. */
    int threads;
    int32_t *status;
    int64_t *steps_done;

    atomic_int halt;     /* The error that ends the call early, */
    const char *culprit; /* the callback behind it, */
    int returned;        /* and what that returned. */
    worker total;
    atomic_size_t next, finished;
    atomic_flag lock;
};

static inline crew crew_for(const boris_particles *p, int threads, size_t share) {
    return (crew){.noun = "particle",
                  .count = p->count,
                  .share = share,
                  .threads = threads,
                  .status = p->status,
                  .steps_done = p->steps_done};
}

void bo_work(crew *c);

/* The call's result, with its message set. */
int bo_verdict(crew *c);

static inline int run_crew(crew *c, void (*work)(worker *w, size_t first, size_t n), void *job) {
    c->work = work;
    c->job = job;
    bo_work(c);
    return bo_verdict(c);
}

/* Records the fate of n particles in succession. */
void bo_settle(worker *w, size_t first, size_t n, int32_t status, int64_t steps);

/* Ends the call if a callback's result is not zero, and returns whether it has ended. */
bool bo_halt_if(crew *c, int returned, int code, const char *culprit);

static inline bool halted(crew *c) {
    return atomic_load_explicit(&c->halt, memory_order_relaxed) != 0;
}

void bo_lock(crew *c);
void bo_unlock(crew *c);

#endif
