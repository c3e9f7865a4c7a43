/* Checking and timing the sides of a row. */
#include "harness.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { FEWEST_ROUNDS = 5, MOST_ROUNDS = 61, MOST_CHECKED = 50000 };

/* Short enough that most samples see no interruption, and long enough as a warm-up for the
   processor to settle at the clock rate of the side's vector width. */
static const double SAMPLE_SECONDS = 2e-3;
static const double ROW_SECONDS = 0.8;
static const double HEAT_SECONDS = 0.05;

rivals only(side s) {
    return (rivals){{s}, 1};
}

rivals both(rivals a, rivals b) {
    if (a.count + b.count > MOST_RIVALS)
        fail("a row has more than %d rivals", MOST_RIVALS);
    for (size_t i = 0; i < b.count; i++)
        a.sides[a.count++] = b.sides[i];
    return a;
}

rivals builds_of(loop which, const job *j, const char *isa) {
    rivals found = {0};
    for (const textbook *const *b = textbook_builds; *b; b++)
        if (strcmp((*b)->isa, isa ? isa : "native") == 0)
            found = both(found, only((side){(*b)->loops[which], j, .build = (*b)->name}));
    return found;
}

static void run_afresh(side s) {
    job_reset(s.job);
    s.run(s.job);
}

void agree(const row *r, side ours, rivals theirs, double tolerance) {
    const size_t a = ours.job->plan.count;
    const size_t b = theirs.sides[0].job->plan.count;
    const size_t count = a < b ? a : b;
    /* An odd gap visits every lane of a vector. */
    const size_t gap = count / MOST_CHECKED | 1;
    double(*expected)[6] = allocate((count / gap + 1) * sizeof *expected);

    run_afresh(ours);
    for (size_t i = (count - 1) % gap; i < count; i += gap)
        for (int k = 0; k < 6; k++)
            expected[i / gap][k] = job_state(ours.job, i, k);
    for (const side *s = theirs.sides; s < theirs.sides + theirs.count; s++) {
        run_afresh(*s);
        for (size_t i = (count - 1) % gap; i < count; i += gap)
            for (int k = 0; k < 6; k++) {
                const double mine = expected[i / gap][k];
                const double other = job_state(s->job, i, k);
                if (!(fabs(mine - other) <= tolerance * (1 + fabs(mine))))
                    fail("%s: %c[%d] of particle %zu is %.17g, but %.17g from %s", r->name,
                         "xv"[k / 3], k % 3, i, mine, other, s->build ? s->build : r->against);
            }
    }
    free(expected);
}

static double now(const side *s) {
    struct timespec t;
    clock_gettime(s->threaded ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID, &t);
    return (double)t.tv_sec + 1e-9 * (double)t.tv_nsec;
}

static double seconds_for(const side *s, long runs) {
    if (!s->run)
        fail("a side has nothing to run");
    const long batch = s->resets ? 1 : runs;
    double total = 0;
    for (long done = 0; done < runs; done += batch) {
        if (s->resets)
            job_reset(s->job);
        const double start = now(s);
        for (long i = 0; i < batch; i++)
            s->run(s->job);
        total += now(s) - start;
    }
    return total;
}

typedef struct timing {
    long runs; /* a sample */
    bool brief;
    double samples[MOST_ROUNDS];
} timing;

static timing calibrate(const side *s) {
    timing t = {.runs = 1};
    double seconds = seconds_for(s, 1);
    while (seconds < SAMPLE_SECONDS * 0.7) {
        t.runs *= 2;
        seconds = seconds_for(s, t.runs);
    }
    t.brief = seconds < 5 * SAMPLE_SECONDS;
    return t;
}

static int ascending(const void *a, const void *b) {
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

static double work_of(const side *s) {
    return s->work > 0 ? s->work : (double)s->job->plan.count * (double)s->job->plan.steps;
}

/* Writes each side's median, in ns for a unit of work. */
static void interleave(const side *sides, size_t count, double budget, double *ns) {
    timing timings[MOST_RIVALS + 1];
    for (size_t i = 0; i < count; i++)
        timings[i] = calibrate(&sides[i]);
    const double start = now(sides);
    size_t rounds = 0;
    for (; rounds < FEWEST_ROUNDS || (rounds < MOST_ROUNDS && now(sides) - start < budget);
         rounds++)
        for (size_t i = 0; i < count; i++) {
            timing *t = &timings[i];
            if (t->brief)
                seconds_for(&sides[i], t->runs);
            t->samples[rounds] = seconds_for(&sides[i], t->runs) / (double)t->runs;
        }
    for (size_t i = 0; i < count; i++) {
        double *samples = timings[i].samples;
        qsort(samples, rounds, sizeof *samples, ascending);
        const double median = (samples[(rounds - 1) / 2] + samples[rounds / 2]) / 2;
        ns[i] = 1e9 * median / work_of(&sides[i]);
    }
}

static size_t least(const double *values, size_t count) {
    size_t best = 0;
    for (size_t i = 1; i < count; i++)
        if (values[i] < values[best])
            best = i;
    return best;
}

size_t fastest(rivals candidates, double *ns) {
    double times[MOST_RIVALS] = {0};
    if (!settings.smoke)
        interleave(candidates.sides, candidates.count, HEAT_SECONDS, times);
    const size_t best = least(times, candidates.count);
    if (ns)
        *ns = times[best];
    return best;
}

void race(const row *r, side ours, rivals theirs) {
    side sides[MOST_RIVALS + 1] = {ours};
    double ns[MOST_RIVALS + 1] = {0};
    for (size_t i = 0; i < theirs.count; i++)
        sides[i + 1] = theirs.sides[i];
    if (!settings.smoke)
        interleave(sides, theirs.count + 1, ROW_SECONDS, ns);
    const size_t best = 1 + least(ns + 1, theirs.count);
    report(r, ours.job->plan.count, ns[0], ns[best], "ns", sides[best].build);
}
