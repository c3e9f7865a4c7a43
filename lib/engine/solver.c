/* The life of a solver, and its settings. */
#include "engine/solver.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_THREADS = 1024, MAX_STAGES = 1 << 20 };

units bo_units(const boris_solver *solver, double velocity_scale) {
    return (units){0.5 / velocity_scale, 0.5 * solver->magnetic_factor,
                   solver->light_speed > 0 ? velocity_scale / solver->light_speed : 0,
                   solver->radiation_time, bo_refuse_kick_one};
}

static void choose_kernels(boris_solver *solver) {
    const kick *k = solver->method.kick;
    const bool relativistic = solver->light_speed > 0;
    const bool radiates = solver->radiation_time > 0;
    solver->units = bo_units(solver, solver->velocity_scale);
    solver->kick_one =
        moves_centres(solver) || radiates
            ? bo_refuse_kick_one
            : bo_kernels(solver->isa->scalar, false)->kicks[k - bo_kicks][relativistic].one;
    for (int single = 0; single < 2; single++)
        for (move m = COAST; m < MOVES; m++)
            solver->sweepers[single][m] =
                bo_sweeper(solver->isa, single, k, relativistic, radiates, m);
}

static void use_method(boris_solver *solver, method m) {
    solver->method = m;
    bo_method_name(m, solver->name);
    bo_paper_name(m, solver->paper_name);
    (void)snprintf(solver->source, sizeof solver->source, "kick: %s; scheme: %s", m.kick->source,
                   m.scheme->source);
    choose_kernels(solver);
}

/* The caller fills in the stages. A scheme that is not in the table is copied. */
static int create(method m, bool own_scheme, size_t stage_count, boris_solver **made) {
    const isa *set = NULL;
    TRY(bo_choose_isa(&set));
    boris_solver *solver = calloc(1, sizeof *solver + stage_count * sizeof(stage));
    if (!solver)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a solver");
    if (own_scheme) {
        solver->own_scheme = *m.scheme;
        m.scheme = &solver->own_scheme;
    }
    solver->isa = set;
    solver->magnetic_factor = solver->velocity_scale = 1;
    solver->threads = 1;
    solver->step = (stages){solver->stage_list, stage_count};
    use_method(solver, m);
    *made = solver;
    return BORIS_OK;
}

static void use_default(boris_solver *solver, bool relativistic) {
    const method m = bo_default_method(relativistic);
    solver->is_default = true;
    solver->step.count = bo_scheme_stages(m.scheme, solver->stage_list);
    use_method(solver, m);
}

int boris_solver_create(const char *name, boris_solver **solver) {
    CLEAR(solver);
    if (name && bo_names_default(name)) {
        const method longer = bo_default_method(true);
        TRY(create(longer, false, bo_scheme_stages(longer.scheme, NULL), solver));
        use_default(*solver, false);
        return BORIS_OK;
    }
    method m;
    TRY(bo_find_method(name, &m));
    TRY(create(m, false, bo_scheme_stages(m.scheme, NULL), solver));
    bo_scheme_stages(m.scheme, (*solver)->stage_list);
    return BORIS_OK;
}

static int check_weights(const double *list, size_t count, const char *name) {
    TRY(bo_check_all_finite(list, count, name));
    double sum = 0;
    double size = 0;
    for (size_t i = 0; i < count; i++) {
        if (fabs(list[i]) > 1e6)
            return FAIL(BORIS_ERROR_VALUE, "%s[%zu] is %g; it must be within 1e6", name, i,
                        list[i]);
        sum += list[i];
        size += fabs(list[i]);
    }
    /* Room for coefficients that were printed with 14 digits. */
    if (fabs(sum - 1) > 256 * DBL_EPSILON * size)
        return FAIL(BORIS_ERROR_VALUE, "the %s sum to %.17g; they must sum to 1", name, sum);
    return BORIS_OK;
}

static bool is_palindrome(const double *list, size_t count) {
    for (size_t i = 0; i < count / 2; i++)
        if (fabs(list[i] - list[count - 1 - i]) > 4 * DBL_EPSILON * fmax(1, fabs(list[i])))
            return false;
    return true;
}

int boris_solver_create_scheme(const char *kick, size_t stages, const double *drifts,
                               const double *kicks, boris_solver **solver) {
    CLEAR(solver);
    REQUIRE(kick);
    scheme own = {.name = "custom", .source = "the caller's", .order = 1};
    method m = {.scheme = &own};
    TRY(bo_find_kick(kick, &m.kick));
    if (stages < 1 || stages > MAX_STAGES)
        return FAIL(BORIS_ERROR_SIZE, "stages is %zu; it must be from 1 to %d", stages, MAX_STAGES);
    TRY(check_weights(drifts, stages + 1, "drifts"));
    TRY(check_weights(kicks, stages, "kicks"));
    if (is_palindrome(drifts, stages + 1) && is_palindrome(kicks, stages)) {
        own.order = 2;
        own.traits = SYMMETRIC;
    }
    TRY(create(m, true, bo_splitting_stages(stages, drifts, kicks, NULL), solver));
    bo_splitting_stages(stages, drifts, kicks, (*solver)->stage_list);
    return BORIS_OK;
}

void boris_solver_destroy(boris_solver *solver) {
    if (solver)
        boris_field_destroy(solver->field);
    free(solver);
}

int boris_solver_use_field(boris_solver *solver, const boris_field *field) {
    REQUIRE(solver);
    REQUIRE(field);
    if (makes_centres(solver) && (field->traits & KINKED))
        return FAIL(BORIS_ERROR_UNSUPPORTED,
                    "guiding centres need a field with a continuous gradient, which linear "
                    "interpolation does not give; use a cubic map, or a grid of order 2 or 3");
    boris_field *former = solver->field;
    solver->field = bo_retain_field(field);
    boris_field_destroy(former);
    return BORIS_OK;
}

static int adopt(boris_solver *solver, boris_field *field) {
    const int code = boris_solver_use_field(solver, field);
    boris_field_destroy(field);
    return code;
}

int boris_solver_set_field(boris_solver *solver, boris_field_fn field, void *user) {
    boris_field *made = NULL;
    TRY(boris_field_create_callback(field, user, &made));
    return adopt(solver, made);
}

int boris_solver_set_batch_field(boris_solver *solver, boris_batch_field_fn field, void *user) {
    boris_field *made = NULL;
    TRY(boris_field_create_batch_callback(field, user, &made));
    return adopt(solver, made);
}

/* Within these bounds, the square of a quotient of two units is far from overflow. */
static int check_unit(double value, const char *name) {
    TRY(bo_check_positive(value, name));
    if (value < 1e-60 || value > 1e60)
        return FAIL(BORIS_ERROR_VALUE, "%s is %g; it must be from 1e-60 to 1e60", name, value);
    return BORIS_OK;
}

static int refuse_light_speed(const boris_solver *solver) {
    const method m = solver->method;
    const bool keep_kick = m.kick->traits & RELATIVISTIC;
    const bool keep_scheme =
        !(m.scheme->traits & NEWTONIAN_ONLY) && m.scheme != &solver->own_scheme;
    const char *like = m.scheme->order > 4 ? "kahan-li6" : m.scheme->order > 2 ? "suzuki4" : "2B";
    return FAIL(BORIS_ERROR_UNSUPPORTED, "'%s' has no relativistic form; use '%s/%s'", solver->name,
                keep_kick                     ? m.kick->name
                : m.kick->traits & EXACT_FLOW ? "zenitani-umeda"
                                              : "boris",
                keep_scheme ? m.scheme->name : like);
}

int boris_solver_set_light_speed(boris_solver *solver, double c) {
    REQUIRE(solver);
    if (c != 0) {
        TRY(check_unit(c, "the light speed"));
        if (!solver->is_default && !bo_is_relativistic(solver->method))
            return refuse_light_speed(solver);
    }
    solver->light_speed = c;
    if (solver->is_default)
        use_default(solver, c > 0);
    choose_kernels(solver);
    return BORIS_OK;
}

int boris_solver_set_magnetic_factor(boris_solver *solver, double factor) {
    REQUIRE(solver);
    TRY(check_unit(factor, "the magnetic factor"));
    solver->magnetic_factor = factor;
    choose_kernels(solver);
    return BORIS_OK;
}

int boris_solver_set_velocity_scale(boris_solver *solver, double scale) {
    REQUIRE(solver);
    TRY(check_unit(scale, "the velocity scale"));
    solver->velocity_scale = scale;
    choose_kernels(solver);
    return BORIS_OK;
}

int boris_solver_set_radiation_time(boris_solver *solver, double time) {
    REQUIRE(solver);
    if (time != 0) {
        TRY(check_unit(time, "the radiation time"));
        if (makes_centres(solver))
            return FAIL(BORIS_ERROR_UNSUPPORTED,
                        "guiding centres have no radiation reaction; trace particles instead");
    }
    solver->radiation_time = time;
    choose_kernels(solver);
    return BORIS_OK;
}

int boris_solver_set_threads(boris_solver *solver, int threads) {
    REQUIRE(solver);
    if (threads < 1 || threads > MAX_THREADS)
        return FAIL(BORIS_ERROR_VALUE, "threads is %d; it must be from 1 to %d", threads,
                    MAX_THREADS);
    solver->threads = threads;
    return BORIS_OK;
}

int boris_solver_set_progress(boris_solver *solver, boris_progress_fn progress, void *user) {
    REQUIRE(solver);
    solver->progress = progress;
    solver->progress_user = user;
    return BORIS_OK;
}

int bo_check_particle_solver(const boris_solver *solver) {
    REQUIRE(solver);
    if (moves_centres(solver))
        return FAIL(BORIS_ERROR_UNSUPPORTED,
                    "'%s' moves guiding centres, not particles; see boris_centres_trace()",
                    solver->name);
    return BORIS_OK;
}

int bo_check_has_field(const boris_solver *solver) {
    if (!solver->field)
        return FAIL(BORIS_ERROR_NO_FIELD, "the solver has no field; set one first");
    return BORIS_OK;
}
