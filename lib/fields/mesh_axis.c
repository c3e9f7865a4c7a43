/*
 * Makes a cylindrical map regular on the axis. The field across the axis, which no spline in φ
 * could hold exactly, becomes a Cartesian map of its own. The rest has one value there, and is
 * continued through it: what lies at −r is what lies at r, half a turn on.
 */
#include "base/error.h"
#include "fields/map_values.h"
#include "fields/mesh.h"
#include "fields/spline.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { WRAP = SPLINE_REACH + MAX_TAPS };

typedef struct axial {
    const boris_mesh *mesh;
    const ruler *phi;
    size_t guards;   /* The nodes at negative r. */
    size_t count[3]; /* With those. */
    double *values;  /* [component][r][φ][z] */
    double *across;  /* On the axis: [z][FIELD_ROWS], in x and y. */
    double *line;    /* Room to spline a line in φ, */
    double *weights; /* and to read it. */
} axial;

static double *node_at(const axial *job, size_t k, size_t i, size_t j, size_t l) {
    return job->values + ((k * job->count[0] + i) * job->count[1] + j) * job->count[2] + l;
}

static void copy_values(const axial *job, const boris_grid_values *from, size_t k) {
    for (ptrdiff_t i = 0; i < (ptrdiff_t)(job->count[0] - job->guards); i++)
        for (ptrdiff_t j = 0; j < (ptrdiff_t)job->count[1]; j++)
            for (ptrdiff_t l = 0; l < (ptrdiff_t)job->count[2]; l++)
                *node_at(job, k, job->guards + (size_t)i, (size_t)j, (size_t)l) =
                    bo_read_element((const char *)from->data + i * from->stride[0] +
                                        j * from->stride[1] + l * from->stride[2],
                                    from->type == BORIS_F32);
}

/* Gives the vector that starts at row k its mean value on the axis, and notes its x and y. */
static void average_axis(const axial *job, size_t k, size_t l) {
    const double *phi = job->mesh->axes[1].nodes;
    const size_t n = job->count[1];
    double mean[3] = {0};
    for (size_t j = 0; j < n; j++) {
        const double radial = *node_at(job, k, job->guards, j, l);
        const double around = *node_at(job, k + 1, job->guards, j, l);
        mean[0] += (radial * cos(phi[j]) - around * sin(phi[j])) / (double)n;
        mean[1] += (radial * sin(phi[j]) + around * cos(phi[j])) / (double)n;
        mean[2] += *node_at(job, k + 2, job->guards, j, l) / (double)n;
    }
    const bool masked = !bo_all_finite(mean, 3);
    for (size_t c = 0; c < 3; c++)
        for (size_t j = 0; j < n; j++)
            *node_at(job, k + c, job->guards, j, l) = masked ? NAN : c == 2 ? mean[2] : 0;
    /* With several periods, symmetry allows nothing across the axis. */
    for (size_t c = 0; c < 2 && job->mesh->periods == 1; c++)
        job->across[l * FIELD_ROWS + k + c] = masked ? NAN : mean[c];
}

/* Where the axis is masked any value would do, but a smooth one interpolates best. */
static void bridge_gaps(const axial *job, size_t k) {
    const double *z = job->mesh->axes[2].nodes;
    const size_t n = job->count[2];
    double(*across)[FIELD_ROWS] = (double(*)[FIELD_ROWS])job->across;
    for (size_t start = 0, end = 0; start < n; start = end + 1) {
        for (end = start; end < n && isnan(across[end][k]);)
            end++;
        const double before = start > 0 ? across[start - 1][k] : end < n ? across[end][k] : 0;
        for (size_t l = start; l < end; l++)
            across[l][k] = start == 0 || end == n
                               ? before
                               : before + (across[end][k] - before) * (z[l] - z[start - 1]) /
                                              (z[end] - z[start - 1]);
    }
}

static void take_out_across(const axial *job, size_t k) {
    bridge_gaps(job, k);
    bridge_gaps(job, k + 1);
    for (size_t i = job->guards + 1; i < job->count[0]; i++)
        for (size_t j = 0; j < job->count[1]; j++) {
            const double cosine = cos(job->mesh->axes[1].nodes[j]);
            const double sine = sin(job->mesh->axes[1].nodes[j]);
            for (size_t l = 0; l < job->count[2]; l++) {
                const double *across = job->across + l * FIELD_ROWS + k;
                *node_at(job, k, i, j, l) -= across[0] * cosine + across[1] * sine;
                *node_at(job, k + 1, i, j, l) -= across[1] * cosine - across[0] * sine;
            }
        }
}

/* The spline in `job->line`, half a turn on from node j. */
static double read_opposite(const axial *job, size_t j) {
    const ruler *phi = job->phi;
    const double cells = (double)phi->cells;
    const double s = fmod(
        (phi->nodes ? phi->nodes[j] : (double)j) + (job->mesh->periods % 2) * cells / 2, cells);
    const size_t cell = phi->nodes ? find_cell(phi->nodes, 0, phi->cells - 1, s) : (size_t)s;
    const double d = s - (phi->nodes ? phi->nodes[cell] : (double)cell);
    double sum = 0;
    for (size_t k = 0; k < MAX_TAPS; k++) {
        const double *w = job->weights + 16 * cell + 4 * k;
        sum += (w[0] + d * (w[1] + d * (w[2] + d * w[3]))) * job->line[WRAP + cell + k];
    }
    return sum;
}

/* The value at −r[1], from the parabola through the first three nodes, or the line through two. */
static double extrapolate(const axial *job, size_t k, size_t j, size_t l) {
    const double *r = job->mesh->axes[0].nodes;
    const double *f = node_at(job, k, job->guards, j, l);
    const size_t step = job->count[1] * job->count[2];
    const double rise = f[step] - f[0];
    if (job->guards < 2)
        return f[0] - rise;
    const double next_rise = (f[2 * step] - f[step]) * (r[1] / (r[2] - r[1]));
    return f[0] - rise + 2 * (r[1] / r[2]) * (next_rise - rise);
}

static void continue_component(const axial *job, size_t k) {
    const size_t cells = job->count[1];
    const size_t n = cells + 2 * WRAP;
    double *line = job->line + 1;
    double *widths = line + 3 * n + 3;
    for (ptrdiff_t j = -2; j <= (ptrdiff_t)n; j++)
        widths[j] = bo_cell_width(job->phi, j - WRAP);
    for (size_t i = 1; i <= job->guards; i++)
        for (size_t l = 0; l < job->count[2]; l++) {
            for (size_t j = 0; j < n; j++)
                line[j] = *node_at(job, k, job->guards + i, (j + WRAP * (cells - 1)) % cells, l);
            bo_fit_spline(line, widths, n, line + n + 1);
            for (size_t j = 0; j < cells; j++) {
                const double opposite = (k % 3 == 2 ? 1 : -1) * read_opposite(job, j);
                /* A mask next to the axis must not reach through it, so this side fills in. */
                *node_at(job, k, job->guards - i, j, l) =
                    i > 1 || !isnan(opposite) ? opposite : extrapolate(job, k, j, l);
            }
        }
}

/* The Cartesian field across the axis, if there is any. */
static int add_across(const axial *job, boris_field **field) {
    boris_mesh line = {sizeof line, .order = job->mesh->order, .axes = {[2] = job->mesh->axes[2]}};
    bool any = false;
    for (size_t i = 0; i < FIELD_ROWS * job->count[2]; i++) {
        const size_t k = i % FIELD_ROWS;
        if (job->across[i] != 0)
            (k < ROW_B ? line.E : line.B)[k % 3] =
                bo_dense_values(job->across + k, (size_t[]){1, 1, job->count[2]}, FIELD_ROWS);
        any |= job->across[i] != 0;
    }
    boris_field *term = NULL;
    if (!any)
        return BORIS_OK;
    return bo_add_field(line.axes[2].count ? boris_field_create_mesh(&line, &term)
                                           : boris_field_create_uniform(job->across + ROW_E,
                                                                        job->across + ROW_B, &term),
                        &term, field);
}

static int pack(axial *job, boris_grid *grid, ruler rulers[3], boris_field **field) {
    TRY(bo_spline_weights(job->phi, 3, &job->weights));
    for (size_t k = 0; k < FIELD_ROWS; k += 3) {
        boris_grid_values *vector = k == ROW_E ? grid->E : grid->B;
        if (!vector[0].data && !vector[1].data && !vector[2].data)
            continue;
        for (size_t c = 0; c < 3; c++)
            if (vector[c].data)
                copy_values(job, &vector[c], k + c);
        for (size_t l = 0; l < job->count[2]; l++)
            average_axis(job, k, l);
        take_out_across(job, k);
        for (size_t c = 0; c < 3; c++) {
            continue_component(job, k + c);
            vector[c] = bo_dense_values(node_at(job, k + c, 0, 0, 0), job->count, 1);
        }
    }
    grid->guards[0] = job->guards;
    TRY(bo_pack_map(grid, rulers, field));
    return add_across(job, field);
}

int bo_pack_about_axis(const boris_mesh *mesh, boris_grid grid, ruler rulers[3],
                       boris_field **field) {
    axial job = {mesh, &rulers[1],
                 .guards = grid.order == 3 ? smaller(grid.cells[0], SPLINE_REACH) : 0};
    for (size_t a = 0; a < 3; a++)
        job.count[a] = nodes_along(mesh, a) + (a == 0 ? job.guards : 0);
    const size_t nodes = job.count[0] * job.count[1] * job.count[2];
    job.values = calloc(FIELD_ROWS * (nodes + job.count[2]) + 4 * (job.count[1] + 2 * WRAP) + 5,
                        sizeof(double));
    if (!job.values)
        return FAIL(BORIS_ERROR_MEMORY, "no memory to pack a map of %zu nodes", nodes);
    job.across = job.values + FIELD_ROWS * nodes;
    job.line = job.across + FIELD_ROWS * job.count[2];
    const int code = pack(&job, &grid, rulers, field);
    free(job.values);
    free(job.weights);
    return code;
}
