/* The slopes of a field. Sources have their own, but for callbacks, which are differenced here. */
#include "base/error.h"
#include "fields/nesting.h"

#include <math.h>
#include <string.h>

static bool defined(row *field, size_t lane) {
    double value[FIELD_ROWS];
    get_lane(value, field, FIELD_ROWS, lane);
    return bo_all_finite(value, FIELD_ROWS);
}

static double coordinate(const query *q, size_t along, size_t lane) {
    return along == IN_TIME ? time_of_lane(q, lane) : q->x[along][lane];
}

/* Writes each lane's coordinate after a step to one side, which is −1 or 1. */
static void step_aside(const query *q, size_t along, double side, const double *parts, double *to) {
    const differencing *by = q->by;
    for (size_t lane = 0; lane < q->count; lane++) {
        const double from = coordinate(q, along, lane);
        double moved =
            from + side * parts[lane] * (along == IN_TIME ? by->duration : by->reach)[lane];
        if (along == IN_TIME)
            moved = fmax(fmin(moved, fmax(by->latest, from)), fmin(by->earliest, from));
        to[lane] = isfinite(moved) ? moved : from;
    }
}

/* Near a curved edge of the domain, both sides may be beyond it. Returns whether any lane's are. */
static bool draw_in(const query *q, row *const values[2], double *parts) {
    bool any = false;
    for (size_t lane = 0; lane < q->count; lane++)
        if (!defined(values[0], lane) && !defined(values[1], lane) && defined(q->field, lane) &&
            parts[lane] > 0x1p-24) {
            parts[lane] /= 16;
            any = true;
        }
    return any;
}

static int difference(const boris_field *field, const query *q, size_t along) {
    query near = {q->isa, q->t, q->count, .scratch = q->scratch, .times = q->times};
    row *const places = take_rows(&near.scratch, 2);
    row *const values[2] = {take_rows(&near.scratch, FIELD_ROWS),
                            take_rows(&near.scratch, FIELD_ROWS)};
    near.x = take_rows(&near.scratch, 3);
    row parts; /* Of the reach. */
    for (size_t lane = 0; lane < q->count; lane++)
        parts[lane] = 1;
    do {
        for (size_t side = 0; side < 2; side++) {
            step_aside(q, along, side ? 1 : -1, parts, places[side]);
            for (size_t k = 0; k < 3; k++)
                memcpy(near.x[k], k == along ? places[side] : q->x[k], q->count * sizeof(double));
            near.times = along == IN_TIME ? places[side] : q->times;
            near.field = values[side];
            TRY(field->sample(field, &near));
        }
    } while (draw_in(q, values, parts));
    for (size_t lane = 0; lane < q->count; lane++) {
        /* A side that is beyond the field's domain gives way to the centre. */
        const bool low = defined(values[0], lane);
        const bool high = defined(values[1], lane);
        const double centre = coordinate(q, along, lane);
        /* The span as it was rounded, which is not twice the reach. */
        const double span = (high ? places[1][lane] : centre) - (low ? places[0][lane] : centre);
        /* If the caller allows only one instant, nothing can be seen to change. */
        const bool instant = along == IN_TIME && places[0][lane] == places[1][lane];
        const double inverse = instant ? 0 : 1 / (span > 0 ? span : NAN);
        for (size_t k = 0; k < FIELD_ROWS; k++) {
            const size_t to = slope_row(k, along);
            if (to < q->slope_rows)
                q->jacobian[to][lane] = ((high ? values[1] : q->field)[k][lane] -
                                         (low ? values[0] : q->field)[k][lane]) *
                                        inverse;
        }
    }
    return 0;
}

int bo_sample_source(const boris_field *field, const query *q) {
    if (!q->jacobian)
        return field->sample(field, q);
    if (field->traits & OWN_GRADIENT) {
        bo_clear_answer(q, FIELD_ROWS + JACOBIAN_ROWS);
        return field->sample(field, q);
    }
    TRY(field->sample(field, q));
    for (size_t along = 0; along < 3 + (q->slope_rows == SLOPE_ROWS); along++)
        TRY(difference(field, q, along));
    return 0;
}

int bo_sample_with_slopes(const boris_field *field, const query *q, size_t rows,
                          const differencing *by) {
    query whole = *q;
    whole.slope_rows = rows;
    whole.by = field->traits & OWN_GRADIENT ? NULL : by;
    return field->resume ? field->sample(field, &whole) : bo_sample_source(field, &whole);
}

int bo_sample_with_jacobian(const boris_field *field, const query *q, const double *reach) {
    return bo_sample_with_slopes(field, q, JACOBIAN_ROWS, &(differencing){.reach = reach});
}
