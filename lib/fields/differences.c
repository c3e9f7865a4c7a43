/* The Jacobian of B, for a field that has none of its own. */
#include "fields/field.h"

#include <math.h>
#include <string.h>

int bo_sample_with_jacobian(const boris_field *field, const query *q, const double *reach) {
    if (field->traits & OWN_GRADIENT)
        return field->sample(field, q);

    query near = *q;
    row *const x[2] = {take_rows(&near.scratch, 3), take_rows(&near.scratch, 3)};
    row *const values[2] = {take_rows(&near.scratch, FIELD_ROWS),
                            take_rows(&near.scratch, FIELD_ROWS)};
    near.jacobian = NULL;
    int failure = field->sample(field, &near);
    for (size_t j = 0; j < 3 && !failure; j++) {
        for (size_t side = 0; side < 2 && !failure; side++) {
            for (size_t k = 0; k < 3; k++)
                memcpy(x[side][k], q->x[k], q->count * sizeof(double));
            for (size_t lane = 0; lane < q->count; lane++) {
                const double moved = q->x[j][lane] + (side ? reach[lane] : -reach[lane]);
                x[side][j][lane] = isfinite(moved) ? moved : q->x[j][lane];
            }
            near.x = x[side];
            near.field = values[side];
            failure = field->sample(field, &near);
        }
        for (size_t lane = 0; lane < q->count && !failure; lane++) {
            /* A side that is beyond the field's domain gives way to the centre. */
            const bool low = !isnan(values[0][ROW_B][lane]);
            const bool high = !isnan(values[1][ROW_B][lane]);
            row *below = low ? values[0] : q->field;
            row *above = high ? values[1] : q->field;
            /* The span as it was rounded, which is not twice the reach. */
            const double span = (high ? x[1] : q->x)[j][lane] - (low ? x[0] : q->x)[j][lane];
            const double inverse = 1 / (span > 0 ? span : NAN);
            for (size_t i = 0; i < 3; i++)
                q->jacobian[3 * i + j][lane] =
                    (above[ROW_B + i][lane] - below[ROW_B + i][lane]) * inverse;
        }
    }
    return failure;
}
