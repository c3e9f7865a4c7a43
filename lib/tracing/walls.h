/* Surfaces, and the faces of fields, each as the zero of a function g. */
#ifndef TRACING_WALLS_H
#define TRACING_WALLS_H

#include "base/vector.h"
#include "fields/regions.h"
#include "kernels/kernels.h"

#include <float.h>

/* A piece of a path lies within the convex hull of so many points. */
enum { HULL = 4 };

typedef struct wall wall;
typedef struct polygon polygon;

/* The g of a ready-made shape changes no faster than x does, so |g| bounds the distance. */
typedef struct shape {
    double (*value)(const wall *w, vector x);
    /* A lower bound on side·g over a hull whose first point is on that side. */
    double (*least)(const wall *w, const vector hull[HULL], double side);
    /* Optional: true only if a path whose ends are on either side crosses just once. */
    bool (*crosses_once)(const wall *w, const vector hull[HULL]);
} shape;

struct wall {
    const shape *shape;  /* NULL for the caller's function. */
    boris_surface given; /* All zero for a field's face. */
    region region;       /* Boxes, planes and cylinders are regions too. */
    polygon *polygon;
    const isa *isa;
    double size; /* Of the numbers that place it, and so of their rounding. */
};

/* Checks a surface, and makes its wall. Release that after an error too. */
int bo_make_wall(wall *w, const boris_surface *given, const isa *set, const char *name);
wall bo_region_wall(const region *r);

int bo_make_polygon(wall *w, const char *name);
size_t bo_count_edges(const wall *w);                 /* 0 unless it is a polygon. */
double bo_distance_to_edges(const wall *w, vector x); /* A polygon's |g|. */

static inline bool is_one_way_stop(const wall *w) {
    return !w->given.record && w->given.direction != BORIS_EITHER_WAY;
}

/* Within this distance of x, the rounding of float64 decides the side. */
static inline double slack_at(const wall *w, vector x) {
    return 16 * DBL_EPSILON * (fabs(x.x) + fabs(x.y) + fabs(x.z) + w->size) + w->region.room;
}

/* Whether a chord lies in any faces of a region. `rest` is the region without those. */
bool bo_open_along(const wall *w, vector from, vector to, domain *rest);

/* Directions from the origin near a hull's ends and middle; zero where there is none. */
void bo_directions_of(const vector hull[HULL], vector directions[3]);

#endif
