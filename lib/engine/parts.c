/* The parts of a step, for hosts that gather fields themselves. */
#include "engine/arrays.h"
#include "engine/staging.h"

static int check_fields(const boris_particles *particles, const boris_const_array E[3],
                        const boris_const_array B[3]) {
    TRY(bo_check_inputs(E, particles->count, "E"));
    TRY(bo_check_inputs(B, particles->count, "B"));
    const bool electric[3] = {E[0].data, E[1].data, E[2].data};
    return bo_check_kicked(particles, electric, B[0].data || B[1].data || B[2].data);
}

typedef struct request {
    move move;
    double kick_dt, drift_dt;
    bool drifts;
    const boris_const_array *E, *B;
    const boris_array *inverse_gamma;
} request;

/*
 * A few hundred particles take less time than the general checks and plans. This proves that those
 * would pass, for the commonest call: all arrays present, dense, float64 and apart, with nothing
 * optional. It returns how many particles it moved; the general path takes any that are left.
 */
static size_t try_plainly(const boris_solver *solver, const boris_particles *p, const request *r) {
    enum { MOST = 1 << 12 };
    if (!solver || !p || p->struct_size != sizeof *p || r->move != KICK || !r->E || !r->B ||
        r->inverse_gamma || p->count > MOST || p->charge.data || p->status || p->steps_done ||
        moves_centres(solver) || !isfinite(p->q_over_m) || !isfinite(r->kick_dt) ||
        !isfinite(r->drift_dt))
        return 0;
    void *at[AT_CHARGE];
#pragma GCC unroll 12
    for (size_t k = 0; k < AT_CHARGE; k++) {
        const boris_const_array a = k < AT_V               ? as_input(p->x[k])
                                    : k < AT_FIELD         ? as_input(p->v[k - AT_V])
                                    : k < AT_FIELD + ROW_B ? r->E[k - AT_FIELD]
                                                           : r->B[k - AT_FIELD - ROW_B];
        at[k] = (void *)a.data;
        if (!a.data || a.stride != sizeof(double) || a.type != BORIS_F64)
            return 0;
    }
    const uintptr_t bytes = p->count * sizeof(double);
#pragma GCC unroll 6
    for (size_t k = 0; k < AT_FIELD; k++)
#pragma GCC unroll 6
        for (size_t other = 0; other < k; other++)
            if ((uintptr_t)at[k] + bytes - 1 - (uintptr_t)at[other] < 2 * bytes - 1)
                return 0;
    sweep s = sweep_numbers(solver, p->q_over_m, r->kick_dt);
    sweep_in_place(&s, at, r->drifts);
    s.drift[0] = s.drift[1] = s.drift[2] = r->drift_dt * solver->velocity_scale;
    return run_sweep(&solver->sweepers[0][KICK], &s, 0, p->count);
}

__attribute__((noinline)) static int
run_generally(const boris_solver *solver, const boris_particles *given, request r, size_t done) {
    boris_particles own;
    const boris_particles *particles = &own;
    static const boris_const_array absent = {0};
    const bool kicks = r.move != COAST;
    const bool both = kicks && r.drifts;
    const named_array extra[2] = {
        {r.inverse_gamma ? *r.inverse_gamma : (boris_array){0}, "inverse_gamma", false}};
    TRY(bo_check_particle_solver(solver));
    TRY(bo_read_particles(&own, given, (r.drifts ? WRITES_X : 0) | (kicks ? WRITES_V : 0), extra));
    TRY(bo_check_finite(r.kick_dt, both ? "kick_dt" : "dt"));
    TRY(bo_check_finite(r.drift_dt, both ? "drift_dt" : "dt"));
    if (kicks)
        TRY(check_fields(particles, r.E, r.B));

    pass p;
    p.solver = solver;
    p.done = done;
    p.move = r.move;
    p.kick_dt = r.kick_dt;
    p.drift_dt = r.drift_dt;
    p.drifts = r.drifts;
    for (size_t k = 0; k < 3; k++) {
        p.arrays[AT_X + k] = r.drifts ? as_input(particles->x[k]) : absent;
        p.arrays[AT_V + k] = as_input(particles->v[k]);
        p.arrays[AT_FIELD + ROW_E + k] = kicks ? r.E[k] : absent;
        p.arrays[AT_FIELD + ROW_B + k] = kicks ? r.B[k] : absent;
    }
    p.arrays[AT_CHARGE] = kicks ? particles->charge : absent;
    p.arrays[AT_GAMMA] = r.inverse_gamma ? as_input(*r.inverse_gamma) : absent;
    return bo_run_pass(&p, particles);
}

static int run(const boris_solver *solver, const boris_particles *particles, request r) {
    const size_t done = try_plainly(solver, particles, &r);
    return done > 0 && done == particles->count ? BORIS_OK
                                                : run_generally(solver, particles, r, done);
}

int boris_drift(const boris_solver *solver, const boris_particles *particles, double dt) {
    return run(solver, particles, (request){COAST, .drift_dt = dt, .drifts = true});
}

int boris_kick(const boris_solver *solver, const boris_particles *particles,
               const boris_const_array E[3], const boris_const_array B[3], double dt) {
    return run(solver, particles, (request){KICK, dt, .E = E, .B = B});
}

int boris_half_kick(const boris_solver *solver, const boris_particles *particles,
                    const boris_const_array E[3], const boris_const_array B[3], double dt,
                    int32_t half) {
    if (half != BORIS_FIRST_HALF && half != BORIS_SECOND_HALF)
        return FAIL(BORIS_ERROR_VALUE,
                    "half is %d; it must be BORIS_FIRST_HALF or BORIS_SECOND_HALF", half);
    return run(solver, particles,
               (request){half == BORIS_FIRST_HALF ? FIRST_HALF : SECOND_HALF, dt, .E = E, .B = B});
}

int boris_kick_drift(const boris_solver *solver, const boris_particles *particles,
                     const boris_const_array E[3], const boris_const_array B[3], double kick_dt,
                     double drift_dt) {
    return run(solver, particles, (request){KICK, kick_dt, drift_dt, true, E, B, NULL});
}

int boris_kick_drift_gamma(const boris_solver *solver, const boris_particles *particles,
                           const boris_const_array E[3], const boris_const_array B[3],
                           double kick_dt, double drift_dt, const boris_array *inverse_gamma) {
    REQUIRE(inverse_gamma);
    return run(solver, particles, (request){KICK, kick_dt, drift_dt, true, E, B, inverse_gamma});
}

int bo_refuse_kick_one(const units *u, double q_over_m, double v[3], const double E[3],
                       const double B[3], double dt) {
    const boris_solver *solver = (const boris_solver *)u;
    REQUIRE(solver);
    REQUIRE(v);
    REQUIRE(E);
    REQUIRE(B);
    const boris_particles one = {sizeof one, 1, q_over_m, .v = BORIS_SEPARATE(v, v + 1, v + 2)};
    const boris_const_array fields[2][3] = {BORIS_SHARED(E), BORIS_SHARED(B)};
    return boris_kick(solver, &one, fields[0], fields[1], dt);
}

int boris_kick_one(const boris_solver *solver, double q_over_m, double v[3], const double E[3],
                   const double B[3], double dt) {
    if (__builtin_expect(!solver || !v || !E || !B, 0))
        return bo_refuse_kick_one((const units *)solver, q_over_m, v, E, B, dt);
    return solver->kick_one(&solver->units, q_over_m, v, E, B, dt);
}
