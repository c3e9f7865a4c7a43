/* One variant's kernels for guiding centres, in float64. */
#include "centres/centres.h"
#include "engine/sizes.h"

/* A vector's derivatives along x, y and z. */
typedef struct slopes {
    vec3 x, y, z;
} slopes;

INLINE slopes load_slopes(row *jacobian, size_t i) {
    const vec3 of_x = load_rows(jacobian, i);
    const vec3 of_y = load_rows(jacobian + 3, i);
    const vec3 of_z = load_rows(jacobian + 6, i);
    return (slopes){{of_x.x, of_y.x, of_z.x}, {of_x.y, of_y.y, of_z.y}, {of_x.z, of_y.z, of_z.z}};
}

INLINE vec3 curl(slopes d) {
    return (vec3){d.y.z - d.z.y, d.z.x - d.x.z, d.x.y - d.y.x};
}

/* The gradient of a's product with that vector, for a constant a. */
INLINE vec3 gradient_along(vec3 a, slopes d) {
    return (vec3){dot(a, d.x), dot(a, d.y), dot(a, d.z)};
}

INLINE pack norm_squared(slopes d) {
    return add_dot(add_dot(squared(d.x), d.y, d.y), d.z, d.z);
}

/*
 * With P = u∥b + γv_E, W = f(q/m)B and a = (q/m)E, in which u∥ and γ are held fixed:
 *
 *     B* = W + ∇×P                                X′ = (u∥B* / γ + E* × b)/(B*·b)
 *     E* = a − ∂P/∂t − μ∇|B|/γ − γ∇(v_E²/2)       u∥′ = B*·E* / (B*·b)
 */
typedef struct terms {
    pack u, q_over_m, over_f;
    pack strength, over_strength, gamma, over_gamma;
    vec3 b, E, flow; /* That is v_E. */
    vec3 B_star, E_star;
    pack growth; /* ∂|B|/∂t */
    pack speed2; /* Of γv, with the gyration and the flow. */
    pack strain; /* As ROW_STRAIN. */
    pack ripple; /* ROW_RIPPLE, times the gyrofrequency. */
} terms;

/* The derivative of v_E = E × B/(fB²), from those of E and B. */
INLINE vec3 flow_slope(const terms *s, vec3 of_E, vec3 of_B) {
    const vec3 turn = add_cross(cross(of_E, s->b), s->E, scale(s->over_strength, of_B));
    return scale(s->over_strength,
                 add_scaled(scale(s->over_f, turn), splat(-2) * dot(s->b, of_B), s->flow));
}

/* Returns the square of the rate at which E's gradient strains a gyration. */
INLINE pack add_flow(terms *s, slopes of_E, slopes of_B) {
    const pack over = s->over_f * s->over_strength;
    s->flow = scale(over, cross(s->E, s->b));
    const slopes of_flow = {flow_slope(s, of_E.x, of_B.x), flow_slope(s, of_E.y, of_B.y),
                            flow_slope(s, of_E.z, of_B.z)};
    s->B_star = add_scaled(s->B_star, s->gamma, curl(of_flow));
    s->E_star = add_scaled(add_scaled(s->E_star, s->q_over_m, s->E), -s->gamma,
                           gradient_along(s->flow, of_flow));
    s->speed2 = s->speed2 + squared(scale(s->gamma, s->flow));
    return norm_squared(of_E) * (s->gamma * over) * (s->gamma * over);
}

/* Returns the square of the rate of B's change, for which a whole turn counts as a radian. */
INLINE pack add_rates(terms *s, vec3 of_E, vec3 of_B) {
    const vec3 of_flow = flow_slope(s, of_E, of_B);
    const pack rate2 = squared(scale(s->over_strength, of_B));
    s->growth = dot(s->b, of_B);
    s->E_star = add_scaled(add_scaled(s->E_star, -s->gamma, of_flow), -s->u * s->over_strength,
                           add_scaled(of_B, -s->growth, s->b));
    /* Along a direction that no symmetry of a field is likely to single out. */
    s->ripple = dot(splat3((const double[]){0.4961, 0.6433, 0.5832}),
                    add_scaled(scale(s->gamma, of_flow), root(s->speed2) * s->over_strength, of_B));
    return splat(4 * PI * PI) * s->gamma * s->gamma * rate2;
}

/* A lane that has failed keeps what it had. */
INLINE void derive(row *state, size_t i, const terms *s, pack W, flags failed) {
    const pack mu = load(state[ROW_MU], i);
    const pack known = load(state[ROW_STRENGTH], i);
    const pack across = root((mu + mu) * s->strength);
    store(state[ROW_FORESEEN], i, known * s->over_strength);
    store(state[ROW_STRENGTH], i, choose(failed, known, s->strength));
    store(state[ROW_REPORTED], i, s->u);
    store(state[ROW_REPORTED + 1], i, choose(failed, load(state[ROW_REPORTED + 1], i), across));
    store(state[ROW_REPORTED + 2], i, mu);
    store(state[ROW_STRAIN], i, s->strain);
    store(state[ROW_RIPPLE], i, s->ripple * s->gamma / choose(failed, splat(1), magnitude(W)));
}

/* Each is a long chain of operations. In short loops of their own, many packs' overlap. */
typedef struct roots {
    _Alignas(CACHE_LINE) row strength;
    row over_strength, over_gamma;
} roots;

static void take_roots(const tile *t, row *state, double over_c, roots *r, size_t begin) {
    const size_t end = t->count;
    for (size_t i = begin; i + LANES <= end; i += LANES) {
        const pack B2 = squared(load_rows((row *)t->field + ROW_B, i));
        const pack strength = root(choose(exceeds(B2, splat(DBL_MIN)), B2, splat(NAN)));
        store(r->strength, i, strength);
        store(r->over_strength, i, splat(1) / strength);
        store(r->over_gamma, i, splat(1));
    }
    for (size_t i = begin; over_c > 0 && i + LANES <= end; i += LANES) {
        const pack u = load(state[ROW_U], i);
        const pack u2 = mad(u, u, splat(2) * load(state[ROW_MU], i) * load(r->strength, i));
        store(r->over_gamma, i, inverse_root(mad(u2, splat(over_c * over_c), splat(1))));
    }
}

TEMPLATE size_t drift_with(const stepper *m, tile *t, drifting *job, size_t slope_rows, size_t i) {
    const drifting d = *job;
    const double f = m->solver->magnetic_factor;
    const double over_f = 1 / f;
    const double over_c = over_light_speed(m->solver);
    const double most = ((const centre_limits *)m->context)->strain;
    const double *charge = t->charged ? t->charge : NULL;
    const pack q_over_m = splat(m->q_over_m);
    pack probe = splat(0);
    roots r;
    take_roots(t, d.state, over_c, &r, i);
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 B = load_rows(t->field + ROW_B, i);
        const slopes of_B = load_slopes(d.slopes, i);
        const pack mu = load(d.state[ROW_MU], i);
        terms s = {load(d.state[ROW_U], i), charge ? q_over_m * load(charge, i) : q_over_m,
                   .over_f = splat(over_f)};
        s.over_strength = load(r.over_strength, i);
        s.strength = load(r.strength, i);
        s.over_gamma = load(r.over_gamma, i);
        s.b = scale(s.over_strength, B);
        s.speed2 = mad(s.u, s.u, (mu + mu) * s.strength);
        s.gamma = mad(s.speed2, splat(over_c * over_c), splat(1)) * s.over_gamma;
        const pack W = splat(f) * s.q_over_m * s.strength;
        const vec3 gradient = gradient_along(s.b, of_B);
        s.B_star =
            add_scaled(scale(W, s.b), s.u * s.over_strength, add_cross(curl(of_B), s.b, gradient));
        s.E_star = scale(-mu * s.over_gamma, gradient);
        if (slope_rows > JACOBIAN_ROWS) {
            s.E = load_rows(t->field + ROW_E, i);
            s.strain = add_flow(&s, load_slopes(d.slopes + ROW_E_JACOBIAN, i), of_B);
        }
        if (slope_rows > ROW_RATES)
            s.strain = larger(add_rates(&s, load_rows(d.slopes + ROW_RATES + ROW_E, i),
                                        load_rows(d.slopes + ROW_RATES + ROW_B, i)),
                              s.strain);
        s.strain =
            larger(norm_squared(of_B) * s.over_strength * s.over_strength * s.speed2, s.strain);

        flags failed = exceeds(s.strain + splat(DBL_MIN), splat(most * most) * W * W);
        if (slope_rows > JACOBIAN_ROWS)
            failed = failed | exceeds(squared(scale(splat(over_c), s.flow)), splat(most * most));
        const pack over_along = splat(1) / choose(failed, splat(NAN), dot(s.B_star, s.b));
        const vec3 velocity =
            scale(over_along, add_cross(scale(s.u * s.over_gamma, s.B_star), s.E_star, s.b));
        const pack force = dot(s.B_star, s.E_star) * over_along;
        const pack growth = add_dot(s.growth, velocity, gradient);
        const pack check = mad(force, splat(0), growth * splat(0));
        store_rows(d.rates + ROW_X, i, (vec3){velocity.x + check, velocity.y, velocity.z});
        store(d.rates[ROW_U], i, force);
        store(d.rates[ROW_STRENGTH], i, growth);
        probe = probe + check;
        if (d.derives)
            derive(d.state, i, &s, W, not_finite(check));
    }
    job->failed |= any(not_finite(probe));
    return i;
}

static size_t drift(const stepper *m, tile *t, drifting *d, size_t i) {
    return d->slope_rows == JACOBIAN_ROWS ? drift_with(m, t, d, JACOBIAN_ROWS, i)
           : d->slope_rows == ROW_RATES   ? drift_with(m, t, d, ROW_RATES, i)
                                          : drift_with(m, t, d, SLOPE_ROWS, i);
}

INLINE pack speed_squared(const stepper *m, row *state, size_t i) {
    const pack u = load(state[ROW_U], i);
    const pack across = load(state[ROW_REPORTED + 1], i);
    return larger(mad(u, u, across * across), squared(load_rows(state + m->velocity, i)));
}

/*
 * The error in u∥ is measured against the whole speed, and that in X against the field's scale, but
 * at most the path of many steps. Neither depends on the run, which may so be split into calls. No
 * step counts as shorter than an instant, or none could pass a jump in the drift.
 */
static size_t weigh(const stepper *m, tile *t, const weighing *w, size_t i) {
    /*
     * Callers follow a thousand bounces, where they follow a few gyrations. And an estimate of high
     * order makes too little of a spline's knots.
     */
    const bool has_knots = m->error_order > 5 && (m->solver->field->traits & KNOTTED);
    const double allowed = greater(w->allowed / (has_knots ? 128 : 8), w->rounding);
    row *next = t->next->rows;
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const pack u2 = splat(allowed * allowed) *
                        larger(speed_squared(m, t->now->rows, i), speed_squared(m, next, i));
        const pack W = splat(m->q_over_m * m->solver->magnetic_factor) *
                       (t->charged ? load(t->charge, i) : splat(1)) * load(next[ROW_STRENGTH], i);
        const pack h2 =
            mad(load(w->steps, i), load(w->steps, i), bounded_ratio(splat(0x1p-8), W * W));
        const pack length2 = u2 * h2 / mad(load(next[ROW_STRAIN], i), h2, splat(0x1p-12));
        const pack rounding2 = squared(scale(splat(w->rounding), load_rows(next + ROW_X, i)));
        const pack of_u = load(w->error[ROW_U], i);
        store(w->out, i,
              bounded_ratio(squared(load_rows(w->error + ROW_X, i)), length2 + rounding2) +
                  bounded_ratio(of_u * of_u, u2));
    }
    return i;
}

INLINE pack strength_rate(const stepper *m, row *state, size_t i) {
    return bounded_ratio(magnitude(load(state[m->carried + ROW_STRENGTH], i)),
                         magnitude(load(state[ROW_STRENGTH], i)));
}

INLINE pack at_most(double most, pack a) {
    return choose(exceeds(a, splat(most)), splat(most), a);
}

/*
 * A centre that streams along B has no error to estimate, and would leap over a weak field. So a
 * step may change |B| only by its own size, and must end with the |B| that it integrated.
 */
static size_t check_strength(const stepper *m, tile *t, const weighing *w, size_t i) {
    const pack over_jump = splat(1 / greater(MOST_JUMP, 100 * w->allowed));
    row *next = t->next->rows;
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const pack rate = larger(strength_rate(m, t->now->rows, i), strength_rate(m, next, i));
        const pack change = larger(at_most(1e3, magnitude(load(w->steps, i)) * rate), splat(1e-9));
        const pack jump =
            at_most(1e50, magnitude(load(next[ROW_FORESEEN], i) - splat(1)) * over_jump);
        /* A step's error grows as some such power of its length. */
        const pack cube = change * change * change;
        const pack as_error = choose(exceeds(load(next[ROW_REACH], i), splat(0)),
                                     larger(cube * cube, jump), splat(0));
        store(w->out, i, larger(as_error * as_error, load(w->out, i)));
    }
    return i;
}

const centre_kernels VARIANT_NAME(bo_centre_kernels) = {drift, weigh, check_strength};
