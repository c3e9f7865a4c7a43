/* The values pass through one axis at a time, in which each line is continued and then splined. */
#include "fields/map_values.h"
#include "base/error.h"
#include "fields/spline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A three-dimensional array of float32 or float64. */
typedef struct block {
    char *data;
    size_t count[3];
    ptrdiff_t stride[3];
    bool single;
} block;

/* How the lines along one axis are continued. Node 0 is the first after the guards. */
typedef struct continuation {
    ptrdiff_t guards;
    ptrdiff_t first, last; /* The nodes of the continued line. */
    ptrdiff_t period;      /* 0 unless it repeats. */
    double parity;         /* 0 unless it is mirrored at r = 0, */
    ptrdiff_t mirror;      /* where node j is the image of node `mirror` − j. */
} continuation;

static continuation continue_axis(const boris_grid *grid, size_t component, int a) {
    const boris_grid_values *values = component_of(grid, component);
    const ptrdiff_t guards = (ptrdiff_t)grid->guards[a];
    continuation c = {guards, -guards, (ptrdiff_t)values->count[a] - 1 - guards, .period = 0};
    if (grid->periodic[a]) {
        c.period = (ptrdiff_t)grid->cells[a];
        c.first = -SPLINE_REACH - MAX_TAPS;
        c.last = c.period - c.first;
    } else if (touches_axis(grid, a)) {
        /* In a regular field, the z component is even in r and the other two are odd. */
        c.parity = component % 3 == 2 ? 1 : -1;
        c.mirror = (ptrdiff_t)(-2 * values->stagger[a]);
        c.first = c.mirror - c.last;
    }
    return c;
}

double bo_read_element(const char *element, bool single) {
    float narrow = 0;
    double value = 0;
    if (single)
        memcpy(&narrow, element, sizeof narrow);
    else
        memcpy(&value, element, sizeof value);
    value = single ? narrow : value;
    return isfinite(value) ? value : NAN;
}

static double read_node(const continuation *c, const char *line, ptrdiff_t stride, bool single,
                        ptrdiff_t node) {
    double sign = 1;
    if (c->period) {
        node = (node % c->period + c->period) % c->period;
    } else if (c->parity != 0 && 2 * node <= c->mirror) {
        sign = 2 * node == c->mirror ? (1 + c->parity) / 2 : c->parity;
        node = c->mirror - node;
    }
    if (node < -c->guards) /* The axis, with no value on it. */
        return sign == 0 ? 0 : NAN;
    return sign * bo_read_element(line + (node + c->guards) * stride, single);
}

static int resample(const block *from, const block *to, int a, const continuation *c,
                    const ruler *along, ptrdiff_t lowest, bool cubic) {
    const size_t n = (size_t)(c->last - c->first + 1);
    double *memory = calloc(4 * n + 5, sizeof *memory);
    if (!memory)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to pack a line of %zu nodes", n);
    double *line = memory + 1;
    double *widths = memory + 3 * n + 4;
    for (ptrdiff_t k = -2; k <= (ptrdiff_t)n; k++)
        widths[k] = bo_cell_width(along, c->first + k);
    /* Lines in succession are neighbours in the result. */
    const int b = a == 0 ? 1 : 0;
    const int d = a == 2 ? 1 : 2;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)to->count[b]; i++)
        for (ptrdiff_t j = 0; j < (ptrdiff_t)to->count[d]; j++) {
            const char *in = from->data + i * from->stride[b] + j * from->stride[d];
            char *out = to->data + i * to->stride[b] + j * to->stride[d];
            for (ptrdiff_t node = c->first; node <= c->last; node++)
                line[node - c->first] = read_node(c, in, from->stride[a], from->single, node);
            if (cubic)
                bo_fit_spline(line, widths, n, line + n + 1);
            for (ptrdiff_t k = 0; k < (ptrdiff_t)to->count[a]; k++)
                memcpy(out + k * to->stride[a], &line[lowest + k - c->first], sizeof *line);
        }
    free(memory);
    return BORIS_OK;
}

static int allocate(block *b) {
    size_t size = sizeof(double);
    for (int a = 2; a >= 0; a--) {
        b->stride[a] = (ptrdiff_t)size;
        TRY(bo_check_fits(b->count[a], size, "the map"));
        size *= b->count[a];
    }
    b->data = malloc(size);
    return b->data ? BORIS_OK : FAIL(BORIS_ERROR_MEMORY, "no memory to pack %zu bytes", size);
}

static block block_of(const boris_grid *grid, size_t component) {
    const boris_grid_values *values = component_of(grid, component);
    block b = {(char *)values->data, .single = values->type == BORIS_F32};
    for (int a = 0; a < 3; a++) {
        b.count[a] = grid->cells[a] ? values->count[a] : 1;
        b.stride[a] = grid->cells[a] ? values->stride[a] : 0;
    }
    return b;
}

bool bo_all_zero(const boris_grid *grid, size_t component) {
    const block b = block_of(grid, component);
    for (ptrdiff_t i = 0; b.data && i < (ptrdiff_t)b.count[0]; i++)
        for (ptrdiff_t j = 0; j < (ptrdiff_t)b.count[1]; j++)
            for (ptrdiff_t k = 0; k < (ptrdiff_t)b.count[2]; k++)
                if (bo_read_element(b.data + i * b.stride[0] + j * b.stride[1] + k * b.stride[2],
                                    b.single) != 0)
                    return false;
    return true;
}

int bo_pack_component(const layer *to, size_t slot, const boris_grid *grid, const ruler rulers[3]) {
    block from = block_of(grid, to->rows[slot]);
    block packed = {(char *)(to->nodes + slot), .single = false};
    int last_axis = 0;
    for (int a = 0; a < 3; a++) {
        packed.count[a] = to->extent[a];
        packed.stride[a] = (ptrdiff_t)(to->stride[a] * sizeof(double));
        last_axis = grid->cells[a] ? a : last_axis;
    }

    int code = BORIS_OK;
    char *temporary = NULL;
    for (int a = 0; a < 3 && code == BORIS_OK; a++) {
        if (!grid->cells[a])
            continue;
        block next = packed;
        if (a < last_axis) {
            next.data = NULL;
            memcpy(next.count, from.count, sizeof from.count);
            next.count[a] = to->extent[a];
            code = allocate(&next);
        }
        const continuation c = continue_axis(grid, to->rows[slot], a);
        if (code == BORIS_OK)
            code = resample(&from, &next, a, &c, &rulers[a], (ptrdiff_t)to->stencils[a].lowest,
                            grid->order == 3);
        free(temporary);
        temporary = a < last_axis ? next.data : NULL;
        from = next;
    }
    free(temporary);
    return code;
}
