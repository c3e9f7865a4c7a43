/*
 * A sum of fields, with its terms listed flat. Those that are zero outside a box hang in a tree of
 * boxes, so that each lane meets only the terms near it. The order in which a lane's terms are
 * added does not depend on the other lanes.
 */
#include "base/error.h"
#include "fields/kernels.h"
#include "fields/nesting.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A node is followed by its two subtrees, or holds one term. */
typedef struct node {
    double low[3], high[3];
    size_t depth, after;     /* `after` is the next node that is not below it. */
    const boris_field *term; /* NULL for a branch. */
} node;

typedef struct sum_field {
    boris_field head;
    size_t global; /* The terms that reach everywhere. They come first. */
    size_t node_count;
    node *tree;
} sum_field;

/* The lanes that are in the box of a node's parent. */
typedef struct lane_list {
    size_t count;
    const uint8_t *lanes;
    uint8_t own[TILE];
} lane_list;

typedef struct walk {
    selection chosen;
    const boris_field *term; /* The one that has just answered. */
    domain extent;           /* Of all the lanes. */
    size_t next;
    lane_list lists[]; /* By depth. */
} walk;

static size_t depth_for(size_t terms) {
    size_t depth = 2;
    for (; terms > 1; terms = (terms + 1) / 2)
        depth++;
    return depth;
}

/* Keeps the lanes that are in a node's box. Most nodes hold all of a bunch, or none of it. */
static void sift(const node *n, const query *q, const domain *extent, const lane_list *from,
                 lane_list *to) {
    to->count = from->count;
    to->lanes = from->lanes;
    for (size_t a = 0; a < 3; a++) {
        const double low = n->low[a] - q->room;
        const double high = n->high[a] + q->room;
        if (extent->low[a] >= low && extent->high[a] <= high)
            continue;
        const size_t count = extent->high[a] < low || extent->low[a] > high ? 0 : to->count;
        const double *x = q->x[a];
        const uint8_t *lanes = to->lanes;
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            const uint8_t lane = lanes[i];
            to->own[kept] = lane;
            kept += (x[lane] >= low) & (x[lane] <= high);
        }
        to->count = kept;
        to->lanes = to->own;
    }
}

static const boris_field *next_in_tree(const sum_field *self, frame *f, walk *w) {
    if (w->next == 0 && self->node_count > 0) {
        w->extent = (domain){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
        RUN_KERNEL(&f->q, enclose, &w->extent, &f->q);
        for (size_t lane = 0; lane < TILE; lane++)
            w->lists[0].own[lane] = (uint8_t)lane;
        w->lists[0].lanes = w->lists[0].own;
        w->lists[0].count = f->q.count;
    }
    while (w->next < self->node_count) {
        const node *n = &self->tree[w->next];
        lane_list *inside = &w->lists[n->depth + 1];
        sift(n, &f->q, &w->extent, inside - 1, inside);
        w->next = inside->count ? w->next + 1 : n->after;
        if (inside->count && n->term) {
            w->chosen.count = inside->count;
            memcpy(w->chosen.lanes, inside->lanes, inside->count);
            bo_select(f, &w->chosen);
            return n->term;
        }
    }
    return NULL;
}

static const boris_field *resume(const boris_field *field, frame *f) {
    const sum_field *self = (const sum_field *)field;
    /* The first term that reaches everywhere answers in place. */
    if (f->round == 0 && self->global > 0)
        return field->parts[0];
    walk *w = f->kept;
    if (f->round == (self->global > 0)) {
        f->kept = w = take_scratch(&f->part.scratch,
                                   sizeof *w + depth_for(field->part_count) * sizeof(lane_list));
        w->next = 0;
        w->chosen.count = f->q.count;
        bo_answer_aside(f);
        if (self->global == 0)
            bo_clear_answer(&f->q, 0);
    } else {
        for (size_t k = w->term->traits & NO_E ? ROW_B : ROW_E; k < answer_rows(&f->q); k++)
            bo_add_selected(answer_row(&f->q, k), f->q.count, &w->chosen, answer_row(&f->part, k),
                            NULL);
    }
    return w->term = f->round < self->global ? field->parts[f->round] : next_in_tree(self, f, w);
}

static bool is_global(const boris_field *term) {
    for (size_t a = 0; a < 3; a++)
        if (isfinite(term->support.low[a]) || isfinite(term->support.high[a]))
            return false;
    return true;
}

typedef struct ranked {
    double key;
    size_t index;
} ranked;

static int by_key(const void *first, const void *second) {
    const ranked *a = first;
    const ranked *b = second;
    return a->key != b->key ? (a->key > b->key ? 1 : -1)
                            : (a->index > b->index) - (a->index < b->index);
}

/* Where a term starts along an axis. */
static double start_of(const boris_field *term, size_t a) {
    const double low = term->support.low[a];
    return isfinite(low) ? low : isfinite(term->support.high[a]) ? term->support.high[a] : 0;
}

/* The axis along which the terms in the tree are most spread out. */
static size_t longest_axis(const sum_field *self) {
    size_t longest = 0;
    double most = 0;
    for (size_t a = 0; a < 3; a++) {
        double low = INFINITY;
        double high = -INFINITY;
        for (size_t i = self->global; i < self->head.part_count; i++) {
            low = fmin(low, start_of(self->head.parts[i], a));
            high = fmax(high, start_of(self->head.parts[i], a));
        }
        longest = high / 2 - low / 2 > most ? a : longest;
        most = fmax(most, high / 2 - low / 2);
    }
    return longest;
}

/* Each call halves the terms, so few are nested. */
static const node *grow(sum_field *self, const ranked *terms, size_t count, size_t depth) {
    node *n = &self->tree[self->node_count++];
    n->depth = depth;
    n->term = count == 1 ? self->head.parts[terms->index] : NULL;
    if (n->term) {
        memcpy(n->low, n->term->support.low, sizeof n->low);
        memcpy(n->high, n->term->support.high, sizeof n->high);
    } else {
        const node *left = grow(self, terms, count / 2, depth + 1);
        const node *right = grow(self, terms + count / 2, count - count / 2, depth + 1);
        for (size_t a = 0; a < 3; a++) {
            n->low[a] = fmin(left->low[a], right->low[a]);
            n->high[a] = fmax(left->high[a], right->high[a]);
        }
    }
    n->after = self->node_count;
    return n;
}

static int plant_tree(sum_field *self) {
    const size_t count = self->head.part_count - self->global;
    if (count == 0)
        return BORIS_OK;
    self->tree = calloc(2 * count, sizeof(node));
    ranked *terms = self->tree ? calloc(count, sizeof *terms) : NULL;
    if (!terms)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a sum of %zu fields", count);
    const size_t along = longest_axis(self);
    for (size_t i = self->global; i < self->head.part_count; i++)
        terms[i - self->global] = (ranked){start_of(self->head.parts[i], along), i};
    qsort(terms, count, sizeof *terms, by_key);
    grow(self, terms, count, 0);
    free(terms);
    return BORIS_OK;
}

static void release(boris_field *field) {
    free(((sum_field *)field)->tree);
}

static size_t count_terms(const boris_field *field) {
    return field->resume == resume ? field->part_count : 1;
}

static void keep_terms(boris_field *sum, const boris_field *field, bool global) {
    for (size_t i = 0; i < count_terms(field); i++) {
        const boris_field *term = field->resume == resume ? field->parts[i] : field;
        if (is_global(term) == global)
            bo_keep(sum, term);
    }
}

static int fill(sum_field *self, const boris_field *a, const boris_field *b) {
    self->head.release = release;
    keep_terms(&self->head, a, true);
    keep_terms(&self->head, b, true);
    self->global = self->head.part_count;
    keep_terms(&self->head, a, false);
    keep_terms(&self->head, b, false);
    TRY(bo_inherit(&self->head, a));
    TRY(bo_inherit(&self->head, b));
    return plant_tree(self);
}

int boris_field_create_sum(const boris_field *a, const boris_field *b, boris_field **field) {
    CLEAR(field);
    REQUIRE(a);
    REQUIRE(b);
    const size_t count = count_terms(a) + count_terms(b);
    const size_t need = sizeof(walk) + depth_for(count) * sizeof(lane_list) + ANSWER_SCRATCH;
    TRY(bo_new_combinator(sizeof(sum_field), resume, need, count, field));
    return bo_finish_field(fill((sum_field *)*field, a, b), field);
}

int bo_add_field(int code, boris_field **term, boris_field **field) {
    boris_field *former = *field;
    *field = NULL;
    if (code == BORIS_OK && former)
        code = boris_field_create_sum(former, *term, field);
    else if (code == BORIS_OK)
        *field = bo_retain_field(*term);
    boris_field_destroy(former);
    boris_field_destroy(*term);
    return code;
}
