/*
 * The structs that start with `struct_size`, and so may grow. The library works on whole copies of
 * its own, and these are the only places that touch the caller's.
 */
#ifndef BASE_STRUCTS_H
#define BASE_STRUCTS_H

#include "base/error.h"

#include <string.h>

/* clang-format off */
/* Each struct's size in the release that introduced it, by its last member then. */
#define FIRST_RELEASE(type, last) type: offsetof(type, last) + sizeof(((type *)0)->last) /* NOLINT */
#define FIRST_SIZE(object) _Generic((object), \
    FIRST_RELEASE(boris_particles, steps_done), \
    FIRST_RELEASE(boris_grid, B), \
    FIRST_RELEASE(boris_pic, mid_energy), \
    FIRST_RELEASE(boris_mesh, B), \
    FIRST_RELEASE(boris_description, guiding_centre), \
    FIRST_RELEASE(boris_surface, user), \
    FIRST_RELEASE(boris_plan, user), \
    FIRST_RELEASE(boris_diagnostics, pitch_angle), \
    FIRST_RELEASE(boris_advice, dt), \
    FIRST_RELEASE(boris_centres, steps_done))
/* clang-format on */

/*
 * Copies the caller's struct. Members that it lacks become zero, and bytes that it has beyond ours
 * must be zero. Returns an error that calls it `name`.
 */
#define READ_STRUCT(own, given, name)                                                              \
    read_struct((own), (given), sizeof *(own), FIRST_SIZE(*(own)), (name))

/* The same for `count` structs, which lie the first one's `struct_size` apart. */
#define READ_STRUCTS(own, given, count, name)                                                      \
    bo_read_structs((own), (given), (count), sizeof *(own), FIRST_SIZE(*(own)), (name))

/* Writes the members that both have, to a caller's struct that READ_STRUCT() has accepted. */
#define WRITE_STRUCT(given, own) bo_write_struct((given), (own), sizeof *(own))

int bo_read_struct(void *own, const void *given, size_t size, size_t first_size, const char *name);
int bo_read_structs(void *own, const void *given, size_t count, size_t size, size_t first_size,
                    const char *name);
void bo_write_struct(void *given, const void *own, size_t size);

/* A caller with the library's own header pays only for a copy of known size. */
static inline int read_struct(void *own, const void *given, size_t size, size_t first_size,
                              const char *name) {
    if (!given || *(const size_t *)given != size)
        return bo_read_struct(own, given, size, first_size, name);
    memcpy(own, given, size);
    return BORIS_OK;
}

#endif
