/* Checks the host's description of its particles. */
#include "base/rows.h"
#include "base/structs.h"
#include "engine/arrays.h"

static size_t span_of(ptrdiff_t stride) {
    return stride < 0 ? -(size_t)stride : (size_t)stride;
}

static int check_array(boris_const_array a, size_t count, int32_t last_type, const char *name,
                       int k) {
    static const char *const suffixes[] = {"", "[0]", "[1]", "[2]"};
    size_t bytes = 0;
    if (!a.data)
        return BORIS_OK;
    if (a.type < 0 || a.type > last_type)
        return FAIL(
            BORIS_ERROR_TYPE, "%s%s.type is %d; it must be %s", name, suffixes[k + 1], a.type,
            last_type == BORIS_F32 ? "BORIS_F64 or BORIS_F32"
                                   : "BORIS_F64, BORIS_F32, BORIS_I16, BORIS_I32 or BORIS_I64");
    if (__builtin_mul_overflow(count, span_of(a.stride), &bytes) || bytes > PTRDIFF_MAX / 2)
        return FAIL(BORIS_ERROR_SIZE, "the size of %s%s overflows: %zu items with a stride of %td",
                    name, suffixes[k + 1], count, a.stride);
    return BORIS_OK;
}

int bo_check_input(boris_const_array array, size_t count, const char *name) {
    return check_array(array, count, BORIS_I64, name, -1);
}

int bo_check_inputs(const boris_const_array arrays[3], size_t count, const char *name) {
    if (!arrays)
        return FAIL(BORIS_ERROR_NULL, "%s is NULL; for no field, pass three absent arrays", name);
    for (int k = 0; k < 3; k++)
        TRY(check_array(arrays[k], count, BORIS_F32, name, k));
    return BORIS_OK;
}

/* The bytes that one output covers: `size` of every `period`, from `low` to before `high`. */
typedef struct output {
    uintptr_t low, high;
    size_t size, period;
    const char *name;
} output;

/* Outputs with different strides that interleave are the caller's to keep apart. */
static bool collide(const output *a, const output *b) {
    if (a->high <= b->low || b->high <= a->low)
        return false;
    if (a->low > b->low)
        return collide(b, a);
    const size_t offset = (b->low - a->low) % a->period;
    if (offset < a->size)
        return true;
    return a->period == b->period && offset + b->size > a->period;
}

typedef struct outputs {
    output list[STATE_ROWS + 8 + 2];
    size_t count;
} outputs;

static int add_output(outputs *all, const void *data, ptrdiff_t stride, size_t size, size_t count,
                      const char *name) {
    if (!data || count == 0)
        return BORIS_OK;
    const size_t period = span_of(stride);
    if (period < size)
        return FAIL(BORIS_ERROR_STRIDE,
                    "%s.stride is %td; an output's must be at least its %zu bytes", name, stride,
                    size);
    const size_t length = (count - 1) * period;
    const uintptr_t low = (uintptr_t)data - (stride < 0 ? length : 0);
    const output added = {low, low + length + size, size, period, name};
    for (size_t i = 0; i < all->count; i++)
        if (collide(&all->list[i], &added))
            return FAIL(BORIS_ERROR_STRIDE, "%s and %s overlap", all->list[i].name, name);
    all->list[all->count++] = added;
    return BORIS_OK;
}

static int add_array(outputs *all, boris_array a, size_t count, const char *name) {
    return add_output(all, a.data, a.stride, size_of_type(a.type), count, name);
}

int bo_read_particles(boris_particles *particles, const boris_particles *given, unsigned writes,
                      const named_array *extra) {
    static const char *const names[] = {"particles.x[0]", "particles.x[1]", "particles.x[2]",
                                        "particles.v[0]", "particles.v[1]", "particles.v[2]"};
    TRY(READ_STRUCT(particles, given, "particles"));
    TRY(bo_check_finite(particles->q_over_m, "q_over_m"));
    const size_t count = particles->count;
    TRY(bo_check_fits(count, 2 * sizeof(int64_t), "particles.count"));
    TRY(check_array(particles->charge, count, BORIS_I64, "particles.charge", -1));

    outputs all;
    all.count = 0;
    for (size_t k = 0; k < STATE_ROWS; k++) {
        const boris_array a = k < ROW_V ? particles->x[k] : particles->v[k - ROW_V];
        TRY(check_array(as_input(a), count, BORIS_F32, names[k], -1));
        if (writes & (k < ROW_V ? WRITES_X : WRITES_V))
            TRY(add_array(&all, a, count, names[k]));
    }
    for (; extra && extra->name; extra++) {
        const boris_array a = extra->array;
        if (!a.data)
            continue;
        if (extra->whole && a.type != BORIS_I32 && a.type != BORIS_I64)
            return FAIL(BORIS_ERROR_TYPE, "%s.type is %d; it must be BORIS_I32 or BORIS_I64",
                        extra->name, a.type);
        TRY(check_array(as_input(a), count, extra->whole ? BORIS_I64 : BORIS_F32, extra->name, -1));
        if (writes)
            TRY(add_array(&all, a, count, extra->name));
    }
    TRY(add_output(&all, particles->status, sizeof(int32_t), sizeof(int32_t), count,
                   "particles.status"));
    return add_output(&all, particles->steps_done, sizeof(int64_t), sizeof(int64_t), count,
                      "particles.steps_done");
}

int bo_check_velocities(const boris_particles *particles) {
    for (int k = 0; k < 3 && particles->count > 0; k++)
        if (!particles->v[k].data)
            return FAIL(BORIS_ERROR_NULL, "particles.v[%d] is absent, but this call can change it",
                        k);
    return BORIS_OK;
}

int bo_check_kicked(const boris_particles *particles, const bool electric[3], bool magnetic) {
    if (magnetic)
        return bo_check_velocities(particles);
    for (int k = 0; k < 3 && particles->count > 0; k++)
        if (electric[k] && !particles->v[k].data)
            return FAIL(BORIS_ERROR_NULL, "particles.v[%d] is absent, but E[%d] would change it", k,
                        k);
    return BORIS_OK;
}
