/* Kicks and drifts a block, with the solver's own sweeps. */
#ifndef PIC_KERNELS_MOVE_H
#define PIC_KERNELS_MOVE_H

#include "kernels/kicks/kick.h"
#include "pic/kernels/locate.h"
#include "pic/kernels/transfer.h"

/* A lane that fails stops, and gets zeros for its results. */
static void sweep_block(block *b, move kind, const real *const x[3], const real *const v[3],
                        column *x_out) {
    const pic_job *job = b->job;
    sweep s = job->numbers;
    s.x = (void *[]){(void *)x[0], (void *)x[1], (void *)x[2]};
    s.v = (void *[]){(void *)v[0], (void *)v[1], (void *)v[2]};
    s.x_out = (void *[]){THREE_COLUMNS(x_out)};
    s.v_out = (void *[]){THREE_COLUMNS(b->new_v)};
    s.field = (void *[]){THREE_COLUMNS(b->field + ROW_E), THREE_COLUMNS(b->field + ROW_B)};
    s.charge = job->particles.charge.data ? b->charge : NULL;
    const bool flows_out = job->layout.deposits && job->layout.dimensions < 3;
    s.inverse_gamma = flows_out || job->pic.inverse_gamma.data ? b->inverse_gamma : NULL;
    const sweeper *kernel = &job->solver->sweepers[SINGLE][kind];
    for (size_t i = 0; (i = run_sweep(kernel, &s, i, b->padded)) < b->padded; i++) {
        int32_t fault = s.too_large ? BORIS_STOP_STEP_LIMIT : BORIS_STOP_OVERFLOW;
        for (size_t k = 0; k < FIELD_ROWS && kind == KICK; k++)
            fault = isfinite(b->field[k][i]) ? fault : BORIS_STOP_FIELD;
        stop_lanes(b, (lane_set)1 << i, fault);
        for (int a = 0; a < 3; a++)
            x_out[a][i] = b->new_v[a][i] = 0;
        b->inverse_gamma[i] = 1;
    }
}

/* Stops the lanes whose new position is a cell or more from their old one. */
static void check_distance(block *b) {
    lane_set too_far = 0;
    for (int a = 0; a < 3; a++) {
        const layout_axis *along = &b->job->layout.axes[a];
        if (along->cells == 0)
            continue;
        const double cell = b->job->pic.cell[a].data ? 1 : along->spacing;
        const pack most = splat(cell * BELOW_ONE);
        EACH_PACK_OF(b)
        too_far |=
            lanes_where(exceeds(magnitude(load(b->new_x[a], i) - load(b->x[a], i)), most), i);
    }
    stop_lanes(b, too_far, BORIS_STOP_STEP_LIMIT);
}

/* (γ − 1)c² of u + ε, in a form that does not cancel. */
static void find_energy(block *b) {
    const pic_job *job = b->job;
    const pack unit = splat(job->solver->velocity_scale);
    const pack to_eps = splat(job->numbers.q_over_m * job->numbers.electric);
    lane_set overflows = 0;
    EACH_PACK_OF(b) {
        const vec3 u = {load(b->v[0], i), load(b->v[1], i), load(b->v[2], i)};
        const vec3 E = {load(b->field[0], i), load(b->field[1], i), load(b->field[2], i)};
        const vec3 m =
            add_scaled(u, job->particles.charge.data ? to_eps * load(b->charge, i) : to_eps, E);
        const vec3 true_u = scale(unit, m);
        const pack energy =
            dot(true_u, true_u) / (ONE + root(gamma_squared(m, splat(job->numbers.over_c))));
        overflows |= lanes_where(not_finite(energy), i);
        store(b->energy, i, energy);
    }
    stop_lanes(b, overflows, BORIS_STOP_OVERFLOW);
    round_for(b, job->pic.mid_energy, b->energy);
}

/* Moves the whole cells of each offset into its cell's number. */
static void carry_cells(const block *b, real *x, const real *cell, real *new_cell) {
    EACH_PACK_OF(b) {
        pack fraction;
        store(new_cell, i, split_cells(load(x, i), load(cell, i), &fraction));
        store(x, i, fraction);
    }
}

/* Makes a new position what the host will hold, so that the current ends where its charge lies. */
static void settle_position(block *b, int a, bool centred) {
    const pic_job *job = b->job;
    const bool offsets = job->pic.cell[a].data != NULL;
    real *x = b->new_x[a];
    real *cell = b->new_cell[a];
    if (job->pic.mid_position[a].data)
        EACH_PACK_OF(b)
    store(b->middle[a], i,
          centred ? load(b->drifted[a], i)
                  : mad(splat(0.5), load(x, i) - load(b->x[a], i), load(b->x[a], i)));
    if (offsets)
        carry_cells(b, x, b->cell[a], cell);
    round_for(b, job->particles.x[a], x);
    if (offsets && !SINGLE && job->particles.x[a].type == BORIS_F32) /* It may have rounded to 1. */
        carry_cells(b, x, cell, cell);
    if (offsets && job->pic.mid_position[a].data)
        EACH_PACK_OF(b)
    store(b->middle[a], i, load(b->middle[a], i) - (load(cell, i) - load(b->cell[a], i)));
    round_for(b, job->pic.mid_position[a], b->middle[a]);
}

/* Kicks in the gathered field, and drifts from where that was: if `centred`, half a drift on. */
static void kick_and_drift(block *b, const real *const from[3], bool centred) {
    const pic_job *job = b->job;
    sweep_block(b, KICK, from, b->v, b->new_x);
    check_distance(b);
    if (job->pic.mid_energy.data)
        find_energy(b);
    for (int a = 0; a < 3; a++) {
        settle_position(b, a, centred);
        round_for(b, job->particles.v[a], b->new_v[a]);
    }
}

#endif
