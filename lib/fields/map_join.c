/* Puts a map of E and a map of B side by side in one layer. */
#include "base/aligned.h"
#include "base/error.h"
#include "fields/map.h"

#include <stdlib.h>
#include <string.h>

static const map_field *as_single_layer(const boris_field *field) {
    const bool is_map = field->sample == bo_sample_by_kernel && field->kernel == MAP;
    return is_map && ((const map_field *)field)->layer_count == 1 ? (const map_field *)field : NULL;
}

static bool same_axis(const map_field *a, const map_field *b, size_t k) {
    const axis *p = &a->on.axes[k];
    const axis *q = &b->on.axes[k];
    const double *nodes[2] = {a->rulers[k].nodes, b->rulers[k].nodes};
    if (p->cells != q->cells || p->origin != q->origin ||
        p->inverse_spacing != q->inverse_spacing || p->periodic != q->periodic ||
        !nodes[0] != !nodes[1])
        return false;
    return !nodes[0] || memcmp(nodes[0], nodes[1], a->rulers[k].cells * sizeof **nodes) == 0;
}

bool bo_can_join_maps(const boris_field *electric, const boris_field *magnetic) {
    const map_field *a = as_single_layer(electric);
    const map_field *b = as_single_layer(magnetic);
    if (!a || !b || a->on.order != b->on.order || a->on.cylindrical != b->on.cylindrical)
        return false;
    for (size_t k = 0; k < 3; k++)
        if (a->present[ROW_B + k] || b->present[ROW_E + k] || !same_axis(a, b, k))
            return false;
    return same_stencils(a->layers[0].stencils, b->layers[0].stencils);
}

static void release(boris_field *field) {
    free_aligned(((map_field *)field)->layers[0].nodes);
}

int bo_join_maps(const boris_field *electric, const boris_field *magnetic, boris_field **field) {
    const map_field *const maps[2] = {(const map_field *)electric, (const map_field *)magnetic};
    const boris_field head = {bo_sample_by_kernel, release, electric->traits, .kernel = MAP,
                              .scratch = maps[0]->masked ? electric->scratch : magnetic->scratch};
    TRY(bo_new_field(sizeof(map_field) + sizeof(boris_field *), &head, field));
    map_field *self = (map_field *)*field;
    /* It borrows the first one's rulers, and so keeps that alive. */
    memcpy((char *)self + sizeof head, (const char *)electric + sizeof head,
           sizeof *self - sizeof head);
    (*field)->parts = (boris_field **)(self + 1);
    (*field)->parts[(*field)->part_count++] = bo_retain_field(electric);
    self->masked |= maps[1]->masked;
    layer *both = &self->layers[0];
    both->nodes = NULL;
    for (size_t slot = 0; slot < maps[1]->layers[0].count; slot++)
        self->present[both->rows[both->count++] = maps[1]->layers[0].rows[slot]] = true;
    const int code = bo_bound_field(*field, &electric->bounds.list->box, electric->size);
    TRY(bo_finish_field(code ? code : bo_allocate_layer(both), field));

    double *to = both->nodes;
    for (size_t node = 0; node < both->extent[0] * both->extent[1] * both->extent[2]; node++)
        for (size_t k = 0, slot = 0; k < 2; slot += maps[k++]->layers[0].count) {
            const layer *from = &maps[k]->layers[0];
            memcpy(to + node * both->width + slot, from->nodes + node * from->width,
                   from->count * sizeof *to);
        }
    return BORIS_OK;
}
