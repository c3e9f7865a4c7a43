/* Turns one component's values into the coefficients that a map's kernel reads. */
#ifndef FIELDS_MAP_VALUES_H
#define FIELDS_MAP_VALUES_H

#include "fields/map.h"

/* Whether axis a is the r of an axisymmetric map, and starts at r = 0. */
static inline bool touches_axis(const boris_grid *grid, int a) {
    return grid->geometry == BORIS_AXISYMMETRIC && a == 0 && grid->origin[0] == 0 &&
           !grid->cells[1];
}

/* One of the caller's numbers; NaN for any that is not finite. */
double bo_read_element(const char *element, bool single);

/* Whether a component is absent, or might as well be. */
bool bo_all_zero(const boris_grid *grid, size_t component);

/* Fills one slot in every node of a layer. */
int bo_pack_component(const layer *to, size_t slot, const boris_grid *grid, const ruler rulers[3]);

#endif
