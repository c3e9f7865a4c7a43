/* Gives any stepper an estimate of its error, by comparing two half steps with a whole one. */
#include "engine/step_kernels.h"

#include <math.h>

static int step_between(const stepper *m, tile *t, step_time when, const bank *from,
                        const bank *to) {
    const bank *now = t->now;
    const bank *next = t->next;
    t->now = from;
    t->next = to;
    const int returned = m->undivided(m, t, when);
    t->now = now;
    t->next = next;
    return returned;
}

static int step_in_halves(const stepper *m, tile *t, step_time when) {
    when.dt /= 2;
    when.n *= 2;
    t->halved = true;
    t->sampled = false;
    TRY(step_between(m, t, when, t->now, &t->middle));
    when.n++;
    TRY(step_between(m, t, when, &t->middle, t->next));
    t->sampled = false;
    return 0;
}

/* The halves are kept as they are. Extrapolating would lose what the method conserves. */
static int step_and_weigh(const stepper *m, tile *t, step_time when, const weighing *given) {
    const bank whole = bo_bank(bo_attach_rows(t, m->rows));
    t->sampled = false;
    int returned = step_between(m, t, when, t->now, &whole);
    returned = returned ? returned : step_in_halves(m, t, when);
    if (!returned) {
        combination difference = {whole.rows, .rows = m->rows,
                                  .step = 1 / (ldexp(1, m->order) - 1)};
        add_term(&difference, 1, whole.rows);
        add_term(&difference, -1, t->next->rows);
        combine(t, &difference);
        weighing w = *given;
        w.error = whole.rows;
        m->weigh(m, t, &w);
    }
    bo_detach_rows(t);
    return returned;
}

void bo_use_doubling(stepper *m) {
    m->undivided = m->step;
    m->step = step_in_halves;
    m->step_and_weigh = step_and_weigh;
    m->leap = NULL;
    m->carries = false;
    m->cost *= 3;
    m->error_order = m->order + 1;
    m->scratch += m->rows * sizeof(row);
}
