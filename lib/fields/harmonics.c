/*
 * The field of internal sources, from Gauss's coefficients. The gradient of a solid harmonic is a
 * sum of three of the next degree (Cunningham, 1970), so each Cartesian component of B is itself a
 * sum of solid harmonics, and nothing is divided by sin θ. With r in units of the radius, they are
 * Y(n, m) = √((n − m)!/(n + m)!)·P(n, m)(cos θ)·exp(imφ)/r^(n+1).
 */
#include "base/error.h"
#include "fields/analytic.h"

#include <math.h>

/* Beyond this, the recurrence can overflow near the poles. */
enum { MAX_DEGREE = 1000 };

/* The table runs through n from m to `top`, for each m. */
static harmonic *entry(harmonic *table, size_t top, size_t n, size_t m) {
    return table + m * (2 * top + 3 - m) / 2 + n - m;
}

/* Adds Re[(g − ih)·Y] times a factor to one component. */
static void add_term(harmonic *to, size_t k, double factor, double g, double h) {
    to->real[k] += factor * g;
    to->imaginary[k] += factor * h;
}

static void add_gradient(harmonic *table, size_t top, size_t degree, size_t order, double g,
                         double h) {
    const double n = (double)degree;
    const double m = (double)order;
    const double schmidt = order ? sqrt(2) : 1;
    add_term(entry(table, top, degree + 1, order), 2, schmidt * sqrt((n + 1 - m) * (n + 1 + m)), g,
             h);
    const double up = sqrt((n + m + 1) * (n + m + 2)) / schmidt;
    add_term(entry(table, top, degree + 1, order + 1), 0, up, g, h);
    add_term(entry(table, top, degree + 1, order + 1), 1, up, -h, g);
    if (order == 0)
        return;
    const double down = sqrt((n - m + 1) * (n - m + 2)) / schmidt;
    add_term(entry(table, top, degree + 1, order - 1), 0, -down, g, h);
    add_term(entry(table, top, degree + 1, order - 1), 1, down, -h, g);
}

static void set_recurrence(harmonic *to, double n, double m) {
    to->previous = n > m ? (2 * n - 1) / sqrt(n * n - m * m) : sqrt((2 * m + 1) / (2 * m + 2));
    to->earlier = n > m ? -sqrt(((n - 1) * (n - 1) - m * m) / (n * n - m * m)) : 0;
}

int boris_field_create_harmonics(size_t degree, const double *g, const double *h, double radius,
                                 boris_field **field) {
    CLEAR(field);
    if (degree > MAX_DEGREE)
        return FAIL(BORIS_ERROR_SIZE, "degree is %zu; above %d the harmonics overflow", degree,
                    MAX_DEGREE);
    const size_t top = degree + 1;
    TRY(bo_check_all_finite(g, top * top, "g"));
    TRY(bo_check_all_finite(h, top * top, "h"));
    TRY(bo_check_positive(radius, "radius"));
    for (size_t i = 0; i < top * top; i++)
        if (i % top > i / top && (g[i] != 0 || h[i] != 0))
            return FAIL(BORIS_ERROR_VALUE,
                        "%s[%zu][%zu] is not zero, but no order m exceeds its degree n; is the "
                        "array transposed?",
                        g[i] != 0 ? "g" : "h", i / top, i % top);

    const size_t entries = (top + 1) * (top + 2) / 2;
    TRY(bo_new_analytic(HARMONICS, &(parameters){.a = 1 / radius, .count = top},
                        entries * (sizeof(harmonic) / sizeof(double)), field));
    harmonic *table = (harmonic *)((analytic_field *)*field)->table;
    for (size_t n = 0; n <= top; n++)
        for (size_t m = 0; m <= n; m++) {
            set_recurrence(entry(table, top, n, m), (double)n, (double)m);
            if (n < top)
                add_gradient(table, top, n, m, g[n * top + m], m ? h[n * top + m] : 0);
        }
    (*field)->traits |= degree > 4 ? COSTLY : 0;
    return BORIS_OK;
}
