/* The loops that a host would write for itself, once for each compiler and set of flags. */
#ifndef BENCH_TEXTBOOK_H
#define BENCH_TEXTBOOK_H

#include "../job.h"

/* A kick and a drift with the relativistic Boris kick on separate arrays, but for what is named. */
typedef enum loop {
    LOOP_BORIS,
    LOOP_NEWTONIAN,
    LOOP_EXACT,
    LOOP_VAY,
    LOOP_HIGUERA_CARY,
    LOOP_CHARGES,
    LOOP_FLOAT,
    LOOP_ROWS,
    LOOP_STRUCTS,
    LOOP_STRUCTS_KICK,
    LOOP_LIST_KICK,
    LOOP_LIST_KICK_NEWTONIAN,
    LOOP_INLINE, /* with the kick of boris_inline.h */
    LOOP_INLINE_NEWTONIAN,
    LOOP_INLINE_VAY,
    LOOP_INLINE_FLOAT,
    LOOP_STREAM,
    LOOP_TRACER,
    LOOP_TRACER_STOPPING,
    LOOP_VECTOR_TRACER,
    LOOP_CENTRES, /* in the `equilibrium` that is the job's `user` */
    LOOP_MAP,
    LOOP_YEE,                     /* and the next two: shapes of order 1 to 3 */
    LOOP_YEE_SIMD = LOOP_YEE + 3, /* the same under `omp simd` */
    LOOP_PIC = LOOP_YEE_SIMD + 3, /* the whole step, by order */
    LOOP_PIC_SIMD = LOOP_PIC + 3,
    LOOP_PIC_FLAT = LOOP_PIC_SIMD + 3,
    LOOP_COUNT
} loop;

typedef struct textbook {
    const char *name;
    const char *isa; /* "native", or one of the library's instruction sets */
    job_fn *loops[LOOP_COUNT];
    boris_field_fn dipole;
    boris_batch_field_fn batch_dipole;
} textbook;

/* The dipole of those callbacks is this times (r²ẑ − 3z·r)/r⁵. */
#define DIPOLE_STRENGTH 30.0

enum { EQUILIBRIUM_CELLS = 64 };

/* Ions of unit q/m and γv, in cubic B-splines on even knots, with R − 1 and z between ±1/2. */
typedef struct equilibrium {
    double (*starts)[3], (*ends)[3];
    const double *pitch;
    double t_end, tolerance, over_c2;
    double first_psi, per_psi; /* The first knot of F, and its cells in a unit of ψ. */
    double psi[EQUILIBRIUM_CELLS + 3][EQUILIBRIUM_CELLS + 3], F[EQUILIBRIUM_CELLS + 3];
} equilibrium;

/* Ends with NULL. */
extern const textbook *const textbook_builds[];

#endif
