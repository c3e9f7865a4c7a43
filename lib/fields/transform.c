/*
 * A field that is scaled, moved or made to oscillate. One such step on top of another joins it, so
 * that all three together cost one pass over the points and one over the answer.
 */
#include "base/error.h"
#include "fields/kernels.h"
#include "fields/map.h"
#include "fields/nesting.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct transformed_field {
    boris_field head;
    transform how;
    double room; /* For the rounding of a position in the source's axes. */
} transformed_field;

static const boris_field *resume(const boris_field *field, frame *f) {
    const transformed_field *self = (const transformed_field *)field;
    if (f->round > 0) {
        if (self->how.turned || self->how.factor != 1 || self->how.frequency != 0)
            RUN_KERNEL(&f->q, transform_answer, &self->how, &f->q);
        return NULL;
    }
    if (self->how.moved) {
        f->part.x = take_rows(&f->part.scratch, 3);
        f->part.room += 2 * self->room;
        RUN_KERNEL(&f->q, transform_points, &self->how, &f->q, f->part.x);
    }
    return field->parts[0];
}

/* Writes MᵀM − 1, and returns its largest magnitude. */
static double defect(const double M[9], double excess[9]) {
    double largest = 0;
    for (size_t i = 0; i < 3; i++)
        for (size_t j = 0; j < 3; j++) {
            excess[3 * i + j] = M[i] * M[j] + M[3 + i] * M[3 + j] + M[6 + i] * M[6 + j] - (i == j);
            largest = fmax(largest, fabs(excess[3 * i + j]));
        }
    return largest;
}

/* Takes a matrix that is nearly a rotation to the nearest one, by Newton's method. */
static void polish(placement *at) {
    placement step = {0};
    for (int round = 0; round < 3 && defect(at->rotation, step.rotation) > 2 * DBL_EPSILON;
         round++) {
        const placement change = bo_compose(at, &step);
        for (size_t k = 0; k < 9; k++)
            at->rotation[k] -= change.rotation[k] / 2;
    }
}

static int check_rotation(const double M[9]) {
    TRY(bo_check_all_finite(M, 9, "rotation"));
    double excess[9];
    for (size_t k = 0; k < 9; k++)
        if (fabs(M[k]) > 2)
            return FAIL(BORIS_ERROR_VALUE, "rotation is not a rotation: its element %zu is %g", k,
                        M[k]);
    if (defect(M, excess) > 1e-6)
        return FAIL(BORIS_ERROR_VALUE,
                    "rotation is not a rotation: its columns are off orthonormal by %.2g, and may "
                    "be by 1e-6",
                    defect(M, excess));
    if (M[0] * (M[4] * M[8] - M[5] * M[7]) + M[1] * (M[5] * M[6] - M[3] * M[8]) +
            M[2] * (M[3] * M[7] - M[4] * M[6]) <
        0)
        return FAIL(BORIS_ERROR_VALUE,
                    "rotation is not a rotation but a reflection: its determinant is -1");
    return BORIS_OK;
}

static void place(transformed_field *self) {
    boris_field *field = &self->head;
    const placement *at = &self->how.at;
    field->size += fabs(at->shift[0]) + fabs(at->shift[1]) + fabs(at->shift[2]);
    self->room = 16 * DBL_EPSILON * field->size;
    bo_place_regions(field->bounds, at, self->room);
    bo_place_regions(field->edges, at, self->room);
    field->support = bo_widened(bo_hull(at, &field->support), 3 * self->room);
}

static int create(const boris_field *source, transform how, boris_field **field) {
    const transform *inner =
        source->resume == resume ? &((const transformed_field *)source)->how : NULL;
    if (inner && (inner->frequency == 0 || how.frequency == 0)) {
        how.at = bo_compose(&how.at, &inner->at);
        how.factor *= inner->factor;
        how.frequency += inner->frequency;
        how.turns += inner->turns;
        how.lead += inner->lead;
        source = source->parts[0];
    }
    if (!isfinite(how.factor))
        return FAIL(BORIS_ERROR_VALUE, "factor overflows, with those that the field already has");
    for (size_t a = 0; a < 3; a++)
        if (!isless(fabs(how.at.shift[a]) + source->size, DBL_MAX / 16))
            return FAIL(BORIS_ERROR_VALUE, "shift is so large that positions overflow");
    polish(&how.at);
    placement turn = how.at;
    memset(turn.shift, 0, sizeof turn.shift);
    how.turned = !bo_is_in_place(&turn);
    how.moved = !bo_is_in_place(&how.at);
    how.electric = !(source->traits & NO_E);

    TRY(bo_new_combinator(sizeof(transformed_field), resume, how.moved ? 3 * sizeof(row) : 0, 1,
                          field));
    TRY(bo_finish_field(bo_adopt(*field, source), field));
    transformed_field *self = (transformed_field *)*field;
    self->how = how;
    if (how.frequency != 0)
        self->head.traits &= ~(unsigned)STATIC;
    if (how.moved)
        place(self);
    return BORIS_OK;
}

int boris_field_create_scaled(const boris_field *source, double factor, boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    TRY(bo_check_finite(factor, "factor"));
    return create(source, (transform){bo_in_place, .factor = factor}, field);
}

int boris_field_create_moved(const boris_field *source, const double shift[3],
                             const double rotation[9], boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    transform how = {bo_in_place, .factor = 1};
    TRY(bo_check_all_finite(shift, 3, "shift"));
    memcpy(how.at.shift, shift, sizeof how.at.shift);
    if (rotation) {
        TRY(check_rotation(rotation));
        memcpy(how.at.rotation, rotation, sizeof how.at.rotation);
    }
    return create(source, how, field);
}

/* The sine is a cosine that is a quarter of a turn late. */
static int create_wave(const boris_field *source, double frequency, double phase, bool sine,
                       double lead, boris_field **field) {
    transform how = {bo_in_place, .factor = 1, .frequency = frequency, .lead = lead};
    if (frequency == 0)
        how.factor = sine ? sin(phase) : cos(phase);
    else
        how.turns = remainder(phase / (2 * PI), 1) - (sine ? 0.25 : 0);
    return create(source, how, field);
}

/* A cavity's map of E and its map of B, a quarter of a turn apart, cost one look-up as one map. */
static int create_standing_wave(const boris_field *electric, const boris_field *magnetic,
                                double frequency, double phase, bool E_late, boris_field **field) {
    boris_field *both = NULL;
    TRY(bo_join_maps(electric, magnetic, &both));
    const int code = create_wave(both, frequency, phase, E_late, E_late ? 0.25 : -0.25, field);
    boris_field_destroy(both);
    return code;
}

int boris_field_create_oscillating(const boris_field *source, double frequency, double phase,
                                   const boris_field *quadrature, boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    TRY(bo_check_finite(frequency, "frequency"));
    TRY(bo_check_finite(phase, "phase"));
    if (quadrature && frequency != 0 && bo_can_join_maps(source, quadrature))
        return create_standing_wave(source, quadrature, frequency, phase, false, field);
    if (quadrature && frequency != 0 && bo_can_join_maps(quadrature, source))
        return create_standing_wave(quadrature, source, frequency, phase, true, field);
    TRY(create_wave(source, frequency, phase, false, 0, field));
    boris_field *late = NULL;
    return quadrature ? bo_add_field(create_wave(quadrature, frequency, phase, true, 0, &late),
                                     &late, field)
                      : BORIS_OK;
}
