#include "test_fields.h"

int uniform_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    (void)x;
    const field_value *value = user;
    store(E, value->E);
    store(B, value->B);
    return 0;
}

int varied_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user;
    store(E, xyz(x[1] / 4 + t / 8, x[0] * x[2] / 2 - 0.125, 0.25 - t * t / 16));
    store(B, xyz(0.25 + x[2] / 2, -x[0] / 2, 1 + x[1] / 4 + t / 8));
    return 0;
}

int static_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    return varied_field(user, 0, x, E, B);
}

int magnetic_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    const int code = varied_field(user, t, x, E, B);
    store(E, xyz(0, 0, 0));
    return code;
}

int dipole_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    const vec r = load(x);
    const double r2 = dot(r, r);
    const double strength = *(const double *)user / (r2 * r2 * sqrt(r2));
    store(E, xyz(0, 0, 0));
    store(B, scale(strength, add_scaled(xyz(0, 0, r2), -3 * x[2], r)));
    return 0;
}

int batched_field(void *user, double t, size_t n, const double *x, double *E, double *B) {
    const point_field *field = user;
    for (size_t i = 0; i < n; i++) {
        const vec point = xyz(x[i], x[n + i], x[2 * n + i]);
        field_value value = {0};
        const int code = field->function(field->user, t, point.at, value.E.at, value.B.at);
        if (code)
            return code;
        for (size_t k = 0; k < 3; k++) {
            E[k * n + i] = value.E.at[k];
            B[k * n + i] = value.B.at[k];
        }
    }
    return 0;
}

field_value sample(boris_field_fn field, void *user, double t, vec x) {
    field_value value = {0};
    if (field(user, t, x.at, value.E.at, value.B.at))
        value.E = value.B = xyz(NAN, NAN, NAN);
    return value;
}

int mirror_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)t, (void)E;
    store(B, scale(*(const double *)user, xyz(-x[0] * x[2], -x[1] * x[2], 1 + x[2] * x[2])));
    return 0;
}

int tokamak_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)t, (void)E;
    const double R = hypot(x[0], x[1]);
    const vec outwards = xyz(x[0] / R, x[1] / R, 0);
    const vec poloidal = add_scaled(xyz(0, 0, R - 1), -x[2], outwards);
    store(B, scale(*(const double *)user / R,
                   add_scaled(cross(xyz(0, 0, 1), outwards), 0.5, poloidal)));
    return 0;
}
