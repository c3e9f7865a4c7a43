/*
 * The fields at a block's particles. The sums run across particles, in packs. Each particle's
 * neighbouring values are loaded in pairs and shuffled, since the processor's gathers are slow.
 */
#ifndef PIC_KERNELS_GATHER_H
#define PIC_KERNELS_GATHER_H

#include "engine/arrays.h"
#include "pic/kernels/locate.h"
#include "pic/kernels/pairs.h"

/* The columns of one stencil. */
enum { FIRST = 0, WEIGHTS = 1, STENCIL_COLUMNS = WEIGHTS + MAX_TAPS };

/* Returns false if it had to be careful and was not. `wraps` gets the lanes that cross a seam. */
TEMPLATE bool weigh_with(block *b, const mesh_stencil *s, column *out, int order, bool careful,
                         lane_set *wraps) {
    const placing p = placing_of(&b->job->mesh, s);
    const int a = s->axis;
    span seen = empty_span();
    lane_set outside = 0;
    EACH_PACK_OF(b) {
        pack f;
        pack first = place_stencil(&p, &b->from, a, i, careful, &f, &outside);
        if (careful && p.period > 0) {
            first -= periods_before(&p, first);
            *wraps |= lanes_where(overhangs(&p, first, splat(0)), i);
        }
        widen(&seen, first);
        store(out[FIRST], i, first);
        store_shape(order, f, out[WEIGHTS], COLUMN, i);
    }
    stop_lanes(b, outside, BORIS_STOP_OUTSIDE);
    return careful || !needs_care(&p, seen, splat(0));
}

/* Returns the lanes whose stencil crosses a periodic seam. */
static lane_set weigh(block *b, const mesh_stencil *s, column *out) {
    lane_set wraps = 0;
    const bool done = s->order == 0   ? weigh_with(b, s, out, 0, false, NULL)
                      : s->order == 1 ? weigh_with(b, s, out, 1, false, NULL)
                      : s->order == 2 ? weigh_with(b, s, out, 2, false, NULL)
                                      : weigh_with(b, s, out, 3, false, NULL);
    if (!done)
        weigh_with(b, s, out, s->order, true, &wraps);
    return wraps;
}

/* One component, by slot. An absent slot has a width of 1. */
typedef struct gathering {
    mesh_array array;
    column *stencil[3];
    int width[3];
    const mesh_stencil *own[3];
    const byte_offset *offset; /* Of each lane's first element. */
    real *out;
} gathering;

/* How the values of a line are found. */
typedef enum access {
    CONTIGUOUS, /* Side by side, in the kernel's precision. */
    STRIDED,    /* In the kernel's precision. */
    TRIPLES,    /* The same, between two other components. */
    BY_TABLE    /* In either, with each element's offset from a table, so that it may wrap. */
} access;

typedef struct line_source {
    const char *lanes[LANES];
    pack_bits table[3][MAX_TAPS];
    bool dense_lines; /* With a table: the lines themselves are contiguous after all. */
} line_source;

INLINE void point_lanes(const char *lanes[LANES], const char *start, pack_bits offsets) {
#pragma GCC unroll 16
    for (int lane = 0; lane < LANES; lane++)
        lanes[lane] = start + (byte_offset)offsets[lane];
}

INLINE void load_by_pairs(pack *values, const char *const lanes[LANES], ptrdiff_t at, int width,
                          access how) {
    const ptrdiff_t step = how == TRIPLES ? 3 * REAL_BYTES : REAL_BYTES;
    if (width == 1)
        values[0] = load_singles(lanes, at);
    if (width > 2)
        (how == TRIPLES ? load_pairs_of_triples : load_pairs)(values + width - 2, lanes,
                                                              at + (width - 2) * step);
    if (width > 1)
        (how == TRIPLES ? load_pairs_of_triples : load_pairs)(values, lanes, at);
}

INLINE void load_line(pack *values, const gathering *g, const line_source *from, int j, int k,
                      access how, int width) {
    const ptrdiff_t *stride = g->array.stride;
    const ptrdiff_t at = j * stride[1] + k * stride[2];
    const char *lanes[LANES];
    if (how == CONTIGUOUS || how == TRIPLES) {
        load_by_pairs(values, from->lanes, at, width, how);
    } else if (how == STRIDED) {
#pragma GCC unroll 4
        for (int l = 0; l < width; l++)
            values[l] = load_singles(from->lanes, at + l * stride[0]);
    } else if (from->dense_lines) {
        point_lanes(lanes, g->array.element0,
                    from->table[0][0] + from->table[1][j] + from->table[2][k]);
        load_by_pairs(values, lanes, 0, width, CONTIGUOUS);
    } else {
        for (int l = 0; l < width; l++) {
            point_lanes(lanes, g->array.element0,
                        from->table[0][l] + from->table[1][j] + from->table[2][k]);
            values[l] = g->array.type == REAL_TYPE ? load_singles(lanes, 0) : load_floats(lanes);
        }
    }
}

INLINE pack weight_of(const gathering *g, int slot, int tap, size_t i) {
    return load(g->stencil[slot][WEIGHTS + tap], i);
}

/* The order of the sums is the same for every access, so that the bits are. */
INLINE pack sum_stencil(const gathering *g, const line_source *from, size_t i, access how,
                        int width, int height, int depth, int dimensions) {
    pack along[MAX_TAPS];
    for (int l = 0; l < width; l++)
        along[l] = weight_of(g, 0, l, i);
    pack sum = splat(0);
    for (int k = 0; k < depth; k++) {
        pack plane = splat(0);
#pragma GCC unroll 4
        for (int j = 0; j < height; j++) {
            pack values[MAX_TAPS];
            load_line(values, g, from, j, k, how, width);
            pack line = along[0] * values[0];
#pragma GCC unroll 4
            for (int l = 1; l < width; l++)
                line = mad(along[l], values[l], line);
            plane = dimensions > 1 ? mad(weight_of(g, 1, j, i), line, plane) : line;
        }
        sum = dimensions > 2 ? mad(weight_of(g, 2, k, i), plane, sum) : plane;
    }
    return sum;
}

INLINE lane_set pack_at(size_t i) {
    return (((lane_set)1 << LANES) - 1) << i;
}

/* It passes over the packs that have a lane in `skipped`. */
TEMPLATE void gather_with(const gathering *shared, size_t end, lane_set skipped, access how,
                          int width, int height, int depth, int dimensions) {
    const gathering g = *shared;
    for (size_t i = 0; i < end; i += LANES) {
        if (RARELY(skipped & pack_at(i)))
            continue;
        line_source from;
#pragma GCC unroll 16
        for (int lane = 0; lane < LANES; lane++)
            from.lanes[lane] = g.array.element0 + g.offset[i + (size_t)lane];
        store(g.out, i, sum_stencil(&g, &from, i, how, width, height, depth, dimensions));
    }
}

TEMPLATE void gather_by_table_with(const mesh *m, const gathering *g, size_t i, bool dense_lines,
                                   int width) {
    line_source from;
    from.dense_lines = dense_lines;
    from.table[1][0] = from.table[2][0] = (pack_bits){0};
    for (int slot = 0; slot < m->dimensions; slot++) {
        const pack period = splat(m->axes[g->own[slot]->axis].period);
        pack element = load(g->stencil[slot][FIRST], i);
        for (int tap = 0; tap < g->width[slot]; tap++, element += splat(1)) {
            element -= choose(negative(element + splat(0.5) - period), splat(0), period);
            from.table[slot][tap] = bytes_to(element, g->array.stride[slot]);
        }
    }
    store(g->out, i,
          sum_stencil(g, &from, i, BY_TABLE, width, g->width[1], g->width[2], m->dimensions));
}

/* clang-format off */
#define DEFINE_GATHERS(width) \
    static void gather_by_table_##width(const mesh *m, const gathering *g, size_t i, bool dense) { \
        gather_by_table_with(m, g, i, dense, width); \
    } \
    DEFINE_GATHER(CONTIGUOUS, width) DEFINE_GATHER(STRIDED, width) BY_PRECISION(DEFINE_GATHER(TRIPLES, width), )
/* Square stencils, the commonest, are unrolled further. */
#define DEFINE_GATHER(how, w) \
    static void gather_##how##w(const gathering *g, size_t end, lane_set skipped, int dimensions) { \
        if ((w) == 2 && g->width[1] == (w) && g->width[2] == (w)) \
            gather_with(g, end, skipped, how, w, w, w, 3); \
        else if ((w) > 1 && g->width[1] == (w) && dimensions == 3) \
            gather_with(g, end, skipped, how, w, w, g->width[2], 3); \
        else if ((w) > 1 && g->width[1] == (w)) \
            gather_with(g, end, skipped, how, w, w, 1, 2); \
        else \
            gather_with(g, end, skipped, how, w, g->width[1], g->width[2], dimensions); \
    }
DEFINE_GATHERS(1) DEFINE_GATHERS(2) DEFINE_GATHERS(3) DEFINE_GATHERS(4)

#define LIST_GATHERS(width) {{gather_CONTIGUOUS##width, gather_STRIDED##width, \
    BY_PRECISION(gather_TRIPLES##width, gather_STRIDED##width)}, gather_by_table_##width}
static const struct {
    void (*plain[BY_TABLE])(const gathering *g, size_t end, lane_set skipped, int dimensions);
    void (*by_table)(const mesh *m, const gathering *g, size_t i, bool dense_lines);
} gathers[MAX_TAPS] = {LIST_GATHERS(1), LIST_GATHERS(2), LIST_GATHERS(3), LIST_GATHERS(4)};
/* clang-format on */

/* Writes the offset of each lane's element, from its index along each slot. */
INLINE void find_offsets(const block *b, const real *const first[3], const ptrdiff_t strides[3],
                         ptrdiff_t start, byte_offset *offset) {
    const int dimensions = b->job->mesh.dimensions;
    const ptrdiff_t stride[3] = {strides[0], strides[1], strides[2]};
    EACH_PACK_OF(b) {
        pack_bits bytes = bytes_to(load(first[0], i), stride[0]) + (real_bits)start;
        if (dimensions > 1)
            bytes += bytes_to(load(first[1], i), stride[1]);
        if (dimensions > 2)
            bytes += bytes_to(load(first[2], i), stride[2]);
        memcpy(offset + i, &bytes, sizeof bytes);
    }
}

static void gather_component(block *b, const gathered *field, const lane_set *wraps, real *out) {
    const mesh *m = &b->job->mesh;
    gathering g = {field->array, .width = {1, 1, 1}, .offset = b->offset[0], .out = out};
    const bool own_type = g.array.type == REAL_TYPE;
    const bool contiguous = own_type && g.array.stride[0] == REAL_BYTES;
    const real *first[3] = {NULL};
    lane_set by_table = own_type ? 0 : ~(lane_set)0;
    for (int slot = 0; slot < m->dimensions; slot++) {
        const int s = field->stencil[slot];
        g.own[slot] = &m->stencils[s];
        g.stencil[slot] = b->spare + s * STENCIL_COLUMNS;
        g.width[slot] = m->stencils[s].order + 1;
        first[slot] = g.stencil[slot][FIRST];
        by_table |= wraps[s];
    }
    find_offsets(b, first, g.array.stride, 0, b->offset[0]);
    const access how = contiguous                            ? CONTIGUOUS
                       : g.array.stride[0] == 3 * REAL_BYTES ? TRIPLES
                                                             : STRIDED;
    gathers[g.width[0] - 1].plain[how](&g, b->padded, by_table, m->dimensions);
    for (size_t i = 0; by_table && i < b->padded; i += LANES)
        if (by_table & pack_at(i))
            gathers[g.width[0] - 1].by_table(
                m, &g, i, contiguous && !(wraps[field->stencil[0]] & pack_at(i)));
}

/* Requests the next block's part of an array. A burst for all the arrays at once would stall. */
INLINE void prefetch_next(const block *b, boris_const_array array) {
    if (!array.data || array.stride != REAL_BYTES)
        return;
    const char *next = element_of(array, b->first + b->count);
    for (size_t at = 0; at < smaller(b->ahead, PIC_BLOCK) * REAL_BYTES; at += CACHE_LINE)
        __builtin_prefetch(next + at);
}

/* At the location `from`. The columns of absent components stay zero. */
static void gather(block *b) {
    const mesh *m = &b->job->mesh;
    lane_set wraps[MAX_STENCILS];
    prefetch_next(b, b->job->pic.weight);
    for (int s = 0; s < m->stencil_count; s++)
        wraps[s] = weigh(b, &m->stencils[s], b->spare + s * STENCIL_COLUMNS);
    for (size_t k = 0; k < FIELD_ROWS; k++) {
        prefetch_next(b, as_input(k < 3 ? b->job->particles.x[k] : b->job->particles.v[k - 3]));
        if (m->fields[k].array.element0)
            gather_component(b, &m->fields[k], wraps, b->field[k]);
    }
}

#endif
