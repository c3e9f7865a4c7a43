/* Gathers from a host's grid, in place. */
#ifndef FIELDS_KERNELS_GRID_H
#define FIELDS_KERNELS_GRID_H

#include "fields/kernels/taps.h"

/* An offset that no grid has, for a stencil that must be copied before it is summed. */
#define WRAPS ((int64_t)1 << 50)

/* One component over one block. The stencils run from the axis with the smallest stride up. */
typedef struct gather {
    const grid_component *from;
    const taps *along[3];
    ptrdiff_t period[3];   /* 0 on a bounded axis. */
    const int64_t *offset; /* Of each particle's first node, in bytes; or WRAPS. */
    double *out;
    size_t count;
} gather;

INLINE double element(const char *at, bool single) {
    float narrow;
    double wide;
    if (single)
        memcpy(&narrow, at, sizeof narrow);
    else
        memcpy(&wide, at, sizeof wide);
    return single ? narrow : wide;
}

/* Reads `width` neighbours and no more. */
INLINE quad neighbours(const char *at, bool single, int width) {
#ifdef __FMA__
    const __m128i mask = _mm_setr_epi32(-1, -1, -1, 0);
    if (width == 4)
        return single ? _mm256_cvtps_pd(_mm_loadu_ps((const void *)at))
                      : _mm256_loadu_pd((const void *)at);
    if (width == 3)
        return single ? _mm256_cvtps_pd(_mm_maskload_ps((const void *)at, mask))
                      : _mm256_maskload_pd((const void *)at, _mm256_cvtepi32_epi64(mask));
    return single ? _mm256_cvtps_pd(_mm_castsi128_ps(_mm_loadl_epi64((const void *)at)))
                  : _mm256_zextpd128_pd256(_mm_loadu_pd((const void *)at));
#else
    const size_t size = single ? sizeof(float) : sizeof(double);
    return (quad){element(at, single), element(at + size, single),
                  width > 2 ? element(at + 2 * size, single) : 0,
                  width > 3 ? element(at + 3 * size, single) : 0};
#endif
}

/* Sums the lines of one particle's stencil, which lie `stride` apart, over the outer axes. */
TEMPLATE quad sum_lines(const gather *g, size_t i, const char *at, const ptrdiff_t stride[3],
                        bool single, int width, int dimensions) {
    if (dimensions == 1)
        return neighbours(at, single, width);
    quad sum = {0};
    const int depth = dimensions == 3 ? width : 1;
#pragma GCC unroll 4
    for (int k = 0; k < depth; k++) {
        const char *line = at + k * stride[2];
        quad plane = g->along[1]->weight[0][i] * neighbours(line, single, width);
#pragma GCC unroll 4
        for (int j = 1; j < width; j++)
            plane = quad_mad(g->along[1]->weight[j][i],
                             neighbours(line + j * stride[1], single, width), plane);
        if (dimensions == 2)
            return plane;
        const double weight = g->along[2]->weight[k][i];
        sum = k == 0 ? weight * plane : quad_mad(weight, plane, sum);
    }
    return sum;
}

/* Copies a stencil that crosses a seam, or has no contiguous axis, to where it has neither. */
static void copy_stencil(const gather *g, size_t i, int width, int dimensions, char *to) {
    const size_t size = g->from->single ? sizeof(float) : sizeof(double);
    ptrdiff_t offset[3][MAX_TAPS] = {{0}};
    for (int a = 0; a < dimensions; a++) {
        ptrdiff_t node = (ptrdiff_t)g->along[a]->first[i];
        for (int j = 0; j < width; j++, node++) {
            while (g->period[a] && (node < 0 || node >= g->period[a]))
                node += node < 0 ? g->period[a] : -g->period[a];
            offset[a][j] = node * g->from->stride[a];
        }
    }
    for (int k = 0; k < (dimensions > 2 ? width : 1); k++)
        for (int j = 0; j < (dimensions > 1 ? width : 1); j++)
            for (int l = 0; l < width; l++) {
                const char *from = g->from->node0 + offset[2][k] + offset[1][j] + offset[0][l];
                char *into = to + (size_t)((k * MAX_TAPS + j) * MAX_TAPS + l) * size;
                if (g->from->single)
                    memcpy(into, from, sizeof(float));
                else
                    memcpy(into, from, sizeof(double));
            }
}

TEMPLATE void gather_with(const gather *job, bool single, int width, int dimensions) {
    const gather g = *job;
    const grid_component from = *g.from;
    const ptrdiff_t size = single ? sizeof(float) : sizeof(double);
    const ptrdiff_t copy_stride[3] = {size, MAX_TAPS * size, MAX_TAPS * MAX_TAPS * size};
    _Alignas(CACHE_LINE) char copy[MAX_TAPS * MAX_TAPS * MAX_TAPS * sizeof(double)];
    _Alignas(CACHE_LINE) quad lines[BLOCK];
    for (size_t i = 0; i < g.count; i++) {
        /* The inner loop makes no call, so it keeps all in registers. */
        for (; i < g.count && g.offset[i] != WRAPS; i++)
            lines[i] =
                sum_lines(&g, i, from.node0 + g.offset[i], from.stride, single, width, dimensions);
        if (i < g.count) {
            copy_stencil(job, i, width, dimensions, copy);
            lines[i] = sum_lines(&g, i, copy, copy_stride, single, width, dimensions);
        }
    }
    for (size_t i = 0; i < g.count; i += LANES) {
        pack along[MAX_TAPS];
        pack sum = load(g.out, i);
        unzip(along, (const double *)&lines[i], MAX_TAPS);
        for (int j = 0; j < width; j++)
            sum = mad(load(g.along[0]->weight[j], i), along[j], sum);
        store(g.out, i, sum);
    }
}

/* clang-format off */
#define EACH_WIDTH(f, single, dimensions) f(single, 2, dimensions) f(single, 3, dimensions) f(single, 4, dimensions)
#define EACH_SHAPE(f, single) EACH_WIDTH(f, single, 1) EACH_WIDTH(f, single, 2) EACH_WIDTH(f, single, 3)
#define DEFINE_GATHER(single, width, dimensions) \
    static void gather_##single##width##dimensions(const gather *g) { gather_with(g, single, width, dimensions); }
#define LIST_GATHER(single, width, dimensions) [single][(dimensions) - 1][(width) - 2] = gather_##single##width##dimensions,
EACH_SHAPE(DEFINE_GATHER, 0) EACH_SHAPE(DEFINE_GATHER, 1)

/* By type, dimensions and order, each with its loops unrolled. */
static void (*const gathers[2][3][3])(const gather *g) = {EACH_SHAPE(LIST_GATHER, 0) EACH_SHAPE(LIST_GATHER, 1)};
/* clang-format on */

/* Adds one component to `out`. */
static void gather_component(const grid_field *self, const grid_component *from, const taps *all,
                             size_t n, double *out) {
    _Alignas(CACHE_LINE) int64_t offset[BLOCK];
    gather g = {from, .offset = offset, .out = out, .count = n};
    const int dimensions = self->dimensions;
    pack last[3];
    pack stride[3];
    for (int a = 0; a < dimensions; a++) {
        const axis *along = &self->on.axes[self->stencils[from->stencil[a]].axis];
        last[a] = splat(along->cells - self->on.order - 0.5);
        stride[a] = splat((double)from->stride[a]);
        g.along[a] = &all[from->stencil[a]];
        g.period[a] = along->periodic ? (ptrdiff_t)along->cells : 0;
    }
    const pack start = splat(from->contiguous ? 0 : NAN);
    for (size_t i = 0; i < n; i += LANES) {
        pack bytes = start;
        for (int a = 0; a < dimensions; a++) {
            const pack first = load(g.along[a]->first, i);
            bytes = mad(first, stride[a], bytes);
            if (g.period[a])
                bytes = choose(negative(first + splat(0.5)) | negative(last[a] - first), splat(NAN),
                               bytes);
        }
        store_integers(offset + i, choose(not_finite(bytes), splat((double)WRAPS), bytes));
    }
    gathers[from->single][self->dimensions - 1][self->on.order - 1](&g);
}

static size_t sample_grid(const boris_field *field, const query *q, size_t begin) {
    const grid_field *self = (const grid_field *)field;
    scratch memory = q->scratch;
    taps *all = take_scratch(&memory, (size_t)self->stencil_count * sizeof *all);
    for (size_t n; (n = block_size(q, begin)) > 0; begin += n) {
        for (size_t i = 0; i < n; i += LANES) {
            pack poison = splat(0);
            pack cells[3] = {poison, poison, poison};
            for (int a = 0; a < 3; a++)
                if (self->on.axes[a].cells > 0)
                    cells[a] =
                        in_cells(&self->on.axes[a], q->room, load(q->x[a], begin + i), &poison);
            for (int s = 0; s < self->stencil_count; s++) {
                const stencil *each = &self->stencils[s];
                store_weights(self->on.order, place(each, cells[each->axis], &all[s], i), &all[s],
                              i);
            }
            for (size_t k = 0; k < FIELD_ROWS; k++)
                store(q->field[k], begin + i, poison);
        }
        for (size_t k = 0; k < FIELD_ROWS; k++)
            if (self->components[k].node0)
                gather_component(self, &self->components[k], all, n, q->field[k] + begin);
    }
    return begin;
}

#endif
