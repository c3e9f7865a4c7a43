/* Guiding centres in the host's memory. */
#include "base/structs.h"
#include "centres/centres.h"

#include <math.h>
#include <string.h>

/*
 * Hosts store centres, so every later release must read this. `internal` holds the bits of the
 * reach, the format's number, and a checksum of all that precedes it. Format 2 has zeros in the
 * rest, where format 1 has a velocity and a count of steps that the drift equations do not need.
 */
enum { FORMAT = 2, AT_REACH = 4, AT_FORMAT = 11, AT_CHECKSUM = 12 };

static int64_t checksum(const boris_centre *c) {
    uint64_t words[sizeof *c / sizeof(uint64_t) - 1];
    memcpy(words, c, sizeof words);
    uint64_t sum = 0;
    for (size_t i = 0; i < LENGTH(words); i++) {
        sum = (sum ^ words[i]) * 0x9e3779b97f4a7c15U;
        sum ^= sum >> 32U;
    }
    return (int64_t)(sum >> 1U);
}

static void load(const void *host, tile *t) {
    const boris_centre *centres = ((const boris_centres *)host)->data + t->first;
    row *state = t->now->rows;
    t->charged = true;
    for (size_t lane = 0; lane < t->count; lane++) {
        const boris_centre *c = &centres[lane];
        set_lane(state + ROW_X, c->x, 3, lane);
        set_lane(state + ROW_U, (double[]){c->v_parallel, 0, c->mu}, 3, lane);
        set_lane(state + ROW_REPORTED, (double[]){c->v_parallel, c->v_perp, c->mu}, 3, lane);
        memcpy(&state[ROW_REACH][lane], &c->internal[AT_REACH], sizeof(double));
        const int64_t format = c->internal[AT_FORMAT];
        const bool sealed =
            format >= 1 && format <= FORMAT && c->internal[AT_CHECKSUM] == checksum(c);
        t->charge[lane] = sealed ? c->q_over_m : NAN;
    }
    bo_drop_unless_finite(t, &t->charge, 1, BORIS_STOP_STATE);
}

static bool save(const void *host, const tile *t, size_t first_lane, size_t n) {
    row *state = t->now->rows;
    for (size_t lane = first_lane; lane < first_lane + n; lane++) {
        boris_centre c = {.v_parallel = state[ROW_U][lane],
                          .v_perp = state[ROW_REPORTED + 1][lane],
                          .mu = state[ROW_MU][lane],
                          .q_over_m = t->charge[lane],
                          .internal[AT_FORMAT] = FORMAT};
        get_lane(c.x, state + ROW_X, 3, lane);
        memcpy(&c.internal[AT_REACH], &state[ROW_REACH][lane], sizeof(double));
        c.internal[AT_CHECKSUM] = checksum(&c);
        ((const boris_centres *)host)->data[index_of(t, lane)] = c;
    }
    return true;
}

void bo_void_centre(boris_centre *made) {
    *made = (boris_centre){{NAN, NAN, NAN}, NAN, NAN, NAN, NAN, {0}};
}

storage bo_centre_storage(const boris_centres *centres) {
    return (storage){load, save, centres, .rows = ROW_REACH + 1};
}

int bo_read_centres(const boris_solver *solver, boris_centres *centres, const boris_centres *given,
                    double t) {
    REQUIRE(solver);
    if (!moves_centres(solver))
        return FAIL(BORIS_ERROR_UNSUPPORTED,
                    "'%s' moves particles; guiding centres need 'guiding-centre', "
                    "'guiding-centre-2' or 'guiding-centre-4'",
                    solver->name);
    TRY(READ_STRUCT(centres, given, "centres"));
    TRY(bo_check_fits(centres->count, sizeof(boris_centre), "centres.data"));
    if (centres->count > 0 && !centres->data)
        return FAIL(BORIS_ERROR_NULL, "centres.data is NULL");
    TRY(bo_check_finite(t, "t"));
    return bo_check_has_field(solver);
}

team bo_centre_team(const boris_centres *centres) {
    return (team){.noun = "centre",
                  .count = centres->count,
                  .share = TILE,
                  .threads = 1,
                  .status = centres->status,
                  .steps_done = centres->steps_done};
}
