/* The PIC step in one variant and precision. */
#include "pic/kernels/deposit.h"
#include "pic/kernels/move.h"

static void push_block(block *b, const deposited targets[3]) {
    const bool centred = b->job->pic.ordering == BORIS_HALF_DRIFTS;
    const real *const drifted[3] = {THREE_COLUMNS(b->drifted)};
    const real *const new_x[3] = {THREE_COLUMNS(b->new_x)};
    if (centred)
        sweep_block(b, COAST, b->x, b->v, b->drifted);
    locate(b, centred ? drifted : b->x, b->cell, &b->from);
    gather(b);
    kick_and_drift(b, centred ? drifted : b->x, centred);
    if (!b->job->layout.deposits)
        return;
    /* The next step's first half drift, to the bit, so that each current starts where one ended. */
    if (centred)
        sweep_block(b, COAST, new_x, (const real *[]){THREE_COLUMNS(b->new_v)}, b->drifted);
    locate(b, centred ? drifted : new_x, b->new_cell, &b->to);
    open_windows(b, &b->to, (windows *)b->spare);
    deposit_current(b, targets);
}

static void weigh_block(block *b, const deposited targets[3]) {
    locate(b, b->x, b->cell, &b->from);
    open_windows(b, &b->from, (windows *)b->spare);
    deposit_charge(b, targets);
}

static size_t spare_bytes(const layout *m) {
    const size_t for_gather = (size_t)m->stencil_count * STENCIL_COLUMNS * sizeof(column);
    return for_gather > sizeof(windows) ? for_gather : sizeof(windows);
}

static size_t scratch_bytes(const layout *m) {
    return sizeof(block) + spare_bytes(m);
}

/* The columns that are read and never written. */
static void clear_absent(block *b) {
    const pic_job *job = b->job;
    for (int a = 0; a < 3; a++) {
        if (!job->particles.x[a].data)
            memset(b->copied[ROW_X + a], 0, sizeof(column));
        if (!job->particles.v[a].data || !job->moves)
            memset(b->copied[ROW_V + a], 0, sizeof(column));
        memset(b->from.node[a], 0, sizeof(column));
        memset(b->to.node[a], 0, sizeof(column));
    }
    for (size_t k = 0; k < FIELD_ROWS; k++)
        if (!job->layout.fields[k].array.element0)
            memset(b->field[k], 0, sizeof(column));
    memset(b->charge, 0, sizeof(column));
}

static void run(worker *w, const pic_job *job, const deposited targets[3], size_t first, size_t n) {
    scratch memory = w->scratch;
    block *b = take_scratch(&memory, sizeof *b);
    b->spare = take_scratch(&memory, spare_bytes(&job->layout));
    b->job = job;
    b->copies = bo_kernels(job->solver->isa->vector, SINGLE);
    clear_absent(b);
    describe_components(b);
    for (const size_t end = first + n; first < end; first += BLOCK) {
        read_block(b, first, end - first);
        (job->moves ? push_block : weigh_block)(b, targets);
        write_block(w, b, first);
    }
}

const pic_kernels VARIANT_NAME(BY_PRECISION(bo_pic_f32, bo_pic_f64)) = {run, scratch_bytes};
