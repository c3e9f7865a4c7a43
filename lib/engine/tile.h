/* The particles that one thread keeps in cache over all their steps. */
#ifndef ENGINE_TILE_H
#define ENGINE_TILE_H

#include "base/scratch.h"
#include "kernels/kernels.h"

#include <stdbool.h>
#include <stdint.h>

/* A state is x and v, and then any rows of its stepper's own. */
enum { MAX_ROWS = 21, MAX_ATTACHED = 3 };

typedef struct bank {
    row *rows;
    void *arrays[STATE_ROWS]; /* The same, as a sweep takes them. */
} bank;

/*
 * A step reads `now` and writes `next`, so a lane that fails still has its last good state. The
 * live lanes come first; one that is dropped changes places with the last of them.
 */
typedef struct tile {
    _Alignas(CACHE_LINE) row storage[2][MAX_ROWS];
    row halfway[STATE_ROWS];
    row field[FIELD_ROWS];
    row charge;
    row times; /* Of the next sample, if `timed`. */
    bank banks[2];
    bank middle; /* Half way through the step, if `halved`. Only x and v. */
    const bank *now, *next;
    void *field_arrays[FIELD_ROWS];
    const isa *isa;
    scratch scratch; /* For whatever works on it. */
    size_t rows;     /* In a state. */
    size_t count;    /* Live lanes. */
    size_t first;    /* The host's index of the tile's first particle. */
    bool charged;    /* Whether `charge` is in use. */
    bool sampled;    /* Whether `field` is that at the state `now`. */
    bool moved;      /* Whether lanes have changed places, so that `index` is needed. */
    bool timed, halved;
    struct {
        row *rows;
        size_t count;
    } attached[MAX_ATTACHED]; /* Further rows that move with the lanes. */
    size_t attached_count;
    uint64_t samples; /* How often the live lanes' field was evaluated. */
    size_t index[TILE];
    uint8_t fault[TILE];   /* Why a lane was dropped, */
    uint32_t missed[TILE]; /* and the low bits of `samples` then. */
} tile;

/* A tile at the start of `memory`, with the rest as its scratch. Open it before each use. */
static inline tile *new_tile(scratch memory, const isa *set) {
    tile *t = take_scratch(&memory, sizeof *t);
    t->isa = set;
    t->scratch = memory;
    t->attached_count = 0;
    return t;
}

void bo_open_tile(tile *t, size_t rows, size_t first, size_t count);

bank bo_bank(row *rows);

/* Takes rows from the tile's scratch that move with its lanes, until they are detached. */
row *bo_attach_rows(tile *t, size_t count);
void bo_detach_rows(tile *t); /* The latest. */

static inline size_t index_of(const tile *t, size_t lane) {
    return t->moved ? t->index[lane] : t->first + lane;
}

/* Makes `next` the present state. */
static inline void flip(tile *t) {
    const bank *former = t->now;
    t->now = t->next;
    t->next = former;
}

void bo_drop_lane(tile *t, size_t lane, int32_t fault);

/* Drops each live lane in which one of these rows is not finite. */
void bo_drop_unless_finite(tile *t, row *rows, size_t count, int32_t fault);

/* Appends a like tile's live lanes, which must fit, with their fields and attached rows. */
void bo_merge_tiles(tile *t, const tile *other);

/* Appends the state of another tile's lane as `now`, with its charge. */
void bo_borrow_lane(tile *t, const tile *other, const bank *state, size_t lane);

/* Copies `count` of the live lanes' rows. */
void bo_copy_rows(const tile *t, row *to, row *from, size_t count);

#endif
