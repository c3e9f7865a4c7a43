/* Maps on given nodes. They are packed as a grid's are, with a ruler for each axis. */
#ifndef FIELDS_MESH_H
#define FIELDS_MESH_H

#include "fields/map.h"

/* Copies the caller's struct, and checks all but its values. */
/* In the copy, a mesh that is not Cartesian is cylindrical, with at least one period. */
int bo_read_mesh(boris_mesh *mesh, const boris_mesh *given);

static inline bool is_cylindrical(const boris_mesh *mesh) {
    return mesh->geometry == BORIS_CYLINDRICAL;
}

/* Nodes along an axis, counting an absent one as having one. */
static inline size_t nodes_along(const boris_mesh *mesh, size_t a) {
    return mesh->axes[a].count ? mesh->axes[a].count : 1;
}

/* Describes an array of `[count[0]][count[1]][count[2]][width]` doubles, from one of its first. */
boris_grid_values bo_dense_values(const double *first, const size_t count[3], size_t width);

/* As bo_pack_map(), for a cylindrical grid that varies with φ and reaches r = 0. */
int bo_pack_about_axis(const boris_mesh *mesh, boris_grid grid, ruler rulers[3],
                       boris_field **field);

#endif
