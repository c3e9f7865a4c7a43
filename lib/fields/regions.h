/* Where fields end: boxes and rings, placed anywhere. */
#ifndef FIELDS_REGIONS_H
#define FIELDS_REGIONS_H

#include <stdbool.h>
#include <stddef.h>

/* A box, and a range of distances from the z axis. Faces are inside; any limit may be infinite. */
enum { RADIAL = 3, DOMAIN_AXES = 4 };
typedef struct domain {
    double low[DOMAIN_AXES], high[DOMAIN_AXES];
} domain;

/* A point r of its own is at rotation·r + shift. The matrix is stored by rows. */
typedef struct placement {
    double rotation[9], shift[3];
} placement;

typedef struct region {
    placement at;
    domain box;  /* In its own axes. */
    double room; /* The field's own test of a face may differ from this one's by so much. */
} region;

typedef struct regions {
    size_t count;
    region *list;
} regions;

extern const placement bo_in_place;
extern const domain bo_everywhere;

bool bo_is_in_place(const placement *at);

/* First `inner`, and then `outer`. */
placement bo_compose(const placement *outer, const placement *inner);

/*
 * Adds regions to a list, whose `list` is from malloc, and leaves out repeats. With `intersect`,
 * regions that are placed alike become one.
 */
int bo_add_regions(regions *to, regions from, bool intersect);

/*
 * Loosens the overlap of `to` until it holds that of `other` too. Of two faces that are within
 * `rounding` of each other, the inner one stands for both.
 */
void bo_cover_regions(regions *to, regions other, double rounding);

domain bo_widened(domain box, double room);

/* Places each region anew, and widens it by `room` for the rounding of that. */
void bo_place_regions(regions all, const placement *at, double room);

/* A box in the outer axes, with no range of radii, that holds a placed one. */
domain bo_hull(const placement *at, const domain *box);

#endif
