/* Samples any field into a map. */
#include "base/error.h"
#include "fields/mesh.h"

#include <math.h>
#include <stdlib.h>

typedef struct sampling {
    const boris_field *source;
    double t;
    const boris_mesh *mesh;
    size_t count[3], total;
    double *vectors[2]; /* E and B at each node; no E if the source has none. */
    bool defined;
} sampling;

/* The position of a node, whose index counts z fastest, and the cosine and sine of its φ. */
static void locate(const sampling *job, size_t index, double x[3], double turn[2]) {
    for (size_t a = 3; a-- > 0; index /= job->count[a])
        x[a] = job->mesh->axes[a].count ? job->mesh->axes[a].nodes[index % job->count[a]] : 0;
    turn[0] = is_cylindrical(job->mesh) ? cos(x[1]) : 1;
    turn[1] = is_cylindrical(job->mesh) ? sin(x[1]) : 0;
    if (is_cylindrical(job->mesh)) {
        x[1] = x[0] * turn[1];
        x[0] *= turn[0];
    }
}

static int sample_nodes(sampling *job) {
    for (size_t first = 0; first < job->total; first += TILE) {
        const size_t n = smaller(TILE, job->total - first);
        double x[TILE][3];
        double turns[TILE][2];
        double *const out[2] = {job->vectors[0] ? job->vectors[0] + 3 * first : NULL,
                                job->vectors[1] + 3 * first};
        for (size_t i = 0; i < n; i++)
            locate(job, first + i, x[i], turns[i]);
        /* Where the source is not defined, the node is NaN, and so masked. */
        const int code = boris_field_evaluate(job->source, job->t, n, (double *)x, out[0], out[1]);
        TRY(code == BORIS_ERROR_STOPPED ? BORIS_OK : code);
        for (size_t k = 0; k < 2; k++)
            for (size_t i = 0; out[k] && i < n; i++) {
                double *v = out[k] + 3 * i;
                const double radial = turns[i][0] * v[0] + turns[i][1] * v[1];
                v[1] = turns[i][0] * v[1] - turns[i][1] * v[0];
                v[0] = radial;
                job->defined |= !isnan(radial);
            }
    }
    return job->defined
               ? BORIS_OK
               : FAIL(BORIS_ERROR_VALUE,
                      "at t = %g, the field is not defined at any node of the mesh", job->t);
}

int boris_field_create_sampled(const boris_field *source, double t, const boris_mesh *mesh,
                               boris_field **field) {
    CLEAR(field);
    REQUIRE(source);
    TRY(bo_check_finite(t, "t"));
    boris_mesh own;
    TRY(bo_read_mesh(&own, mesh));
    if (is_cylindrical(&own) && !own.axes[0].count)
        return FAIL(BORIS_ERROR_SIZE, "to be sampled, a cylindrical mesh needs nodes in r");
    sampling job = {source, t, &own, .total = 1};
    for (size_t a = 0; a < 3; a++)
        job.total *= job.count[a] = nodes_along(&own, a);
    const size_t vectors = source->traits & NO_E ? 1 : 2;
    double *values = calloc(job.total, 3 * vectors * sizeof *values);
    if (!values)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to sample %zu nodes", job.total);
    job.vectors[0] = vectors == 2 ? values + 3 * job.total : NULL;
    job.vectors[1] = values;

    int code = sample_nodes(&job);
    for (size_t k = 0; k < 3; k++) {
        own.E[k] = bo_dense_values(job.vectors[0] ? job.vectors[0] + k : NULL, job.count, 3);
        own.B[k] = bo_dense_values(values + k, job.count, 3);
    }
    own.struct_size = sizeof own;
    code = code ? code : boris_field_create_mesh(&own, field);
    free(values);
    return code;
}
