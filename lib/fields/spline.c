#include "fields/spline.h"

#include <math.h>

/* Second derivatives M, from M[i−1] + 4M[i] + M[i+1] = 6δ²f[i]. It needs n ≥ 4. */
static void curvatures(const double *f, size_t n, double *M, double *pivots) {
    for (size_t i = 1; i + 1 < n; i++)
        M[i] = (f[i - 1] - f[i]) + (f[i + 1] - f[i]);
    /* With no knot at nodes 1 and n − 2, M there is δ²f already. */
    pivots[1] = 0;
    for (size_t i = 2; i + 2 < n; i++) {
        pivots[i] = 1 / (4 - pivots[i - 1]);
        M[i] = (6 * M[i] - M[i - 1]) * pivots[i];
    }
    for (size_t i = n - 3; i >= 2; i--)
        M[i] -= pivots[i] * M[i + 1];
    M[0] = 2 * M[1] - M[2];
    M[n - 1] = 2 * M[n - 2] - M[n - 3];
}

void bo_fit_spline(double *line, size_t n, double *work) {
    double *M = work;
    for (size_t start = 0, end = 0; start < n; start = end + 1) {
        for (end = start; end < n && !isnan(line[end]);)
            end++;
        for (size_t i = start; i <= end && i < n; i++)
            M[i] = NAN;
        if (end - start >= 4)
            curvatures(line + start, end - start, M + start, work + n);
    }
    for (size_t i = 0; i < n; i++)
        line[i] -= M[i] / 6;
    line[-1] = M[0] + 2 * line[0] - line[1];
    line[n] = M[n - 1] + 2 * line[n - 1] - line[n - 2];
}
