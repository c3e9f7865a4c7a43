/* One variant's kernels for walls, in float64. */
#include "tracing/kernels.h"
#include "kernels/vec3.h"

INLINE pack larger(pack a, pack b) {
    return choose(negative(a - b), b, a);
}

INLINE pack least(pack a, pack b) {
    return choose(negative(a - b), a, b);
}

INLINE pack from_centre2(const zone_test *z, bool round, size_t i) {
    const vec3 x = load_rows(z->x, i);
    if (!round) {
        const vec3 r = sub(x, load_rows(z->zone + ZONE_CENTRE, i));
        return dot(r, r);
    }
    const pack R = root(mad(x.x, x.x, x.y * x.y)) - load(z->zone[ZONE_CENTRE], i);
    const pack height = x.z - load(z->zone[ZONE_CENTRE + 2], i);
    return mad(R, R, height * height);
}

/* The path is within its length L of its end, at d from the centre; (d + L)² ≤ 1.25d² + 5L². */
INLINE size_t test_packs(zone_test *shared, bool round, bool general, size_t end, size_t i) {
    const zone_test z = *shared;
    for (; i + LANES <= end; i += LANES) {
        const vec3 before = load_rows(z.u_before, i);
        const vec3 after = load_rows(z.u_after, i);
        pack path2 = splat(4 * z.pace2) * add_dot(dot(before, before), after, after);
        if (general && z.most2 > 0)
            path2 = choose(exceeds(path2, splat(4 * z.most2)), splat(4 * z.most2), path2);
        if (general && z.steps)
            path2 = path2 * load(z.steps, i) * load(z.steps, i);
        const flags out = exceeds(from_centre2(&z, round, i) + path2 + splat(DBL_MIN),
                                  load(z.zone[ZONE_RADIUS2], i));
        if (RARELY(any(out))) {
            double each[LANES];
            store(each, 0, choose(out, splat(1), splat(0)));
            for (size_t lane = 0; lane < LANES; lane++)
                z.marks[i + lane] |= each[lane] != 0;
            shared->marked = true;
        }
    }
    return i;
}

static size_t test_zone(zone_test *z, size_t end, size_t i) {
    if (z->steps || z->most2 > 0)
        return test_packs(z, z->round, true, end, i);
    return z->round ? test_packs(z, true, false, end, i) : test_packs(z, false, false, end, i);
}

static size_t skip_quiet(const double *sides, const double *g, size_t end, size_t i) {
    for (; i + LANES <= end; i += LANES) {
        const pack side = load(sides, i);
        const pack after = load(g, i);
        if (any(not_finite(after)) ||
            any(negative(side * after) | exceeds(splat(DBL_MIN), magnitude(side * after))))
            break;
    }
    return i;
}

/* An edge's own axes may separate it from the points. */
INLINE pack gap_of_edges(const edge_block *e, size_t i, const meridian_point *points, size_t n) {
    pack across[2] = {splat(0), splat(0)};
    pack along[2] = {splat(0), splat(0)};
    for (size_t k = 0; k < n; k++) {
        const pack R = splat(points[k].R) - load(e->R, i);
        const pack z = splat(points[k].z) - load(e->z, i);
        const pack s = mad(R, load(e->along_R, i), z * load(e->along_z, i));
        const pack d = nmad(R, load(e->along_z, i), z * load(e->along_R, i));
        if (n == 1)
            return larger(magnitude(d), magnitude(s) - load(e->half, i));
        across[0] = k ? least(across[0], d) : d;
        across[1] = k ? least(across[1], -d) : -d;
        along[0] = k ? least(along[0], s) : s;
        along[1] = k ? least(along[1], -s) : -s;
    }
    return larger(larger(across[0], across[1]), larger(along[0], along[1]) - load(e->half, i));
}

INLINE double gap_of_all(const edge_block *blocks, size_t count, const meridian_point *points,
                         size_t n) {
    pack nearest = splat(DBL_MAX / 2);
    for (size_t b = 0; b < count; b++) {
        pack in_block = gap_of_edges(&blocks[b], 0, points, n);
        for (size_t i = LANES; i < EDGES_IN_A_BLOCK; i += LANES)
            in_block = least(in_block, gap_of_edges(&blocks[b], i, points, n));
        nearest = least(nearest, in_block);
    }
    double each[LANES];
    store(each, 0, nearest);
    for (size_t lane = 1; lane < LANES; lane++)
        each[0] = each[lane] < each[0] ? each[lane] : each[0];
    return each[0];
}

static double gap(const edge_block *blocks, size_t count, const meridian_point *points, size_t n) {
    return n == 1 ? gap_of_all(blocks, count, points, 1) : gap_of_all(blocks, count, points, n);
}

const wall_kernels VARIANT_NAME(bo_wall_kernels) = {test_zone, skip_quiet, gap};
