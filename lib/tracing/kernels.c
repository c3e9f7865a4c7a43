/* One variant's kernels for surfaces, in float64. */
#include "kernels/vec3.h"
#include "tracing/surfaces.h"

INLINE pack larger(pack a, pack b) {
    return choose(negative(a - b), b, a);
}

/* A face at infinity is moved to where no difference overflows. */
INLINE pack beyond_faces(pack x, double low, double high) {
    const double far = DBL_MAX / 8;
    return larger(splat(low < -far ? -far : low) - x, x - splat(high > far ? far : high));
}

INLINE pack box(const boris_surface *s, vec3 x) {
    return larger(larger(beyond_faces(x.x, s->point[0], s->vector[0]),
                         beyond_faces(x.y, s->point[1], s->vector[1])),
                  beyond_faces(x.z, s->point[2], s->vector[2]));
}

INLINE pack sphere(const boris_surface *s, vec3 x) {
    const vec3 r = sub(x, splat3(s->point));
    return dot(r, r) - splat(s->radius * s->radius);
}

INLINE pack plane(const boris_surface *s, vec3 x) {
    return dot(sub(x, splat3(s->point)), splat3(s->vector));
}

#define MEASURE(shape)                                                                             \
    static size_t measure_##shape(const boris_surface *shared, row *x, double *g, size_t i,        \
                                  size_t end) {                                                    \
        const boris_surface s = *shared;                                                           \
        for (; i + LANES <= end; i += LANES)                                                       \
            store(g, i, shape(&s, load_rows(x, i)));                                               \
        return i;                                                                                  \
    }

MEASURE(box)
MEASURE(sphere)
MEASURE(plane)

static size_t skip_quiet(const double *before, const double *after, size_t i, size_t end) {
    const pack tiny = splat(DBL_MIN);
    for (; i + LANES <= end; i += LANES) {
        const pack a = load(before, i);
        const pack b = load(after, i);
        if (any(negative(choose(negative(a), -b, b)) | exceeds(tiny, magnitude(a)) |
                exceeds(tiny, magnitude(b)) | not_finite(b)))
            break;
    }
    return i;
}

const surface_kernels VARIANT_NAME(bo_surface_kernels) = {
    .measure =
        {[BORIS_BOX] = measure_box, [BORIS_SPHERE] = measure_sphere, [BORIS_PLANE] = measure_plane},
    .skip_quiet = skip_quiet,
};
