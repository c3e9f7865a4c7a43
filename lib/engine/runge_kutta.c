/* An embedded Runge-Kutta pair, for any right-hand side. */
#include "engine/step_kernels.h"

#include <math.h>

/* A state carries its own rates, which are the first stage of its next step. */
static int prime(const stepper *m, tile *t, step_time when) {
    row *state = t->now->rows;
    if (t->count > 0)
        TRY(m->rates(m, t, state, state + m->carried, bo_set_time(m, t, when, 0)));
    t->sampled = true;
    return 0;
}

static row *stage_rates(const stepper *m, const tile *t, row *kept, size_t stage) {
    return stage ? kept + (stage - 1) * m->integrated : t->now->rows + m->carried;
}

/* Writes base + h·Σ weights·rates, and returns whether that is finite. */
static bool sum_stages(const stepper *m, tile *t, step_time when, row *kept, const double *weights,
                       row *base, row *out) {
    combination c = {out, base, m->integrated, .step = when.dt, .steps = steps_of(when)};
    for (size_t j = 0; j < m->tableau->stages; j++)
        add_term(&c, weights[j], stage_rates(m, t, kept, j));
    return combine(t, &c);
}

static int run_stages(const stepper *m, tile *t, step_time when, row *kept) {
    const tableau *pair = m->tableau;
    row *state = t->next->rows;
    if (!t->sampled)
        TRY(m->prime(m, t, when));
    if (m->prepare)
        m->prepare(m, t);
    bo_copy_rows(t, state + m->integrated, t->now->rows + m->integrated,
                 m->carried - m->integrated);
    for (size_t i = 1; i <= pair->stages && t->count > 0; i++) {
        const bool last = i == pair->stages;
        if (!sum_stages(m, t, when, kept, last ? pair->b : pair->a[i], t->now->rows, state))
            bo_drop_unless_finite(t, state, m->integrated, BORIS_STOP_OVERFLOW);
        if (t->count > 0)
            TRY(m->rates(m, t, state, last ? state + m->carried : stage_rates(m, t, kept, i),
                         bo_set_time(m, t, when, last ? 1 : pair->c[i])));
    }
    return 0;
}

/* Estimates of two lower orders give e²/√(e² + coarse²/100), which falls as the step's error does.
 */
static void estimate(const stepper *m, tile *t, step_time when, row *kept, weighing w) {
    scratch memory = t->scratch;
    w.error = take_rows(&memory, m->integrated);
    double *fine = w.out;
    sum_stages(m, t, when, kept, m->tableau->error, NULL, w.error);
    m->weigh(m, t, &w);
    if (m->tableau->coarse_error[0] == 0)
        return;
    w.out = *take_rows(&memory, 1);
    sum_stages(m, t, when, kept, m->tableau->coarse_error, NULL, w.error);
    m->weigh(m, t, &w);
    for (size_t lane = 0; lane < t->count; lane++)
        fine[lane] *= fine[lane] / (fine[lane] + 0.01 * w.out[lane] + 1e-300);
}

static size_t kept_rows(const stepper *m) {
    return (m->tableau->stages - 1) * m->integrated;
}

static int step_and_weigh(const stepper *m, tile *t, step_time when, const weighing *w) {
    row *kept = bo_attach_rows(t, kept_rows(m));
    const int returned = run_stages(m, t, when, kept);
    if (w && !returned)
        estimate(m, t, when, kept, *w);
    if (w && !returned && m->check)
        m->check(m, t, w);
    bo_detach_rows(t);
    return returned;
}

static int step(const stepper *m, tile *t, step_time when) {
    return step_and_weigh(m, t, when, NULL);
}

void bo_use_runge_kutta(stepper *m, const tableau *pair, size_t integrated) {
    m->prime = prime;
    m->step = step;
    m->step_and_weigh = step_and_weigh;
    m->tableau = pair;
    m->integrated = integrated;
    m->carried = m->rows;
    m->rows += integrated;
    m->carries = true;
    m->cost = pair->stages;
    m->error_order = pair->error_order;
    m->scratch += (kept_rows(m) + integrated + 1) * sizeof(row);
}
