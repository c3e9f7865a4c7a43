/* Takes a block from the host's arrays, and gives back the particles that did not stop. */
#ifndef PIC_KERNELS_TRANSFER_H
#define PIC_KERNELS_TRANSFER_H

#include "engine/arrays.h"
#include "pic/kernels/block.h"

INLINE void pad(const block *b, real *values) {
    for (size_t i = b->count; i < b->padded; i++)
        values[i] = values[0];
}

static void read_one(const block *b, boris_const_array from, size_t first, real *to) {
    if (!from.data)
        return;
    bo_read(b->copies, from, first, b->count, to);
    pad(b, to);
}

INLINE bool is_dense(boris_array a) {
    return a.type == BY_PRECISION(BORIS_F32, BORIS_F64) && a.stride == REAL_BYTES &&
           (uintptr_t)a.data % REAL_BYTES == 0;
}

/* Points `at` to each array's values. The column of an absent one stays zero. */
static void read_three(const block *b, const boris_array from[3], column *copies,
                       const real *at[3]) {
    const boris_const_array arrays[3] = {as_input(from[0]), as_input(from[1]), as_input(from[2])};
    void *wanted[3];
    for (int a = 0; a < 3; a++) {
        const bool in_place = from[a].data && is_dense(from[a]) && b->count == b->padded;
        at[a] = in_place ? (const real *)element_of(arrays[a], b->first) : copies[a];
        wanted[a] = from[a].data && !in_place ? copies[a] : NULL;
    }
    if (!wanted[0] && !wanted[1] && !wanted[2])
        return;
    bo_read3(b->copies, arrays, b->first, b->count, wanted);
    for (int a = 0; a < 3; a++)
        pad(b, copies[a]);
}

/* In float64, since in SI units a weight and a cell's volume may each be beyond float32. */
static void read_weights(block *b, size_t first) {
    const pic_job *job = b->job;
    const kernels *wide = bo_kernels(job->solver->isa->vector, false);
    const bool by_charge = job->pic.weight_by_charge && job->particles.charge.data;
    const size_t n = job->pic.weight.stride == 0 && !by_charge ? 1 : b->count;
    const double density = job->density;
    double most = 1;
    for (int slot = 0; slot < job->layout.dimensions; slot++)
        most = fabs(job->speeds[slot]) > most ? fabs(job->speeds[slot]) : most;
    const double limit = largest_deposit(b) / most;
    bo_read(wide, job->pic.weight, first, n, b->weight);
    for (size_t i = 0; i < n; i++)
        b->weight[i] *= density;
    for (size_t i = 0; i < n && by_charge; i++)
        b->weight[i] *= b->charge[i];
    for (size_t i = 0; (i += wide->first_beyond(b->weight + i, n - i, limit)) < n;) {
        stop_lanes(b, n == 1 ? b->going : (lane_set)1 << i, BORIS_STOP_OVERFLOW);
        b->weight[i] = 0;
    }
    for (size_t i = 0; i < n; i++)
        b->density[i] = (real)b->weight[i];
    const real filler = b->density[0];
    if (n == 1) {
        EACH_PACK_OF(b) store(b->density, i, splat(filler));
        return;
    }
    for (size_t i = n; i < b->padded; i++)
        b->density[i] = filler;
}

static void read_block(block *b, size_t first, size_t left) {
    const pic_job *job = b->job;
    const size_t count = smaller(BLOCK, left);
    b->first = first;
    b->ahead = left - count;
    b->count = count;
    b->padded = (count + LANES - 1) / LANES * LANES;
    b->going = ~(lane_set)0 >> (64 - count);
    read_three(b, job->particles.x, b->copied + ROW_X, b->x);
    read_three(b, job->moves ? job->particles.v : (boris_array[3]){{0}}, b->copied + ROW_V, b->v);
    for (int a = 0; a < 3; a++)
        read_one(b, as_input(job->pic.cell[a]), first, b->cell[a]);
    read_one(b, job->particles.charge, first, b->charge);
    if (job->layout.deposits)
        read_weights(b, first);
}

typedef float floats __attribute__((vector_size(LANES * sizeof(float))));

/* Makes results what their array will hold. One that does not fit stops its lane, and becomes 0. */
static void round_for(block *b, boris_array to, real *values) {
    if (SINGLE || !to.data || to.type != BORIS_F32)
        return;
    EACH_PACK_OF(b) {
        const flags beyond = exceeds(magnitude(load(values, i)), splat(FLT_MAX));
        const pack kept = choose(beyond, splat(0), load(values, i));
        stop_lanes(b, lanes_where(beyond, i), BORIS_STOP_OVERFLOW);
        store(values, i, __builtin_convertvector(__builtin_convertvector(kept, floats), pack));
    }
}

static void write_three(const block *b, const boris_array to[3], size_t first, column *from,
                        size_t lane, size_t n) {
    const boris_const_array arrays[3] = {as_input(to[0]), as_input(to[1]), as_input(to[2])};
    if (to[0].data || to[1].data || to[2].data)
        bo_write3(b->copies, arrays, first + lane, n,
                  (void *[]){from[0] + lane, from[1] + lane, from[2] + lane});
}

static void write_lanes(block *b, size_t first, size_t lane, size_t n) {
    const pic_job *job = b->job;
    write_three(b, job->particles.x, first, b->new_x, lane, n);
    write_three(b, job->particles.v, first, b->new_v, lane, n);
    write_three(b, job->pic.mid_position, first, b->middle, lane, n);
    bo_write(b->copies, as_input(job->pic.inverse_gamma), first + lane, n, b->inverse_gamma + lane);
    bo_write(b->copies, as_input(job->pic.mid_energy), first + lane, n, b->energy + lane);
}

/* Whatever part of the step first failed on a number that is not finite, the cause is the number.
 */
__attribute__((cold)) static int32_t status_of(const block *b, size_t particle, size_t i) {
    const pic_job *job = b->job;
    double weight = 0;
    if (job->layout.deposits)
        bo_read(bo_kernels(job->solver->isa->vector, false), job->pic.weight, particle, 1, &weight);
    bool finite = isfinite(weight) && isfinite(b->charge[i]);
    for (int a = 0; a < 3; a++)
        finite &= isfinite(b->x[a][i]) && isfinite(b->v[a][i]);
    return finite ? b->fault[i] : BORIS_STOP_STATE;
}

/* Few particles change their cell. */
static void write_cells(const block *b, int a) {
    const boris_array cells = b->job->pic.cell[a];
    lane_set changed = 0;
    EACH_PACK_OF(b)
    changed |=
        lanes_where(exceeds(magnitude(load(b->new_cell[a], i) - load(b->cell[a], i)), splat(0)), i);
    EACH_LANE_OF(changed & b->going) {
        const int64_t cell = (int64_t)b->new_cell[a][i];
        char *at = element_of(as_input(cells), b->first + i);
        if (cells.type == BORIS_I32)
            memcpy(at, &(int32_t){(int32_t)cell}, sizeof(int32_t));
        else
            memcpy(at, &cell, sizeof cell);
    }
}

static void write_block(worker *w, block *b, size_t first) {
    const bool moves = b->job->moves;
    for (int a = 0; a < 3 && moves; a++)
        if (b->job->pic.cell[a].data)
            write_cells(b, a);
    for (size_t lane = 0; lane < b->count; lane++) {
        const lane_set stopped = ~(b->going >> lane);
        const size_t n = stopped ? (size_t)__builtin_ctzll(stopped) : BLOCK;
        if (moves && n > 0)
            write_lanes(b, first, lane, n);
        bo_set_status(w, first + lane, n, 0, moves);
        lane += n;
        if (lane < b->count)
            bo_set_status(w, first + lane, 1, status_of(b, first + lane, lane), 0);
    }
}

#endif
