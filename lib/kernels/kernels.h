/* The kernels, as the layers above see them: tables of functions, one for each variant. */
#ifndef KERNELS_KERNELS_H
#define KERNELS_KERNELS_H

#include "methods/methods.h"

/* A solver's units, as the factors that kernels need. */
typedef struct units units;

typedef int (*kick_one_fn)(const units *u, double q_over_m, double v[3], const double E[3],
                           const double B[3], double dt);

struct units {
    double electric; /* ε = (q/m)·dt·electric·E */
    double magnetic; /* τ = (q/m)·dt·magnetic·B */
    double over_c;   /* The stored velocity's unit, over c; 0 if Newtonian. */
    double radiation_time;
    kick_one_fn refuse; /* Explains a kick of one particle that failed. */
};

static inline double radiation_for(const units *u, double dt) {
    return u->radiation_time != 0 && dt != 0 ? 4 * u->radiation_time / dt : 0;
}

/* One pass over contiguous arrays of a kernel's own precision: a move, and then a drift. */
typedef struct sweep {
    void *const *x, *const *x_out; /* Three arrays each; NULL for no drift. */
    void *const *v, *const *v_out; /* A move that keeps v writes none. */
    void *const *field;            /* E and B: six arrays. */
    const void *charge;            /* Optional factors on q_over_m. */
    const double *steps;           /* Optional, in float64: factors on every dt. None is 0. */
    void *inverse_gamma;           /* Optional; needs x. */
    double q_over_m;
    double electric, magnetic; /* Those of `units`, times the kick's dt. */
    double over_c;
    double radiation; /* radiation_for() the kick's dt. */
    double drift[3];  /* Each axis's dt, times the stored velocity's unit. */
    bool from_memory; /* The arrays are too long for the caches. */
    bool second_half; /* For a half kick. */
    bool too_large;   /* Written on failure: the step is beyond the move's limit. */
    /* x, v, E and B are (N,3), and it works in place. A sweep that cannot then moves nothing. */
    bool interleaved;
} sweep;

/*
 * Works from `begin` for as long as whole packs fit before `end`, and returns where it stopped.
 * It stops early, and writes nothing, at a pack in which any result is bad.
 */
typedef size_t (*sweep_fn)(sweep *s, size_t begin, size_t end);

typedef struct kick_kernels {
    sweep_fn whole[2], half[2]; /* Without radiation reaction, and with it. */
    kick_one_fn one;            /* In scalar float64 variants. */
} kick_kernels;

/* Copies three arrays to or from triples that lie `stride` bytes apart. Returns how many. */
typedef size_t (*split_fn)(void *const arrays[3], const void *triples, ptrdiff_t stride, size_t n);
typedef size_t (*join_fn)(void *triples, ptrdiff_t stride, void *const arrays[3], size_t n);

/* Copies n numbers of any type and stride to or from an array of the kernel's own precision. */
typedef void (*read_fn)(void *to, const void *from, ptrdiff_t stride, int32_t type, size_t n);
typedef void (*write_fn)(void *to, ptrdiff_t stride, int32_t type, const void *from, size_t n);

typedef struct kernels {
    int32_t type; /* BORIS_F64 or BORIS_F32 */
    size_t lanes;
    const kick_kernels (*kicks)[2]; /* By row of bo_kicks; Newtonian, then relativistic. */
    sweep_fn coast[2];
    sweep_fn fitted_a, fitted_b;
    split_fn split; /* In vector variants. */
    join_fn join;
    read_fn read;
    write_fn write;
    /* The index of the first of n numbers that is NaN or beyond ±limit, or n. */
    size_t (*first_beyond)(const void *array, size_t n, double limit);
} kernels;

/* The order of the variants in every table of kernels. */
typedef enum variant {
#define VARIANT_ROW(name) VARIANT_##name,
#include "kernels/variants.def"
#undef VARIANT_ROW
    VARIANT_COUNT
} variant;

/* An instruction set: a vector variant, and the scalar one that gives the same bits. */
typedef struct isa {
    const char *name;
    variant vector, scalar;
} isa;

/* The best that this processor has, capped by BORIS_ISA. */
int bo_choose_isa(const isa **chosen);

/* A move's kernels in one precision. */
typedef struct sweeper {
    sweep_fn vector, scalar;
    size_t lanes;
} sweeper;

const kernels *bo_kernels(variant v, bool single);
sweeper bo_sweeper(const isa *set, bool single, const kick *k, bool relativistic, bool radiates,
                   move m);

/* Sweeps from `begin` to `end`, and returns `end` or the index of the first bad particle. */
static inline size_t run_sweep(const sweeper *kernel, sweep *s, size_t begin, size_t end) {
    while (begin < end) {
        if (end - begin >= kernel->lanes)
            begin = kernel->vector(s, begin, end);
        const size_t pack_end = end - begin > kernel->lanes ? begin + kernel->lanes : end;
        if (begin < pack_end)
            begin = kernel->scalar(s, begin, pack_end);
        if (begin < pack_end)
            break;
    }
    return begin;
}

#endif
