#include "tracing/surfaces.h"

#include <string.h>

#define VARIANT_TYPE surface_kernels
#include "kernels/variant_table.h"

int bo_measure(const isa *set, const boris_surface *s, double t, row *x, row *v, size_t n,
               double *g) {
    if (s->shape != BORIS_FUNCTION) {
        const size_t done = n > 1 ? variants[set->vector]->measure[s->shape](s, x, g, 0, n) : 0;
        variants[set->scalar]->measure[s->shape](s, x, g, done, n);
        return 0;
    }
    double packed[STATE_ROWS * TILE];
    pack_rows(packed, x, 3, n);
    pack_rows(packed + 3 * n, v, 3, n);
    memset(g, 0, n * sizeof *g);
    return n ? s->function(s->user, t, n, packed, packed + 3 * n, g) : 0;
}

size_t bo_first_crossing(const isa *set, const double *before, const double *after, size_t begin,
                         size_t end) {
    begin = variants[set->vector]->skip_quiet(before, after, begin, end);
    return variants[set->scalar]->skip_quiet(before, after, begin, end);
}
