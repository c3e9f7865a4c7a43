/* One variant's kernels for walls, in float64. */
#include "tracing/kernels.h"
#include "kernels/vec3.h"

INLINE pack larger(pack a, pack b) {
    return choose(negative(a - b), b, a);
}

INLINE pack least(pack a, pack b) {
    return choose(negative(a - b), a, b);
}

static bool is_general(const path_test *p) {
    return p->steps || p->most2 > 0 || p->pace[0] != p->pace[1] || p->pace[1] != p->pace[2];
}

/*
 * The square of a bound on the path, or on its part along a `normal`.
 */
INLINE pack path_squared(const path_test *p, const vec3 *normal, bool general, size_t i) {
    const vec3 before = load_rows(p->u_before, i);
    const vec3 after = load_rows(p->u, i);
    pack path2 = add_dot(dot(before, before), after, after);
    if (normal)
        path2 = mad(dot(before, *normal), dot(before, *normal),
                    dot(after, *normal) * dot(after, *normal));
    path2 = splat(p->path2) * path2;
    if (general && p->most2 > 0)
        path2 = choose(exceeds(path2, splat(p->most2)), splat(p->most2), path2);
    if (general && p->steps)
        path2 = path2 * load(p->steps, i) * load(p->steps, i);
    return path2 + splat(DBL_MIN);
}

INLINE void mark(path_test *p, size_t i, flags which, uint8_t why) {
    double each[LANES];
    store(each, 0, choose(which, splat(1), splat(0)));
    for (size_t lane = 0; lane < LANES; lane++)
        p->marks[i + lane] |= each[lane] != 0 ? why : 0;
    p->marked |= any(which);
}

/* The path is within its length L of its end, at d from the centre; (d + L)² ≤ 1.25(d² + 4L²). */
INLINE pack reach_squared(pack distance2, pack path2) {
    return mad(splat(1 / (ZONE_MARGIN - 1)), path2, distance2);
}

INLINE pack off_centre_squared(vec3 x, row *zone, size_t i) {
    const pack R = root(mad(x.x, x.x, x.y * x.y)) - load(zone[ZONE_R], i);
    const pack z = x.z - load(zone[ZONE_Z], i);
    return mad(R, R, z * z);
}

INLINE size_t test_zones(path_test *shared, row *zone, bool general, size_t end, size_t i) {
    const path_test p = *shared;
    for (; i + LANES <= end; i += LANES) {
        const flags out = exceeds(reach_squared(off_centre_squared(load_rows(p.x, i), zone, i),
                                                path_squared(&p, NULL, general, i)),
                                  load(zone[ZONE_RADIUS2], i));
        if (RARELY(any(out)))
            mark(shared, i, out, LEAVES_ZONE);
    }
    return i;
}

static size_t test_zone(path_test *p, row *zone, size_t end, size_t i) {
    return is_general(p) ? test_zones(p, zone, true, end, i) : test_zones(p, zone, false, end, i);
}

/* The gap in lengths of the path, less what rounding could take from it over that many steps. */
INLINE pack room_of(const path_test *p, pack gap, vec3 x, double size, size_t i) {
    const pack path = root(path_squared(p, NULL, true, i));
    const pack scale = magnitude(x.x) + magnitude(x.y) + magnitude(x.z) + splat(size);
    const pack sure = larger(nmad(splat(0x1p-36), scale, gap), splat(0));
    return least(sure, splat(MOST_ROOM) * path) / path;
}

static size_t room_in_zone(const path_test *p, row *zone, double *room, size_t end, size_t i) {
    for (; i + LANES <= end; i += LANES) {
        const vec3 x = load_rows(p->x, i);
        const pack radius = root(splat(ZONE_MARGIN) * load(zone[ZONE_RADIUS2], i));
        store(room, i, room_of(p, radius - root(off_centre_squared(x, zone, i)), x, 0, i));
    }
    return i;
}

/* What the shapes' g need, in registers. */
typedef struct body {
    vec3 low, high, point, axis;
    pack radius;
} body;

INLINE pack box(const body *b, vec3 x) {
    const vec3 below = sub(b->low, x);
    const vec3 above = sub(x, b->high);
    return larger(larger(larger(below.x, above.x), larger(below.y, above.y)),
                  larger(below.z, above.z));
}

INLINE pack sphere(const body *b, vec3 x) {
    const vec3 r = sub(x, b->point);
    return root(dot(r, r)) - b->radius;
}

INLINE pack plane(const body *b, vec3 x) {
    return dot(sub(x, b->point), b->axis);
}

INLINE pack cylinder(const body *b, vec3 x) {
    const vec3 r = cross(sub(x, b->point), b->axis);
    return root(dot(r, r)) - b->radius;
}

typedef pack (*body_fn)(const body *b, vec3 x);

INLINE body body_of(const wall *w) {
    const double *turn = w->region.at.rotation;
    return (body){splat3(w->region.box.low), splat3(w->region.box.high), splat3(w->given.point),
                  splat3((double[]){turn[2], turn[5], turn[8]}), splat(w->given.radius)};
}

/* From an end of a step to the next point of its hull; see bo_path_hull(). */
INLINE vec3 handle(const path_test *p, row *u_rows, vec3 chord, size_t i) {
    const vec3 u = load_rows(u_rows, i);
    pack part = splat(PATH_BULGE / 3);
    if (p->steps)
        part = part * load(p->steps, i);
    if (p->over_c > 0)
        part = part * inverse_root(mad(dot(u, u), splat(p->over_c * p->over_c), splat(1)));
    const vec3 pace = splat3(p->pace);
    return add_scaled(scale(splat((1 - PATH_BULGE) / 3), chord), part,
                      (vec3){pace.x * u.x, pace.y * u.y, pace.z * u.z});
}

INLINE void hull_of(const path_test *p, vec3 hull[HULL], size_t i) {
    hull[0] = load_rows(p->x_before, i);
    hull[3] = load_rows(p->x, i);
    const vec3 chord = sub(hull[3], hull[0]);
    hull[1] = add(hull[0], handle(p, p->u_before, chord, i));
    hull[2] = sub(hull[3], handle(p, p->u, chord, i));
}

INLINE pack from_clearing_squared(vec3 x, row *clearing, size_t i) {
    const vec3 r = sub(x, load_rows(clearing + CLEARING_X, i));
    return dot(r, r);
}

static size_t test_ahead(path_test *shared, row *clearing, size_t end, size_t i) {
    path_test p = *shared;
    p.u = p.u_before;
    for (; i + LANES <= end; i += LANES) {
        const pack reach2 =
            reach_squared(from_clearing_squared(load_rows(p.x_before, i), clearing, i),
                          path_squared(&p, NULL, true, i));
        const flags out = exceeds(splat(ZONE_MARGIN) * reach2, load(clearing[CLEARING_RADIUS2], i));
        if (RARELY(any(out)))
            mark(shared, i, out, LEAVES_CLEARING);
    }
    return i;
}

static size_t test_hull(path_test *shared, row *clearing, size_t end, size_t i) {
    const path_test p = *shared;
    for (; i + LANES <= end; i += LANES) {
        const pack radius2 = load(clearing[CLEARING_RADIUS2], i);
        vec3 hull[HULL];
        hull_of(&p, hull, i);
        flags out = exceeds(splat(DBL_MIN), radius2);
        for (size_t k = 0; k < HULL; k++)
            out = out | exceeds(from_clearing_squared(hull[k], clearing, i), radius2);
        if (RARELY(any(out)))
            mark(shared, i, out, LEAVES_CLEARING);
    }
    return i;
}

/*
 * For steps that are within their length of a wall. A hull is clear of a convex body that holds its
 * points, and of a plane that has them all on one side, or all in it.
 */
INLINE flags hull_may_cross(const path_test *p, body_fn g, const body *b, pack side, size_t i) {
    vec3 hull[HULL];
    hull_of(p, hull, i);
    const pack values[HULL] = {g(b, hull[0]), g(b, hull[1]), g(b, hull[2]), g(b, hull[3])};
    pack lowest = side * values[0];
    pack size = magnitude(values[0]);
    for (size_t k = 1; k < HULL; k++) {
        lowest = least(lowest, side * values[k]);
        size = size + magnitude(values[k]);
    }
    lowest = choose(exceeds(size + magnitude(side), splat(0)), lowest, splat(1));
    return negative(lowest - splat(DBL_MIN)) | negative(g == plane ? splat(1) : splat(0.5) - side);
}

INLINE size_t test_body(path_test *shared, body_fn g, const wall *w, const double *sides,
                        bool general, size_t end, size_t i) {
    const path_test p = *shared;
    const bool moves_freely = !general || (p.pace[0] == p.pace[1] && p.pace[1] == p.pace[2]);
    const body b = body_of(w);
    for (; i + LANES <= end; i += LANES) {
        const pack side = load(sides, i);
        const pack gap = g(&b, load_rows(p.x, i));
        const pack path2 =
            path_squared(&p, g == plane && moves_freely ? &b.axis : NULL, general, i);
        const flags near = negative(mad(side * gap, magnitude(gap), -path2));
        if (RARELY(any(near))) {
            const pack close = choose(near, splat(-1), splat(1));
            const flags both =
                negative(choose(hull_may_cross(&p, g, &b, side, i), close, splat(1)));
            if (any(both))
                mark(shared, i, both, MAY_CROSS);
        }
    }
    return i;
}

INLINE size_t room_from_body(const path_test *p, body_fn g, const wall *w, const double *sides,
                             double *room, size_t end, size_t i) {
    const body b = body_of(w);
    for (; i + LANES <= end; i += LANES) {
        const vec3 x = load_rows(p->x, i);
        store(room, i, room_of(p, load(sides, i) * g(&b, x), x, w->size, i));
    }
    return i;
}

#define TEST(shape)                                                                                \
    static size_t test_##shape(path_test *p, const wall *w, const double *sides, size_t end,       \
                               size_t i) {                                                         \
        return is_general(p) ? test_body(p, shape, w, sides, true, end, i)                         \
                             : test_body(p, shape, w, sides, false, end, i);                       \
    }                                                                                              \
    static size_t room_from_##shape(const path_test *p, const wall *w, const double *sides,        \
                                    double *room, size_t end, size_t i) {                          \
        return room_from_body(p, shape, w, sides, room, end, i);                                   \
    }

TEST(box)
TEST(sphere)
TEST(plane)
TEST(cylinder)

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

const wall_kernels VARIANT_NAME(bo_wall_kernels) = {test_zone,
                                                    {[BORIS_BOX] = test_box,
                                                     [BORIS_SPHERE] = test_sphere,
                                                     [BORIS_PLANE] = test_plane,
                                                     [BORIS_CYLINDER] = test_cylinder},
                                                    test_ahead,
                                                    test_hull,
                                                    room_in_zone,
                                                    {[BORIS_BOX] = room_from_box,
                                                     [BORIS_SPHERE] = room_from_sphere,
                                                     [BORIS_PLANE] = room_from_plane,
                                                     [BORIS_CYLINDER] = room_from_cylinder},
                                                    skip_quiet,
                                                    gap};
