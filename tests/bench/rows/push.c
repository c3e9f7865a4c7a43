/* Pushes in fields that the host has gathered. */
#include "rows.h"

#include <stdlib.h>

void kick_drift(const job *j) {
    must(boris_kick_drift(j->solver, &j->particles, j->E, j->B, j->plan.dt, j->plan.dt));
}

static void kick(const job *j) {
    must(boris_kick(j->solver, &j->particles, j->E, j->B, j->plan.dt));
}

static void kick_each(const job *j) {
    const boris_solver *solver = j->solver;
    const double q_over_m = j->particles.q_over_m;
    const double dt = j->plan.dt;
    int failed = 0;
    for (list_node *p = j->particles.x[0].data; p; p = p->next)
        failed |= boris_kick_one(solver, q_over_m, p->v, p->E, p->B, dt);
    must(failed);
}

static job *gathered(job_plan plan) {
    plan.count = sized(plan.count ? plan.count : 4096);
    plan.gathered = true;
    plan.dt = 0.01;
    return job_create(plan);
}

enum { LARGE = 8000000 };
#define C .c = 1
#define TEXTBOOK "textbook loop", GOAL_FASTER

typedef struct contest {
    row row;
    job_plan plan;
    loop loop;    /* Which computes the same. */
    bool streams; /* The race is with the streaming loop instead. */
    job_fn *ours; /* kick_drift if NULL. */
} contest;

/* clang-format off */
static const contest contests[] = {
    {{"relativistic", "Relativistic kick and drift", TEXTBOOK, 1.2}, {C}, LOOP_BORIS},
    {{"small", "The same, in a small call", TEXTBOOK, 0.9}, {64, C}, LOOP_BORIS},
    {{"newtonian", "Newtonian kick and drift", "streaming loop", GOAL_TIME, 1.25}, {0}, LOOP_NEWTONIAN, true},
    {{"large-relativistic", "Relativistic, from memory", "streaming loop", GOAL_TIME, 1.05}, {LARGE, C}, LOOP_BORIS, true},
    {{"large-newtonian", "Newtonian, from memory", "streaming loop", GOAL_TIME, 1.05}, {LARGE}, LOOP_NEWTONIAN, true},
    {{"newtonian-textbook", "Newtonian kick and drift", TEXTBOOK, 1}, {0}, LOOP_NEWTONIAN},
    {{"vay", "Vay", TEXTBOOK, 1}, {.solver = "vay", C}, LOOP_VAY},
    {{"higuera-cary", "Higuera-Cary", TEXTBOOK, 1}, {.solver = "higuera-cary", C}, LOOP_HIGUERA_CARY},
    {{"exact-textbook", "Kick `exact`", TEXTBOOK, 1}, {.solver = "exact"}, LOOP_EXACT},
    {{"malloc", "Arrays as `malloc` aligns them", TEXTBOOK, 1}, {.layout = LAYOUT_MALLOC, C}, LOOP_BORIS},
    {{"charges", "int16 charge states", TEXTBOOK, 1}, {.charges = true, C}, LOOP_CHARGES},
    {{"float32-textbook", "float32", TEXTBOOK, 1}, {.type = BORIS_F32, C}, LOOP_FLOAT},
    {{"rows-textbook", "`(N,3)` arrays", TEXTBOOK, 1}, {.layout = LAYOUT_ROWS, C}, LOOP_ROWS},
    {{"structs", "float32 structs of 32 bytes", TEXTBOOK, 1}, {.layout = LAYOUT_STRUCTS, BORIS_F32, C}, LOOP_STRUCTS},
    {{"structs-kick", "The same, kick alone", TEXTBOOK, 1}, {.layout = LAYOUT_STRUCTS, BORIS_F32, C}, LOOP_STRUCTS_KICK, .ours = kick},
    {{"isa-avx2", "Both sides held to AVX2", TEXTBOOK, 1}, {.isa = "avx2", C}, LOOP_BORIS},
    {{"isa-baseline", "Both sides held to the baseline", TEXTBOOK, 1}, {.isa = "baseline", C}, LOOP_BORIS},
    {{"one-relativistic", "`boris_kick_one`, relativistic", "inlined formula", GOAL_TIME, 1.5}, {.layout = LAYOUT_LIST, C}, LOOP_LIST_KICK, .ours = kick_each},
    {{"one-newtonian", "`boris_kick_one`, Newtonian", "inlined formula", GOAL_TIME, 1.5}, {.layout = LAYOUT_LIST}, LOOP_LIST_KICK_NEWTONIAN, .ours = kick_each},
};

/* Against the library itself. Each side is checked against its textbook loop above. */
static const struct {
    row row;
    job_plan ours, theirs;
} variations[] = {
    {{"float32", "float32, relativistic", "our float64", GOAL_FASTER, 1.8}, {.type = BORIS_F32, C}, {C}},
    {{"exact", "Kick `exact`, θ ≤ π/2", "our `boris`", GOAL_TIME, 2.2}, {.solver = "exact"}, {0}},
    {{"rows", "`(N,3)` arrays", "our separate arrays", GOAL_TIME, 2.5}, {.layout = LAYOUT_ROWS, C}, {C}},
};

/* The host's own loop, with the kick of boris_inline.h or with the formula written there. */
static const struct {
    row row;
    job_plan plan;
    loop ours, theirs;
} inlined[] = {
    {{"inline", "Inline kick, relativistic", TEXTBOOK, 1}, {C}, LOOP_INLINE, LOOP_BORIS},
    {{"inline-newtonian", "Inline kick, Newtonian", TEXTBOOK, 1}, {0}, LOOP_INLINE_NEWTONIAN, LOOP_NEWTONIAN},
    {{"inline-vay", "Inline kick, Vay", TEXTBOOK, 1}, {C}, LOOP_INLINE_VAY, LOOP_VAY},
    {{"inline-float32", "Inline kick, float32", TEXTBOOK, 1}, {.type = BORIS_F32, C}, LOOP_INLINE_FLOAT, LOOP_FLOAT},
};
/* clang-format on */

static void race_inlined(void) {
    for (size_t i = 0; i < sizeof inlined / sizeof *inlined; i++) {
        if (!wanted(inlined[i].row.name))
            continue;
        job *j = gathered(inlined[i].plan);
        const rivals builds = builds_of(inlined[i].ours, j, NULL);
        const rivals theirs = builds_of(inlined[i].theirs, j, NULL);
        const side ours = builds.sides[fastest(builds, NULL)];
        agree(&inlined[i].row, ours, theirs, j->plan.type == BORIS_F32 ? 2e-6 : 1e-13);
        race(&inlined[i].row, ours, theirs);
        job_destroy(j);
    }
}

static void run_contest(const contest *c) {
    job *j = gathered(c->plan);
    const side ours = {c->ours ? c->ours : kick_drift, j};
    const rivals same = builds_of(c->loop, j, c->plan.isa);
    if (same.count > 0) {
        agree(&c->row, ours, same, c->plan.type == BORIS_F32 ? 2e-6 : 1e-13);
        race(&c->row, ours, c->streams ? builds_of(LOOP_STREAM, j, NULL) : same);
    }
    job_destroy(j);
}

static void time_against_count(void) {
    FILE *curve = open_curve("count.csv", "count,libboris,textbook loop,streaming loop");
    for (size_t count = 1, k = 0; count <= sized(10000000);
         count = ++k % 2 ? 3 * count : count / 3 * 10) {
        const row r = {"count", "Relativistic kick and drift", "textbook loop"};
        job *j = gathered((job_plan){count, C});
        const side ours = {kick_drift, j};
        double ns[3];
        fastest(only(ours), &ns[0]);
        fastest(builds_of(LOOP_BORIS, j, NULL), &ns[1]);
        fastest(builds_of(LOOP_STREAM, j, NULL), &ns[2]);
        (void)fprintf(curve, "%zu,%.4g,%.4g,%.4g\n", count, ns[0], ns[1], ns[2]);
        if (k % 2 == 0)
            race(&r, ours, builds_of(LOOP_BORIS, j, NULL));
        job_destroy(j);
    }
    close_curve(curve);
}

void push_rows(void) {
    for (size_t i = 0; i < sizeof contests / sizeof *contests; i++)
        if (wanted(contests[i].row.name))
            run_contest(&contests[i]);
    for (size_t i = 0; i < sizeof variations / sizeof *variations; i++) {
        if (!wanted(variations[i].row.name))
            continue;
        job *ours = gathered(variations[i].ours);
        job *theirs = gathered(variations[i].theirs);
        race(&variations[i].row, (side){kick_drift, ours}, only((side){kick_drift, theirs}));
        job_destroy(ours);
        job_destroy(theirs);
    }
    race_inlined();
    if (wanted("count"))
        time_against_count();
}
