/* One PIC call, checked, as its kernels and threads see it. */
#ifndef PIC_JOB_H
#define PIC_JOB_H

#include "engine/team.h"
#include "pic/layout.h"

typedef struct pic_job {
    const boris_solver *solver;
    boris_particles particles;
    boris_pic pic;
    layout layout;
    bool single;      /* It computes in float32. */
    bool moves;       /* It pushes; or else it deposits charge. */
    sweep numbers;    /* For the kick, with the drift that follows it. */
    double density;   /* The charge density of a unit weight. */
    double speeds[3]; /* By slot: of a cell a step, or along an absent axis of a stored unit. */
} pic_job;

typedef struct pic_kernels {
    /* Works on particles `first` to before `first + n`, and deposits into `targets`. */
    void (*run)(worker *w, const pic_job *job, const deposited targets[3], size_t first, size_t n);
    size_t (*scratch)(const layout *m);
} pic_kernels;

/* Shares the particles among the solver's threads, and returns the call's result. */
int bo_run_pic(const pic_job *job);

#endif
