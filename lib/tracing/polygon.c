/* A polygon in (R, z), revolved about the z axis. */
#include "base/error.h"
#include "tracing/kernels.h"
#include "tracing/walls.h"

#include <stdlib.h>

/* One block from malloc: this, the edges, and the vertices with the first again at their end. */
struct polygon {
    size_t count, block_count;
    meridian_point *vertices;
    edge_block blocks[];
};

size_t bo_count_edges(const wall *w) {
    return w->polygon ? w->polygon->count : 0;
}

static meridian_point in_meridian(vector x) {
    return (meridian_point){length((vector){x.x, x.y, 0}), x.z};
}

/* Twice the area of a triangle; positive if it turns left. */
static double turn(meridian_point a, meridian_point b, meridian_point c) {
    return (b.R - a.R) * (c.z - a.z) - (b.z - a.z) * (c.R - a.R);
}

static double gap(const wall *w, const meridian_point *points, size_t n) {
    return bo_wall_kernels(w->isa->vector)
        ->gap(w->polygon->blocks, w->polygon->block_count, points, n);
}

double bo_distance_to_edges(const wall *w, vector x) {
    const meridian_point at = in_meridian(x);
    return gap(w, &at, 1);
}

/* A ray away from the axis crosses an odd number of edges if it starts inside. */
static double value(const wall *w, vector x) {
    const meridian_point at = in_meridian(x);
    const meridian_point *v = w->polygon->vertices;
    bool inside = false;
    for (size_t i = 0; i < w->polygon->count; i++)
        if ((v[i].z > at.z) != (v[i + 1].z > at.z)) {
            const double side = turn(v[i], v[i + 1], at);
            inside ^= v[i + 1].z > at.z ? side > 0 : side < 0;
        }
    return inside ? -gap(w, &at, 1) : gap(w, &at, 1);
}

/* R is convex: it is below its interpolation between the hull's points, and above any tangent. */
static double least(const wall *w, const vector hull[HULL], double side) {
    (void)side;
    vector across[HULL];
    vector directions[3];
    meridian_point points[2 * HULL];
    for (size_t i = 0; i < HULL; i++) {
        across[i] = (vector){hull[i].x, hull[i].y, 0};
        points[i] = in_meridian(hull[i]);
    }
    bo_directions_of(across, directions);
    double best = -INFINITY;
    for (size_t k = 0; k < 3 && best <= 0; k++) {
        for (size_t i = 0; i < HULL; i++)
            points[HULL + i] = (meridian_point){inner(directions[k], across[i]), hull[i].z};
        best = greater(best, gap(w, points, LENGTH(points)));
    }
    return best;
}

static bool same_point(meridian_point a, meridian_point b) {
    return a.R == b.R && a.z == b.z;
}

static bool overlap(double a, double b, double c, double d) {
    return lesser(a, b) <= greater(c, d) && lesser(c, d) <= greater(a, b);
}

static bool straddles(const meridian_point *edge, const meridian_point *line) {
    return overlap(turn(line[0], line[1], edge[0]), turn(line[0], line[1], edge[1]), 0, 0);
}

static bool meet(const meridian_point *a, const meridian_point *b) {
    return overlap(a[0].z, a[1].z, b[0].z, b[1].z) && overlap(a[0].R, a[1].R, b[0].R, b[1].R) &&
           straddles(a, b) && straddles(b, a);
}

static int check_simple(const polygon *p, const char *name) {
    const meridian_point *v = p->vertices;
    double area = 0;
    for (size_t i = 0; i < p->count; i++) {
        area += turn(v[0], v[i], v[i + 1]);
        for (size_t j = i + 2; j < p->count - (i == 0); j++)
            if (meet(v + i, v + j))
                return FAIL(BORIS_ERROR_VALUE,
                            "%s: the polygon crosses itself, where its edges from (%g, %g) and "
                            "from (%g, %g) meet",
                            name, v[i].R, v[i].z, v[j].R, v[j].z);
    }
    if (area == 0)
        return FAIL(BORIS_ERROR_VALUE, "%s: a polygon needs three vertices that are not in line",
                    name);
    return BORIS_OK;
}

/* Leaves out each vertex that repeats the one before. */
static int read_vertices(wall *w, const char *name) {
    polygon *p = w->polygon;
    for (size_t i = 0; i < w->given.vertex_count; i++) {
        const meridian_point v = {w->given.vertices[2 * i], w->given.vertices[2 * i + 1]};
        if (!isgreaterequal(v.R, 0) || v.R > 1e150 || !islessequal(fabs(v.z), 1e150))
            return FAIL(BORIS_ERROR_VALUE,
                        "%s: the polygon's vertex %zu is (%g, %g); R must not be negative, and "
                        "both must be finite and within 1e150",
                        name, i, v.R, v.z);
        if (p->count == 0 || !same_point(v, p->vertices[p->count - 1]))
            p->vertices[p->count++] = v;
        w->size = greater(w->size, v.R + fabs(v.z));
    }
    p->count -= p->count > 1 && same_point(p->vertices[0], p->vertices[p->count - 1]);
    p->vertices[p->count] = p->vertices[0];
    return BORIS_OK;
}

/* An edge on the axis sweeps no surface. Edges from the start fill up the last block. */
static void pack_edges(polygon *p) {
    size_t n = 0;
    for (size_t i = 0; i < p->count || n % EDGES_IN_A_BLOCK; i++) {
        const meridian_point a = p->vertices[i % p->count];
        const meridian_point b = p->vertices[i % p->count + 1];
        if (a.R == 0 && b.R == 0)
            continue;
        const double size = length((vector){b.R - a.R, b.z - a.z, 0});
        edge_block *e = &p->blocks[n / EDGES_IN_A_BLOCK];
        const size_t k = n++ % EDGES_IN_A_BLOCK;
        e->R[k] = (a.R + b.R) / 2;
        e->z[k] = (a.z + b.z) / 2;
        e->along_R[k] = (b.R - a.R) / size;
        e->along_z[k] = (b.z - a.z) / size;
        e->half[k] = size / 2;
    }
    p->block_count = n / EDGES_IN_A_BLOCK;
}

int bo_make_polygon(wall *w, const char *name) {
    static const shape polygon_shape = {value, .least = least};
    const size_t count = w->given.vertex_count;
    if (count < 3)
        return FAIL(BORIS_ERROR_SIZE, "%s.vertex_count is %zu; a polygon needs at least 3", name,
                    count);
    if (!w->given.vertices)
        return FAIL(BORIS_ERROR_NULL, "%s.vertices is NULL", name);
    TRY(bo_check_fits(count, sizeof(edge_block), "the polygon"));
    const size_t blocks = (count - 1) / EDGES_IN_A_BLOCK + 1;
    w->polygon = calloc(1, sizeof(polygon) + blocks * sizeof(edge_block) +
                               (count + 1) * sizeof(meridian_point));
    if (!w->polygon)
        return FAIL(BORIS_ERROR_MEMORY, "no memory for a polygon of %zu vertices", count);
    w->polygon->vertices = (meridian_point *)(w->polygon->blocks + blocks);
    w->shape = &polygon_shape;
    TRY(read_vertices(w, name));
    TRY(check_simple(w->polygon, name));
    pack_edges(w->polygon);
    return BORIS_OK;
}
