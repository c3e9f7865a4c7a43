/* Guiding centres in an equilibrium, each in turn, in (R, φ, z, u∥) by Cash and Karp's pair. */
#ifndef BENCH_CENTRES_H
#define BENCH_CENTRES_H

#include "kicks.h"
#include "textbook.h"

/* The four cubic B-splines about s, and their first two derivatives. Returns the first's index. */
INLINE int b_splines(double s, double per_unit, double w[3][4]) {
    const int cell = (int)fmin(fmax(s, 0.0), EQUILIBRIUM_CELLS - 1.0);
    const double a = s - cell, b = 1 - a;
    const double all[3][4] = {{b * b * b / 6, 2.0 / 3 + a * a * (a / 2 - 1),
                               2.0 / 3 + b * b * (b / 2 - 1), a * a * a / 6},
                              {-b * b / 2, a * (1.5 * a - 2), b * (2 - 1.5 * b), a * a / 2},
                              {b, 3 * a - 2, 3 * b - 2, a}};
    for (int k = 0; k < 4; k++) {
        w[0][k] = all[0][k];
        w[1][k] = all[1][k] * per_unit;
        w[2][k] = all[2][k] * per_unit * per_unit;
    }
    return cell;
}

INLINE double sum4(const double a[4], const double b[4]) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

/* Vectors have the components R, φ and z, and q/m is 1. Returns |B|. */
INLINE double drift_rates(const equilibrium *e, const double y[4], double mu, double rates[4]) {
    double in_R[3][4], in_z[3][4], in_psi[3][4], lines[3][4] = {0};
    const int i = b_splines((y[0] - 0.5) * EQUILIBRIUM_CELLS, EQUILIBRIUM_CELLS, in_R);
    const int j = b_splines((y[2] + 0.5) * EQUILIBRIUM_CELLS, EQUILIBRIUM_CELLS, in_z);
    for (int d = 0; d < 3; d++)
        for (int a = 0; a < 4; a++)
            for (int b = 0; b < 4; b++)
                lines[d][b] += in_R[d][a] * e->psi[i + a][j + b];
    const double psi_R = sum4(lines[1], in_z[0]), psi_z = sum4(lines[0], in_z[1]);
    const double psi_RR = sum4(lines[2], in_z[0]), psi_zz = sum4(lines[0], in_z[2]);
    const double psi_Rz = sum4(lines[1], in_z[1]);
    const double *F =
        e->F + b_splines((sum4(lines[0], in_z[0]) - e->first_psi) * e->per_psi, e->per_psi, in_psi);
    const double dF = sum4(F, in_psi[1]), over_R = 1 / y[0], u = y[3];

    const vec B = scale(over_R, (vec){-psi_z, sum4(F, in_psi[0]), psi_R});
    const vec B_R = scale(over_R, (vec){-psi_Rz - B.x, dF * psi_R - B.y, psi_RR - B.z});
    const vec B_z = scale(over_R, (vec){-psi_zz, dF * psi_z, psi_Rz});
    const double strength = sqrt(dot(B, B)), over_strength = 1 / strength;
    const double over_gamma = 1 / sqrt(1 + (u * u + 2 * mu * strength) * e->over_c2);
    const vec b = scale(over_strength, B);
    const vec gradient = {dot(b, B_R), 0, dot(b, B_z)};
    const vec curl = {-B_z.y, B_z.x - B_R.z, B_R.y + B.y * over_R};
    const vec B_star = add(B, scale(u * over_strength, add(curl, cross(b, gradient))));
    const vec E_star = scale(-mu * over_gamma, gradient);
    const double over_along = 1 / dot(B_star, b);
    const vec v = scale(over_along, add(scale(u * over_gamma, B_star), cross(E_star, b)));
    rates[0] = v.x;
    rates[1] = v.y * over_R;
    rates[2] = v.z;
    rates[3] = dot(B_star, E_star) * over_along;
    return strength;
}

/* Writes the state after h, and returns its error. k[0] has the rates at y. */
INLINE double cash_karp(const equilibrium *e, const double y[4], double mu, double h,
                        double k[6][4], double next[4]) {
    static const double a[6][6] = {
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {3.0 / 10, -9.0 / 10, 6.0 / 5},
        {-11.0 / 54, 5.0 / 2, -70.0 / 27, 35.0 / 27},
        {1631.0 / 55296, 175.0 / 512, 575.0 / 13824, 44275.0 / 110592, 253.0 / 4096},
        {37.0 / 378, 0, 250.0 / 621, 125.0 / 594, 0, 512.0 / 1771}};
    static const double lower[6] = {2825.0 / 27648, 0,   18575.0 / 48384, 13525.0 / 55296,
                                    277.0 / 14336,  0.25};
#pragma GCC unroll 6
    for (int s = 0; s < 6; s++) {
        for (int c = 0; c < 4; c++) {
            next[c] = y[c];
            for (int r = 0; r <= s; r++)
                next[c] += h * a[s][r] * k[r][c];
        }
        if (s < 5)
            drift_rates(e, next, mu, k[s + 1]);
    }
    double error[4] = {0};
    for (int r = 0; r < 6; r++)
        for (int c = 0; c < 4; c++)
            error[c] += h * (a[5][r] - lower[r]) * k[r][c];
    return sqrt(sum4(error, error));
}

static void follow_centres(const job *j) {
    const equilibrium *e = j->user;
    for (size_t i = 0; i < j->plan.count; i++) {
        const double *x = e->starts[i];
        double y[4] = {hypot(x[0], x[1]), atan2(x[1], x[0]), x[2], cos(e->pitch[i])};
        double k[6][4], next[4];
        const double mu = (1 - y[3] * y[3]) / (2 * drift_rates(e, y, 0, k[0]));
        drift_rates(e, y, mu, k[0]);
        for (double left = e->t_end, h = 0.1; left > 0;) {
            h = fmin(h, left);
            const double error = cash_karp(e, y, mu, h, k, next) / e->tolerance;
            if (error <= 1) {
                for (int c = 0; c < 4; c++)
                    y[c] = next[c];
                left -= h;
                drift_rates(e, y, mu, k[0]);
            }
            h *= fmin(fmax(0.85 * pow(error + 1e-9, -0.2), 0.2), 4.0);
        }
        e->ends[i][0] = y[0] * cos(y[1]);
        e->ends[i][1] = y[0] * sin(y[1]);
        e->ends[i][2] = y[2];
    }
}

#endif
