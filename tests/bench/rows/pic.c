/* The PIC step, on a Yee grid with guards. u is about 0.1c, and c·dt is half a cell. */
#include "rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { GUARDS = 3, PATCH = 256 };

typedef struct workload {
    row row;
    int order;
    size_t cells, each; /* Along an axis, and particles in a cell. */
    bool flat;          /* 2-D and float32, in structs, with components side by side. */
    bool unsorted, periodic;
    job_fn *ours; /* If it is given, the race is with our own plain step. */
    int threads;
} workload;

static workload now;

static void thermal(size_t i, size_t count, double x[3], double v[3]) {
    size_t cell =
        now.unsorted ? (size_t)((1 + noise(i, 6)) / 2 * (double)count) / now.each : i / now.each;
    x[2] = 0;
    for (int k = now.flat ? 1 : 2; k >= 0; k--, cell /= now.cells)
        x[k] = (double)(cell % now.cells) + 0.5 + 0.5 * noise(i, k);
    for (int k = 0; k < 3; k++)
        v[k] = 0.1 * (noise(i, 3 + k) + noise(i, 7 + k) + noise(i, 10 + k));
}

typedef struct host {
    boris_pic pic; /* First, as the textbook loops take it. */
    boris_grid grid;
    char *memory;   /* E, B and then the current. */
    size_t numbers; /* In each of those. */
    double *weights;
} host;

static double number_at(const host *h, size_t i) {
    return now.flat ? ((const float *)h->memory)[i] : ((const double *)h->memory)[i];
}

static void make_grid(host *h, bool periodic) {
    const size_t guards = periodic ? 0 : GUARDS, n = now.cells + 2 * guards + !periodic;
    const size_t size = now.flat ? sizeof(float) : sizeof(double),
                 nodes = now.flat ? n * n : n * n * n;
    const ptrdiff_t step = (ptrdiff_t)(now.flat ? 3 * size : size), line = step * (ptrdiff_t)n;
    h->numbers = 3 * nodes;
    h->memory = memset(allocate(9 * nodes * size), 0, 9 * nodes * size);
    h->grid = (boris_grid){sizeof h->grid,
                           .order = now.order,
                           {now.cells, now.cells, now.flat ? 0 : now.cells},
                           {guards, guards, guards},
                           .spacing = {1, 1, 1},
                           {periodic, periodic, periodic}};
    for (size_t k = 0; k < 9; k++) {
        char *data = h->memory + size * (now.flat ? k / 3 * 3 * nodes + k % 3 : k * nodes);
        boris_grid_values values = {
            data,
            {n, n, n},
            {now.flat ? line : line * (ptrdiff_t)n, now.flat ? step : line, step},
            .type = now.flat ? BORIS_F32 : BORIS_F64};
        for (size_t a = 0; a < 3; a++)
            values.stagger[a] = (a == k % 3) == (k < 3) ? 0.5 : 0;
        if (k < 6)
            (k < 3 ? h->grid.E : h->grid.B)[k % 3] = values;
        else
            h->pic.current[k % 3].data = data;
    }
    for (size_t i = 0; i < 2 * h->numbers; i++)
        if (now.flat)
            ((float *)h->memory)[i] = (float)(0.01 * noise(i, 13));
        else
            ((double *)h->memory)[i] = 0.01 * noise(i, 13);
}

static job *make_job(host *h, bool periodic) {
    const size_t count = now.each * now.cells * now.cells * (now.flat ? 1 : now.cells);
    job *j = job_create((job_plan){count, now.flat ? LAYOUT_STRUCTS : LAYOUT_MALLOC,
                                   now.flat ? BORIS_F32 : BORIS_F64, .c = 1, .dt = 0.5,
                                   .start = thermal});
    *h = (host){{sizeof h->pic, &h->grid}, .weights = allocate(count * sizeof(double))};
    make_grid(h, periodic);
    particle32 *structs = j->particles.x[0].data;
    for (size_t i = 0; i < count; i++) {
        h->weights[i] = 1 + 0.5 * noise(i, 14);
        if (now.flat)
            structs[i].weight = (float)h->weights[i];
    }
    h->pic.weight = now.flat ? (boris_const_array)BORIS_MEMBER(structs, weight)
                             : (boris_const_array)BORIS_ARRAY(h->weights);
    j->grid = &h->grid;
    j->user = h;
    return j;
}

static void free_job(job *j) {
    const host *h = j->user;
    free(h->memory);
    free(h->weights);
    job_destroy(j);
}

static void push(const job *j) {
    must(boris_push(j->solver, &j->particles, j->plan.dt, j->user));
}

/* Each call is told of its grid afresh. */
static void push_patches(const job *j) {
    boris_particles some = j->particles;
    boris_pic pic = *(const boris_pic *)j->user;
    for (size_t left = some.count; left > 0; left -= some.count) {
        some.count = left < PATCH ? left : PATCH;
        must(boris_push(j->solver, &some, j->plan.dt, &pic));
        pic.weight.data = (const double *)pic.weight.data + some.count;
        for (int k = 0; k < 3; k++) {
            some.x[k].data = (double *)some.x[k].data + some.count;
            some.v[k].data = (double *)some.v[k].data + some.count;
        }
    }
}

static void deposit_afresh(side s) {
    const host *h = s.job->user;
    const size_t bytes = h->numbers * (now.flat ? sizeof(float) : sizeof(double));
    memset(h->memory + 2 * bytes, 0, bytes);
    job_reset(s.job);
    s.run(s.job);
}

static void agree_on_current(side ours, rivals theirs) {
    const host *h = ours.job->user;
    double *expected = allocate(h->numbers * sizeof *expected);
    deposit_afresh(ours);
    for (size_t i = 0; i < h->numbers; i++)
        expected[i] = number_at(h, 2 * h->numbers + i);
    for (const side *s = theirs.sides; s < theirs.sides + theirs.count; s++) {
        deposit_afresh(*s);
        for (size_t i = 0; i < h->numbers; i++)
            if (!(fabs(number_at(s->job->user, 2 * h->numbers + i) - expected[i]) <
                  (now.flat ? 1e-3 : 1e-11)))
                fail("%s: element %zu of the current is %.17g, but %.17g from %s", now.row.name, i,
                     expected[i], number_at(s->job->user, 2 * h->numbers + i),
                     s->build ? s->build : now.row.against);
    }
    free(expected);
}

static void run(workload w) {
    host hosts[2];
    now = w;
    now.cells = settings.smoke ? 4 : now.cells;
    job *j = make_job(&hosts[0], w.periodic);
    job *plain = make_job(&hosts[1], false);
    const side ours = {w.ours ? w.ours : push, j, .resets = true, .threaded = w.threads > 0};
    rivals theirs = w.ours   ? only((side){push, plain, .threaded = ours.threaded})
                    : w.flat ? builds_of(LOOP_PIC_FLAT, plain, NULL)
                             : both(builds_of((loop)(LOOP_PIC + w.order - 1), plain, NULL),
                                    builds_of((loop)(LOOP_PIC_SIMD + w.order - 1), plain, NULL));
    for (size_t i = 0; i < theirs.count; i++)
        theirs.sides[i].resets = true;
    must(boris_solver_set_threads(j->solver, w.threads ? w.threads : 1));
    if (!w.periodic) { /* Whose nodes hold other values. */
        agree(&w.row, ours, theirs, w.flat ? 2e-6 : 1e-13);
        agree_on_current(ours, theirs);
    }
    race(&w.row, ours, theirs);
    free_job(j);
    free_job(plain);
}

/* The limit is 1 MB for each thread, and a copy of the current for each but the first. */
static void measure_memory(row r, int threads) {
    host h;
    now = (workload){.order = 2, .cells = settings.smoke ? 4 : 64, .each = 8, .unsorted = true};
    job *j = make_job(&h, false);
    must(boris_solver_set_threads(j->solver, threads));
    const double before = peak_kilobytes();
    push(j);
    r.bound = 1000.0 * threads + (threads - 1) * (double)(h.numbers * sizeof(double)) / 1024;
    report(&r, j->plan.count, peak_kilobytes() - before, 0, "kB", NULL);
    free_job(j);
}

/* In a process of its own, which has no earlier peak. */
static void memory_row(const char *name, const char *words, int threads) {
    if (!wanted(name))
        return;
    const pid_t child = fork();
    if (child == 0) {
        measure_memory((row){name, words, "", GOAL_LIMIT, 0}, threads);
        _exit(EXIT_SUCCESS);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) != child || status != 0)
        fail("%s: its process failed", name);
}

#define TEXTBOOK "textbook loop", GOAL_FASTER

/* clang-format off */
static const workload workloads[] = {
    {{"pic-2-64", "PIC step: 3-D, shape 2, 64 a cell", TEXTBOOK, 1.7}, 2, 16, 64},
    {{"pic-2-8", "PIC step: 3-D, shape 2, 8 a cell", TEXTBOOK, 1.7}, 2, 32, 8},
    {{"pic-unsorted", "The same, unsorted", TEXTBOOK, 1}, 2, 32, 8, .unsorted = true},
    {{"pic-patches", "The same, sorted, in calls of 256", "one call", GOAL_TIME, 1.1}, 2, 32, 8, .ours = push_patches},
    {{"pic-periodic", "The same, periodic with no guards", "our guards", GOAL_TIME, 1.5}, 2, 32, 8, .periodic = true, .ours = push},
    {{"pic-threads", "The same, on two threads", "one thread", GOAL_FASTER, 1.8}, 2, 32, 8, .ours = push, .threads = 2},
    {{"pic-1-64", "PIC step: 3-D, shape 1, 64 a cell", TEXTBOOK, 1}, 1, 16, 64},
    {{"pic-1-unsorted", "The same, unsorted", TEXTBOOK, 1}, 1, 16, 64, .unsorted = true},
    {{"pic-3-8", "PIC step: 3-D, shape 3, 8 a cell", TEXTBOOK, 1}, 3, 32, 8},
    {{"pic-flat", "PIC step: 2-D, float32 structs, shape 1, 64 a cell", TEXTBOOK, 1}, 1, 64, 64, true},
    {{"pic-flat-unsorted", "The same, unsorted", TEXTBOOK, 1}, 1, 64, 64, true, true},
};
/* clang-format on */

void pic_rows(void) {
    memory_row("pic-memory", "PIC step: peak memory beyond the host's arrays", 1);
    memory_row("pic-memory-threads", "The same, on two threads with a copy of the current", 2);
    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++)
        if (wanted(workloads[i].row.name))
            run(workloads[i]);
}
