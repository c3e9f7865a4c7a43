#include "pic/layout.h"
#include "base/error.h"
#include "engine/arrays.h"
#include "engine/staging.h"

#include <stdlib.h>

/* Float32 kernels count cells in floats, and bytes in 32 bits. */
static const double MOST_CELLS_IN_FLOAT32 = 0x1p20, MOST_BYTES_IN_FLOAT32 = 0x1p30;

void bo_start_layout(layout *m, const boris_grid *grid) {
    m->dimensions = m->stencil_count = 0;
    m->order = grid->order;
    m->deposits = m->narrow_targets = false;
    m->suits_float32 = true;
    for (int a = 0; a < 3; a++) {
        const double cells = (double)grid->cells[a];
        layout_axis *along = &m->axes[a];
        *along = (layout_axis){grid->origin[a], grid->spacing[a], .cells = cells};
        if (cells == 0)
            continue;
        m->dimensions++;
        along->period = grid->periodic[a] ? cells : 0;
        along->per_period = grid->periodic[a] ? 1 / cells : 0;
        along->per_cell = 1 / along->spacing;
        along->far_end = cells + fabs(along->origin * along->per_cell);
        m->suits_float32 &= cells + (double)grid->guards[a] < MOST_CELLS_IN_FLOAT32 &&
                            along->spacing > 1e-30 && along->spacing < 1e30 &&
                            fabs(along->origin) < 1e30;
    }
}

static host_array array_of(layout *m, const boris_grid *grid, const boris_grid_values *values,
                           const int axes[3]) {
    double bytes = 0;
    for (int slot = 0; slot < 3 && slot < m->dimensions; slot++)
        bytes += (double)values->count[axes[slot]] * fabs((double)values->stride[axes[slot]]);
    m->suits_float32 &= bytes < MOST_BYTES_IN_FLOAT32;
    return bo_host_array(grid, values, axes);
}

/* The guards of a periodic axis are not used. */
static double first_element(const boris_grid *grid, int a) {
    return grid->periodic[a] ? 0 : -(double)grid->guards[a];
}

static double last_element(const boris_grid *grid, const boris_grid_values *values, int a) {
    return (grid->periodic[a] ? (double)grid->cells[a]
                              : (double)values->count[a] - (double)grid->guards[a]) -
           1;
}

static layout_stencil stencil_for(int a, int order, double stagger) {
    return (layout_stencil){a, order, stagger + (order - 1) / 2.0, -INFINITY, INFINITY};
}

/* Keeps a stencil within the elements from `first` to `last`. */
static void confine(layout_stencil *s, double first, double last) {
    s->lowest = first > s->lowest ? first : s->lowest;
    s->highest = last - s->order < s->highest ? last - s->order : s->highest;
}

static int share_stencil(layout *m, layout_stencil s) {
    for (int i = 0; i < m->stencil_count; i++)
        if (m->stencils[i].axis == s.axis && m->stencils[i].shift == s.shift &&
            m->stencils[i].order == s.order)
            return i;
    m->stencils[m->stencil_count] = s;
    return m->stencil_count++;
}

void bo_plan_gather(layout *m, const boris_grid *grid, bool lowered) {
    for (size_t k = 0; k < FIELD_ROWS; k++) {
        const boris_grid_values *values = component_of(grid, k);
        gathered *field = &m->fields[k];
        *field = (gathered){0};
        if (!values->data)
            continue;
        int axes[3] = {0};
        bo_order_slots(grid, values->stride, axes);
        field->array = array_of(m, grid, values, axes);
        m->suits_float32 &= values->type == BORIS_F32;
        for (int slot = 0; slot < m->dimensions; slot++) {
            const int a = axes[slot];
            const double stagger = values->stagger[a];
            const int order = m->order - (lowered && stagger != (int)stagger);
            field->stencil[slot] = share_stencil(m, stencil_for(a, order, stagger));
            confine(&m->stencils[field->stencil[slot]], first_element(grid, a),
                    last_element(grid, values, a));
        }
    }
}

/* No two of its elements may share a byte. */
static int check_target(const layout *m, const boris_grid *grid, const boris_grid_values *values,
                        const char *name) {
    TRY(bo_check_values(grid, values, name));
    int axes[3] = {0};
    bo_order_slots(grid, values->stride, axes);
    size_t covered = size_of_type(values->type);
    for (int slot = 0; slot < m->dimensions; slot++) {
        const int a = axes[slot];
        const size_t least = grid->guards[a] + grid->cells[a];
        if (values->count[a] < least)
            return FAIL(BORIS_ERROR_SIZE,
                        "too few nodes: %s.count[%d] is %zu, and %zu guards and %zu cells need %zu",
                        name, a, values->count[a], grid->guards[a], grid->cells[a], least);
        const size_t stride = (size_t)llabs(values->stride[a]);
        if (values->count[a] > 1 && stride < covered)
            return FAIL(BORIS_ERROR_STRIDE, "%s.stride[%d] is %td, so its elements overlap", name,
                        a, values->stride[a]);
        covered += (values->count[a] - 1) * stride;
    }
    return BORIS_OK;
}

/* `along` is the axis of a current, or −1. The first target fixes the slots and the nodes. */
static int add_target(layout *m, const boris_grid *grid, const boris_grid_values *values, int along,
                      const char *name) {
    TRY(check_target(m, grid, values, name));
    int axes[3] = {m->nodes[0].axis, m->nodes[1].axis, m->nodes[2].axis};
    if (!m->deposits)
        bo_order_slots(grid, values->stride, axes);
    deposited target = {.array = array_of(m, grid, values, axes), .extent = {1, 1, 1}};
    int own = 0;
    for (int slot = 0; slot < 3; slot++) {
        const int a = axes[slot];
        layout_stencil *nodes = &m->nodes[slot];
        const double stagger = slot < m->dimensions ? values->stagger[a] - (a == along) * 0.5 : 0;
        own = a == along ? slot : own;
        if (!m->deposits)
            *nodes = stencil_for(a, m->order, stagger - floor(stagger));
        if (slot >= m->dimensions)
            continue;
        const double shift = nodes->shift - stencil_for(a, m->order, stagger).shift;
        if (shift != (int)shift)
            return FAIL(BORIS_ERROR_VALUE,
                        "%s.stagger[%d] is %g; to conserve charge, each component of the current "
                        "must lie half a cell from the others along its own axis, as on a Yee grid",
                        name, a, values->stagger[a]);
        const double first = first_element(grid, a);
        const double last = last_element(grid, values, a);
        target.shift[slot] = (ptrdiff_t)shift;
        target.first[slot] = (ptrdiff_t)first;
        target.extent[slot] = (size_t)(last - first + 1);
        confine(nodes, first - shift, last - shift + (a == along));
        if (nodes->highest < nodes->lowest && !grid->periodic[a])
            return FAIL(BORIS_ERROR_SIZE, "too few nodes: %s.count[%d] is %zu, at order %d", name,
                        a, values->count[a], m->order);
    }
    m->targets[own] = target;
    m->deposits = true;
    m->narrow_targets |= values->type == BORIS_F32;
    return BORIS_OK;
}

static boris_grid_values values_of(const boris_grid_output *out) {
    boris_grid_values values = {out->data, .type = out->type};
    for (int a = 0; a < 3; a++) {
        values.count[a] = out->count[a];
        values.stride[a] = out->stride[a];
        values.stagger[a] = out->stagger[a];
    }
    return values;
}

static void clear_targets(layout *m) {
    for (int slot = 0; slot < 3; slot++) {
        m->targets[slot].array.element0 = NULL;
        m->nodes[slot].axis = slot;
    }
}

int bo_plan_current(layout *m, const boris_grid *grid, const boris_grid_output current[3]) {
    static const char *const names[] = {"pic.current[0]", "pic.current[1]", "pic.current[2]"};
    clear_targets(m);
    for (int a = 0; a < 3; a++) {
        const boris_grid_output *out = &current[a];
        if (!out->data)
            continue;
        for (size_t k = 0; k < FIELD_ROWS; k++)
            if (out->data == component_of(grid, k)->data)
                return FAIL(BORIS_ERROR_STRIDE, "%s and grid.%s overlap", names[a],
                            bo_component_names[k]);
        for (int other = 0; other < a; other++)
            if (out->data == current[other].data)
                return FAIL(BORIS_ERROR_STRIDE, "%s and %s overlap", names[other], names[a]);
        const bool like_E = !out->count[0] && !out->count[1] && !out->count[2];
        if (like_E && (out->stride[0] || out->stride[1] || out->stride[2] ||
                       (out->type && out->type != grid->E[a].type)))
            return FAIL(BORIS_ERROR_VALUE,
                        "%s has no counts, so it lies as grid.E[%d] does; but it has a stride or a "
                        "type of its own",
                        names[a], a);
        boris_grid_values values = like_E ? grid->E[a] : values_of(out);
        values.data = out->data;
        TRY(add_target(m, grid, &values, a, names[a]));
    }
    return BORIS_OK;
}

int bo_plan_density(layout *m, const boris_grid *grid, const boris_grid_output *density) {
    REQUIRE(density);
    if (!density->data)
        return FAIL(BORIS_ERROR_NULL, "density.data is NULL");
    const boris_grid_values values = values_of(density);
    clear_targets(m);
    return add_target(m, grid, &values, -1, "density");
}
