/* Guiding centres, which follow the drift equations. */
#ifndef CENTRES_CENTRES_H
#define CENTRES_CENTRES_H

#include "base/vector.h"
#include "engine/storage.h"

/* A centre's state, after X. Velocities are true γv, whatever the host's scale. */
enum {
    ROW_U = ROW_V, /* Along B. */
    ROW_STRENGTH,  /* |B|, or 0 if it is not known. A step integrates it too, as a check. */
    ROW_MU,        /* u⊥²/(2|B|). It has no rate. */
    ROW_REPORTED,  /* Three rows: u∥, u⊥ and μ. */
    ROW_REACH = ROW_REPORTED + 3, /* Positive: the length over which a callback is differenced. */
    ROW_FORESEEN,                 /* The |B| that the last step integrated, over the true one. */
    ROW_STRAIN,                   /* The square of the rate at which the field about it changes. */
    ROW_RIPPLE, /* A component of the change of velocity that time alone brings in a radian. */
    ROW_SHAKEN, /* The radians of gyration for which that has been changing fast. */
    CENTRE_ROWS
};

/* A centre stops where its field changes by this part in a radian, or flows at this part of c. */
#define MOST_STRAIN 0.1

/* The largest part by which |B| may differ from what its gradient foretold. */
#define MOST_JUMP 1e-6

/* A centre stepper's `context`. */
typedef struct centre_limits {
    double earliest, latest; /* The field is asked for at no other times. */
    double strain;           /* As MOST_STRAIN. */
} centre_limits;

/* One evaluation of the drift equations, in the tile's field. */
typedef struct drifting {
    row *state, *rates, *slopes;
    size_t slope_rows;
    bool derives; /* Whether the rows that follow from the state are written too. */
    bool failed;  /* Set if a lane is past the limits. Its first rate is then NaN. */
} drifting;

/* Each works from lane i for as long as whole packs fit, and returns where it stopped. */
typedef struct centre_kernels {
    size_t (*drift)(const stepper *m, tile *t, drifting *d, size_t i);
    size_t (*weigh)(const stepper *m, tile *t, const weighing *w, size_t i);
    size_t (*check_strength)(const stepper *m, tile *t, const weighing *w, size_t i);
} centre_kernels;

/* It reads and writes `centres`, which must outlive it. */
storage bo_centre_storage(const boris_centres *centres);

/* `limits` must outlive it. */
stepper bo_centre_stepper(const boris_solver *solver, const centre_limits *limits);

/* A stepper's functions. Those that change anything pass over lanes that are not centres. */
void bo_weigh_centres(const stepper *m, tile *t, const weighing *w);
double bo_centre_frequency(const stepper *m, tile *t, size_t lane);
void bo_outline_centre(const stepper *m, const double *state, outline *out);

/* What follows from one lane of a state that has its rates. */
typedef struct centre {
    double W;      /* q/m·f·|B|, with its sign. */
    double gamma;  /* 1 with no light speed. */
    double across; /* u⊥ */
    double speed;  /* Of γv, with the gyration and the drifts. */
    double strain; /* ρ/L, or the like measure of another change. */
} centre;
centre bo_centre(const stepper *m, const tile *t, row *state, size_t lane);

/* Whether ROW_RIPPLE, before and after so many radians, changes at about the gyrofrequency. */
bool bo_is_shaken(double before, double after, double angle, double speed);

static inline double over_light_speed(const boris_solver *solver) {
    return solver->light_speed > 0 ? 1 / solver->light_speed : 0;
}

static inline double lorentz_factor(const boris_solver *solver, double u) {
    return length((vector){1, over_light_speed(solver) * u, 0});
}

/* Copies the caller's struct, and checks the arguments that every call on centres has. */
int bo_read_centres(const boris_solver *solver, boris_centres *centres, const boris_centres *given,
                    double t);
team bo_centre_team(const boris_centres *centres);

/* Marks a centre that could not be made. */
void bo_void_centre(boris_centre *made);

#endif
