/* The ready-made shapes, but for polygons. */
#include "tracing/walls.h"
#include "base/error.h"

void bo_directions_of(const vector hull[HULL], vector directions[3]) {
    const vector towards[] = {plus(hull[0], 1, hull[HULL - 1]), hull[0], hull[HULL - 1]};
    for (size_t k = 0; k < 3; k++)
        directions[k] = times(quotient(1, length(towards[k]), 0), towards[k]);
}

typedef struct range {
    double low, high;
} range;

static const range EMPTY = {INFINITY, -INFINITY};

static range widened(range r, double value) {
    return (range){lesser(r.low, value), greater(r.high, value)};
}

/* Distances from the origin. They are convex, so a tangent plane bounds them from below. */
static range radii_of(const vector hull[HULL]) {
    vector directions[3];
    bo_directions_of(hull, directions);
    range radii = {0, 0};
    for (size_t k = 0; k < 3; k++) {
        range along = EMPTY;
        for (size_t i = 0; i < HULL; i++)
            along = widened(along, inner(directions[k], hull[i]));
        radii.low = greater(radii.low, along.low);
    }
    for (size_t i = 0; i < HULL; i++)
        radii.high = greater(radii.high, length(hull[i]));
    return radii;
}

/* The lowest g over a range, or the highest, for a slab from `low` to `high`. */
static double beyond_slab(range r, double low, double high, bool lowest) {
    return lowest ? greater(r.low - high, low - r.high) : greater(r.high - high, low - r.low);
}

static vector in_own_axes(const placement *at, vector x) {
    const vector r = minus(x, vector_of(at->shift));
    return plus(plus(times(r.x, vector_of(at->rotation)), r.y, vector_of(at->rotation + 3)), r.z,
                vector_of(at->rotation + 6));
}

static bool is_round(const domain *box) {
    return box->low[RADIAL] > 0 || box->high[RADIAL] < INFINITY;
}

static inline double beyond_region(const domain *box, const range along[DOMAIN_AXES], bool lowest) {
    double g = -INFINITY;
    for (size_t a = 0; a < RADIAL; a++)
        g = greater(g, beyond_slab(along[a], box->low[a], box->high[a], lowest));
    const double hole = box->low[RADIAL] > 0 ? box->low[RADIAL] : -INFINITY;
    return greater(g, beyond_slab(along[RADIAL], hole, box->high[RADIAL], lowest));
}

static double region_value(const wall *w, vector x) {
    const vector p = in_own_axes(&w->region.at, x);
    const double r = is_round(&w->region.box) ? length((vector){p.x, p.y, 0}) : 0;
    return beyond_region(&w->region.box, (range[]){{p.x, p.x}, {p.y, p.y}, {p.z, p.z}, {r, r}},
                         true);
}

bool bo_open_along(const wall *w, vector from, vector to, domain *rest) {
    const vector p = in_own_axes(&w->region.at, from);
    const vector q = in_own_axes(&w->region.at, to);
    const bool round = is_round(&w->region.box);
    const double ends[DOMAIN_AXES][2] = {
        {p.x, q.x},
        {p.y, q.y},
        {p.z, q.z},
        {round ? length((vector){p.x, p.y, 0}) : 0, round ? length((vector){q.x, q.y, 0}) : 0}};
    const double slack = greater(slack_at(w, from), slack_at(w, to));
    bool any = false;
    *rest = w->region.box;
    for (size_t k = 0; k < 2 * (size_t)(round ? DOMAIN_AXES : RADIAL); k++) {
        double *limit = k % 2 ? &rest->high[k / 2] : &rest->low[k / 2];
        const bool is_axis = k / 2 == RADIAL && *limit <= 0;
        if (is_axis || fabs(ends[k / 2][0] - *limit) > slack ||
            fabs(ends[k / 2][1] - *limit) > slack)
            continue;
        *limit = k % 2 ? INFINITY : -INFINITY;
        any = true;
    }
    return any;
}

static double region_least(const wall *w, const vector hull[HULL], double side) {
    range along[DOMAIN_AXES] = {EMPTY, EMPTY, EMPTY, {0, 0}};
    vector across[HULL];
    for (size_t i = 0; i < HULL; i++) {
        const vector p = in_own_axes(&w->region.at, hull[i]);
        along[0] = widened(along[0], p.x);
        along[1] = widened(along[1], p.y);
        along[2] = widened(along[2], p.z);
        across[i] = (vector){p.x, p.y, 0};
    }
    if (is_round(&w->region.box))
        along[RADIAL] = radii_of(across);
    return side * beyond_region(&w->region.box, along, side > 0);
}

static bool is_monotonic(double a, double b, double c, double d) {
    return (a <= b && b <= c && c <= d) || (a >= b && b >= c && c >= d);
}

/* Whether the distance from the origin only grows, or only falls: x·x′ keeps its sign. */
static bool has_monotonic_radius(const vector hull[HULL]) {
    const double size = length(hull[0]) + length(minus(hull[HULL - 1], hull[0]));
    if (size < 1e-140 || size > 1e140)
        return false;
    range rate = EMPTY;
    for (size_t i = 1; i < HULL; i++)
        for (size_t k = 0; k < HULL; k++)
            rate = widened(rate, inner(hull[k], minus(hull[i], hull[i - 1])));
    return rate.low > 0 || rate.high < 0;
}

/* Going out, no coordinate comes back if each either keeps its way or keeps within its limits. */
static bool crosses_region_once(const wall *w, const vector hull[HULL]) {
    const domain *box = &w->region.box;
    double own[3][HULL];
    vector across[HULL];
    for (size_t i = 0; i < HULL; i++) {
        const vector p = in_own_axes(&w->region.at, hull[i]);
        own[0][i] = p.x;
        own[1][i] = p.y;
        own[2][i] = p.z;
        across[i] = (vector){p.x, p.y, 0};
    }
    for (size_t a = 0; a < RADIAL; a++) {
        range along = EMPTY;
        for (size_t i = 0; i < HULL; i++)
            along = widened(along, own[a][i]);
        if (beyond_slab(along, box->low[a], box->high[a], false) >= 0 &&
            !is_monotonic(own[a][0], own[a][1], own[a][2], own[a][3]))
            return false;
    }
    return !is_round(box) || has_monotonic_radius(across);
}

static double plane_value(const wall *w, vector x) {
    return in_own_axes(&w->region.at, x).z;
}

static double plane_least(const wall *w, const vector hull[HULL], double side) {
    double least = INFINITY;
    for (size_t i = 0; i < HULL; i++)
        least = lesser(least, side * plane_value(w, hull[i]));
    return least;
}

static bool crosses_plane_once(const wall *w, const vector hull[HULL]) {
    return is_monotonic(plane_value(w, hull[0]), plane_value(w, hull[1]), plane_value(w, hull[2]),
                        plane_value(w, hull[3]));
}

static double sphere_value(const wall *w, vector x) {
    return length(minus(x, vector_of(w->given.point))) - w->given.radius;
}

static void from_centre(const wall *w, const vector hull[HULL], vector own[HULL]) {
    for (size_t i = 0; i < HULL; i++)
        own[i] = minus(hull[i], vector_of(w->given.point));
}

static bool crosses_sphere_once(const wall *w, const vector hull[HULL]) {
    vector own[HULL];
    from_centre(w, hull, own);
    return has_monotonic_radius(own);
}

static double sphere_least(const wall *w, const vector hull[HULL], double side) {
    vector own[HULL];
    from_centre(w, hull, own);
    return side * beyond_slab(radii_of(own), -INFINITY, w->given.radius, side > 0);
}

static const shape region_shape = {region_value, region_least, crosses_region_once};
static const shape plane_shape = {plane_value, plane_least, crosses_plane_once};
static const shape sphere_shape = {sphere_value, sphere_least, crosses_sphere_once};

wall bo_region_wall(const region *r) {
    double extent = INFINITY;
    for (size_t a = 0; a < DOMAIN_AXES; a++) {
        const double low = isfinite(r->box.low[a]) ? fabs(r->box.low[a]) : 0;
        const double high = isfinite(r->box.high[a]) ? fabs(r->box.high[a]) : 0;
        extent = low + high > 0 ? lesser(extent, low + high) : extent;
    }
    return (wall){&region_shape, .region = *r,
                  .size = length(vector_of(r->at.shift)) + (isfinite(extent) ? extent : 0)};
}

/* Each of these returns what is wrong with the surface, or NULL. */

static const char *make_box(wall *w) {
    const boris_surface *s = &w->given;
    bool has_face = false;
    for (int k = 0; k < 3; k++) {
        if (!isless(s->point[k], s->vector[k]))
            return "a box's first corner must be below its second on every axis";
        has_face |= isfinite(s->point[k]) || isfinite(s->vector[k]);
        /* A face too far for differences is moved to where none overflows. */
        w->region.box.low[k] = greater(s->point[k], -DBL_MAX / 8);
        w->region.box.high[k] = lesser(s->vector[k], DBL_MAX / 8);
    }
    return has_face ? NULL : "a box needs a finite face";
}

static bool has_radius(const boris_surface *s) {
    return isgreater(s->radius, 1e-150) && s->radius < 1e150;
}

static const char *make_sphere(wall *w) {
    if (!bo_all_finite(w->given.point, 3) || !has_radius(&w->given))
        return "a sphere needs a finite centre, and a positive radius from 1e-150 to 1e150";
    w->shape = &sphere_shape;
    w->size = length(vector_of(w->given.point)) + w->given.radius;
    return NULL;
}

/* Places the region at the surface's point, with its own z along the surface's vector. */
static bool place(wall *w) {
    const vector point = vector_of(w->given.point);
    const vector along = vector_of(w->given.vector);
    if (!bo_all_finite(w->given.point, 3) || !bo_all_finite(w->given.vector, 3))
        return false;
    const double most = greater(greater(fabs(along.x), fabs(along.y)), fabs(along.z));
    if (most == 0)
        return false;
    const vector scaled = {along.x / most, along.y / most, along.z / most};
    const vector z = times(1 / length(scaled), scaled);
    const vector normal = outer(z, fabs(z.x) < 0.5 ? (vector){1, 0, 0} : (vector){0, 1, 0});
    const vector y = times(1 / length(normal), normal);
    const vector x = outer(y, z);
    w->region.at =
        (placement){{x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z}, {point.x, point.y, point.z}};
    w->size = length(point);
    return true;
}

static const char *make_plane(wall *w) {
    w->region.box.high[2] = 0;
    w->shape = &plane_shape;
    return place(w) ? NULL : "a plane needs a finite point, and a finite normal that is not zero";
}

static const char *make_cylinder(wall *w) {
    if (!place(w) || !has_radius(&w->given))
        return "a cylinder needs a finite point, a finite axis that is not zero, and a positive "
               "radius from 1e-150 to 1e150";
    w->region.box.high[RADIAL] = w->given.radius;
    w->size += w->given.radius;
    return NULL;
}

int bo_make_wall(wall *w, const boris_surface *given, const isa *set, const char *name) {
    static const char *(*const makers[])(wall *) = {[BORIS_BOX] = make_box,
                                                    [BORIS_SPHERE] = make_sphere,
                                                    [BORIS_PLANE] = make_plane,
                                                    [BORIS_CYLINDER] = make_cylinder};
    *w = (wall){&region_shape, *given, {bo_in_place, .box = bo_everywhere}, .isa = set};
    if (given->shape < BORIS_BOX || given->shape > BORIS_POLYGON)
        return FAIL(BORIS_ERROR_VALUE, "%s.shape is %d, which is no shape", name, given->shape);
    if (given->direction < BORIS_INWARDS || given->direction > BORIS_OUTWARDS)
        return FAIL(BORIS_ERROR_VALUE, "%s.direction is %d; it must be -1, 0 or 1", name,
                    given->direction);
    if (given->shape == BORIS_POLYGON)
        return bo_make_polygon(w, name);
    if (given->shape == BORIS_FUNCTION) {
        w->shape = NULL;
        return given->function ? BORIS_OK : FAIL(BORIS_ERROR_NULL, "%s.function is NULL", name);
    }
    const char *flaw = makers[given->shape](w);
    return flaw ? FAIL(BORIS_ERROR_VALUE, "%s: %s", name, flaw) : BORIS_OK;
}
