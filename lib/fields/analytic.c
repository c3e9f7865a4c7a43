/* Checks and stores the parameters of the fields with a formula. */
#include "fields/analytic.h"
#include "base/error.h"

#include <math.h>
#include <string.h>

int bo_new_analytic(int kernel, const parameters *p, size_t numbers, boris_field **field) {
    const double derived[] = {p->a, p->b, p->c};
    if (!bo_all_finite(derived, LENGTH(derived)))
        return FAIL(BORIS_ERROR_VALUE, "the field's parameters are so extreme that they overflow");
    const bool electric = p->E[0] != 0 || p->E[1] != 0 || p->E[2] != 0;
    const boris_field head = {bo_sample_by_kernel, .kernel = kernel,
                              .traits = OWN_GRADIENT | STATIC | (electric ? 0 : NO_E)};
    TRY(bo_new_field(sizeof(analytic_field) + numbers * sizeof(double), &head, field));
    analytic_field *self = (analytic_field *)*field;
    self->is = *p;
    self->is.table = self->table;
    return BORIS_OK;
}

static int create(int kernel, const parameters *p, boris_field **field) {
    return bo_new_analytic(kernel, p, 0, field);
}

static int take(double *to, const double *from, size_t count, const char *name) {
    TRY(bo_check_all_finite(from, count, name));
    memcpy(to, from, count * sizeof *to);
    return BORIS_OK;
}

int boris_field_create_uniform(const double E[3], const double B[3], boris_field **field) {
    CLEAR(field);
    parameters p = {0};
    TRY(take(p.E, E, 3, "E"));
    TRY(take(p.strength, B, 3, "B"));
    return create(UNIFORM, &p, field);
}

int boris_field_create_gradient(const double B0[3], const double gradient[9], boris_field **field) {
    CLEAR(field);
    parameters p = {0};
    TRY(take(p.strength, B0, 3, "B0"));
    TRY(take(p.matrix, gradient, 9, "gradient"));
    return create(GRADIENT, &p, field);
}

int boris_field_create_dipole(const double moment[3], const double centre[3], boris_field **field) {
    CLEAR(field);
    parameters p = {0};
    TRY(take(p.strength, moment, 3, "moment"));
    TRY(take(p.origin, centre, 3, "centre"));
    return create(DIPOLE, &p, field);
}

int boris_field_create_line_current(const double current[3], const double point[3],
                                    boris_field **field) {
    CLEAR(field);
    parameters p = {0};
    TRY(take(p.strength, current, 3, "current"));
    TRY(take(p.origin, point, 3, "point"));
    p.a = hypot(hypot(current[0], current[1]), current[2]);
    if (p.a == 0)
        return FAIL(BORIS_ERROR_VALUE, "current is zero, so its line has no direction");
    for (size_t k = 0; k < 3; k++)
        p.strength[k] /= p.a;
    return create(LINE_CURRENT, &p, field);
}

int boris_field_create_mirror(double B0, double length, boris_field **field) {
    CLEAR(field);
    TRY(bo_check_finite(B0, "B0"));
    TRY(bo_check_positive(length, "length"));
    return create(MIRROR, &(parameters){.a = B0, .b = B0 / length / length}, field);
}

int boris_field_create_tokamak(double B0, double R0, double q, boris_field **field) {
    CLEAR(field);
    TRY(bo_check_finite(B0, "B0"));
    TRY(bo_check_positive(R0, "R0"));
    TRY(bo_check_positive(fabs(q), "|q|"));
    return create(TOKAMAK, &(parameters){.a = B0 * R0, .b = B0 / q, .c = R0}, field);
}

int boris_field_create_loop(double radius, double current, boris_field **field) {
    CLEAR(field);
    TRY(bo_check_positive(radius, "radius"));
    TRY(bo_check_finite(current, "current"));
    return create(LOOP, &(parameters){.a = 1 / radius, .b = PI * MU0_OVER_4PI * current / radius},
                  field);
}
