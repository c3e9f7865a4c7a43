/* The life of a field, and evaluating it on its own. */
#include "fields/field.h"
#include "base/error.h"
#include "fields/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

int bo_new_field(size_t size, const boris_field *head, boris_field **field) {
    const isa *set = NULL;
    TRY(bo_choose_isa(&set));
    boris_field *made = calloc(1, size);
    if (!made)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a field of %zu bytes", size);
    memcpy(made, head, sizeof *head);
    made->isa = set;
    made->earliest = -INFINITY;
    made->latest = INFINITY;
    made->support = bo_everywhere;
    atomic_init(&made->owners, 1);
    *field = made;
    return BORIS_OK;
}

int bo_finish_field(int code, boris_field **field) {
    if (code != BORIS_OK) {
        boris_field_destroy(*field);
        *field = NULL;
    }
    return code;
}

int bo_bound_field(boris_field *field, const domain *box, double size) {
    field->traits |= BOUNDED | KNOTTED;
    field->size = size;
    return bo_add_regions(&field->bounds, (regions){1, &(region){bo_in_place, *box, 0}}, true);
}

boris_field *bo_retain_field(const boris_field *field) {
    boris_field *shared = (boris_field *)field;
    atomic_fetch_add(&shared->owners, 1);
    return shared;
}

/* Gives up one share of a field, which joins the list of the dead if that was the last. */
static void disown(boris_field *field, boris_field **dead) {
    if (!field || atomic_fetch_sub(&field->owners, 1) > 1)
        return;
    field->next_dead = *dead;
    *dead = field;
}

/* It does not call itself, since parts may nest to any depth. */
void boris_field_destroy(boris_field *field) {
    boris_field *dead = NULL;
    disown(field, &dead);
    while (dead) {
        field = dead;
        dead = field->next_dead;
        for (size_t i = 0; i < field->part_count; i++)
            disown(field->parts[i], &dead);
        if (field->release)
            field->release(field);
        free(field->bounds.list);
        free(field->edges.list);
        free(field->given.list);
        free(field);
    }
}

#define VARIANT_TYPE field_kernels
#include "kernels/variant_table.h"

const field_kernels *bo_field_kernels(variant v) {
    return variants[v];
}

int bo_sample_by_kernel(const boris_field *field, const query *q) {
    RUN_KERNEL(q, sample[field->kernel], field, q);
    return 0;
}

size_t bo_first_outside_of(const region *r, const isa *set, row *x, size_t begin, size_t end) {
    begin = variants[set->vector]->skip_inside(r, x, begin, end);
    return begin < end ? variants[set->scalar]->skip_inside(r, x, begin, end) : end;
}

size_t bo_first_outside(const boris_field *field, const isa *set, row *x, size_t begin,
                        size_t end) {
    for (size_t k = 0; k < field->bounds.count; k++)
        end = bo_first_outside_of(&field->bounds.list[k], set, x, begin, end);
    return end;
}

int32_t bo_field_fault(const boris_field *field, const isa *set, row *x, size_t lane) {
    return bo_first_outside(field, set, x, lane, lane + 1) == lane ? BORIS_STOP_OUTSIDE
                                                                   : BORIS_STOP_FIELD;
}

static void write_point(double *out, size_t i, const double *value) {
    for (size_t k = 0; out && k < 3; k++)
        out[3 * i + k] = value ? value[k] : NAN;
}

typedef struct evaluation {
    const boris_field *field;
    double t;
    size_t n;
    const double *x;
    double *E, *B;
} evaluation;

static int evaluate(void *argument, scratch memory) {
    const evaluation *job = argument;
    const boris_field *field = job->field;
    const double *x = job->x;
    const size_t n = job->n;
    row *points = take_rows(&memory, 3);
    row *values = take_rows(&memory, FIELD_ROWS);
    size_t defined = 0;
    size_t first_bad = n;
    for (size_t first = 0; first < n; first += TILE) {
        const size_t end = smaller(first + TILE, n);
        size_t lane_of[TILE];
        query q = {field->isa, job->t, .x = points, .field = values, .scratch = memory};
        for (size_t i = first; i < end; i++) {
            lane_of[i - first] = bo_all_finite(&x[3 * i], 3) ? q.count++ : TILE;
            if (lane_of[i - first] < TILE)
                set_lane(points, &x[3 * i], 3, lane_of[i - first]);
        }
        const int failure = q.count ? field->sample(field, &q) : 0;
        if (failure) {
            bo_set_callback_result(failure);
            return FAIL(BORIS_ERROR_CALLBACK, "the field callback returned %d", failure);
        }

        for (size_t i = first; i < end; i++) {
            double value[FIELD_ROWS] = {NAN};
            if (lane_of[i - first] < TILE)
                get_lane(value, values, FIELD_ROWS, lane_of[i - first]);
            const bool good = bo_all_finite(value, FIELD_ROWS);
            write_point(job->E, i, good ? value + ROW_E : NULL);
            write_point(job->B, i, good ? value + ROW_B : NULL);
            defined += good;
            first_bad = good ? first_bad : smaller(first_bad, i);
        }
    }
    if (defined < n)
        return FAIL(BORIS_ERROR_STOPPED,
                    "the field is not defined or not finite at %zu of %zu points; the first is "
                    "point %zu",
                    n - defined, n, first_bad);
    return BORIS_OK;
}

int boris_field_evaluate(const boris_field *field, double t, size_t n, const double *x, double *E,
                         double *B) {
    REQUIRE(field);
    TRY(bo_check_finite(t, "t"));
    TRY(bo_check_fits(n, 3 * sizeof *x, "x"));
    if (n > 0)
        REQUIRE(x);
    return bo_with_scratch((3 + FIELD_ROWS) * sizeof(row) + field->scratch, evaluate,
                           &(evaluation){field, t, n, x, E, B});
}
