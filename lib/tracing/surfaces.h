/* The functions g whose zeros are surfaces. */
#ifndef TRACING_SURFACES_H
#define TRACING_SURFACES_H

#include "base/rows.h"
#include "kernels/kernels.h"

/* Each works from lane i for as long as whole packs fit, and returns where it stopped. */
typedef struct surface_kernels {
    size_t (*measure[BORIS_FUNCTION])(const boris_surface *s, row *x, double *g, size_t i,
                                      size_t end);
    /* It stops at a pack in which some g changes sign, is zero, or is not finite. */
    size_t (*skip_quiet)(const double *before, const double *after, size_t i, size_t end);
} surface_kernels;

/* Writes g for n states. Returns 0, or what the caller's function returned. */
int bo_measure(const isa *set, const boris_surface *s, double t, row *x, row *v, size_t n,
               double *g);

/* The first lane from `begin` on that may have crossed, or `end`. */
size_t bo_first_crossing(const isa *set, const double *before, const double *after, size_t begin,
                         size_t end);

/* Whether a one-way stopping surface has been passed. */
static inline bool is_beyond(const boris_surface *s, double g) {
    return !s->record && s->direction * g > 0;
}

/* The direction of a crossing that counts, or 0. A step that ends on the surface has crossed. */
static inline int32_t crossing_of(const boris_surface *s, double before, double after) {
    if (!s->record && s->direction != BORIS_EITHER_WAY)
        return is_beyond(s, after) ? s->direction : 0;
    const int32_t direction = (before < 0 && after >= 0) - (before > 0 && after <= 0);
    return direction == -s->direction ? 0 : direction;
}

#endif
