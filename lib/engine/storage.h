/* How states get from the host's memory into a tile, and back with their statuses. */
#ifndef ENGINE_STORAGE_H
#define ENGINE_STORAGE_H

#include "engine/stepper.h"
#include "engine/team.h"

typedef struct storage {
    void (*load)(const void *host, tile *t); /* It drops the states that are not valid. */
    /* Writes n lanes of `now` whose indices are in succession, unless any does not fit. */
    bool (*save)(const void *host, const tile *t, size_t lane, size_t n);
    const void *host;
    size_t rows;                 /* In a state. */
    double rounding[STATE_ROWS]; /* The relative precision of x and v, where it is coarser than
                                    float64. */
} storage;

/* It reads and writes `particles`, which must outlive it. */
storage bo_particle_storage(const boris_particles *particles);

/* Opens and loads a tile, and reports the states that are not valid. */
void bo_load_tile(worker *w, const storage *from, tile *t, size_t first, size_t n);

/* The same, and samples the field if `time` is given. False if the call has ended. */
bool bo_load_and_sample(worker *w, const storage *from, const stepper *m, tile *t, size_t first,
                        size_t n, const double *time);

/* Saves and reports lanes from `begin` to `end`. Returns false if a state did not fit. */
bool bo_save_lanes(worker *w, const storage *to, const tile *t, size_t begin, size_t end,
                   int32_t status, int64_t steps);

/* Reports the lanes that were dropped since there were `before`, each with its own fault. */
void bo_report_dropped(worker *w, const tile *t, size_t before);
void bo_report_live(worker *w, const tile *t, int32_t status);

#endif
