/*
 * Weighted sums over stencils in a host's array, for a block of particles. The sums run across
 * particles, in packs. Each particle's neighbouring values are loaded in pairs and shuffled, since
 * the processor's gathers are slow.
 */
#ifndef FIELDS_KERNELS_STENCIL_SUMS_H
#define FIELDS_KERNELS_STENCIL_SUMS_H

#include "fields/lattice.h"
#include "kernels/pairs.h"
#include "kernels/shapes.h"

/* One number for each lane. The padding keeps many of these from sharing a few sets of the cache.
 */
enum { COLUMN = BLOCK + CACHE_LINE / REAL_BYTES };
typedef real column[COLUMN];
typedef BY_PRECISION(int32_t, int64_t) byte_offset;

/* One bit for each lane of a block. */
typedef uint64_t lane_set;

INLINE lane_set lanes_where(flags f, size_t i) {
    return (lane_set)bit_mask(f) << i;
}

/* The offset of whole element `index`. A negative one is in two's complement. */
INLINE pack_bits bytes_to(pack index, ptrdiff_t stride) {
    return SINGLE ? to_integers(index) * (real_bits)stride
                  : to_integers(index * splat((double)stride));
}

/* One array and its stencils, by slot. An absent slot has a width of 1. */
typedef struct gathering {
    host_array array;
    int dimensions;
    int width[3];
    const real *first[3];
    column *weights[3];
    double period[3];    /* 0 on a bounded axis. */
    lane_set wraps[3];   /* The lanes whose stencil is not within one period. */
    byte_offset *offset; /* Room for that of each lane's first element. */
    real *out;
    lane_set done; /* Whole packs whose sums are there already. */
} gathering;

/* How the values of a line are found. */
typedef enum access {
    CONTIGUOUS, /* Side by side, in the kernel's precision. */
    STRIDED,    /* In the kernel's precision. */
    TRIPLES,    /* The same, between two other components. */
    FLOATS,     /* In float32, for a float64 kernel. */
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
        lanes[lane] = start + (byte_offset)lane_of(offsets, lane);
}

INLINE void load_by_pairs(pack *values, const char *const lanes[LANES], ptrdiff_t at, int width,
                          access how) {
    const ptrdiff_t step = how == TRIPLES ? 3 * REAL_BYTES : REAL_BYTES;
    if (width == 1)
        values[0] = load_singles(lanes, at);
    if (width > 2)
        (how == TRIPLES ? load_neighbours_of_triples : load_neighbours)(values + width - 2, lanes,
                                                                        at + (width - 2) * step);
    if (width > 1)
        (how == TRIPLES ? load_neighbours_of_triples : load_neighbours)(values, lanes, at);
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
    } else if (how == FLOATS) {
#pragma GCC unroll 4
        for (int l = 0; l < width; l++)
            values[l] = load_floats(from->lanes, at + l * stride[0]);
    } else if (from->dense_lines) {
        point_lanes(lanes, g->array.element0,
                    from->table[0][0] + from->table[1][j] + from->table[2][k]);
        load_by_pairs(values, lanes, 0, width, CONTIGUOUS);
    } else {
        for (int l = 0; l < width; l++) {
            point_lanes(lanes, g->array.element0,
                        from->table[0][l] + from->table[1][j] + from->table[2][k]);
            values[l] = g->array.type == REAL_TYPE ? load_singles(lanes, 0) : load_floats(lanes, 0);
        }
    }
}

INLINE pack weight_of(const gathering *g, int slot, int tap, size_t i) {
    return load(g->weights[slot][tap], i);
}

/* Turns −0 into 0, so that a sum is the same with and without terms whose weight is 0. */
INLINE pack with_one_zero(pack sum) {
    return choose(exceeds(magnitude(sum), splat(0)), sum, splat(0));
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
    return with_one_zero(sum);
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

TEMPLATE void gather_by_table_with(const gathering *g, size_t i, bool dense_lines, int width) {
    line_source from;
    from.dense_lines = dense_lines;
    from.table[1][0] = from.table[2][0] = (pack_bits){0};
    for (int slot = 0; slot < g->dimensions; slot++) {
        const pack period = splat(g->period[slot]);
        pack element = load(g->first[slot], i);
        if (g->period[slot] > 0)
            element -= round_down((element + splat(0.5)) / period) * period;
        for (int tap = 0; tap < g->width[slot]; tap++, element += splat(1)) {
            element -= choose(negative(element + splat(0.5) - period), splat(0), period);
            from.table[slot][tap] = bytes_to(element, g->array.stride[slot]);
        }
    }
    store(g->out, i,
          sum_stencil(g, &from, i, BY_TABLE, width, g->width[1], g->width[2], g->dimensions));
}

/* clang-format off */
#define DEFINE_BY_TABLE(width) \
    static void gather_by_table_##width(const gathering *g, size_t i, bool dense) { \
        gather_by_table_with(g, i, dense, width); \
    }
/* Square stencils, the commonest, are unrolled further. */
#define DEFINE_GATHER(how, w) \
    static void gather_##how##w(const gathering *g, size_t end, lane_set skipped) { \
        if ((w) == 2 && g->width[1] == (w) && g->width[2] == (w)) \
            gather_with(g, end, skipped, how, w, w, w, 3); \
        else if ((w) > 1 && g->width[1] == (w) && g->dimensions == 3) \
            gather_with(g, end, skipped, how, w, w, g->width[2], 3); \
        else if ((w) > 1 && g->width[1] == (w)) \
            gather_with(g, end, skipped, how, w, w, 1, 2); \
        else \
            gather_with(g, end, skipped, how, w, g->width[1], g->width[2], g->dimensions); \
    }
#define DEFINE_WIDTHS(how) DEFINE_GATHER(how, 1) DEFINE_GATHER(how, 2) DEFINE_GATHER(how, 3) DEFINE_GATHER(how, 4)
#define LIST_WIDTHS(how) {gather_##how##1, gather_##how##2, gather_##how##3, gather_##how##4}

DEFINE_BY_TABLE(1) DEFINE_BY_TABLE(2) DEFINE_BY_TABLE(3) DEFINE_BY_TABLE(4)
DEFINE_WIDTHS(STRIDED)
BY_PRECISION(DEFINE_WIDTHS(TRIPLES), DEFINE_WIDTHS(FLOATS))
#if LANES > 1
DEFINE_WIDTHS(CONTIGUOUS)
#endif

static void (*const gathers_by_table[MAX_TAPS])(const gathering *g, size_t i, bool dense_lines) = {
    gather_by_table_1, gather_by_table_2, gather_by_table_3, gather_by_table_4};
static void (*const gathers[BY_TABLE][MAX_TAPS])(const gathering *g, size_t end, lane_set skipped) = {
    [STRIDED] = LIST_WIDTHS(STRIDED),
    [BY_PRECISION(TRIPLES, FLOATS)] = BY_PRECISION(LIST_WIDTHS(TRIPLES), LIST_WIDTHS(FLOATS)),
#if LANES > 1
    [CONTIGUOUS] = LIST_WIDTHS(CONTIGUOUS),
#endif
};
/* clang-format on */

/* Writes the offset of each lane's element, from its index along each slot. */
INLINE void find_offsets(size_t end, int dimensions, const real *const first[3],
                         const ptrdiff_t strides[3], ptrdiff_t start, byte_offset *offset) {
    const ptrdiff_t stride[3] = {strides[0], strides[1], strides[2]};
    for (size_t i = 0; i < end; i += LANES) {
        pack_bits bytes = bytes_to(load(first[0], i), stride[0]) + (real_bits)start;
        if (dimensions > 1)
            bytes += bytes_to(load(first[1], i), stride[1]);
        if (dimensions > 2)
            bytes += bytes_to(load(first[2], i), stride[2]);
        memcpy(offset + i, &bytes, sizeof bytes);
    }
}

/* Writes the sums of the lanes before `end`, which are whole packs. */
static void gather_array(const gathering *g, size_t end) {
    const ptrdiff_t step = g->array.stride[0];
    const bool own_type = g->array.type == REAL_TYPE;
    const bool contiguous = own_type && step == REAL_BYTES;
    const access how = !own_type                          ? FLOATS
                       : contiguous && LANES > 1          ? CONTIGUOUS
                       : SINGLE && step == 3 * REAL_BYTES ? TRIPLES
                                                          : STRIDED;
    const lane_set by_table = (g->wraps[0] | g->wraps[1] | g->wraps[2]) & ~g->done;
    find_offsets(end, g->dimensions, g->first, g->array.stride, 0, g->offset);
    gathers[how][g->width[0] - 1](g, end, by_table | g->done);
    for (size_t i = 0; by_table && i < end; i += LANES)
        if (by_table & pack_at(i))
            gathers_by_table[g->width[0] - 1](g, i, contiguous && !(g->wraps[0] & pack_at(i)));
}

#endif
