#include "fields/spline.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/*
 * Second derivatives M, from h[i−1]·M[i−1] + 2(h[i−1] + h[i])·M[i] + h[i]·M[i+1] = 6·bend, where
 * bend is the change of the chords' slopes at node i. It needs n ≥ 2.
 */
static void curvatures(const double *f, const double *h, size_t n, double *M, double *pivots) {
    double chord = (f[1] - f[0]) / h[0];
    M[0] = M[1] = pivots[0] = 0;
    for (size_t i = 1; i + 1 < n; i++) {
        const double next = (f[i + 1] - f[i]) / h[i];
        const double span = h[i - 1] + h[i];
        double below = h[i - 1];
        double diagonal = 2 * span;
        double above = h[i];
        double bend = 6 * (next - chord);
        if (n == 3) {
            M[0] = M[1] = M[2] = bend / (3 * span);
            return;
        }
        /* With no knot at nodes 1 and n − 2, the end's M follows from the next two. */
        if (i == 1 || i + 2 == n) {
            const double inner = i == 1 ? h[i] : h[i - 1];
            diagonal = span + inner;
            below = i == 1 ? 0 : 2 * inner - span;
            above = i == 1 ? 2 * inner - span : 0;
            bend *= inner / span;
        }
        const double inverse = 1 / (diagonal - below * pivots[i - 1]);
        pivots[i] = above * inverse;
        M[i] = (bend - below * M[i - 1]) * inverse;
        chord = next;
    }
    if (n == 2)
        return;
    for (size_t i = n - 3; i >= 1; i--)
        M[i] -= pivots[i] * M[i + 1];
    M[0] = M[1] + (M[1] - M[2]) * h[0] / h[1];
    M[n - 1] = M[n - 2] + (M[n - 2] - M[n - 3]) * h[n - 2] / h[n - 3];
}

/* The slope at node i, from the cubic between it and its neighbour j. */
static double slope_at(const double *f, const double *h, const double *M, size_t i, size_t j) {
    const double step = j > i ? h[i] : -h[j];
    return (f[j] - f[i]) / step - step * (2 * M[i] + M[j]) * (1. / 6);
}

/* The B-spline coefficient of three knots: a node, and the two at distances u and v from it. */
static double blossom(double f, double slope, double M, double u, double v) {
    return f + ((u + v) * slope * (1. / 3) + u * v * M * (1. / 6));
}

static void fit_run(double *line, const double *h, size_t n, bool first, bool last, double *work) {
    double *M = work;
    double *slopes = work + n;
    curvatures(line, h, n, M, slopes);
    for (size_t i = 0; i < n; i++)
        slopes[i] = slope_at(line, h, M, i, i + 1 < n ? i + 1 : i - 1);
    if (first)
        line[-1] = blossom(line[0], slopes[0], M[0], -h[-1], -h[-1] - h[-2]);
    if (last)
        line[n] = blossom(line[n - 1], slopes[n - 1], M[n - 1], h[n - 1], h[n - 1] + h[n]);
    for (size_t i = 0; i < n; i++)
        line[i] = blossom(line[i], slopes[i], M[i], -(h - 1)[i], h[i]);
}

void bo_fit_spline(double *line, const double *h, size_t n, double *work) {
    line[-1] = line[n] = NAN;
    for (size_t start = 0, end = 0; start < n; start = end + 1) {
        for (end = start; end < n && !isnan(line[end]);)
            end++;
        /* A cell needs four coefficients, and each end of the line gives one. */
        if (end - start + (start == 0) + (end == n) >= 4)
            fit_run(line + start, h + start, end - start, start == 0, end == n, work);
        else
            for (size_t i = start; i < end; i++)
                line[i] = NAN;
    }
}

/* Cox and de Boor's recurrence. The cell runs from knots[2] = 0 to knots[3]. */
static void weigh_cell(const double knots[6], int degree, double weights[4][4]) {
    weights[0][0] = 1;
    for (int n = 1; n <= degree; n++) {
        double raised[4][4] = {{0}};
        for (int k = 0; k < n; k++) {
            const double left = knots[3 + k - n];
            const double right = knots[3 + k];
            for (int p = 0; p < n; p++) {
                const double part = weights[k][p] / (right - left);
                raised[k][p] += right * part;
                raised[k][p + 1] -= part;
                raised[k + 1][p] -= left * part;
                raised[k + 1][p + 1] += part;
            }
        }
        memcpy(weights, raised, sizeof raised);
    }
}

int bo_spline_weights(const ruler *r, int degree, double **weights) {
    double(*table)[4][4] = calloc(r->cells, sizeof *table);
    if (!table)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for an axis of %zu cells", r->cells);
    for (ptrdiff_t cell = 0; cell < (ptrdiff_t)r->cells; cell++) {
        double knots[6] = {0};
        for (int k = 3; k < 6; k++)
            knots[k] = knots[k - 1] + bo_cell_width(r, cell + k - 3);
        for (int k = 1; k >= 0; k--)
            knots[k] = knots[k + 1] - bo_cell_width(r, cell + k - 2);
        weigh_cell(knots, degree, table[cell]);
    }
    *weights = (double *)table;
    return BORIS_OK;
}

int bo_fit_cubics(const ruler *r, strided values, bool even, double *to, size_t stride,
                  size_t step) {
    const size_t before = even ? r->cells : 0;
    const size_t n = before + r->cells + 1;
    double *f = calloc(n, 4 * sizeof *f);
    if (!f)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to spline a line of %zu nodes", n);
    double *h = f + n;
    double *M = h + n;
    for (size_t i = 0; i < n; i++) {
        const ptrdiff_t node = (ptrdiff_t)i - (ptrdiff_t)before;
        f[i] = values.first[(node < 0 ? -node : node) * values.stride];
        h[i] = bo_cell_width(r, node);
    }
    curvatures(f, h, n, M, M + n);
    for (size_t i = before; i + 1 < n; i++, to += stride) {
        to[0] = f[i];
        to[step] = even && i == before ? 0 : slope_at(f, h, M, i, i + 1);
        to[2 * step] = M[i] / 2;
        to[3 * step] = (M[i + 1] - M[i]) / (6 * h[i]);
    }
    free(f);
    return BORIS_OK;
}
