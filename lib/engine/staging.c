#include "engine/staging.h"
#include "engine/arrays.h"
#include "engine/team.h"

/* A thread's share is long enough to stream, and is worth a thread's start. */
enum { SHARE = 1 << 16, FEWEST_FOR_THREADS = 1 << 15, MOST_IN_CACHE = 1 << 17, AFTER_A_STOP = 16 };

#define BIT(k) (1U << (k))
#define BITS(first, count) ((BIT(count) - 1) << (first))

/* How a pass runs in one precision. The masks have a bit for each array. */
typedef struct route {
    const pass *pass;
    const kernels *copies;
    const sweeper *kernel;
    sweep numbers;
    double q_over_m;
    unsigned used, written;
    unsigned staged;  /* It goes through a row, */
    unsigned steady;  /* which needs filling only once. */
    bool interleaved; /* It kicks and drifts (N,3) arrays, and uses no other. */
    bool narrows;     /* A float64 result goes into a float32 array. */
} route;

static sweep numbers_of(const pass *p, double q_over_m) {
    sweep s = sweep_numbers(p->solver, q_over_m, p->kick_dt);
    s.second_half = p->move == SECOND_HALF;
    for (size_t k = 0; k < 3; k++)
        s.drift[k] = p->arrays[AT_X + k].data ? p->drift_dt * p->solver->velocity_scale : 0;
    return s;
}

bool bo_fold_for_float32(sweep *s) {
    const double numbers[] = {s->q_over_m * s->electric,
                              s->q_over_m * s->magnetic,
                              s->over_c,
                              s->radiation,
                              s->drift[0],
                              s->drift[1],
                              s->drift[2]};
    for (size_t i = 0; i < LENGTH(numbers); i++)
        if (!suits_float32(numbers[i]))
            return false;
    s->q_over_m = 1;
    s->electric = numbers[0];
    s->magnetic = numbers[1];
    return true;
}

static void plan_route(route *r, const pass *p, double q_over_m, bool may_be_single) {
    const boris_const_array *arrays = p->arrays;
    const bool kicks = p->move != COAST;
    r->pass = p;
    r->q_over_m = q_over_m;
    r->numbers = numbers_of(p, q_over_m);
    r->written = (p->drifts ? BITS(AT_X, 3) : 0) | (kicks ? BITS(AT_V, 3) : 0) |
                 (arrays[AT_GAMMA].data ? BIT(AT_GAMMA) : 0);
    r->used = r->written | BITS(AT_V, 3) | (kicks ? BITS(AT_FIELD, FIELD_ROWS) : 0) |
              (arrays[AT_CHARGE].data ? BIT(AT_CHARGE) : 0);

    unsigned of_type[BORIS_I64 + 1] = {0};
    unsigned dense = 0;
    unsigned varying = 0;
    for (size_t k = 0; k < ARRAYS; k++)
        if (arrays[k].data) {
            of_type[arrays[k].type] |= BIT(k);
            dense |= arrays[k].stride == (ptrdiff_t)size_of_type(arrays[k].type) ? BIT(k) : 0;
            varying |= arrays[k].stride != 0 ? BIT(k) : 0;
        }
    const bool single = may_be_single && !of_type[BORIS_F64] && bo_fold_for_float32(&r->numbers);
    r->copies = bo_kernels(p->solver->isa->vector, single);
    r->kernel = &p->solver->sweepers[single][p->move];
    r->narrows = !single && (of_type[BORIS_F32] & r->written);
    /* No output is written until all are known to fit. */
    r->staged = r->used & (~(dense & of_type[r->copies->type]) | (r->narrows ? r->written : 0));
    r->steady = r->staged & ~varying;
    r->interleaved = p->move == KICK && r->used == BITS(AT_X, AT_CHARGE);
    for (size_t k = 0; k < AT_CHARGE && r->interleaved; k += 3)
        r->interleaved = bo_are_triples(r->copies, &arrays[k]) &&
                         arrays[k].stride == 3 * (ptrdiff_t)size_of_type(r->copies->type);
}

typedef struct workspace {
    _Alignas(CACHE_LINE) char memory[ARRAYS * sizeof(row)];
    void *rows[ARRAYS];
    size_t length; /* Of each row, in numbers. */
    size_t filled; /* How much of each steady row. */
} workspace;

/* The fewer rows there are, the longer each is. */
static void open_workspace(workspace *space, const route *r) {
    space->length = SHARE;
    space->filled = 0;
    if (!r->staged)
        return;
    const size_t bytes = ARRAYS / (size_t)__builtin_popcount(r->staged) * sizeof(row);
    char *next = space->memory;
    for (size_t k = 0; k < ARRAYS; k++) {
        space->rows[k] = next;
        next += r->staged & BIT(k) ? bytes : 0;
    }
    space->length = bytes / size_of_type(r->copies->type);
}

static void stage_in(const route *r, workspace *space, size_t first, size_t n) {
    const unsigned wanted = r->staged & ~(n <= space->filled ? r->steady : 0);
    for (size_t k = 0; k < AT_CHARGE; k += 3)
        if (wanted & BITS(k, 3)) {
            void *rows[3];
            for (size_t i = 0; i < 3; i++)
                rows[i] = wanted & BIT(k + i) ? space->rows[k + i] : NULL;
            bo_read3(r->copies, &r->pass->arrays[k], first, n, rows);
        }
    if (wanted & BIT(AT_CHARGE))
        bo_read(r->copies, r->pass->arrays[AT_CHARGE], first, n, space->rows[AT_CHARGE]);
    space->filled = n > space->filled ? n : space->filled;
}

/* Returns how many of the n it could write. */
static size_t stage_out(const route *r, workspace *space, size_t first, size_t n) {
    const boris_const_array *arrays = r->pass->arrays;
    const unsigned wanted = r->staged & r->written;
    for (size_t k = 0; k < AT_FIELD && r->narrows; k++)
        if (wanted & BIT(k))
            n = bo_count_fitting(r->copies, arrays[k], space->rows[k], n);
    for (size_t k = 0; k < AT_FIELD; k += 3)
        if (wanted & BITS(k, 3)) {
            void *rows[3];
            for (size_t i = 0; i < 3; i++)
                rows[i] = wanted & BIT(k + i) ? space->rows[k + i] : NULL;
            bo_write3(r->copies, &arrays[k], first, n, rows);
        }
    if (wanted & BIT(AT_GAMMA))
        bo_write(r->copies, arrays[AT_GAMMA], first, n, space->rows[AT_GAMMA]);
    return n;
}

/* Moves up to n particles from `first` on, and returns how many before the first that fails. */
static size_t run_chunk(const route *r, workspace *space, size_t first, size_t n, bool *too_large) {
    void *at[ARRAYS];
    for (size_t k = 0; k < ARRAYS; k++)
        at[k] = r->staged & BIT(k) ? space->rows[k]
                : r->used & BIT(k) ? element_of(r->pass->arrays[k], first)
                                   : NULL;
    sweep s = r->numbers;
    sweep_in_place(&s, at, r->pass->drifts);
    s.charge = at[AT_CHARGE];
    s.inverse_gamma = at[AT_GAMMA];

    if (r->staged)
        stage_in(r, space, first, n);
    n = run_sweep(r->kernel, &s, 0, n);
    *too_large = s.too_large;
    return r->staged & r->written ? stage_out(r, space, first, n) : n;
}

/* As run_chunk(), but it may stop anywhere. */
static size_t run_interleaved(const route *r, size_t first, size_t end) {
    void *at[AT_CHARGE];
    for (size_t k = 0; k < AT_CHARGE; k++)
        at[k] = (void *)r->pass->arrays[k].data;
    sweep s = r->numbers;
    sweep_in_place(&s, at, true);
    s.interleaved = true;
    return r->kernel->vector(&s, first, end) - first;
}

static bool finite_at(const route *r, size_t index, size_t first, size_t count) {
    double values[ARRAYS];
    for (size_t k = 0; k < count; k++)
        bo_read(r->copies, r->pass->arrays[first + k], index, 1, &values[k]);
    return bo_all_finite(values, count);
}

/* Tries a particle alone and in float64, where float32 may have overflowed on the way. */
__attribute__((noinline)) static int32_t retry(const route *failed, size_t index, scratch memory) {
    route r;
    plan_route(&r, failed->pass, failed->q_over_m, false);
    if (!finite_at(&r, index, AT_X, STATE_ROWS) || !finite_at(&r, index, AT_CHARGE, 1))
        return BORIS_STOP_STATE;
    if (!finite_at(&r, index, AT_FIELD, FIELD_ROWS))
        return BORIS_STOP_FIELD;
    workspace *space = take_scratch(&memory, sizeof *space);
    open_workspace(space, &r);
    bool too_large = false;
    if (run_chunk(&r, space, index, 1, &too_large) == 1)
        return 0;
    return too_large ? BORIS_STOP_STEP_LIMIT : BORIS_STOP_OVERFLOW;
}

static void work(worker *w, size_t first, size_t n) {
    const route *r = w->team->job;
    const size_t end = first + n;
    first = first < r->pass->done ? r->pass->done : first;
    scratch memory = w->scratch;
    workspace *space = take_scratch(&memory, sizeof *space);
    open_workspace(space, r);
    const size_t longest = space->length;
    for (size_t length = longest; first < end;) {
        if (r->interleaved && length == longest) {
            const size_t moved = run_interleaved(r, first, end);
            bo_set_status(w, first, moved, 0, 1);
            first += moved;
            if (first == end)
                break;
        }
        bool too_large = false;
        const size_t wanted = smaller(length, end - first);
        const size_t done = run_chunk(r, space, first, wanted, &too_large);
        bo_set_status(w, first, done, 0, 1);
        first += done;
        length = smaller(done < wanted ? AFTER_A_STOP : 2 * length, longest);
        if (done < wanted) {
            const int32_t status = retry(r, first, memory);
            bo_set_status(w, first++, 1, status, status == 0);
        }
    }
}

int bo_run_pass(const pass *p, const boris_particles *particles) {
    route r;
    plan_route(&r, p, particles->q_over_m, true);
    r.numbers.from_memory = particles->count > MOST_IN_CACHE && !(r.staged & BITS(AT_X, AT_CHARGE));
    team c = team_for(particles, SHARE);
    c.threads = particles->count < FEWEST_FOR_THREADS ? 1 : (size_t)p->solver->threads;
    c.scratch = 2 * sizeof(workspace);
    return bo_run_team(&c, work, &r);
}
