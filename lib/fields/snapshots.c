/* Fields at a list of times, joined by the polynomial through the nearest two or four. */
#include "base/error.h"
#include "fields/nesting.h"
#include "fields/ruler.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_AT_ONCE = 4 };

typedef struct snapshots_field {
    boris_field head;
    size_t width; /* How many are used at once. */
    double times[];
} snapshots_field;

typedef struct blend {
    selection chosen;
    row weights[MOST_AT_ONCE], rates[MOST_AT_ONCE]; /* By lane. */
    row weight, rate;                               /* By selected lane, for one snapshot. */
    size_t first[TILE]; /* Each lane's first snapshot; SIZE_MAX if it has none. */
    size_t next;
} blend;

/* Lagrange's weights of the snapshots around t, and their rates. Returns the first's index. */
static size_t weigh(const snapshots_field *self, double t, blend *b, size_t lane) {
    const size_t count = self->head.part_count;
    const double *times = self->times;
    const double room = 4 * DBL_EPSILON * fmax(fabs(times[0]), fabs(times[count - 1]));
    if (t < times[0] - room || t > times[count - 1] + room)
        return SIZE_MAX;
    const size_t cell = find_cell(times, 0, count - 2, t);
    const size_t first = smaller(cell - (self->width > 2 && cell > 0), count - self->width);
    times += first;
    for (size_t k = 0; k < self->width; k++) {
        double weight = 1;
        double rate = 0;
        for (size_t j = 0; j < self->width; j++) {
            if (j == k)
                continue;
            const double part = (t - times[j]) / (times[k] - times[j]);
            rate = rate * part + weight / (times[k] - times[j]);
            weight *= part;
        }
        b->weights[k][lane] = weight;
        b->rates[k][lane] = rate;
    }
    return first;
}

static blend *begin(const snapshots_field *self, frame *f) {
    const query *q = &f->q;
    blend *b = take_scratch(&f->part.scratch, sizeof *b);
    bo_answer_aside(f);
    bo_clear_answer(q, 0);
    b->next = SIZE_MAX;
    for (size_t lane = 0; lane < q->count; lane++) {
        /* With one time for all, the weights of lane 0 serve. */
        b->first[lane] =
            lane == 0 || q->times ? weigh(self, time_of_lane(q, lane), b, lane) : b->first[0];
        b->next = smaller(b->next, b->first[lane]);
        for (size_t k = 0; b->first[lane] == SIZE_MAX && k < answer_rows(q); k++)
            answer_row(q, k)[lane] = NAN;
    }
    return b;
}

static void add_answer(const frame *f, const blend *b) {
    const query *q = &f->q;
    for (size_t k = 0; k < answer_rows(q); k++)
        bo_add_selected(answer_row(q, k), q->count, &b->chosen, answer_row(&f->part, k), b->weight);
    for (size_t k = 0; k < FIELD_ROWS && q->slope_rows == SLOPE_ROWS; k++)
        bo_add_selected(q->jacobian[ROW_RATES + k], q->count, &b->chosen, f->part.field[k],
                        b->rate);
}

static const boris_field *resume(const boris_field *field, frame *f) {
    const snapshots_field *self = (const snapshots_field *)field;
    if (f->round == 0)
        f->kept = begin(self, f);
    else
        add_answer(f, f->kept);
    blend *b = f->kept;
    const size_t now = b->next;
    if (now == SIZE_MAX)
        return NULL;
    size_t next = SIZE_MAX;
    size_t count = 0;
    for (size_t lane = 0; lane < f->q.count; lane++) {
        const size_t first = b->first[lane];
        if (first > now) {
            next = smaller(next, first);
        } else if (now - first < self->width) {
            next = now - first + 1 < self->width ? now + 1 : next;
            b->weight[count] = b->weights[now - first][f->q.times ? lane : 0];
            b->rate[count] = b->rates[now - first][f->q.times ? lane : 0];
            b->chosen.lanes[count++] = (uint8_t)lane;
        }
    }
    b->next = next;
    b->chosen.count = count;
    bo_select(f, &b->chosen);
    return field->parts[now];
}

/* Only the snapshots in use limit the field, so its bounds hold the overlap of each such run. */
static int find_bounds(snapshots_field *self) {
    boris_field *field = &self->head;
    for (size_t first = 0; first + self->width <= field->part_count; first++) {
        regions run = {0};
        int code = BORIS_OK;
        for (size_t k = first; k < first + self->width && code == BORIS_OK; k++)
            code = bo_add_regions(&run, field->parts[k]->bounds, true);
        if (first == 0) {
            free(field->bounds.list);
            field->bounds = run;
        } else {
            bo_cover_regions(&field->bounds, run, 64 * DBL_EPSILON * field->size);
            free(run.list);
        }
        TRY(code);
    }
    if (field->bounds.count == 0)
        field->traits &= ~(unsigned)BOUNDED;
    return BORIS_OK;
}

static int fill(snapshots_field *self, size_t count, boris_field *const *fields) {
    self->head.earliest = self->times[0];
    self->head.latest = self->times[count - 1];
    for (size_t k = 0; k < count; k++)
        TRY(bo_adopt(&self->head, fields[k]));
    self->head.traits &= ~(unsigned)STATIC;
    TRY(bo_add_moments(&self->head.given, self->times, count));
    return find_bounds(self);
}

int boris_field_create_snapshots(size_t count, const double *times, boris_field *const *fields,
                                 int32_t order, boris_field **field) {
    CLEAR(field);
    if (order != 1 && order != 3)
        return FAIL(BORIS_ERROR_VALUE, "order is %d; it must be 1 (linear) or 3 (cubic)", order);
    TRY(bo_check_increasing(times, count, "times"));
    REQUIRE(fields);
    for (size_t k = 0; k < count; k++)
        if (!fields[k])
            return FAIL(BORIS_ERROR_NULL, "fields[%zu] is NULL", k);
    TRY(bo_new_combinator(sizeof(snapshots_field) + count * sizeof *times, resume,
                          sizeof(blend) + ANSWER_SCRATCH, count, field));
    snapshots_field *self = (snapshots_field *)*field;
    self->width = smaller((size_t)order + 1, count);
    memcpy(self->times, times, count * sizeof *times);
    return bo_finish_field(fill(self, count, fields), field);
}
