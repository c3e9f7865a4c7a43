/* One variant's kernels for guiding centres, in float64. */
#include "centres/centres.h"
#include "kernels/vec3.h"

/* 1/|B|; a quiet NaN at a null. */
INLINE pack inverse_strength(vec3 B) {
    const pack B2 = dot(B, B);
    return inverse_root(choose(exceeds(B2, splat(DBL_MIN)), B2, splat(NAN)));
}

INLINE vec3 across(vec3 a, vec3 b) {
    return add_scaled(a, -dot(a, b), b);
}

static size_t add_mirror_force(tile *t, row *jacobian, double magnetic_factor, size_t i) {
    row *state = t->now->rows;
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 B = load_rows(t->field + ROW_B, i);
        const vec3 E = load_rows(t->field + ROW_E, i);
        const pack over_B = inverse_strength(B);
        const vec3 b = scale(over_B, B);
        const vec3 of_x = load_rows(jacobian, i);
        const vec3 of_y = load_rows(jacobian + 3, i);
        const vec3 of_z = load_rows(jacobian + 6, i);
        const vec3 gradient = add_scaled(add_scaled(scale(b.x, of_x), b.y, of_y), b.z, of_z);
        const pack mu = load(state[ROW_MU], i);
        const pack q_over_m = load(t->charge, i);

        /* ρ/L = speed·‖∇B‖/(|W|·|B|), where the speed includes the gyration's. */
        const vec3 V = load_rows(state + ROW_V, i);
        const pack strength = dot(b, B);
        const pack speed2 = add_dot((mu + mu) * strength, V, V);
        const pack over_L2 =
            add_dot(add_dot(dot(of_x, of_x), of_y, of_y), of_z, of_z) * over_B * over_B;
        const pack allowed = splat(MAX_RHO_OVER_L * magnetic_factor) * q_over_m * strength;
        if (any(exceeds(speed2 * over_L2, allowed * allowed) | not_finite(taint(over_B, E))))
            break;
        store_rows(t->field + ROW_E, i, add_scaled(E, -mu / q_over_m, gradient));
    }
    return i;
}

static size_t resolve(tile *t, row *state, size_t i) {
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 B = load_rows(t->field + ROW_B, i);
        const vec3 b = scale(inverse_strength(B), B);
        const pack parallel = dot(load_rows(state + ROW_V, i), b);
        const pack perp = root(splat(2) * load(state[ROW_MU], i) * dot(b, B));
        if (any(not_finite(parallel) | not_finite(perp)))
            break;
        store(state[ROW_PARALLEL], i, parallel);
        store(state[ROW_PERP], i, perp);
    }
    return i;
}

static size_t add_residue(tile *t, row *state, double magnetic_factor, double weight, row *sum,
                          size_t i) {
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 B = load_rows(t->field + ROW_B, i);
        const pack over_B = inverse_strength(B);
        const vec3 b = scale(over_B, B);
        const vec3 w =
            add_scaled(across(load_rows(state + ROW_V, i), b), over_B * splat(-1 / magnetic_factor),
                       cross(load_rows(t->field + ROW_E, i), b));
        store_rows(sum, i, add_scaled(load_rows(sum, i), splat(weight), w));
    }
    return i;
}

static size_t correct(tile *t, row *state, row *sum, size_t i) {
    for (const size_t end = t->count; i + LANES <= end; i += LANES) {
        const vec3 B = load_rows(t->field + ROW_B, i);
        const vec3 V = load_rows(state + ROW_V, i);
        const vec3 filtered = add(V, across(load_rows(sum, i), scale(inverse_strength(B), B)));
        const flags keep =
            exceeds(load(state[ROW_AGE], i), splat(0)) | not_finite(taint(splat(0), filtered));
        store_rows(state + ROW_V, i,
                   (vec3){choose(keep, V.x, filtered.x), choose(keep, V.y, filtered.y),
                          choose(keep, V.z, filtered.z)});
    }
    return i;
}

const centre_kernels VARIANT_NAME(bo_centre_kernels) = {add_mirror_force, resolve, add_residue,
                                                        correct};
