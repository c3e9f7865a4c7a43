/*
 * Each thread has one share of the particles. The first deposits into the host's arrays and the
 * others into copies, which are then added in order: so a sum is the same from run to run.
 */
#include "engine/arrays.h"
#include "pic/job.h"

#include <stdlib.h>
#include <string.h>

/* A share repays its thread's start, and its copy at so many elements for each particle. */
enum { FEWEST_IN_A_SHARE = 1 << 11, MOST_ELEMENTS_EACH = 32, ELEMENTS_AT_ONCE = 1 << 15 };

#define VARIANT_ROW(name) extern const pic_kernels bo_pic_f64_##name, bo_pic_f32_##name;
#undef SCALAR_ROW
#define SCALAR_ROW(name) /* Blocks are padded, so there are none. */
#include "kernels/variants.def"
#undef VARIANT_ROW

static const pic_kernels *const variants[VARIANT_COUNT][2] = {
#define VARIANT_ROW(name) [VARIANT_##name] = {&bo_pic_f64_##name, &bo_pic_f32_##name},
#include "kernels/variants.def"
};

typedef struct sharing {
    const pic_job *job;
    const pic_kernels *kernels;
    size_t shares;
    char *copies;      /* One for each share but the first. */
    size_t copy_bytes; /* Of one, */
    size_t start[3];   /* in which each target is dense from here on. */
    int slot;          /* The target that is being summed. */
} sharing;

static size_t lines_of(const deposited *target) {
    return target->array.element0 ? target->extent[1] * target->extent[2] : 0;
}

static char *line_in_copy(const sharing *s, size_t share, int slot, size_t line) {
    const deposited *target = &s->job->layout.targets[slot];
    return s->copies + (share - 1) * s->copy_bytes + s->start[slot] +
           line * target->extent[0] * size_of_type(target->array.type);
}

static void push_share(worker *w, size_t first, size_t n) {
    const sharing *s = w->team->job;
    const size_t share = first / w->team->share;
    deposited targets[3];
    memcpy(targets, s->job->layout.targets, sizeof targets);
    for (int slot = 0; slot < 3 && s->copies && share > 0; slot++) {
        host_array *array = &targets[slot].array;
        if (!array->element0)
            continue;
        ptrdiff_t stride = (ptrdiff_t)size_of_type(array->type);
        array->element0 = line_in_copy(s, share, slot, 0);
        for (int along = 0; along < s->job->layout.dimensions; along++) {
            array->stride[along] = stride;
            array->element0 -= targets[slot].first[along] * stride;
            stride *= (ptrdiff_t)targets[slot].extent[along];
        }
    }
    s->kernels->run(w, s->job, targets, first, n);
}

/* An element that no particle reached is not written, since another of the host's threads may. */
static void sum_lines(worker *w, size_t first, size_t n) {
    const sharing *s = w->team->job;
    const deposited *target = &s->job->layout.targets[s->slot];
    const host_array *to = &target->array;
    const size_t size = size_of_type(to->type);
    for (size_t line = first; line < first + n; line++) {
        char *start = to->element0 + target->first[0] * to->stride[0] +
                      (target->first[1] + (ptrdiff_t)(line % target->extent[1])) * to->stride[1] +
                      (target->first[2] + (ptrdiff_t)(line / target->extent[1])) * to->stride[2];
        for (size_t share = 1; share < s->shares; share++) {
            const char *from = line_in_copy(s, share, s->slot, line);
            for (size_t i = 0; i < target->extent[0]; i++) {
                const double value = read_element(from + i * size, to->type);
                if (value != 0)
                    add_to_element(start + (ptrdiff_t)i * to->stride[0], to->type, value);
            }
        }
    }
}

static void sum_copies(sharing *s) {
    for (s->slot = 0; s->slot < 3; s->slot++) {
        const deposited *target = &s->job->layout.targets[s->slot];
        const size_t lines = lines_of(target);
        if (lines == 0)
            continue;
        team all = {.count = lines,
                    .share = ELEMENTS_AT_ONCE / target->extent[0] + 1,
                    .set_shares = true,
                    .threads = s->shares};
        /* The particles have moved, so this must not fail; with one thread it cannot. */
        if (bo_run_team(&all, sum_lines, s) != BORIS_OK) {
            all.threads = 1;
            bo_run_team(&all, sum_lines, s);
        }
    }
}

static size_t count_shares(sharing *s) {
    const pic_job *job = s->job;
    size_t elements = 0;
    for (int slot = 0; slot < 3; slot++) {
        const deposited *target = &job->layout.targets[slot];
        s->start[slot] = s->copy_bytes;
        if (!target->array.element0)
            continue;
        const size_t own = lines_of(target) * target->extent[0];
        elements += own;
        s->copy_bytes += scratch_size(own * size_of_type(target->array.type));
    }
    const size_t worth = job->particles.count / (FEWEST_IN_A_SHARE + elements / MOST_ELEMENTS_EACH);
    return worth > 1 ? smaller(worth, (size_t)job->solver->threads) : 1;
}

int bo_run_pic(const pic_job *job) {
    sharing s = {job, variants[job->solver->isa->vector][job->single], .shares = 1};
    const size_t count = job->particles.count;
    if (job->solver->threads > 1)
        s.shares = count_shares(&s);
    if (s.shares > 1 && job->layout.deposits && !(s.copies = calloc(s.shares - 1, s.copy_bytes)))
        return FAIL(BORIS_ERROR_MEMORY, "no memory for %zu threads' copies of %zu bytes",
                    s.shares - 1, s.copy_bytes);
    team all = team_for(&job->particles, count / s.shares + 1);
    all.set_shares = true;
    all.threads = s.shares;
    all.scratch = s.kernels->scratch(&job->layout);
    const int code = bo_run_team(&all, push_share, &s);
    if (s.copies && code != BORIS_ERROR_MEMORY)
        sum_copies(&s);
    free(s.copies);
    return code;
}
