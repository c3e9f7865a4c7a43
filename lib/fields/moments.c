#include "fields/moments.h"
#include "base/error.h"
#include "fields/ruler.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

int bo_add_moments(moments *to, const double *times, size_t count) {
    if (count == 0)
        return BORIS_OK;
    moments both = {0, calloc(to->count + count, sizeof(double))};
    if (!both.list)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for %zu times", to->count + count);
    for (size_t i = 0, j = 0; i < to->count || j < count;) {
        const bool own = j == count || (i < to->count && to->list[i] < times[j]);
        const double t = own ? to->list[i++] : times[j++];
        if (both.count == 0 || t > both.list[both.count - 1])
            both.list[both.count++] = t;
    }
    free(to->list);
    *to = both;
    return BORIS_OK;
}

double bo_time_to_moment(moments all, double t, double forwards) {
    if (all.count == 0)
        return INFINITY;
    const double room = 64 * DBL_EPSILON * fmax(fabs(all.list[0]), fabs(all.list[all.count - 1]));
    const double beyond = t + forwards * room;
    const size_t before = find_cell(all.list, 0, all.count - 1, beyond);
    const size_t next = forwards > 0 && all.list[before] <= beyond ? before + 1 : before;
    const double wait = next < all.count ? forwards * (all.list[next] - t) : 0;
    return wait > room / 2 ? wait : INFINITY;
}
