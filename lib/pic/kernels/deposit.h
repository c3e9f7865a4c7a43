/*
 * Adds each particle's current to the host's arrays, a line of neighbouring elements at a time.
 * Most particles keep their stencil, and touch only that. So the particles need no order.
 */
#ifndef PIC_KERNELS_DEPOSIT_H
#define PIC_KERNELS_DEPOSIT_H

#include "pic/kernels/crowds.h"
#include "pic/kernels/gather.h"

typedef real quad __attribute__((vector_size(4 * sizeof(real))));

/* Lane i of up to four columns. */
INLINE quad quad_of(const column *columns, size_t i, int n) {
    return (quad){columns[0][i], n > 1 ? columns[1][i] : 0, n > 2 ? columns[2][i] : 0,
                  n > 3 ? columns[3][i] : 0};
}

INLINE quad all_four(real a) {
    return (quad){a, a, a, a};
}

INLINE quad quad_mad(quad a, quad b, quad c) {
    return a * b + c;
}

#define ADD_BYTES(type, at, value)                                                                 \
    do {                                                                                           \
        type sum;                                                                                  \
        memcpy(&sum, at, sizeof sum);                                                              \
        sum += (value);                                                                            \
        memcpy(at, &sum, sizeof sum);                                                              \
    } while (0)

typedef real duo __attribute__((vector_size(2 * sizeof(real))));

/* Where one particle's window lies in one array.  */
typedef struct line_target {
    char *start;
    const host_array *array;
    bool wraps; /* Its lines are found by the table, and with BY_TABLE their elements too. */
    ptrdiff_t table[3][WIDEST];
} line_target;

/* Adds to n elements of a line, from element l on. */
INLINE void add_line(const line_target *to, int l, int j, int k, quad values, int n, access how) {
    const ptrdiff_t *stride = to->array->stride;
    const ptrdiff_t step = how == STRIDED ? stride[0] : REAL_BYTES;
    char *at = to->start + l * step + j * stride[1] + k * stride[2];
    if (to->wraps)
        at = to->start + to->table[0][l] + to->table[1][j] + to->table[2][k];
    if (how == BY_TABLE) {
        for (int each = 0; each < n; each++)
            add_to_element(at + (to->table[0][l + each] - to->table[0][l]), to->array->type,
                           values[each]);
        return;
    }
    const int together = how == CONTIGUOUS ? n / 2 * 2 : 0;
    if (together == 4)
        ADD_BYTES(quad, at, values);
    if (together == 2)
        ADD_BYTES(duo, at, ((duo){values[0], values[1]}));
#pragma GCC unroll 4
    for (int each = together; each < n; each++)
        ADD_BYTES(real, at + each * step, values[each]);
}

/* An axis's weights, for a line of elements. */
typedef struct factors {
    quad mean, spread, flow;
} factors;

INLINE factors along_line(const window *w, size_t i, int l, int n) {
    return (factors){quad_of(w->mean + l, i, n), quad_of(w->spread + l, i, n),
                     quad_of(w->flow + l, i, n < WIDEST - 1 - l ? n : WIDEST - 1 - l)};
}

INLINE factors across_line(const window *w, size_t i, int tap) {
    return (factors){all_four(w->mean[tap][i]), all_four(w->spread[tap][i]),
                     all_four(w->flow[tap < WIDEST - 1 ? tap : 0][i])};
}

/* Adds lane i's current along slot `own` to n[0] × n[1] × n[2] elements. */
INLINE void add_current(const windows *restrict all, size_t i, const line_target *to, int own,
                        const int n[3], int dimensions, access how) {
    const window *w = all->slots;
#pragma GCC unroll 2
    for (int l = 0; l < n[0]; l += 4) {
        const int length = n[0] - l < 4 ? n[0] - l : 4;
        factors f[3] = {along_line(&w[0], i, l, length)};
        factors rows[WIDEST] = {0};
#pragma GCC unroll 5
        for (int j = 0; j < n[1]; j++)
            rows[j] = across_line(&w[1], i, j);
#pragma GCC unroll 5
        for (int k = 0; k < n[2]; k++) {
            f[2] = across_line(&w[2], i, k);
#pragma GCC unroll 5
            for (int j = 0; j < n[1]; j++) {
                f[1] = rows[j];
                const quad bracket = BRACKET(f, own, dimensions, quad_mad, all_four(1));
                add_line(to, l, j, k, f[own].flow * bracket, length, how);
            }
        }
    }
}

/* For windows of one width on every axis, which lie inside the arrays. */
TEMPLATE void deposit_with(const block *b, const deposited targets[3], lane_set lanes, int width,
                           int dimensions, access how) {
    const windows *all = (const windows *)b->spare;
    const host_array arrays[3] = {targets[0].array, targets[1].array, targets[2].array};
    EACH_LANE_OF(lanes) {
#pragma GCC unroll 3
        for (int own = 0; own < 3; own++) {
            if (!arrays[own].element0)
                continue;
            const int n[3] = {extent_of(0, own, width, dimensions),
                              extent_of(1, own, width, dimensions),
                              extent_of(2, own, width, dimensions)};
            line_target to;
            to.start = arrays[own].element0 + b->offset[own][i];
            to.array = &arrays[own];
            to.wraps = false;
            add_current(all, i, &to, own, n, dimensions, how);
        }
    }
}

/* clang-format off */
#define EACH_WIDTH(f, how, dimensions) f(how, dimensions, 2) f(how, dimensions, 3) f(how, dimensions, 4) f(how, dimensions, 5)
#define EACH_DEPOSIT(f, how) EACH_WIDTH(f, how, 1) EACH_WIDTH(f, how, 2) EACH_WIDTH(f, how, 3)
#define DEFINE_DEPOSIT(how, dimensions, width) \
    static void deposit_##how##dimensions##width(const block *b, const deposited targets[3], lane_set lanes) { \
        deposit_with(b, targets, lanes, width, dimensions, how); \
    }
#define LIST_DEPOSIT(how, dimensions, width) [how][(dimensions) - 1][(width) - 2] = deposit_##how##dimensions##width,
EACH_DEPOSIT(DEFINE_DEPOSIT, CONTIGUOUS) EACH_DEPOSIT(DEFINE_DEPOSIT, STRIDED)

static void (*const deposits[2][3][WIDEST - 1])(const block *b, const deposited targets[3], lane_set lanes) = {
    EACH_DEPOSIT(LIST_DEPOSIT, CONTIGUOUS) EACH_DEPOSIT(LIST_DEPOSIT, STRIDED)};
/* clang-format on */

/* For any window and any array. `faces` is false for a charge density, which lies on the nodes. */
INLINE void add_by_table(const block *b, const deposited *target, size_t i, int own, bool faces) {
    const layout *m = &b->job->layout;
    const windows *all = (const windows *)b->spare;
    line_target to;
    to.start = target->array.element0;
    to.array = &target->array;
    to.wraps = true;
    int n[3];
    for (int slot = 0; slot < 3; slot++) {
        const int width = m->order + 1 + (int)(all->crosses[slot] >> i & 1);
        n[slot] = extent_of(slot, faces ? own : -1, width, m->dimensions);
    }
    tabulate_window(b, target, i, n, m->dimensions, to.table);
    const bool dense = target->array.type == REAL_TYPE &&
                       to.table[0][n[0] - 1] - to.table[0][0] == (n[0] - 1) * REAL_BYTES &&
                       target->array.stride[0] == REAL_BYTES;
    if (dense && n[0] == 2)
        add_current(all, i, &to, own, (int[]){2, n[1], n[2]}, m->dimensions, CONTIGUOUS);
    else if (dense && n[0] == 3)
        add_current(all, i, &to, own, (int[]){3, n[1], n[2]}, m->dimensions, CONTIGUOUS);
    else
        add_current(all, i, &to, own, n, m->dimensions, BY_TABLE);
}

static void deposit_by_table(const block *b, const deposited targets[3], lane_set lanes,
                             bool faces) {
    EACH_LANE_OF(lanes) {
#pragma GCC unroll 3
        for (int own = 0; own < 3; own++)
            if (targets[own].array.element0)
                add_by_table(b, &targets[own], i, own, faces);
    }
}

/* After open_windows(), for the lanes that are still going. */
static void deposit_current(block *b, const deposited targets[3]) {
    const layout *m = &b->job->layout;
    const windows *all = (const windows *)b->spare;
    const real *const first[3] = {all->slots[0].first, all->slots[1].first, all->slots[2].first};
    const lane_set crosses = all->crosses[0] | all->crosses[1] | all->crosses[2];
    const lane_set left = b->going & ~deposit_crowds(b, targets, b->going & ~crosses);
    lane_set by_table = all->overhangs[0] | (all->overhangs[1] & crosses);
    access how = CONTIGUOUS;
    for (int own = 0; own < 3; own++) {
        const deposited *target = &targets[own];
        const ptrdiff_t *stride = target->array.stride;
        if (!target->array.element0)
            continue;
        by_table |= target->array.type == REAL_TYPE ? 0 : ~(lane_set)0;
        how = stride[0] == REAL_BYTES ? how : STRIDED;
        find_offsets(b->padded, m->dimensions, first, stride,
                     target->shift[0] * stride[0] + target->shift[1] * stride[1] +
                         target->shift[2] * stride[2],
                     b->offset[own]);
    }
    const lane_set plain = left & ~by_table;
    deposits[how][m->dimensions - 1][m->order - 1](b, targets, plain & ~crosses);
    deposits[how][m->dimensions - 1][m->order](b, targets, plain & crosses);
    deposit_by_table(b, targets, left & by_table, true);
}

/* After open_windows() for no move, in which the mean is the shape. */
static void deposit_charge(block *b, const deposited targets[3]) {
    window *w = ((windows *)b->spare)->slots;
    for (int l = 0; l <= b->job->layout.order; l++)
        EACH_PACK_OF(b) store(w->flow[l], i, load(b->density, i) * load(w->mean[l], i));
    deposit_by_table(b, targets, b->going, false);
}

#endif
