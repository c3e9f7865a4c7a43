/* SPDX-License-Identifier: MIT */
/**
 * @file boris.h
 * @brief Charged-particle pushers of the Boris family.
 *
 * The motion is x' = v, v' = (q/m)(E + v × B), in any consistent units. These
 * rules hold for every function unless it says otherwise.
 *
 * - An `int` result is 0 or a `BORIS_ERROR_` code; boris_last_error() names the cause.
 * - A bad argument is refused before anything is written.
 * - The caller owns every array and struct it passes. No pointer is kept after
 *   the call, but for a callback's `user` and the values of a grid.
 * - A struct that starts with `struct_size` may grow. Zero it, then set
 *   `struct_size` to its `sizeof`. Members that an older header lacks count as
 *   zero, and those that an older library lacks must be zero.
 * - Any number of threads may share a `const` solver or field.
 */
#ifndef BORIS_H
#define BORIS_H

#include <stddef.h>
#include <stdint.h>

/** @cond */
#if defined(__GNUC__) && !defined(_WIN32)
#define BORIS_API __attribute__((visibility("default")))
#else
#define BORIS_API
#endif
/** @endcond */

#ifdef __cplusplus
extern "C" {
#endif

/** @defgroup errors Version and errors
 * @{ */

#define BORIS_VERSION_MAJOR 1 /**< Major version of this header. */
#define BORIS_VERSION_MINOR 1 /**< Minor version of this header. */
#define BORIS_VERSION_PATCH 0 /**< Patch level of this header. */
/** This header's version as one number, to compare with boris_version(). */
#define BORIS_VERSION_NUMBER                                                                       \
    (BORIS_VERSION_MAJOR * 10000 + BORIS_VERSION_MINOR * 100 + BORIS_VERSION_PATCH)

/** What a call returns. Later releases may add codes. */
enum {
    BORIS_OK = 0,                /**< Success. */
    BORIS_ERROR_NULL = 1,        /**< A pointer or component that the call needs is NULL. */
    BORIS_ERROR_NAME = 2,        /**< No solver has this name. */
    BORIS_ERROR_TYPE = 3,        /**< An element type is unknown, or not allowed here. */
    BORIS_ERROR_STRIDE = 4,      /**< Outputs would overlap. */
    BORIS_ERROR_STRUCT_SIZE = 5, /**< A `struct_size` is wrong. */
    BORIS_ERROR_VALUE = 6,       /**< A number is not finite, or out of range. */
    BORIS_ERROR_SIZE = 7,        /**< A size overflows, or a buffer or grid is too small. */
    BORIS_ERROR_NO_FIELD = 8,    /**< The call needs a field and the solver has none. */
    BORIS_ERROR_UNSUPPORTED = 9, /**< This solver, field or build cannot do that. */
    BORIS_ERROR_MEMORY = 10,     /**< An allocation failed; nothing was changed. */
    BORIS_ERROR_CALLBACK = 11,   /**< A callback returned non-zero. */
    BORIS_ERROR_CANCELLED = 12,  /**< The progress callback returned non-zero. */
    BORIS_ERROR_STOPPED = 13     /**< Some particles stopped; all the others finished. */
};

/**
 * Why a particle stopped; a status of 0 means that it did not. It keeps its last
 * good state. `BORIS_STOP_SURFACE` and `BORIS_STOP_EDGE` are results of tracing,
 * and not errors. Later releases may add reasons.
 */
enum {
    BORIS_STOP_STATE = 1,         /**< Its position, velocity or charge was not finite. */
    BORIS_STOP_FIELD = 2,         /**< Its field, or a surface function, was not finite. */
    BORIS_STOP_OVERFLOW = 3,      /**< Its result was not finite, or does not fit its array. */
    BORIS_STOP_STEP_LIMIT = 4,    /**< The step is beyond the solver's limit in its field. */
    BORIS_STOP_OUTSIDE = 5,       /**< It needed the field outside the field's domain. */
    BORIS_STOP_INTERRUPTED = 6,   /**< A callback ended the call before it had finished. */
    BORIS_STOP_SURFACE = 7,       /**< It reached a surface that stops particles. */
    BORIS_STOP_EDGE = 8,          /**< It reached the edge of the field's domain. */
    BORIS_STOP_FULL = 9,          /**< Its next crossing does not fit the caller's array. */
    BORIS_STOP_NONADIABATIC = 10, /**< The guiding-centre approximation fails here. */
    BORIS_STOP_TOLERANCE = 11,    /**< Rounding keeps this solver from the tolerance; since 1.1. */
    BORIS_STOP_COLLAPSE = 12,     /**< No step is short enough for the tolerance; since 1.1. */
    BORIS_STOP_MAX_STEPS = 13     /**< It used up the plan's `max_steps`; since 1.1. */
};

/** The loaded library's version: 10000·major + 100·minor + patch. @since 1.0 */
BORIS_API int boris_version(void);

/**
 * The message of this thread's latest failed call, or "". The library owns the
 * string; the thread's next failure overwrites it. @since 1.0
 */
BORIS_API const char *boris_last_error(void);

/**
 * What the callback returned that ended this thread's latest call to fail with
 * `BORIS_ERROR_CALLBACK` or `BORIS_ERROR_CANCELLED`, on whichever thread it ran. @since 1.0
 */
BORIS_API int boris_last_callback_result(void);

/** A static phrase for a particle's status; never NULL. @since 1.0 */
BORIS_API const char *boris_status_text(int32_t status);

/** @}
 * @defgroup particles Particles in the host's memory
 * @{ */

/** Element types. Only a charge, a weight or a cell's number may be an integer. */
enum {
    BORIS_F64 = 0, /**< `double` */
    BORIS_F32 = 1, /**< `float` */
    BORIS_I32 = 2, /**< `int32_t` */
    BORIS_I16 = 3, /**< `int16_t` */
    BORIS_I64 = 4  /**< `int64_t`; since 1.1 */
};

/** One number a particle, read and written in place. It need not be aligned. */
typedef struct boris_array {
    void *data;       /**< The first particle's number; NULL if the component is absent. */
    ptrdiff_t stride; /**< Bytes from one particle to the next; may be negative. */
    int32_t type;     /**< `BORIS_F64` or `BORIS_F32`, but for cell numbers. */
} boris_array;

/** One number a particle, only read. */
typedef struct boris_const_array {
    const void *data; /**< The first particle's number; NULL if the component is absent. */
    ptrdiff_t stride; /**< Bytes from one particle to the next; 0 means one value for all. */
    int32_t type;     /**< An element type. */
} boris_const_array;

/** Where the host keeps its particles. */
typedef struct boris_particles {
    size_t struct_size;       /**< `sizeof(boris_particles)`. */
    size_t count;             /**< How many particles. */
    double q_over_m;          /**< Charge over mass. */
    boris_array x[3];         /**< Position. An absent component reads as 0 and is not moved. */
    boris_array v[3];         /**< Velocity; absent only where the call cannot change it. */
    boris_const_array charge; /**< Optional: each particle's factor on `q_over_m`. */
    int32_t *status;          /**< Optional, written: 0, or why the particle stopped. */
    int64_t *steps_done;      /**< Optional, written: the whole steps that it took. */
} boris_particles;

/* clang-format off */
/** @cond */
#ifdef __cplusplus
#if __cplusplus >= 201103L || defined(_MSC_VER)
extern "C++" {
constexpr int32_t boris_type_at(const double *) { return BORIS_F64; }
constexpr int32_t boris_type_at(const float *) { return BORIS_F32; }
constexpr int32_t boris_type_at(const int32_t *) { return BORIS_I32; }
constexpr int32_t boris_type_at(const int16_t *) { return BORIS_I16; }
constexpr int32_t boris_type_at(const int64_t *) { return BORIS_I64; }
}
#endif
#define BORIS_TYPE_OF_(a) boris_type_at(&(a))
#define BORIS_BYTES_(a) static_cast<ptrdiff_t>(a)
#else
#ifdef __GNUC__ /* It has _Generic in C99 too, as an extension. */
#define BORIS_GENERIC_(...) (__extension__ _Generic(__VA_ARGS__))
#else
#define BORIS_GENERIC_(...) _Generic(__VA_ARGS__)
#endif
#define BORIS_TYPE_OF_(a) BORIS_GENERIC_((a), double: BORIS_F64, float: BORIS_F32, \
    int32_t: BORIS_I32, int16_t: BORIS_I16, int64_t: BORIS_I64)
#define BORIS_BYTES_(a) ((ptrdiff_t)(a))
#endif
/** @endcond */
/** The element type of a number. This macro and the initialisers below are for C99 and C++11. */
#define BORIS_TYPE_OF(number) BORIS_TYPE_OF_(number)
/** Initialises one array from its first number and a stride in bytes. */
#define BORIS_STRIDED(first, bytes) {&(first), BORIS_BYTES_(bytes), BORIS_TYPE_OF(first)}
/** Initialises one array from `a[n]`. */
#define BORIS_ARRAY(a) BORIS_STRIDED((a)[0], sizeof(a)[0])
/** Initialises one array from `s[n].member`. */
#define BORIS_MEMBER(s, member) BORIS_STRIDED((s)[0].member, sizeof(s)[0])
/** Initialises three arrays from `x[n]`, `y[n]` and `z[n]`. */
#define BORIS_SEPARATE(x, y, z) {BORIS_ARRAY(x), BORIS_ARRAY(y), BORIS_ARRAY(z)}
/** Initialises three arrays from three members of `s[n]`. */
#define BORIS_MEMBERS(s, x, y, z) {BORIS_MEMBER(s, x), BORIS_MEMBER(s, y), BORIS_MEMBER(s, z)}
/** Initialises three arrays from `a[n][3]`. */
#define BORIS_ROWS(a) \
    {BORIS_STRIDED((a)[0][0], sizeof(a)[0]), BORIS_STRIDED((a)[0][1], sizeof(a)[0]), \
     BORIS_STRIDED((a)[0][2], sizeof(a)[0])}
/** Initialises three input arrays from `a[3]`, the same for every particle. */
#define BORIS_SHARED(a) {BORIS_STRIDED((a)[0], 0), BORIS_STRIDED((a)[1], 0), BORIS_STRIDED((a)[2], 0)}
/* clang-format on */

/** @}
 * @defgroup fields Fields
 * A `boris_field_create_` function stores a new field in `*field`, or NULL on an
 * error. The caller releases it with boris_field_destroy(). A field keeps alive
 * those that it is made of, which may nest to any depth, and acts alike on their E
 * and B. Lists of nodes or times need at least two entries, and may be uneven.
 * @{ */

/** E and B as functions of time and position. It never changes once made. */
typedef struct boris_field boris_field;

/**
 * The field at one point. E and B arrive zeroed, and x is finite. A non-zero
 * return ends the call. With threads set, several threads call it at once.
 */
typedef int (*boris_field_fn)(void *user, double t, const double x[3], double E[3], double B[3]);

/** As ::boris_field_fn, for n points: component k of point i is at `[k * n + i]`. */
typedef int (*boris_batch_field_fn)(void *user, double t, size_t n, const double *x, double *E,
                                    double *B);

/** As ::boris_batch_field_fn, with a time for each point. @since 1.1 */
typedef int (*boris_timed_field_fn)(void *user, size_t n, const double *t, const double *x,
                                    double *E, double *B);

/** What the axes and components of a grid or a mesh mean. */
enum {
    BORIS_CARTESIAN = 0,    /**< Axes and components x, y, z. */
    BORIS_AXISYMMETRIC = 1, /**< r, φ and z, with nothing varying in φ. Maps and meshes only. */
    BORIS_CYLINDRICAL = 2   /**< r, φ and z. Meshes only; since 1.1. */
};

/**
 * One component's values. On each axis, element i lies at
 * `origin + (i − guards + stagger) · spacing`.
 */
typedef struct boris_grid_values {
    const void *data;    /**< The first element, guards included; NULL for a zero component. */
    size_t count[3];     /**< Elements along each axis, guards included. */
    ptrdiff_t stride[3]; /**< Bytes between neighbours along each axis. */
    double stagger[3];   /**< Shift from the nodes, in cells, from −1 to 1: ½ on a Yee grid. */
    int32_t type;        /**< `BORIS_F64` or `BORIS_F32`. */
} boris_grid_values;

/**
 * A regular grid. Its domain runs from `origin` to `origin + cells · spacing`,
 * faces included. An axis with no cells is absent: the field does not vary along
 * it, and its other entries are ignored.
 */
typedef struct boris_grid {
    size_t struct_size;     /**< `sizeof(boris_grid)`. */
    int32_t geometry;       /**< `BORIS_CARTESIAN` or `BORIS_AXISYMMETRIC`. */
    int32_t order;          /**< A grid's particle shape, 1 to 3; a map's degree, 1 or 3. */
    size_t cells[3];        /**< Cells along each axis, without guards. */
    size_t guards[3];       /**< Elements that precede the domain along each axis. */
    double origin[3];       /**< The domain's lower corner. */
    double spacing[3];      /**< Cell sizes; positive. */
    int32_t periodic[3];    /**< Non-zero where the axis repeats after `cells` cells. */
    boris_grid_values E[3]; /**< The electric field. */
    boris_grid_values B[3]; /**< The magnetic field. */
} boris_grid;

/** The nodes along one axis of a mesh. @since 1.1 */
typedef struct boris_axis {
    size_t count;        /**< 0 if the axis is absent, so that the field does not vary along it. */
    const double *nodes; /**< Increasing. */
} boris_axis;

/**
 * Values at the crossings of three lists of nodes. Those in φ start anywhere and span
 * 2π/`periods`, the end excluded; one is as good as none. At r = 0 their values are
 * averaged into one vector. A NaN leaves the field undefined for one cell on each side,
 * or two at order 3. @since 1.1
 */
typedef struct boris_mesh {
    size_t struct_size;     /**< `sizeof(boris_mesh)`. */
    int32_t geometry;       /**< `BORIS_CARTESIAN`, `BORIS_AXISYMMETRIC` or `BORIS_CYLINDRICAL`. */
    int32_t order;          /**< 1 for linear, or 3 for a cubic spline. */
    int32_t periods;        /**< If cylindrical, how often it repeats about z; 0 means 1. Else 0. */
    boris_axis axes[3];     /**< The domain runs from the first node to the last. */
    boris_grid_values E[3]; /**< One value for each node, with no stagger. */
    boris_grid_values B[3]; /**< Likewise. */
} boris_mesh;

/** A field from a point callback. `user` must outlive it. @since 1.0 */
BORIS_API int boris_field_create_callback(boris_field_fn callback, void *user, boris_field **field);

/** A field from a batch callback. `user` must outlive it. @since 1.0 */
BORIS_API int boris_field_create_batch_callback(boris_batch_field_fn callback, void *user,
                                                boris_field **field);

/**
 * A field from a batch callback that takes a time for each point. Where particles
 * have clocks of their own, a ::boris_batch_field_fn is called once for each run
 * of equal times, and this one once for all. `user` must outlive it. @since 1.1
 */
BORIS_API int boris_field_create_timed_callback(boris_timed_field_fn callback, void *user,
                                                boris_field **field);

/** Constant E and B. @since 1.0 */
BORIS_API int boris_field_create_uniform(const double E[3], const double B[3], boris_field **field);

/** B_i = B0[i] + Σ_j gradient[3i + j]·x_j. @since 1.0 */
BORIS_API int boris_field_create_gradient(const double B0[3], const double gradient[9],
                                          boris_field **field);

/**
 * B = (3(m·r̂)r̂ − m)/r³, with r measured from `centre`. The moment m is in units
 * of B·length³: in SI, μ₀/4π times the magnetic moment. @since 1.0
 */
BORIS_API int boris_field_create_dipole(const double moment[3], const double centre[3],
                                        boris_field **field);

/**
 * B = I × r/r², with r measured at right angles from the line along I through
 * `point`. I is in units of B·length: in SI, μ₀/2π times the current. @since 1.0
 */
BORIS_API int boris_field_create_line_current(const double current[3], const double point[3],
                                              boris_field **field);

/** B = B0·(−xz, −yz, L² + z²)/L², where L is `length`. @since 1.0 */
BORIS_API int boris_field_create_mirror(double B0, double length, boris_field **field);

/**
 * A tokamak about the z axis, with circular flux surfaces, major radius R0 and
 * safety factor q on its axis: B = B0·[R0 φ̂ + ((R − R0)ẑ − z R̂)/q]/R. @since 1.0
 */
BORIS_API int boris_field_create_tokamak(double B0, double R0, double q, boris_field **field);

/**
 * A PIC host's grid, gathered in place with B-spline particle shapes. The values
 * must outlive the field; the host may change them between calls. @since 1.0
 */
BORIS_API int boris_field_create_grid(const boris_grid *grid, boris_field **field);

/**
 * A static map that interpolates the grid's values, linearly or by a cubic
 * spline. It packs its own copy, so the values may be freed. @since 1.0
 */
BORIS_API int boris_field_create_map(const boris_grid *grid, boris_field **field);

/** As boris_field_create_map(), on uneven or cylindrical axes. All is copied. @since 1.1 */
BORIS_API int boris_field_create_mesh(const boris_mesh *mesh, boris_field **field);

/**
 * A map of `source` at time t, on the nodes of `mesh`, whose E and B are ignored.
 * An absent axis is sampled at 0. Nodes where it is not defined are masked. @since 1.1
 */
BORIS_API int boris_field_create_sampled(const boris_field *source, double t,
                                         const boris_mesh *mesh, boris_field **field);

/**
 * The axisymmetric field whose values on the z axis are Ez and Bz, times
 * cos(2π·frequency·t + phase). One of them may be NULL. Off the axis it obeys
 * Maxwell's equations in vacuum up to the power `radial_order` of r: 1 or 3. The
 * light speed c matters only with a frequency. It is defined from the first z to
 * the last. @since 1.1
 */
BORIS_API int boris_field_create_on_axis(size_t count, const double *z, const double *Ez,
                                         const double *Bz, int32_t radial_order, double frequency,
                                         double phase, double c, boris_field **field);

/**
 * B = ∇ψ × ∇φ + F∇φ about the z axis, so ψ is per radian, and
 * (B_R, B_φ, B_z) = (−∂ψ/∂z, F, ∂ψ/∂R)/R. ψ is a bicubic spline of
 * `psi[R_count][z_count]`: z is fastest, where G-EQDSK has R. F is a cubic spline
 * through its values at `psi_nodes`, which rise or fall, and keeps its end values
 * beyond them. With an `F_count` of 1 it is constant, and `psi_nodes` may be NULL.
 * @since 1.1
 */
BORIS_API int boris_field_create_flux(size_t R_count, const double *R, size_t z_count,
                                      const double *z, const double *psi, size_t F_count,
                                      const double *psi_nodes, const double *F,
                                      boris_field **field);

/**
 * B in tesla of closed polygons of thin wire. Coil k carries `currents[k]` amperes
 * through the next `point_counts[k]` rows of `points[][3]`, in metres, and back to the
 * first, which may be repeated at the end. On a wire B is not defined. @since 1.1
 */
BORIS_API int boris_field_create_coils(size_t count, const size_t *point_counts,
                                       const double *points, const double *currents,
                                       boris_field **field);

/**
 * B in tesla of a circle of thin wire about the origin in the plane z = 0, from metres
 * and amperes. A positive current gives a positive Bz at the centre. @since 1.1
 */
BORIS_API int boris_field_create_loop(double radius, double current, boris_field **field);

/**
 * B of sources within `radius` of the origin, from Schmidt-normalised Gauss
 * coefficients in units of B; the same sum is used inside that radius. Both arrays are
 * `[degree + 1][degree + 1]`, by degree n and then order m, and are zero where m > n.
 * `g[0][0]` is a monopole, so is usually 0, and `h[n][0]` is ignored. @since 1.1
 */
BORIS_API int boris_field_create_harmonics(size_t degree, const double *g, const double *h,
                                           double radius, boris_field **field);

/** a + b, where both are defined. It keeps its terms alive. @since 1.0 */
BORIS_API int boris_field_create_sum(const boris_field *a, const boris_field *b,
                                     boris_field **field);

/**
 * `source` as it is at time t, at all times. This declares a callback static: it
 * is then always given that t, and whole batches. @since 1.1
 */
BORIS_API int boris_field_create_static(const boris_field *source, double t, boris_field **field);

/** `factor` times `source`. @since 1.1 */
BORIS_API int boris_field_create_scaled(const boris_field *source, double factor,
                                        boris_field **field);

/**
 * `source`, turned and then shifted: its point r goes to x, with
 * x_i = Σ_j rotation[3i + j]·r_j + shift[i], and its vectors turn too. `rotation` may
 * be NULL; one that is not within 1e-6 of a proper rotation is refused. @since 1.1
 */
BORIS_API int boris_field_create_moved(const boris_field *source, const double shift[3],
                                       const double rotation[9], boris_field **field);

/**
 * source·cos θ + quadrature·sin θ, with θ = 2π·frequency·t + phase. `quadrature`
 * may be NULL. @since 1.1
 */
BORIS_API int boris_field_create_oscillating(const boris_field *source, double frequency,
                                             double phase, const boris_field *quadrature,
                                             boris_field **field);

/**
 * `source` within both its domain and the box from `low` to `high`, and zero elsewhere.
 * Masked nodes and times beyond snapshots stay undefined. Either corner may be NULL, or
 * have infinite entries. boris_trace() ends its steps on these edges, and in a sum such
 * a term costs only the particles that are near it. @since 1.1
 */
BORIS_API int boris_field_create_zero_outside(const boris_field *source, const double low[3],
                                              const double high[3], boris_field **field);

/**
 * The field that is `fields[k]` at `times[k]`, which increase. Between them it is the
 * line through the nearest two if `order` is 1, or if it is 3 the polynomial through
 * the nearest four, or all if they are fewer. Beyond them it is not defined. @since 1.1
 */
BORIS_API int boris_field_create_snapshots(size_t count, const double *times,
                                           boris_field *const *fields, int32_t order,
                                           boris_field **field);

/** Releases a field. Solvers and fields that use it keep working. NULL is fine. @since 1.0 */
BORIS_API void boris_field_destroy(boris_field *field);

/**
 * Writes the field at n points. All three arrays are `[n][3]`; E or B may be NULL.
 * Where a point is not finite or the field is not defined, both get NaN, and the
 * call returns `BORIS_ERROR_STOPPED` after writing the rest. @since 1.0
 */
BORIS_API int boris_field_evaluate(const boris_field *field, double t, size_t n, const double *x,
                                   double *E, double *B);

/** @}
 * @defgroup solvers Solvers
 * A setter that fails leaves the solver as it was. No other thread may use a
 * solver while a setter runs.
 * @{ */

/** A method, with its field, units and thread count. It holds no particles. */
typedef struct boris_solver boris_solver;

/** Which part of the state at time t belongs to t − dt/2. */
enum {
    BORIS_SYNCHRONOUS = 0,        /**< Neither. */
    BORIS_STAGGERED_POSITION = 1, /**< The position, as in `LF`. */
    BORIS_STAGGERED_VELOCITY = 2  /**< The velocity, as in `leapfrog`. */
};

/** What a solver is, at its present light speed. The solver owns the strings. */
typedef struct boris_description {
    size_t struct_size;     /**< `sizeof(boris_description)`; set by the caller. */
    const char *name;       /**< Its full name, such as "boris/2B". */
    const char *paper_name; /**< Chin and Cator's name, such as "EB2B", or "". */
    const char *source;     /**< Who published its kick and its scheme. */
    const char *isa;        /**< Instruction set in use: "baseline", "avx2" or "avx512". */
    double step_limit;      /**< Largest |q/m·B·dt| that it accepts; infinity if none. */
    int32_t order;          /**< Order; a lower bound for centres and the caller's scheme. */
    int32_t evaluations;    /**< Field evaluations a step, in a long run. */
    int32_t staggering;     /**< `BORIS_SYNCHRONOUS` or a `BORIS_STAGGERED_` value. */
    int32_t symmetric;      /**< Whether a step of −dt undoes a step of dt. */
    int32_t on_orbit;       /**< Whether it stays on the true orbit in a uniform field. */
    int32_t keeps_volume;   /**< Whether a step keeps phase-space volume. */
    int32_t relativistic;   /**< Whether it accepts a light speed. */
    int32_t guiding_centre; /**< Whether it moves ::boris_centres instead of particles. */
} boris_description;

/** The full name of solver `index`, as a static string; NULL past the last. @since 1.0 */
BORIS_API const char *boris_solver_name(size_t index);

/**
 * Makes a solver: `KICK/SCHEME`, `KICK` for `KICK/2B`, a name from the paper, or any
 * that boris_solver_name() lists, in any letter case. Start with "EB2B" for fixed
 * steps, and with "default" for a tolerance. That stands for "exact/blanes-moan6", or
 * "boris/kahan-li8" while it has a light speed; a later release may choose others. The
 * environment variable `BORIS_ISA` (`baseline`, `avx2`, `avx512`) caps its instruction
 * set. The caller releases `*solver` with boris_solver_destroy(); on an error it is
 * NULL. @since 1.0
 */
BORIS_API int boris_solver_create(const char *name, boris_solver **solver);

/**
 * As boris_solver_create(), with the caller's scheme for the kick named `kick`:
 * drift by `drifts[0]·dt`, kick by `kicks[0]·dt`, and so on up to `drifts[stages]`.
 * So there are `stages` kicks and one drift more. Each set must be finite and
 * sum to one. Both are copied. @since 1.0
 */
BORIS_API int boris_solver_create_scheme(const char *kick, size_t stages, const double *drifts,
                                         const double *kicks, boris_solver **solver);

/** Releases a solver. NULL is fine. @since 1.0 */
BORIS_API void boris_solver_destroy(boris_solver *solver);

/** Fills in `description`, whose `struct_size` the caller has set. @since 1.0 */
BORIS_API int boris_solver_describe(const boris_solver *solver, boris_description *description);

/** Replaces the solver's field by a point callback. `user` must outlive its use. @since 1.0 */
BORIS_API int boris_solver_set_field(boris_solver *solver, boris_field_fn field, void *user);

/** Replaces the solver's field by a batch callback, which can be vectorised. @since 1.0 */
BORIS_API int boris_solver_set_batch_field(boris_solver *solver, boris_batch_field_fn field,
                                           void *user);

/** Replaces the solver's field by a field object, which it keeps alive. @since 1.0 */
BORIS_API int boris_solver_use_field(boris_solver *solver, const boris_field *field);

/**
 * Makes the solver relativistic: v then holds u = γv. A light speed of 0 makes it
 * Newtonian again. A solver with no relativistic form refuses. @since 1.0
 */
BORIS_API int boris_solver_set_light_speed(boris_solver *solver, double c);

/** Sets f in the force E + f·v × B: 1 unless set, 1/c in Gaussian units. @since 1.0 */
BORIS_API int boris_solver_set_magnetic_factor(boris_solver *solver, double factor);

/**
 * Says that the velocity (or γv) is `scale` times what the host stores: 1 unless
 * set, c for p/mc, and 1/m for momentum. @since 1.0
 */
BORIS_API int boris_solver_set_velocity_scale(boris_solver *solver, double scale);

/**
 * Adds radiation reaction, the reduced Landau-Lifshitz force, in every call that kicks
 * particles; "hybrid" and the solvers of centres refuse it. `time` is q²/(6πε₀mc³) in
 * the units of dt, 6.27e-24 s for an electron, and 0 turns it off. With no light speed,
 * only the Newtonian term acts. The square of a particle's `charge` multiplies `time`,
 * which is right if the masses are equal. A particle that would lose most of its
 * momentum in one kick stops with `BORIS_STOP_STEP_LIMIT`. @since 1.1
 */
BORIS_API int boris_solver_set_radiation_time(boris_solver *solver, double time);

/**
 * Lets each call use up to `threads` threads, from 1 (the default) to 1024: the
 * caller's, and others that end with the call. Results do not change, but for the
 * rounding of a deposit. If a thread cannot be started, the others do its work. @since 1.0
 */
BORIS_API int boris_solver_set_threads(boris_solver *solver, int threads);

/** Is told the fraction done, in the calling thread. A non-zero return cancels the call. */
typedef int (*boris_progress_fn)(void *user, double fraction);

/**
 * Has `progress` called every few milliseconds during each long call that evaluates the
 * solver's field, so that the host can show or cancel it. A short call may not call it,
 * and the PIC step never does. A plan's own progress callback takes its place. NULL
 * removes it. `user` must outlive its use. @since 1.1
 */
BORIS_API int boris_solver_set_progress(boris_solver *solver, boris_progress_fn progress,
                                        void *user);

/** @}
 * @defgroup steps Whole steps
 * These compute in float64, in the solver's field, and round once. A particle
 * whose step cannot be taken keeps its last good state and gets a status; the
 * others finish, and the call returns `BORIS_ERROR_STOPPED`. After a callback's
 * failure each particle stands at the whole step that `steps_done` gives.
 * @{ */

/** Takes `steps` steps. Step n starts at t + n·dt; a negative dt goes backwards. @since 1.0 */
BORIS_API int boris_advance(const boris_solver *solver, const boris_particles *particles, double t,
                            double dt, int64_t steps);

/** boris_advance() for one particle, with the same bits. @since 1.0 */
BORIS_API int boris_advance_one(const boris_solver *solver, double q_over_m, double x[3],
                                double v[3], double t, double dt, int64_t steps);

/**
 * Turns x(t), v(t) into the state that the solver advances with step dt. It
 * changes nothing for a synchronous scheme. @since 1.0
 */
BORIS_API int boris_stagger(const boris_solver *solver, const boris_particles *particles, double t,
                            double dt);

/** Undoes boris_stagger(): gives x(t) and v(t), where t is the present time. @since 1.0 */
BORIS_API int boris_unstagger(const boris_solver *solver, const boris_particles *particles,
                              double t, double dt);

/** @}
 * @defgroup parts Parts of a step
 * For hosts that gather fields themselves. These use the solver's kick and units,
 * and neither its scheme nor its field. `E` and `B` are three arrays each, and an
 * absent component is 0. They compute in float32 if no array that they use is
 * float64. A particle whose result would be wrong is left as it was, with a status;
 * the others finish, and the call returns `BORIS_ERROR_STOPPED`.
 * @{ */

/** The halves of a kick. */
enum {
    BORIS_FIRST_HALF = 1, /**< From the kick's start to its middle. */
    BORIS_SECOND_HALF = 2 /**< From its middle to its end. */
};

/** Moves each position by dt times the velocity. @since 1.0 */
BORIS_API int boris_drift(const boris_solver *solver, const boris_particles *particles, double dt);

/** Changes each velocity by the force over dt. Positions are not used. @since 1.0 */
BORIS_API int boris_kick(const boris_solver *solver, const boris_particles *particles,
                         const boris_const_array E[3], const boris_const_array B[3], double dt);

/**
 * Half of the kick of a whole step dt. The first half and then the second make
 * boris_kick() to rounding, which two kicks of dt/2 do not. A first half with −dt
 * staggers a leapfrog's velocity, and one with +dt undoes that. @since 1.0
 */
BORIS_API int boris_half_kick(const boris_solver *solver, const boris_particles *particles,
                              const boris_const_array E[3], const boris_const_array B[3], double dt,
                              int32_t half);

/** A kick and then a drift, in one pass over memory. @since 1.0 */
BORIS_API int boris_kick_drift(const boris_solver *solver, const boris_particles *particles,
                               const boris_const_array E[3], const boris_const_array B[3],
                               double kick_dt, double drift_dt);

/**
 * boris_kick_drift() that also writes 1/γ after the kick, for depositing current.
 * It is 1 with no light speed, and is not written for a particle that stops. With
 * no positions, this is a kick alone. @since 1.0
 */
BORIS_API int boris_kick_drift_gamma(const boris_solver *solver, const boris_particles *particles,
                                     const boris_const_array E[3], const boris_const_array B[3],
                                     double kick_dt, double drift_dt,
                                     const boris_array *inverse_gamma);

/** boris_kick() for one particle, with the same bits. @since 1.0 */
BORIS_API int boris_kick_one(const boris_solver *solver, double q_over_m, double v[3],
                             const double E[3], const double B[3], double dt);

/** @}
 * @defgroup pic The PIC step
 * These work on a host's grid in place, with its particle shape. They use the
 * solver's kick and units, and not its scheme. They compute in float32 if the
 * positions, velocities and fields all are. Any thread may push its own particles
 * with a shared solver, but no two may deposit into the same elements at once.
 *
 * On a Yee grid, E[k] and the current along k have a stagger of ½ on axis k and 0
 * on the others, B[k] has the reverse, and the charge has none. Particles need a
 * position only along the axes that the grid has. Along another, a position that is
 * given still drifts, and the current is still deposited.
 *
 * A particle may stand wherever the arrays hold its stencil. 2 `guards` and a `count`
 * of cells + 5 serve the whole domain, or 3 and cells + 7 at order 3. The host zeroes
 * a deposit beforehand, and folds or exchanges its guards afterwards. A periodic axis
 * needs no guards, and uses only the first `cells` elements after them. A position or
 * cell number along it may lie in any period, and is never wrapped.
 *
 * A particle keeps its state, writes no output and deposits nothing if it is not finite
 * (`BORIS_STOP_STATE`), would move a cell or more along an axis
 * (`BORIS_STOP_STEP_LIMIT`), has a stencil that would leave the arrays
 * (`BORIS_STOP_OUTSIDE`), or meets a field or gets a result that is not finite
 * (`BORIS_STOP_FIELD`, `BORIS_STOP_OVERFLOW`). The others finish, and the call returns
 * `BORIS_ERROR_STOPPED`.
 * @{ */

/** How fields are gathered. @since 1.1 */
enum {
    BORIS_MOMENTUM_CONSERVING = 0, /**< With the grid's shape along every axis. */
    /** One order lower along each axis on which a component's stagger is not whole. */
    BORIS_ENERGY_CONSERVING = 1
};

/** The order of a PIC step from t to t + dt. Either way, it gathers where it kicks. @since 1.1 */
enum {
    /**
     * The kick and then the drift: x, E and B are at t, and v is at t − dt/2. The
     * current is that of the drift, at t + dt/2. To start from v at t, call
     * boris_half_kick() with −dt, or boris_stagger() on a solver `KICK/leapfrog` whose
     * field is the grid.
     */
    BORIS_LEAPFROG = 0,
    /**
     * Half a drift, the kick and half a drift: x and v are at t, and E and B at t + dt/2.
     * The current is at t + dt: that of the move from this kick's position to the next
     * one's. So it conserves the charge at those positions, and not at the stored x.
     */
    BORIS_HALF_DRIFTS = 1
};

/**
 * An array on a grid, with the grid's guards, to which a deposit is added. Its entries
 * for an absent axis are ignored. @since 1.1
 */
typedef struct boris_grid_output {
    void *data;          /**< The first element, guards included; NULL if it is not wanted. */
    size_t count[3];     /**< Elements along each axis, guards included. */
    ptrdiff_t stride[3]; /**< Bytes between neighbours along each axis. */
    double stagger[3];   /**< As in ::boris_grid_values. */
    int32_t type;        /**< `BORIS_F64` or `BORIS_F32`. */
} boris_grid_output;

/**
 * What a PIC step works on, beside the particles. Every member but `struct_size` may be
 * zero. @since 1.1
 */
typedef struct boris_pic {
    size_t struct_size; /**< `sizeof(boris_pic)`. */
    /**
     * This patch's grid, as for boris_field_create_grid(). NULL means the solver's field,
     * which that function must then have made.
     */
    const boris_grid *grid;
    /**
     * The current density, Σ weight·velocity over a cell's volume, is added to these.
     * Each must lie half a cell along its own axis from the same points, as on a Yee
     * grid; it conserves the charge that boris_deposit_charge() puts on those points.
     * One whose counts are all 0 needs only `data`: it takes the counts, strides,
     * stagger and type of that component of the grid's E, even one with no data. Its
     * own strides must be 0, and its `type` 0 or E's.
     */
    boris_grid_output current[3];
    /**
     * Each macro-particle's charge, sign included, or with a stride of 0 one for all.
     * A deposit needs it. It has no part in the motion, nor `q_over_m` in a deposit.
     */
    boris_const_array weight;
    const double *weight_scale; /**< One factor on every `weight`; NULL for none. */
    int32_t weight_by_charge;   /**< Non-zero if the particles' `charge` is a factor on it too. */
    int32_t gather;             /**< `BORIS_MOMENTUM_CONSERVING` or `BORIS_ENERGY_CONSERVING`. */
    int32_t ordering;           /**< `BORIS_LEAPFROG` or `BORIS_HALF_DRIFTS`. */
    /**
     * Each particle's cell, as `BORIS_I32` or `BORIS_I64`; the domain's first is 0. On
     * an axis that has them, x is in cells: the position is
     * `origin + (cell + x) · spacing`. A step takes any x, and leaves it from 0 to
     * below 1. Velocities keep their units.
     */
    boris_array cell[3];
    boris_array inverse_gamma; /**< Written: 1/γ after the kick. */
    /** Written: x at t + dt/2; with cell numbers, from the new cell. */
    boris_array mid_position[3];
    /** Written: the kinetic energy for unit mass, after half of the kick by E. */
    boris_array mid_energy;
} boris_pic;

/**
 * One step: gathers, kicks, drifts and adds the charge-conserving current. A cell's
 * volume is the product of the spacings of the axes that have cells. A NULL `pic` is
 * all zeros: a leapfrog step in the solver's field, with no current. @since 1.1
 */
BORIS_API int boris_push(const boris_solver *solver, const boris_particles *particles, double dt,
                         const boris_pic *pic);

/**
 * Adds the charge density at the stored positions to `density`, which must be described
 * in full, and changes no particle. It uses the grid, the weights and the cell numbers
 * of `pic`, which may be the one given to boris_push(). It needs no velocities. @since 1.1
 */
BORIS_API int boris_deposit_charge(const boris_solver *solver, const boris_particles *particles,
                                   const boris_pic *pic, const boris_grid_output *density);

/** @}
 * @defgroup tracing Tracing
 * Every x and v that these calls take or report belongs to its t, whatever the
 * scheme. Velocities are in the units that the host stores.
 * @{ */

/** Shapes of surface. Each is the zero of a function g. */
enum {
    BORIS_BOX = 1,      /**< From corner `point` to corner `vector`; g < 0 inside. */
    BORIS_SPHERE = 2,   /**< About `point`, of `radius`; g < 0 inside. */
    BORIS_PLANE = 3,    /**< Through `point`; g > 0 on the side that `vector` points to. */
    BORIS_FUNCTION = 4, /**< g is the caller's `function`. */
    /** Endless, of `radius`, along `vector` through `point`; g < 0 inside. Since 1.1. */
    BORIS_CYLINDER = 5,
    BORIS_POLYGON = 6 /**< `vertices`, revolved about the z axis; g < 0 inside. Since 1.1. */
};

/** Directions of crossing, in the order of tracing. */
enum {
    BORIS_EITHER_WAY = 0, /**< Any change of sign. */
    BORIS_OUTWARDS = 1,   /**< g becomes positive. */
    BORIS_INWARDS = -1    /**< g becomes negative. */
};

/**
 * Writes `g[i]` for n states, laid out as for ::boris_batch_field_fn. A non-zero
 * return ends the call. With threads set, several threads call it at once.
 */
typedef int (*boris_surface_fn)(void *user, double t, size_t n, const double *x, const double *v,
                                double *g);

/**
 * A surface at which particles stop, or whose crossings are recorded. A particle
 * that starts beyond a one-way stopping surface stops at once; one that starts on
 * a surface is on the side that it moves to. Two crossings of a function's zero
 * within one step are not seen.
 */
typedef struct boris_surface {
    size_t struct_size;        /**< `sizeof(boris_surface)`. */
    int32_t shape;             /**< `BORIS_BOX`, `BORIS_SPHERE`, and so on. */
    int32_t direction;         /**< The crossings that count. */
    int32_t record;            /**< 0 to stop particles; 1 to record crossings and go on. */
    double point[3];           /**< See the shape. A box may have infinite corners. */
    double vector[3];          /**< See the shape. */
    double radius;             /**< A sphere's or a cylinder's radius. */
    boris_surface_fn function; /**< For `BORIS_FUNCTION`. */
    void *user;                /**< Passed to `function`. */
    /* Since 1.1: */
    const double *vertices; /**< `[vertex_count][2]`: R ≥ 0 and z, wound either way. */
    size_t vertex_count;    /**< At least 3; the first may be repeated. No edges may cross. */
    /** Non-zero if `function` ignores t. One call then serves many times, and gets any of them. */
    int64_t is_static;
} boris_surface;

/** One recorded crossing. */
typedef struct boris_crossing {
    size_t particle;   /**< The particle's index. */
    int32_t surface;   /**< The surface's index in the plan. */
    int32_t direction; /**< `BORIS_OUTWARDS` or `BORIS_INWARDS`. */
    double t;          /**< When it crossed. */
    double x[3];       /**< Where it crossed. */
    double v[3];       /**< Its velocity there. */
} boris_crossing;

/**
 * Receives record `row`, at time t, of the n particles listed in `index`, laid out
 * as for ::boris_batch_field_fn. Each particle's rows arrive in order. One thread
 * calls it at a time. A non-zero return ends the call.
 */
typedef int (*boris_observer_fn)(void *user, size_t row, double t, size_t n, const size_t *index,
                                 const double *x, const double *v);

/** Receives a crossing, under the rules of ::boris_observer_fn. */
typedef int (*boris_crossing_fn)(void *user, const boris_crossing *crossing);

/**
 * What to watch and report while tracing. Every member but `struct_size` is optional.
 *
 * With a `tolerance`, which any solver takes, each particle chooses its own steps, and
 * |dt| is the longest, or 0 for no limit. The error after a few turns is then some
 * multiple of the tolerance, relative to the size of the orbit. Start with 1e-9.
 *
 * Records are timed by the first of these that applies. The first two refuse
 * `record_every`.
 * - With `record_times`: at just those, as accurate as the orbit.
 * - With a tolerance: `record_rows` evenly spaced ones from t to `t_end`, interpolated
 *   for plotting. A single one is at `t_end`.
 * - Otherwise the start, every `record_every`-th step and the end: for the n of
 *   boris_count_steps(), 1 + ⌈n / record_every⌉ rows.
 *
 * Each way fills `record_t`, and none changes an orbit. A particle's entries before its
 * start and after it has stopped are NaN.
 */
typedef struct boris_plan {
    size_t struct_size;            /**< `sizeof(boris_plan)`. */
    const boris_surface *surfaces; /**< The surfaces to watch. */
    size_t surface_count;          /**< How many. */
    double *end_time;              /**< Written, `[count]`: the time of each final state. */
    int32_t *end_surface;          /**< Written, `[count]`: the surface that stopped it, or −1. */
    int64_t record_every;          /**< Steps between records; 0 for none. */
    size_t record_rows;            /**< Rows that the next three arrays have room for. */
    double *record_t;              /**< Written, `[rows]`. */
    double *record_x;              /**< Written, `[rows][count][3]`. */
    double *record_v;              /**< Written, `[rows][count][3]`. */
    size_t max_crossings;          /**< Room in `crossings` for each particle. */
    boris_crossing *crossings;     /**< Written, `[count][max_crossings]`, in order of tracing. */
    size_t *crossing_count;        /**< Written, `[count]`; needed with `crossings`. */
    boris_observer_fn observer;    /**< Receives each record. */
    boris_crossing_fn on_crossing; /**< Receives each crossing. */
    boris_progress_fn progress;    /**< Called every so often. */
    void *user;                    /**< Passed to those three. */
    /* Since 1.1: */
    double tolerance; /**< Below 1; 0 for fixed steps. */
    /**
     * The most steps that a particle may try, rejected ones included; `INT64_MAX` for
     * no limit. 0 allows ten million more than dt asks for, so plain fixed steps never
     * run out.
     */
    int64_t max_steps;
    /**
     * `[count]`: the time to which each particle's given state belongs, and from which
     * its fixed steps count. One that is not from t to `t_end` is refused.
     */
    const double *start_times;
    const double *record_times; /**< `[record_rows]`, in order from t to `t_end`. */
    int64_t *evaluations;       /**< Written, `[count]`: of the field, for whatever purpose. */
    /**
     * Written, `[count]`: the greatest |v| at the start or after a step. That is |γv|
     * with a light speed, and √(v∥² + v⊥²) for a centre.
     */
    double *top_speed;
    /** Written, `[rows][count]`: 1 where a record is a guiding centre's, and 0 elsewhere. */
    uint8_t *record_is_centre;
} boris_plan;

/**
 * The steps that tracing takes from t to `t_end`. A remainder within the rounding
 * of the times adds none. dt must have the sign of `t_end − t`. @since 1.0
 */
BORIS_API int boris_count_steps(double t, double t_end, double dt, int64_t *steps);

/**
 * Traces particles from t to exactly `t_end`, to the plan's tolerance or else in steps
 * of dt, with a shorter last one if needed. A particle that reaches a stopping surface
 * or the edge of the field's domain is left there. `plan` may be NULL. Errors are as
 * for boris_advance().
 *
 * The solver "hybrid" follows a particle's guiding centre wherever the motion is
 * adiabatic and no surface is near. A record there has the centre's x, and a velocity
 * of the right energy and pitch; see `record_is_centre`. Crossings and final states are
 * always particles, but their gyrophase may be off by radians, so a hit is good to
 * about a gyroradius. With no tolerance, it divides steps as boris_centres_trace()
 * does. In every other call that solver is "dop853". @since 1.0
 */
BORIS_API int boris_trace(const boris_solver *solver, const boris_particles *particles, double t,
                          double t_end, double dt, const boris_plan *plan);

/** @}
 * @defgroup diagnostics Diagnostics
 * These read synchronous states, and change none. Results are for unit mass and
 * true velocities, whatever the velocity scale. u⊥ is the part of γv across B,
 * with no drift subtracted. A particle with a bad state or field gets NaN and a
 * status, and the call returns `BORIS_ERROR_STOPPED` after doing the rest.
 * @{ */

/** Where boris_diagnose() writes. Each array is optional, with one entry a particle. */
typedef struct boris_diagnostics {
    size_t struct_size;      /**< `sizeof(boris_diagnostics)`. */
    double *kinetic_energy;  /**< v²/2, or (γ − 1)c². The only one that needs no field. */
    double *gyrofrequency;   /**< |q/m·B|/γ, in radians per unit time. */
    double *gyroradius;      /**< u⊥/|q/m·B|; infinite where that is zero. */
    double *gyrocentre;      /**< `[count][3]`: x + u × B/(q/m·B²); NaN where q·B is zero. */
    double *magnetic_moment; /**< u⊥²/(2|B|); infinite where B is zero. */
    double *pitch_angle;     /**< From B to v, 0 to π; NaN where either is zero. */
} boris_diagnostics;

/** What boris_advise_step() found. */
typedef struct boris_advice {
    size_t struct_size; /**< `sizeof(boris_advice)`; set by the caller. */
    double theta;       /**< The largest θ: gyrofrequency times |dt|. */
    double K;           /**< The largest θ²ρ/L, for gyroradius ρ and B's scale length L. */
    double dt;          /**< The largest suitable step within both bounds; may be infinite. */
} boris_advice;

/** Computes the quantities that `diagnostics` asks for, at time t. @since 1.0 */
BORIS_API int boris_diagnose(const boris_solver *solver, const boris_particles *particles, double t,
                             const boris_diagnostics *diagnostics);

/**
 * Rates the step dt where the particles are now, and finds the step that keeps θ
 * and K under the given bounds, which are positive and may be infinite. The step also
 * suits the solver: it is well within any limit, and if `max_theta` is above 1, it
 * resolves the gyration unless the solver stays on the orbit at any step. @since 1.0
 */
BORIS_API int boris_advise_step(const boris_solver *solver, const boris_particles *particles,
                                double t, double dt, double max_theta, double max_K,
                                boris_advice *advice);

/** @}
 * @defgroup centres Guiding centres
 * These need a solver of centres, which in turn pushes no particles: "guiding-centre",
 * of order 8, or "guiding-centre-4" and "guiding-centre-2", which are one method of
 * lower order at half the cost a step. With a light speed, velocities are γv, and
 * kinetic energies (γ − 1)c². Where the approximation fails, that centre stops with
 * `BORIS_STOP_NONADIABATIC`, and errors are as for boris_advance(). A centre that
 * could not be made holds NaN, and stops with `BORIS_STOP_STATE` if it is used.
 * @{ */

/**
 * One guiding centre. Read it, copy it or store it whole, but let the library
 * write it: one that was edited stops with `BORIS_STOP_STATE`.
 */
typedef struct boris_centre {
    double x[3];          /**< The centre's position. */
    double v_parallel;    /**< True velocity along B. */
    double v_perp;        /**< True speed of gyration. */
    double mu;            /**< Magnetic moment for unit mass, v⊥²/(2|B|). */
    double q_over_m;      /**< Charge over mass. */
    int64_t internal[13]; /**< What the method carries from step to step. */
} boris_centre;

/** Where the host keeps its guiding centres. */
typedef struct boris_centres {
    size_t struct_size;  /**< `sizeof(boris_centres)`. */
    size_t count;        /**< How many centres. */
    boris_centre *data;  /**< `[count]`. */
    int32_t *status;     /**< Optional, written: 0, or why the centre stopped. */
    int64_t *steps_done; /**< Optional, written: the whole steps that it took. */
} boris_centres;

/** Makes the centres of as many particles, at time t. The particles are only read. @since 1.0 */
BORIS_API int boris_centres_from_particles(const boris_solver *solver, const boris_centres *centres,
                                           const boris_particles *particles, double t);

/**
 * Makes centres at `x[count][3]`, from kinetic energies for unit mass (v²/2, without
 * the drift) and pitch angles in radians, `[count]` each. @since 1.0
 */
BORIS_API int boris_centres_from_pitch(const boris_solver *solver, const boris_centres *centres,
                                       double q_over_m, const double *x, const double *energy,
                                       const double *pitch, double t);

/**
 * Writes the x and v of as many particles, at gyrophases `phase[count]` in radians.
 * The centres' own q/m is used. Statuses go to `centres`. @since 1.0
 */
BORIS_API int boris_centres_to_particles(const boris_solver *solver, const boris_centres *centres,
                                         const boris_particles *particles, const double *phase,
                                         double t);

/**
 * boris_trace() for guiding centres. Wherever the plan reports or passes a
 * velocity, its three numbers are `v_parallel`, `v_perp` and `mu`. A fixed step that
 * is too long to be accurate is divided, and still counts as one. @since 1.0
 */
BORIS_API int boris_centres_trace(const boris_solver *solver, const boris_centres *centres,
                                  double t, double t_end, double dt, const boris_plan *plan);

/** @} */

#ifdef __cplusplus
}
#endif

#endif
