/*
 * Builds fields from a fuzzer's bytes, nests them and uses the last. Each constructor must give a
 * field or a message, and each use a number or a status. Arrays are exactly as long as is claimed.
 */
#include "fuzz.h"

#include <stdlib.h>

enum { MOST_FIELDS = 6, MOST_ARRAYS = 16, POINTS = 11 };

typedef struct builder {
    input in;
    boris_field *fields[MOST_FIELDS];
    size_t field_count;
    double *arrays[MOST_ARRAYS];
    size_t array_count;
} builder;

static void require(int condition) {
    if (!condition)
        abort();
}

/* They rise, as axes must, but for one that may be anything. */
static double *numbers(builder *b, size_t n) {
    double *a = b->arrays[b->array_count++] = malloc(n ? n * sizeof *a : 1);
    const double first = real(&b->in);
    const double step = 1 - real(&b->in);
    const size_t odd = byte(&b->in);
    for (size_t i = 0; i < n; i++)
        a[i] = odd == i + 1 ? real(&b->in) : first + step * (double)i * (1 + (double)i / 16) / 4;
    return a;
}

static double *maybe_numbers(builder *b, size_t n) {
    return byte(&b->in) % 4 == 3 ? NULL : numbers(b, n);
}

static size_t length(builder *b) {
    return (byte(&b->in) + 4) % 8;
}

static int32_t order(builder *b) {
    return (int32_t[]){1, 3, 3, 2}[byte(&b->in) % 4];
}

static boris_field *earlier(builder *b) {
    return b->field_count ? b->fields[b->field_count - 1 - byte(&b->in) % b->field_count] : NULL;
}

static boris_mesh any_mesh(builder *b) {
    boris_mesh m = {.struct_size = sizeof m, .geometry = (int32_t)(byte(&b->in) % 4)};
    m.order = order(b);
    m.periods = (int32_t)count(&b->in);
    boris_grid_values values = {.data = NULL};
    size_t nodes = 1;
    for (int a = 0; a < 3; a++) {
        const size_t n = values.count[a] = length(b);
        m.axes[a] = (boris_axis){n, numbers(b, n)};
        values.stride[a] = (ptrdiff_t)(nodes * sizeof(double));
        nodes *= n ? n : 1;
    }
    for (int k = 0; k < 6; k++) {
        values.data = maybe_numbers(b, nodes);
        (k < 3 ? m.E : m.B)[k % 3] = values;
    }
    return m;
}

static int mesh(builder *b, boris_field **field) {
    const boris_mesh m = any_mesh(b);
    return boris_field_create_mesh(&m, field);
}

static int sampled(builder *b, boris_field **field) {
    const boris_mesh m = any_mesh(b);
    return boris_field_create_sampled(earlier(b), real(&b->in), &m, field);
}

static int on_axis(builder *b, boris_field **field) {
    const size_t n = length(b);
    return boris_field_create_on_axis(n, numbers(b, n), maybe_numbers(b, n), maybe_numbers(b, n),
                                      order(b), real(&b->in), real(&b->in), real(&b->in), field);
}

static int flux(builder *b, boris_field **field) {
    const size_t n[] = {length(b), length(b), length(b)};
    return boris_field_create_flux(n[0], numbers(b, n[0]), n[1], numbers(b, n[1]),
                                   numbers(b, n[0] * n[1]), n[2], maybe_numbers(b, n[2]),
                                   numbers(b, n[2]), field);
}

static int coils(builder *b, boris_field **field) {
    const size_t n[] = {length(b), length(b)};
    return boris_field_create_coils(2, n, numbers(b, 3 * (n[0] + n[1])), numbers(b, 2), field);
}

static int loop(builder *b, boris_field **field) {
    return boris_field_create_loop(real(&b->in), real(&b->in), field);
}

static int harmonics(builder *b, boris_field **field) {
    const size_t n = length(b) + 1;
    double *g = numbers(b, n * n);
    double *h = numbers(b, n * n);
    for (size_t i = byte(&b->in) / 250 * n; i < n * n; i++)
        if (i % n > i / n || i == 0)
            g[i] = h[i] = 0;
    return boris_field_create_harmonics(n - 1, g, h, real(&b->in), field);
}

static int dipole(builder *b, boris_field **field) {
    return boris_field_create_dipole(numbers(b, 3), numbers(b, 3), field);
}

static int sum(builder *b, boris_field **field) {
    return boris_field_create_sum(earlier(b), earlier(b), field);
}

static int held(builder *b, boris_field **field) {
    return boris_field_create_static(earlier(b), real(&b->in), field);
}

static int scaled(builder *b, boris_field **field) {
    return boris_field_create_scaled(earlier(b), real(&b->in), field);
}

static int moved(builder *b, boris_field **field) {
    const double angle = real(&b->in);
    const double turn[] = {cos(angle), -sin(angle), real(&b->in), sin(angle), cos(angle), 0, 0, 0,
                           1};
    return boris_field_create_moved(earlier(b), numbers(b, 3), angle != 0 ? turn : NULL, field);
}

static int oscillating(builder *b, boris_field **field) {
    return boris_field_create_oscillating(earlier(b), real(&b->in), real(&b->in),
                                          byte(&b->in) % 2 ? earlier(b) : NULL, field);
}

static int zero_outside(builder *b, boris_field **field) {
    return boris_field_create_zero_outside(earlier(b), maybe_numbers(b, 3), maybe_numbers(b, 3),
                                           field);
}

static int snapshots(builder *b, boris_field **field) {
    boris_field *fields[8];
    const size_t n = length(b);
    for (size_t i = 0; i < n; i++)
        fields[i] = earlier(b);
    return boris_field_create_snapshots(n, numbers(b, n), fields, order(b), field);
}

static void use(input *in, const boris_field *field) {
    static const char *const names[] = {"EB2B", "default", "dop853", "hybrid", "guiding-centre"};
    double x[POINTS][3];
    double v[POINTS][3];
    double values[2][POINTS][3];
    int32_t status[POINTS];
    const double t = real(in);
    for (size_t i = 0; i < 3 * (size_t)POINTS; i++) {
        x[i / 3][i % 3] = real(in) + (double)(i % 7) / 8;
        v[i / 3][i % 3] = (double)(i % 5) - 2;
    }
    int code = boris_field_evaluate(field, t, POINTS, *x, *values[0], *values[1]);
    for (size_t i = 0; i < 3 * (size_t)POINTS && code == BORIS_OK; i++)
        require(isfinite(values[0][i / 3][i % 3]) && isfinite(values[1][i / 3][i % 3]));

    const unsigned choice = byte(in) % 5;
    const boris_particles particles = {.struct_size = sizeof particles,
                                       POINTS,
                                       1 + 99 * real(in),
                                       BORIS_ROWS(x),
                                       BORIS_ROWS(v),
                                       .status = status};
    const boris_plan plan = {.struct_size = sizeof plan, .tolerance = choice ? 1e-3 : 0, 6};
    boris_centre list[POINTS];
    const boris_centres centres = {.struct_size = sizeof centres, POINTS, list};
    boris_solver *solver = NULL;
    require(boris_solver_create(names[choice], &solver) == BORIS_OK);
    if (boris_solver_use_field(solver, field) != BORIS_OK) {
        require(choice >= 3); /* Centres need a smooth field. */
    } else if (choice == 4) {
        code = boris_centres_from_particles(solver, &centres, &particles, t);
        if (code == BORIS_OK || code == BORIS_ERROR_STOPPED)
            (void)boris_centres_trace(solver, &centres, t, t + 1, 0.25, &plan);
    } else {
        code = boris_trace(solver, &particles, t, t + 1, 0.25, &plan);
        for (size_t i = 0; i < POINTS && (code == BORIS_OK || code == BORIS_ERROR_STOPPED); i++)
            for (int k = 0; k < 3; k++)
                require((isfinite(x[i][k]) && isfinite(v[i][k])) || status[i] == BORIS_STOP_STATE);
    }
    boris_solver_destroy(solver);
}

void try_fields(input in) {
    static int (*const makers[])(builder *, boris_field **) = {
        mesh, sampled, on_axis, flux,  coils,       loop,         harmonics, dipole,
        sum,  held,    scaled,  moved, oscillating, zero_outside, snapshots};
    builder b = {.in = in};
    for (unsigned left = 1 + byte(&b.in) % MOST_FIELDS; left > 0; left--) {
        boris_field *field = NULL;
        const int code = makers[byte(&b.in) % (sizeof makers / sizeof *makers)](&b, &field);
        require(field ? code == BORIS_OK : code != BORIS_OK && *boris_last_error());
        if (field)
            b.fields[b.field_count++] = field;
        while (b.array_count > 0)
            free(b.arrays[--b.array_count]);
    }
    if (b.field_count > 0)
        use(&b.in, b.fields[b.field_count - 1]);
    while (b.field_count > 0)
        boris_field_destroy(b.fields[--b.field_count]);
}
