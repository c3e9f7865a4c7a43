#include "engine/storage.h"
#include "engine/arrays.h"

#include <float.h>

static void state_arrays(const boris_particles *p, boris_const_array arrays[STATE_ROWS]) {
    for (size_t k = 0; k < 3; k++) {
        arrays[ROW_X + k] = as_input(p->x[k]);
        arrays[ROW_V + k] = as_input(p->v[k]);
    }
}

static void load(const void *host, tile *t) {
    const boris_particles *p = host;
    const kernels *copies = bo_kernels(t->isa->vector, false);
    boris_const_array arrays[STATE_ROWS];
    state_arrays(p, arrays);
    for (size_t k = 0; k < STATE_ROWS; k += 3)
        bo_read3(copies, arrays + k, t->first, t->count, t->now->arrays + k);
    t->charged = p->charge.data != NULL;
    if (t->charged) {
        bo_read(copies, p->charge, t->first, t->count, t->charge);
        bo_drop_unless_finite(t, &t->charge, 1, BORIS_STOP_STATE);
    }
    bo_drop_unless_finite(t, t->now->rows, STATE_ROWS, BORIS_STOP_STATE);
}

static bool save(const void *host, const tile *t, size_t lane, size_t n) {
    const kernels *copies = bo_kernels(t->isa->vector, false);
    boris_const_array arrays[STATE_ROWS];
    void *values[STATE_ROWS];
    state_arrays(host, arrays);
    for (size_t k = 0; k < STATE_ROWS; k++) {
        values[k] = t->now->rows[k] + lane;
        if (bo_count_fitting(copies, arrays[k], values[k], n) < n)
            return false;
    }
    for (size_t k = 0; k < STATE_ROWS; k += 3)
        bo_write3(copies, arrays + k, index_of(t, lane), n, values + k);
    return true;
}

storage bo_particle_storage(const boris_particles *particles) {
    storage host = {load, save, particles, .rows = STATE_ROWS};
    for (size_t k = 0; k < 3; k++) {
        host.rounding[ROW_X + k] = particles->x[k].type == BORIS_F32 ? FLT_EPSILON : 0;
        host.rounding[ROW_V + k] = particles->v[k].type == BORIS_F32 ? FLT_EPSILON : 0;
    }
    return host;
}

void bo_load_tile(worker *w, const storage *from, tile *t, size_t first, size_t n) {
    bo_open_tile(t, from->rows, first, n);
    from->load(from->host, t);
    bo_report_dropped(w, t, n);
}

void bo_report_dropped(worker *w, const tile *t, size_t before) {
    for (size_t lane = t->count; lane < before; lane++)
        bo_set_status(w, index_of(t, lane), 1, t->fault[lane], 0);
}

void bo_report_live(worker *w, const tile *t, int32_t status) {
    for (size_t lane = 0; lane < t->count; lane++)
        bo_set_status(w, index_of(t, lane), 1, status, 0);
}

bool bo_load_and_sample(worker *w, const storage *from, const stepper *m, tile *t, size_t first,
                        size_t n, const double *time) {
    bo_load_tile(w, from, t, first, n);
    const size_t before = t->count;
    const bool ended =
        halted(w->team) ||
        (time && field_failed(w, bo_sample_or_drop(m, t, t->now->rows + ROW_X, *time)));
    bo_report_dropped(w, t, before);
    if (ended)
        bo_report_live(w, t, BORIS_STOP_INTERRUPTED);
    return !ended;
}

bool bo_save_lanes(worker *w, const storage *to, const tile *t, size_t begin, size_t end,
                   int32_t status, int64_t steps) {
    if (begin < end && !t->moved && to->save(to->host, t, begin, end - begin)) {
        bo_set_status(w, index_of(t, begin), end - begin, status, steps);
        return true;
    }
    bool all_fit = true;
    for (size_t lane = begin; lane < end; lane++) {
        const bool fits = to->save(to->host, t, lane, 1);
        bo_set_status(w, index_of(t, lane), 1, fits ? status : BORIS_STOP_OVERFLOW,
                      fits ? steps : 0);
        all_fit &= fits;
    }
    return all_fit;
}
