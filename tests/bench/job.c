#include "job.h"

#include "harness.h"

#include <stdlib.h>

enum { LINE = 64, PAGE = 4096, MALLOC_HEADER = 16, MMAP_THRESHOLD = 128 * 1024 };
enum { X, V, E, B, VECTORS };

double noise(size_t i, int stream) {
    /* The finaliser of Steele, Lea and Flood's SplitMix64. */
    uint64_t z = (i * 32 + (uint64_t)stream + 1) * 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return (double)(int64_t)(z ^ (z >> 31)) * 0x1p-63;
}

static void *element(boris_array a, size_t i) {
    return (char *)a.data + (ptrdiff_t)i * a.stride;
}

static void put(boris_array a, size_t i, double value) {
    if (a.type == BORIS_F32)
        *(float *)element(a, i) = (float)value;
    else
        *(double *)element(a, i) = value;
}

double job_state(const job *j, size_t i, int component) {
    const boris_array a = component < 3 ? j->particles.x[component] : j->particles.v[component - 3];
    return a.type == BORIS_F32 ? *(float *)element(a, i) : *(double *)element(a, i);
}

static void start_anywhere(size_t i, size_t count, double x[3], double v[3]) {
    (void)count;
    for (int k = 0; k < 3; k++) {
        x[k] = noise(i, k);
        v[k] = noise(i, 3 + k);
    }
}

void job_reset(const job *j) {
    for (size_t i = 0; i < j->plan.count; i++) {
        double x[3];
        double v[3];
        j->plan.start(i, j->plan.count, x, v);
        for (int k = 0; k < 3; k++) {
            put(j->particles.x[k], i, x[k]);
            put(j->particles.v[k], i, v[k]);
        }
    }
}

static size_t round_up(size_t n, size_t unit) {
    return (n + unit - 1) / unit * unit;
}

/* Arrays are cut from one block, so that their alignment does not depend on the heap's history. */
static char *take(const job_plan *plan, char **next, size_t item) {
    const size_t bytes = item * plan->count;
    char *array = *next;
    if (plan->layout != LAYOUT_MALLOC) {
        *next += round_up(bytes, LINE) + 5 * (size_t)LINE;
        return array;
    }
    *next += round_up(bytes + MALLOC_HEADER, bytes < MMAP_THRESHOLD ? MALLOC_HEADER : PAGE);
    return array + MALLOC_HEADER;
}

static void interleave(boris_array a[3], char *first, size_t stride, int32_t type) {
    const size_t size = type == BORIS_F32 ? sizeof(float) : sizeof(double);
    for (size_t k = 0; k < 3; k++)
        a[k] = (boris_array){first + k * size, (ptrdiff_t)stride, type};
}

static void lay_out(const job_plan *plan, char **next, boris_array vectors[VECTORS][3]) {
    const size_t size = plan->type == BORIS_F32 ? sizeof(float) : sizeof(double);
    int placed = 0;
    if (plan->layout == LAYOUT_STRUCTS) {
        particle32 *p = (particle32 *)take(plan, next, sizeof *p);
        interleave(vectors[placed++], (char *)p->x, sizeof *p, BORIS_F32);
        interleave(vectors[placed++], (char *)p->v, sizeof *p, BORIS_F32);
    } else if (plan->layout == LAYOUT_LIST) {
        list_node *p = (list_node *)take(plan, next, sizeof *p);
        for (size_t i = 0; i < plan->count; i++)
            p[i].next = i + 1 < plan->count ? &p[i + 1] : NULL;
        double *members[VECTORS] = {p->x, p->v, p->E, p->B};
        for (; placed < VECTORS; placed++)
            interleave(vectors[placed], (char *)members[placed], sizeof *p, BORIS_F64);
    }
    for (; placed < (plan->gathered ? VECTORS : E); placed++) {
        if (plan->layout == LAYOUT_ROWS)
            interleave(vectors[placed], take(plan, next, 3 * size), 3 * size, plan->type);
        else
            for (int k = 0; k < 3; k++)
                vectors[placed][k] =
                    (boris_array){take(plan, next, size), (ptrdiff_t)size, plan->type};
    }
}

static boris_const_array fill_field(boris_array a, size_t count, int stream, double amplitude) {
    for (size_t i = 0; i < count; i++)
        put(a, i, amplitude * noise(i, stream));
    return (boris_const_array){a.data, a.stride, a.type};
}

static boris_solver *make_solver(const job_plan *plan) {
    boris_solver *solver = NULL;
    /* With no cap of its own, a job keeps the user's. */
    char *outer = getenv("BORIS_ISA") ? format("%s", getenv("BORIS_ISA")) : NULL;
    if (plan->isa)
        setenv("BORIS_ISA", plan->isa, 1);
    must(boris_solver_create(plan->solver ? plan->solver : "boris", &solver));
    if (outer)
        setenv("BORIS_ISA", outer, 1);
    else
        unsetenv("BORIS_ISA");
    free(outer);
    must(boris_solver_set_light_speed(solver, plan->c));
    return solver;
}

job *job_create(job_plan plan) {
    plan.start = plan.start ? plan.start : start_anywhere;
    plan.steps = plan.steps ? plan.steps : 1;
    job *j = allocate(sizeof *j);
    *j = (job){.plan = plan, .solver = make_solver(&plan)};
    /* Enough for any layout. Pages that are never touched cost nothing. */
    j->memory = allocate(plan.count * 128 + 32 * (size_t)PAGE);

    char *next = j->memory;
    boris_array vectors[VECTORS][3] = {0};
    lay_out(&plan, &next, vectors);
    boris_particles *p = &j->particles;
    *p = (boris_particles){.struct_size = sizeof *p, .count = plan.count, .q_over_m = -1};
    for (int k = 0; k < 3; k++) {
        p->x[k] = vectors[X][k];
        p->v[k] = vectors[V][k];
        if (plan.gathered) {
            /* So θ ≤ 0.9·√3, just under π/2. */
            j->B[k] = fill_field(vectors[B][k], plan.count, 6 + k, 0.9 / plan.dt);
            j->E[k] = fill_field(vectors[E][k], plan.count, 9 + k, 0.1 / plan.dt);
        }
    }
    if (plan.charges) {
        int16_t *charge = (int16_t *)take(&plan, &next, sizeof *charge);
        for (size_t i = 0; i < plan.count; i++)
            charge[i] = (int16_t)(3 + 2 * noise(i, 12));
        p->charge = (boris_const_array)BORIS_ARRAY(charge);
    }
    if (plan.outcomes) {
        p->status = (int32_t *)take(&plan, &next, sizeof *p->status);
        p->steps_done = (int64_t *)take(&plan, &next, sizeof *p->steps_done);
    }
    job_reset(j);
    return j;
}

void job_destroy(job *j) {
    boris_solver_destroy(j->solver);
    free(j->memory);
    free(j);
}
