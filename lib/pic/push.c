/* The PIC step and the charge density: their arguments, and the numbers that the kernels need. */
#include "base/structs.h"
#include "engine/arrays.h"
#include "engine/staging.h"
#include "pic/job.h"

static int read_options(boris_pic *pic, const boris_pic *given) {
    if (!given) {
        *pic = (boris_pic){0};
        return BORIS_OK;
    }
    TRY(READ_STRUCT(pic, given, "pic"));
    if (pic->gather != BORIS_MOMENTUM_CONSERVING && pic->gather != BORIS_ENERGY_CONSERVING)
        return FAIL(BORIS_ERROR_VALUE,
                    "pic.gather is %d; it must be BORIS_MOMENTUM_CONSERVING or "
                    "BORIS_ENERGY_CONSERVING",
                    pic->gather);
    if (pic->ordering != BORIS_LEAPFROG && pic->ordering != BORIS_HALF_DRIFTS)
        return FAIL(BORIS_ERROR_VALUE,
                    "pic.ordering is %d; it must be BORIS_LEAPFROG or BORIS_HALF_DRIFTS",
                    pic->ordering);
    return pic->weight_scale ? bo_check_finite(*pic->weight_scale, "pic.weight_scale") : BORIS_OK;
}

static int read_particles(pic_job *job, const boris_particles *given) {
    const boris_pic *pic = &job->pic;
    const named_array outputs[] = {{pic->cell[0], "pic.cell[0]", true},
                                   {pic->cell[1], "pic.cell[1]", true},
                                   {pic->cell[2], "pic.cell[2]", true},
                                   {pic->inverse_gamma, "pic.inverse_gamma", false},
                                   {pic->mid_position[0], "pic.mid_position[0]", false},
                                   {pic->mid_position[1], "pic.mid_position[1]", false},
                                   {pic->mid_position[2], "pic.mid_position[2]", false},
                                   {pic->mid_energy, "pic.mid_energy", false},
                                   {.name = NULL}};
    TRY(bo_read_particles(&job->particles, given, job->moves ? WRITES_X | WRITES_V : 0, outputs));
    return bo_check_input(pic->weight, job->particles.count, "pic.weight");
}

/* `own` is room for a copy. */
static int find_grid(const pic_job *job, boris_grid *own, const boris_grid **grid) {
    const boris_field *field = job->solver->field;
    *grid = job->pic.grid ? own : field ? bo_grid_of(field) : NULL;
    if (job->pic.grid)
        return bo_read_host_grid(own, job->pic.grid);
    if (!field)
        return FAIL(BORIS_ERROR_NO_FIELD, "pic.grid is NULL, and the solver has no field");
    if (!*grid)
        return FAIL(
            BORIS_ERROR_UNSUPPORTED,
            "the solver's field is not a grid in place, as boris_field_create_grid() makes");
    return BORIS_OK;
}

static int check_components(const pic_job *job, const boris_grid *grid) {
    const boris_particles *p = &job->particles;
    if (p->count == 0)
        return BORIS_OK;
    for (int a = 0; a < 3; a++) {
        if (grid->cells[a] && !p->x[a].data)
            return FAIL(BORIS_ERROR_NULL, "particles.x[%d] is absent, but the grid has that axis",
                        a);
        if (!grid->cells[a] && job->pic.cell[a].data)
            return FAIL(BORIS_ERROR_VALUE, "pic.cell[%d] is given, but the grid lacks that axis",
                        a);
    }
    if (job->layout.deposits && !job->pic.weight.data)
        return FAIL(BORIS_ERROR_NULL, "pic.weight is absent, but a deposit needs it");
    const bool electric[3] = {grid->E[0].data, grid->E[1].data, grid->E[2].data};
    const bool magnetic = grid->B[0].data || grid->B[1].data || grid->B[2].data;
    return job->moves ? bo_check_kicked(p, electric, magnetic) : BORIS_OK;
}

static int plan_deposit(pic_job *job, double dt) {
    const layout *m = &job->layout;
    if (job->moves && dt == 0)
        return FAIL(BORIS_ERROR_VALUE, "dt is 0, but a current is what moves in a step");
    const double scale = job->pic.weight_scale ? *job->pic.weight_scale : 1;
    job->density = scale;
    for (int slot = 0; slot < 3; slot++) {
        const double spacing = m->axes[m->nodes[slot].axis].spacing;
        const bool present = slot < m->dimensions;
        job->density /= present ? spacing : 1;
        job->speeds[slot] = !job->moves ? 1 : present ? spacing / dt : job->solver->velocity_scale;
        job->single &= suits_float32(job->speeds[slot]);
    }
    if ((scale != 0 && !isnormal(job->density)) || !bo_all_finite(job->speeds, 3))
        return FAIL(BORIS_ERROR_VALUE,
                    "pic.weight_scale over a cell's volume, or a cell over dt, overflows");
    return BORIS_OK;
}

static void plan_move(pic_job *job, double dt) {
    const boris_particles *p = &job->particles;
    const double drift =
        (job->pic.ordering == BORIS_HALF_DRIFTS ? dt / 2 : dt) * job->solver->velocity_scale;
    job->numbers = sweep_numbers(job->solver, p->q_over_m, dt);
    for (int a = 0; a < 3; a++) {
        const double unit = job->pic.cell[a].data ? job->layout.axes[a].spacing : 1;
        job->numbers.drift[a] = p->x[a].data ? drift / unit : 0;
        job->single &= !p->v[a].data || p->v[a].type == BORIS_F32;
    }
    job->single = job->single && suits_float32(job->solver->velocity_scale) &&
                  bo_fold_for_float32(&job->numbers);
}

static int run(pic_job *job, const boris_particles *particles, double dt, const boris_pic *pic,
               const boris_grid_output *density) {
    boris_grid own;
    const boris_grid *grid = NULL;
    TRY(bo_check_particle_solver(job->solver));
    TRY(bo_check_finite(dt, "dt"));
    TRY(read_options(&job->pic, pic));
    TRY(read_particles(job, particles));
    TRY(find_grid(job, &own, &grid));

    layout *m = &job->layout;
    bo_start_layout(m, grid);
    bo_plan_gather(m, grid, job->pic.gather == BORIS_ENERGY_CONSERVING);
    TRY(job->moves ? bo_plan_current(m, grid, job->pic.current)
                   : bo_plan_density(m, grid, density));
    TRY(check_components(job, grid));
    job->single = m->suits_float32;
    for (int a = 0; a < 3; a++)
        job->single &= !job->particles.x[a].data || job->particles.x[a].type == BORIS_F32;
    if (m->deposits)
        TRY(plan_deposit(job, dt));
    plan_move(job, dt);
    return bo_run_pic(job);
}

int boris_push(const boris_solver *solver, const boris_particles *particles, double dt,
               const boris_pic *pic) {
    pic_job job;
    job.solver = solver;
    job.moves = true;
    return run(&job, particles, dt, pic, NULL);
}

int boris_deposit_charge(const boris_solver *solver, const boris_particles *particles,
                         const boris_pic *pic, const boris_grid_output *density) {
    REQUIRE(pic);
    pic_job job;
    job.solver = solver;
    job.moves = false;
    return run(&job, particles, 0, pic, density);
}
