/* A method is a kick and a scheme, each a row of a constant table. */
#ifndef METHODS_METHODS_H
#define METHODS_METHODS_H

#include <boris.h>
#include <stdbool.h>

/* Traits of a kick. */
enum {
    BORIS_ANGLE = 1 << 0, /* It turns by φ, with tan(φ/2) = θ/2. */
    CHIN_ANGLE = 1 << 1,  /* sin(φ/2) = θ/2. */
    EXACT_FLOW = 1 << 2,  /* It solves the velocity's equation exactly. */
    RELATIVISTIC_ON_ORBIT = 1 << 3,
    RELATIVISTIC_LOSES_VOLUME = 1 << 4,
    EQUAL_HALVES = 1 << 5, /* In its Newtonian form. */
    RELATIVISTIC = 1 << 6
};

typedef struct kick {
    const char *name;
    const char *source;
    double limit;
    unsigned traits;
    char letter;
} kick;

extern const kick bo_kicks[];
extern const size_t bo_kick_count;

/* What a stage does to the velocity, and then along what it drifts. */
typedef enum move {
    COAST,       /* Nothing. */
    KICK,        /* A whole kick. */
    FIRST_HALF,  /* Its first half. */
    SECOND_HALF, /* Its second half. */
    FITTED_A,    /* Nothing; the drift is that of fitted-2A. */
    FITTED_B,    /* Nothing; the drift is that of fitted-2B. */
    MOVES
} move;

/* All three numbers are fractions of the step. */
typedef struct stage {
    move move;
    bool sample; /* Whether it first evaluates the field, at the time `at`. */
    double at;
    double kick;
    double drift;
} stage;

typedef struct stages {
    const stage *list;
    size_t count;
} stages;

typedef struct weights {
    const double *list;
    size_t count;
} weights;

enum { MAX_RK_STAGES = 12 };

/* An explicit Runge-Kutta method, with the weights of one or two estimates of its error. */
typedef struct tableau {
    size_t stages;
    int error_order; /* The power of the step in their combination. */
    double c[MAX_RK_STAGES], a[MAX_RK_STAGES][MAX_RK_STAGES], b[MAX_RK_STAGES];
    double error[MAX_RK_STAGES], coarse_error[MAX_RK_STAGES];
} tableau;

extern const tableau bo_dop853, bo_cash_karp;

/* Traits of a scheme. */
enum {
    SYMMETRIC = 1 << 0,
    LOSES_VOLUME = 1 << 1,
    NEWTONIAN_ONLY = 1 << 2,
    IN_PAPER = 1 << 3, /* Its name follows a kick's letter. */
    GUIDING_CENTRE = 1 << 4,
    HYBRID = 1 << 5 /* In tracing, it switches between particles and their centres. */
};

typedef struct scheme {
    const char *name;
    const char *source;
    int order;
    unsigned traits;
    unsigned on_orbit;  /* With kicks of this trait. */
    unsigned needs;     /* A trait without which a kick is refused, */
    const char *reason; /* and why. */

    /* A step is given by its stages, */
    stages stages;
    /* or as 2B steps with these weights, mirrored about the last, */
    weights composition;
    /* or by drifts, mirrored about the last, between kicks that are repeated in reverse, */
    weights drifts, kicks;
    /* or by a tableau. Then it has no stages, is named alone, and takes the first kick. */
    const tableau *tableau;

    int more_evaluations; /* A step, beyond those of its stages; rounded. */
    int staggering;
    stage unstagger;    /* With the opposite step, it staggers. */
    stages synchronous; /* Staggering, one step and unstaggering, as one step. */
} scheme;

extern const scheme bo_schemes[];
extern const size_t bo_scheme_count;

/* The row with exactly this name, which must exist. */
const scheme *bo_scheme_named(const char *name);

/* Writes a scheme's stages to `out` unless that is NULL, and returns their number. */
size_t bo_scheme_stages(const scheme *s, stage *out);

/* The same for `count` kicks between `count` + 1 drifts. */
size_t bo_splitting_stages(size_t count, const double *drifts, const double *kicks, stage *out);

/* Whether the field that ends one step is the one that starts the next. */
bool bo_shares_sample(stages step);

typedef struct method {
    const kick *kick;
    const scheme *scheme;
} method;

enum { NAME_SIZE = 48 };

/* Looks up a caller's name. A miss suggests the nearest names. */
int bo_find_method(const char *name, method *found);
int bo_find_kick(const char *name, const kick **found);

/* The method for tracing to a tolerance, and whether a name asks for that. */
method bo_default_method(bool relativistic);
bool bo_names_default(const char *name);

void bo_method_name(method m, char name[NAME_SIZE]);
void bo_paper_name(method m, char name[NAME_SIZE]); /* "" if it has none */

bool bo_is_relativistic(method m);

/* Whether it stays on the true orbit in a uniform field. */
static inline bool bo_is_on_orbit(method m, bool relativistic) {
    return (m.kick->traits & m.scheme->on_orbit) &&
           (!relativistic || m.kick->traits & RELATIVISTIC_ON_ORBIT);
}

#endif
