#include "fields/regions.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const placement bo_in_place = {.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
const domain bo_everywhere = {{-INFINITY, -INFINITY, -INFINITY, -INFINITY},
                              {INFINITY, INFINITY, INFINITY, INFINITY}};

static bool equal(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static bool placed_alike(const placement *a, const placement *b) {
    return equal(a->shift, b->shift, 3) && equal(a->rotation, b->rotation, 9);
}

bool bo_is_in_place(const placement *at) {
    return placed_alike(at, &bo_in_place);
}

placement bo_compose(const placement *outer, const placement *inner) {
    placement both = {0};
    for (size_t i = 0; i < 3; i++) {
        for (size_t k = 0; k < 3; k++) {
            both.shift[i] += outer->rotation[3 * i + k] * inner->shift[k];
            for (size_t j = 0; j < 3; j++)
                both.rotation[3 * i + j] += outer->rotation[3 * i + k] * inner->rotation[3 * k + j];
        }
        both.shift[i] += outer->shift[i];
    }
    return both;
}

static bool absorb(region *old, const region *added, bool intersect) {
    if (!placed_alike(&old->at, &added->at) ||
        !(intersect || (equal(old->box.low, added->box.low, DOMAIN_AXES) &&
                        equal(old->box.high, added->box.high, DOMAIN_AXES))))
        return false;
    for (size_t a = 0; a < DOMAIN_AXES; a++) {
        old->box.low[a] = fmax(old->box.low[a], added->box.low[a]);
        old->box.high[a] = fmin(old->box.high[a], added->box.high[a]);
    }
    old->room = fmax(old->room, added->room);
    return true;
}

int bo_add_regions(regions *to, regions from, bool intersect) {
    if (from.count == 0)
        return BORIS_OK;
    const size_t before = to->count;
    region *list = malloc((before + from.count) * sizeof *list);
    if (!list)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for the edges of a field");
    if (before)
        memcpy(list, to->list, before * sizeof *list);
    free(to->list);
    to->list = list;
    for (size_t i = 0; i < from.count; i++) {
        size_t k = 0;
        while (k < before && !absorb(&list[k], &from.list[i], intersect))
            k++;
        if (k == before)
            list[to->count++] = from.list[i];
    }
    return BORIS_OK;
}

static double outer_face(double a, double b, double rounding) {
    return fmax(a, b) <= fmin(a, b) + rounding ? fmin(a, b) : fmax(a, b);
}

void bo_cover_regions(regions *to, regions other, double rounding) {
    size_t kept = 0;
    for (size_t i = 0; i < to->count; i++) {
        region r = to->list[i];
        size_t k = 0;
        while (k < other.count && !placed_alike(&r.at, &other.list[k].at))
            k++;
        if (k == other.count)
            continue;
        const region *twin = &other.list[k];
        for (size_t a = 0; a < DOMAIN_AXES; a++) {
            r.box.low[a] = -outer_face(-r.box.low[a], -twin->box.low[a], rounding);
            r.box.high[a] = outer_face(r.box.high[a], twin->box.high[a], rounding);
        }
        r.room = fmax(r.room, twin->room);
        to->list[kept++] = r;
    }
    to->count = kept;
}

domain bo_widened(domain box, double room) {
    for (size_t a = 0; a < DOMAIN_AXES; a++) {
        box.low[a] -= room;
        box.high[a] += room;
    }
    return box;
}

void bo_place_regions(regions all, const placement *at, double room) {
    for (region *r = all.list; all.count > 0; r++, all.count--) {
        r->at = bo_compose(at, &r->at);
        r->room += 2 * room;
        r->box = bo_widened(r->box, room);
    }
}

domain bo_hull(const placement *at, const domain *box) {
    domain hull = bo_everywhere;
    for (size_t i = 0; i < 3; i++) {
        hull.low[i] = hull.high[i] = at->shift[i];
        for (size_t k = 0; k < 3; k++) {
            const double part = at->rotation[3 * i + k];
            const double radius = k < 2 ? box->high[RADIAL] : INFINITY;
            const double ends[2] = {fmax(box->low[k], -radius), fmin(box->high[k], radius)};
            hull.low[i] += part == 0 ? 0 : part * ends[part < 0];
            hull.high[i] += part == 0 ? 0 : part * ends[part > 0];
        }
    }
    return hull;
}
