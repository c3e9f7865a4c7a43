#include "patch.h"
#include "lattices.h"
#include "suite.h"

#include <float.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum { GUARDS = 4 };

static bool coin(rng *r) {
    return random_bits(r) & 1U;
}

design design_number(int n) {
    static const unsigned axes[3][3] = {{1, 2, 4}, {3, 5, 6}, {7, 7, 7}};
    rng r = {(uint64_t)n};
    const int32_t type = n / 9 % 2 ? BORIS_F32 : BORIS_F64;
    design d = {axes[n % 3][n / 18 % 3], .order = 1 + n / 3 % 3, .count = 75};
    d.periodic = n / 18 % 3 ? (unsigned)random_below(&r, 8) | (n / 18 % 3 == 1 ? 7 : 0) : 0;
    int32_t *types[] = {&d.field_type, &d.particle_type, &d.current_type};
    for (int k = 0; k < 3; k++)
        *types[k] = n >= 72 && coin(&r) ? !type : type;
    bool *choices[] = {&d.x_fastest, &d.interleaved, &d.below,
                       &d.offsets,   &d.structs,     &d.one_weight};
    for (int k = 0; k < LENGTH(choices); k++)
        *choices[k] = coin(&r);
    d.reversed = random_below(&r, 8) == 0;
    d.gather = coin(&r);
    d.ordering = coin(&r);
    d.sorted = n / 54 % 2;
    return d;
}

double rounding_of(design d) {
    return d.field_type || d.particle_type || d.current_type ? FLT_EPSILON : DBL_EPSILON;
}

static char *allocate(patch *p, size_t bytes, bool at_end) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE), inner = (bytes / page + 1) * page;
    char *start = mmap(NULL, inner + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_that(start != MAP_FAILED && !mprotect(start + page, inner, PROT_READ | PROT_WRITE),
                "mmap");
    p->blocks[p->block_count].start = start;
    p->blocks[p->block_count++].bytes = inner + 2 * page;
    return start + page + (at_end ? inner - bytes : 0);
}

void close_patch(patch *p) {
    for (int i = 0; i < p->block_count; i++)
        munmap(p->blocks[i].start, p->blocks[i].bytes);
}

double get(boris_array a, size_t i) {
    const void *at = (char *)a.data + (ptrdiff_t)i * a.stride;
    return a.type == BORIS_F64   ? *(const double *)at
           : a.type == BORIS_F32 ? *(const float *)at
           : a.type == BORIS_I32 ? *(const int32_t *)at
                                 : (double)*(const int64_t *)at;
}

void set(boris_array a, size_t i, double value) {
    void *at = (char *)a.data + (ptrdiff_t)i * a.stride;
    if (a.type == BORIS_F64)
        *(double *)at = value;
    else if (a.type == BORIS_F32)
        *(float *)at = (float)value;
    else if (a.type == BORIS_I32)
        *(int32_t *)at = (int32_t)value;
    else
        *(int64_t *)at = (int64_t)value;
}

boris_array weights_of(const patch *p) {
    const boris_const_array w = p->pic.weight;
    return (boris_array){(void *)w.data, w.stride, w.type};
}

double weight_of(const patch *p, size_t i) {
    return get(weights_of(p), i);
}

state state_of(const patch *p, size_t i) {
    state s;
    for (int a = 0; a < 3; a++) {
        s.x.at[a] = get(p->particles.x[a], i);
        s.v.at[a] = get(p->particles.v[a], i);
        if (p->pic.cell[a].data)
            s.x.at[a] =
                p->grid.origin[a] + (get(p->pic.cell[a], i) + s.x.at[a]) * p->grid.spacing[a];
    }
    return s;
}

void put_state(const patch *p, size_t i, state s) {
    for (int a = 0; a < 3; a++) {
        const double cells = (s.x.at[a] - p->grid.origin[a]) / p->grid.spacing[a];
        const double whole = fabs(cells) < 1e6 ? floor(cells) : 0;
        if (p->pic.cell[a].data)
            set(p->pic.cell[a], i, whole);
        set(p->particles.x[a], i, p->pic.cell[a].data ? cells - whole : s.x.at[a]);
        set(p->particles.v[a], i, s.v.at[a]);
    }
}

size_t size_of(const boris_grid_output *a) {
    return a->count[0] * a->count[1] * a->count[2];
}

void indices_of(const boris_grid_output *a, size_t n, ptrdiff_t index[3]) {
    for (int k = 0; k < 3; n /= a->count[k++])
        index[k] = (ptrdiff_t)(n % a->count[k]);
}

boris_array element_of(const boris_grid_output *a, const ptrdiff_t index[3]) {
    char *at = a->data;
    for (int k = 0; k < 3; k++)
        at += index[k] * a->stride[k];
    return (boris_array){at, 0, a->type};
}

static void fill(const boris_grid_output *a, rng *r) {
    for (size_t n = 0; n < size_of(a); n++) {
        ptrdiff_t index[3];
        indices_of(a, n, index);
        set(element_of(a, index), 0, r ? random_between(r, -1, 1) : 0);
    }
}

void clear(const boris_grid_output *a) {
    fill(a, NULL);
}

/* `kind` is 0 for E or a current, 1 for B, and 2 for one array on the nodes. */
static void make_arrays(patch *p, boris_grid_output *out, int kind, int32_t type, rng *r) {
    const design *d = &p->is;
    const size_t size = type == BORIS_F32 ? 4 : 8;
    const bool together = d->interleaved && kind < 2;
    char *memory = NULL;
    for (int k = 0; k < (kind < 2 ? 3 : 1); k++) {
        size_t bytes = together ? 3 * size : size;
        out[k] = (boris_grid_output){.type = type};
        for (int j = 0; j < 3; j++) {
            const int a = d->x_fastest ? j : 2 - j;
            const bool shifted = kind < 2 && (a == k) == (kind == 0);
            const bool closed = !p->grid.periodic[a] && (together || !shifted);
            out[k].stagger[a] = !shifted ? 0 : d->below ? -0.5 : 0.5;
            out[k].count[a] =
                p->grid.cells[a] ? p->grid.cells[a] + 2 * p->grid.guards[a] + closed : 1;
            out[k].stride[a] = (ptrdiff_t)bytes;
            bytes *= out[k].count[a];
        }
        memory = together && k > 0 ? memory + size : allocate(p, bytes, coin(r));
        out[k].data = memory;
        for (int a = 0; a < 3 && d->reversed; a++) {
            out[k].data = (char *)out[k].data + (ptrdiff_t)(out[k].count[a] - 1) * out[k].stride[a];
            out[k].stride[a] *= -1;
        }
    }
}

static void make_grid(patch *p, rng *r) {
    boris_grid *g = &p->grid;
    *g = (boris_grid){sizeof *g, .order = p->is.order, .origin = {-1, 0.25, 3},
                      .spacing = {0.5, 0.25, 2}};
    for (int a = 0; a < 3; a++) {
        g->periodic[a] = (int32_t)(p->is.periodic >> a & 1U);
        g->cells[a] = p->is.axes >> a & 1U ? 1 + random_below(r, g->periodic[a] ? 9 : 3) : 0;
        g->guards[a] = !g->cells[a] ? 0 : g->periodic[a] ? random_below(r, 4) == 0 : GUARDS;
    }
    boris_grid_output fields[6];
    make_arrays(p, fields, 0, p->is.field_type, r);
    make_arrays(p, fields + 3, 1, p->is.field_type, r);
    for (int k = 0; k < 6; k++) {
        fill(&fields[k], r);
        memcpy(grid_component(g, k), &fields[k], sizeof fields[k]);
    }
    make_arrays(p, p->pic.current, 0, p->is.current_type, r);
    make_arrays(p, &p->density, 2, p->is.current_type, r);
}

static state random_state(const patch *p, rng *r) {
    state s;
    const double haste = coin(r) ? 0.5 : coin(r) ? 0.05 : 0;
    for (int a = 0; a < 3; a++) {
        const double beyond = p->grid.periodic[a] ? 12 : 0.75;
        const double cells = random_between(r, -beyond, (double)p->grid.cells[a] + beyond);
        const double placed = coin(r) ? cells : trunc(2 * cells) / 2;
        s.x.at[a] = p->grid.origin[a] + placed * p->grid.spacing[a];
        s.v.at[a] = random_between(r, -haste, haste) * 0.25 / DT * (a == 1 ? 1 : 2);
    }
    return s;
}

/* Moves a particle near to x, but no further out than the others, and mostly slows it. */
static state drawn_to(const patch *p, state s, vec x, double spread, rng *r) {
    for (int a = 0; a < 3; a++) {
        const double middle = p->grid.origin[a] + (double)p->grid.cells[a] / 2 * p->grid.spacing[a];
        const double step = random_between(r, 0, spread) * p->grid.spacing[a];
        s.x.at[a] = x.at[a] + (x.at[a] < middle ? step : -step);
    }
    s.v = scale(random_below(r, 4) ? 0.125 : 1, s.v);
    return s;
}

void open_patch(patch *p, design d, uint64_t seed) {
    rng r = {seed};
    *p = (patch){d, .pic = {sizeof p->pic, &p->grid, .gather = d.gather, .ordering = d.ordering}};
    (void)snprintf(p->label, sizeof p->label, "design %d", (int)seed);
    make_grid(p, &r);

    /* Twelve reals: x, v, the weight, 1/γ, the energy and the middle. */
    const size_t size = d.particle_type == BORIS_F32 ? 4 : 8;
    char *memory = allocate(p, 12 * size * d.count, true);
    boris_array reals[12];
    for (size_t k = 0; k < 12; k++)
        reals[k] = (boris_array){memory + k * size * (d.structs ? 1 : d.count),
                                 (ptrdiff_t)(d.structs ? 12 * size : size), d.particle_type};
    p->particles = (boris_particles){sizeof p->particles,
                                     d.count,
                                     -1.5,
                                     {reals[0], reals[1], reals[2]},
                                     {reals[3], reals[4], reals[5]},
                                     .status = (int32_t *)allocate(p, 4 * d.count, true)};
    p->pic.weight =
        (boris_const_array){reals[6].data, d.one_weight ? 0 : reals[6].stride, d.particle_type};
    p->pic.inverse_gamma = reals[7];
    p->pic.mid_energy = reals[8];
    memcpy(p->pic.mid_position, reals + 9, sizeof p->pic.mid_position);
    char *cells = allocate(p, 24 * d.count, true);
    for (size_t a = 0; a < 3; a++)
        if (d.offsets && p->grid.cells[a])
            p->pic.cell[a] = (boris_array){cells + 8 * a, 24, a == 1 ? BORIS_I64 : BORIS_I32};
    vec leader = {0};
    for (size_t i = 0; i < d.count; i++) {
        state s = random_state(p, &r);
        if (i % 45 == 0)
            leader = s.x;
        else if (d.sorted && i % 101 != 50)
            s = drawn_to(p, s, leader, seed % 5 < 3 ? 0.125 : 1.25, &r);
        put_state(p, i, s);
        set(reals[6], i, random_between(&r, -1, 1));
    }
}

bool all_zero(const boris_grid_output *a) {
    bool zero = true;
    for (size_t e = 0; e < size_of(a); e++) {
        ptrdiff_t index[3];
        indices_of(a, e, index);
        zero &= get(element_of(a, index), 0) == 0;
    }
    return zero;
}

void assert_alike(const patch *a, const patch *b, double near) {
    for (size_t i = 0; i < a->is.count; i++) {
        const state pair[2] = {state_of(a, i), state_of(b, i)};
        assert_that(same_bits(pair, pair + 1, sizeof *pair), "%s: particle %zu", a->label, i);
    }
    for (int k = 0; k < 3; k++)
        for (size_t e = 0; e < size_of(&a->pic.current[k]); e++) {
            ptrdiff_t index[3];
            indices_of(&a->pic.current[k], e, index);
            assert_near(get(element_of(&a->pic.current[k], index), 0),
                        get(element_of(&b->pic.current[k], index), 0), near, a->label);
        }
}

static void shift(boris_array *a, size_t by) {
    a->data = a->data ? (char *)a->data + (ptrdiff_t)by * a->stride : NULL;
}

int push_some(const boris_solver *solver, const patch *p, size_t first, size_t most) {
    boris_particles some = p->particles;
    boris_pic pic = {sizeof pic, &p->grid, .weight = p->pic.weight, .gather = p->is.gather,
                     .ordering = p->is.ordering};
    memcpy(pic.current, p->pic.current, sizeof pic.current);
    pic.weight.data = (const char *)pic.weight.data + (ptrdiff_t)first * pic.weight.stride;
    some.count = first + most < some.count ? most : some.count - first;
    some.status += first;
    for (int a = 0; a < 3; a++) {
        pic.cell[a] = p->pic.cell[a];
        shift(&pic.cell[a], first);
        shift(&some.x[a], first);
        shift(&some.v[a], first);
    }
    return boris_push(solver, &some, DT, &pic);
}

/* The centred B-spline, by its recurrence. */
static double spline(int order, double s) {
    const double half = (order + 1) / 2.0;
    if (order == 0 || fabs(s) > half)
        return s >= -0.5 && s < 0.5;
    return ((half + s) * spline(order - 1, s + 0.5) + (half - s) * spline(order - 1, s - 0.5)) /
           order;
}

/* The weight of a particle at x, with its periodic images, on the point `at` cells from the origin.
 */
static double shape(const patch *p, int a, int order, double at, double x) {
    const boris_grid *g = &p->grid;
    const double s = (x - g->origin[a]) / g->spacing[a] - at, period = (double)g->cells[a];
    if (!g->cells[a] || !g->periodic[a])
        return g->cells[a] ? spline(order, s) : 1;
    double sum = 0;
    for (int image = (int)ceil((s - 2) / period); image * period <= s + 2; image++)
        sum += spline(order, s - image * period);
    return sum;
}

/* An element's place in cells; NaN in the guards of a periodic axis, which are not used. */
static double place(const patch *p, const boris_grid_output *array, int a, ptrdiff_t index) {
    const double element = (double)index - (double)p->grid.guards[a];
    const bool unused = p->grid.cells[a] && p->grid.periodic[a] &&
                        (element < 0 || element >= (double)p->grid.cells[a]);
    return unused ? NAN : element + array->stagger[a];
}

double gathered(const patch *p, int component, vec x) {
    boris_grid_output array;
    memcpy(&array, grid_component((boris_grid *)&p->grid, component), sizeof array);
    double weights[3][16];
    for (int a = 0; a < 3; a++)
        for (size_t i = 0; i < array.count[a]; i++) {
            const double at = place(p, &array, a, (ptrdiff_t)i);
            const int order = p->is.order - (p->is.gather && array.stagger[a] != 0);
            weights[a][i] = isnan(at) ? 0 : shape(p, a, order, at, x.at[a]);
        }
    double sum = 0;
    for (size_t n = 0; n < size_of(&array); n++) {
        ptrdiff_t i[3];
        indices_of(&array, n, i);
        sum +=
            weights[0][i[0]] * weights[1][i[1]] * weights[2][i[2]] * get(element_of(&array, i), 0);
    }
    return sum;
}

static double per_volume(const patch *p) {
    double inverse = 1;
    for (int a = 0; a < 3; a++)
        inverse /= p->grid.cells[a] ? p->grid.spacing[a] : 1;
    return inverse;
}

double density_at(const patch *p, const ptrdiff_t index[3], vec x) {
    double density = per_volume(p);
    for (int a = 0; a < 3 && density != 0; a++) {
        const double at = place(p, &p->density, a, index[a]);
        density *= isnan(at) ? 0 : shape(p, a, p->is.order, at, x.at[a]);
    }
    return density;
}

/* The charge that crosses a face, and its periodic images, in the positive direction. */
static double crossing(const patch *p, int a, double face, double x, double end) {
    const boris_grid *g = &p->grid;
    const double from = (x - g->origin[a]) / g->spacing[a],
                 to = (end - g->origin[a]) / g->spacing[a];
    double sum = 0;
    for (int beyond = (int)floor(from) - 4; beyond <= (int)floor(from) + 4; beyond++) {
        const double gap = beyond - 0.5 - face;
        if ((g->periodic[a] ? fmod(gap, (double)g->cells[a]) : gap) != 0)
            continue;
        for (int node = beyond; node <= (int)floor(from) + 4; node++)
            sum += spline(p->is.order, to - node) - spline(p->is.order, from - node);
    }
    return sum;
}

double current_at(const patch *p, int along, const ptrdiff_t index[3], vec x, vec end, vec v) {
    double S[2];
    double D[2];
    for (int j = 0; j < 2; j++) {
        const int a = (along + 1 + j) % 3;
        const double at = place(p, &p->pic.current[along], a, index[a]);
        S[j] = isnan(at) ? 0 : shape(p, a, p->is.order, at, x.at[a]);
        D[j] = isnan(at) ? 0 : shape(p, a, p->is.order, at, end.at[a]) - S[j];
        if (S[j] == 0 && D[j] == 0)
            return 0;
    }
    const double bracket = S[0] * S[1] + D[0] * S[1] / 2 + S[0] * D[1] / 2 + D[0] * D[1] / 3;
    const double face = place(p, &p->pic.current[along], along, index[along]);
    if (!p->grid.cells[along] || isnan(face))
        return isnan(face) ? 0 : per_volume(p) * v.at[along] * bracket;
    return per_volume(p) * p->grid.spacing[along] / DT * bracket *
           crossing(p, along, face, x.at[along], end.at[along]);
}
