/* A host's grid, against the definition of a gather with B-spline shapes. */
#include "lattices.h"
#include "random.h"
#include "reference.h"
#include "solvers.h"
#include "suite.h"

#include <stdlib.h>

/* The centred B-spline, by de Boor's recursion. */
static double shape(int order, double s) {
    if (order == 0)
        return s >= -0.5 && s < 0.5;
    const double h = (order + 1) / 2.0;
    return ((h + s) * shape(order - 1, s + 0.5) + (h - s) * shape(order - 1, s - 0.5)) / order;
}

static double gathered(const boris_grid *g, const boris_grid_values *v, vec x, int a,
                       const char *at) {
    if (a == 3)
        return v->type == BORIS_F32 ? *(const float *)at : *(const double *)at;
    if (!g->cells[a])
        return gathered(g, v, x, a + 1, at);
    const double s = (x.at[a] - g->origin[a]) / g->spacing[a] - v->stagger[a];
    const long cells = (long)g->cells[a];
    double sum = 0;
    for (long node = lround(s) - 2; node <= lround(s) + 2; node++) {
        const double weight = shape(g->order, s - (double)node);
        const long i =
            (g->periodic[a] ? (node % cells + cells) % cells : node) + (long)g->guards[a];
        if (weight > 1e-14)
            sum += weight * gathered(g, v, x, a + 1, at + i * v->stride[a]);
    }
    return sum;
}

static int noise(void *r, double t, const double x[3], double E[3], double B[3]) {
    (void)t, (void)x;
    store(E, random_vec(r, 1));
    store(B, random_vec(r, 1));
    return 0;
}

static boris_grid random_grid(rng *r) {
    boris_grid g = {.order = 1 + (int)random_below(r, 3)};
    const size_t present = 1 + random_below(r, 7);
    for (size_t a = 0; a < 3; a++) {
        g.cells[a] = present >> a & 1 ? 1 + random_below(r, 6) : 0;
        g.periodic[a] = (int)random_below(r, 2);
        g.guards[a] = g.periodic[a] ? random_below(r, 2) : 2;
        g.origin[a] = random_between(r, -1, 1);
        g.spacing[a] = random_between(r, 0.1, 2);
    }
    fill_grid(&g, (filling){noise, r, (int)random_below(r, 2), random_below(r, 2),
                            random_below(r, 2), random_below(r, 4) == 0});
    return g;
}

/* Often on a node or a face, and on a periodic axis often beyond the seam. */
static vec random_point(rng *r, const boris_grid *g) {
    vec x;
    for (int a = 0; a < 3; a++) {
        const double cells = (double)g->cells[a], more = g->periodic[a] ? 2 * cells : 0;
        const double s = random_between(r, -more, cells + more);
        x.at[a] = g->origin[a] + (random_below(r, 3) ? s : round(s)) * g->spacing[a];
    }
    return x;
}

START_TEST(any_layout_gathers_as_defined) {
    rng r = {(uint64_t)_i};
    setenv("BORIS_ISA", isa_names[_i], 1);
    for (int round = 0; round < 300; round++) {
        boris_grid g = random_grid(&r);
        boris_field *field = NULL;
        assert_ok(boris_field_create_grid(&g, &field));
        vec x[43];
        vec got[2][43];
        for (int i = 0; i < LENGTH(x); i++)
            x[i] = random_point(&r, &g);
        assert_ok(boris_field_evaluate(field, 0, LENGTH(x), (double *)x, (double *)got[0],
                                       (double *)got[1]));
        for (int i = 0; i < LENGTH(x); i++) {
            for (int k = 0; k < 6; k++) {
                const boris_grid_values *values = grid_component(&g, k);
                assert_near(got[k / 3][i].at[k % 3], gathered(&g, values, x[i], 0, values->data),
                            1e-13, "gather");
            }
            assert_near(field_distance(evaluated(field, x[i]), (field_value){got[0][i], got[1][i]}),
                        0, 0, "alone");
        }
        boris_field_destroy(field);
        free_grid(&g);
    }
    unsetenv("BORIS_ISA");
}
END_TEST

typedef struct power {
    int degree;
    double smoothing; /* A shape's variance, in units of length squared. */
} power;

/* What a shape of order p makes of (1 + x)ᵖ·y·z is that, smoothed by the shape's variance. */
static int polynomial(void *user, double t, const double x[3], double E[3], double B[3]) {
    const power *p = user;
    const double s = 1 + x[0];
    (void)t;
    const double value = pow(s, p->degree) +
                         p->degree * (p->degree - 1) / 2.0 * p->smoothing * pow(s, p->degree - 2);
    for (int k = 0; k < 3; k++)
        E[k] = B[k] = value * x[1] * x[2];
    return 0;
}

static double worst_error(int order, size_t cells, boris_field_fn f, void *filled, void *wanted) {
    const double h = 1.0 / (double)cells;
    boris_grid g = {
        .order = order, .cells = {cells, cells, cells}, .guards = {2, 2, 2}, .spacing = {h, h, h}};
    fill_grid(&g, (filling){f, filled, .yee = true});
    boris_field *field = NULL;
    assert_ok(boris_field_create_grid(&g, &field));
    rng r = {3};
    double worst = 0;
    for (int i = 0; i < 2000; i++) {
        const vec x = add(xyz(0.5, 0.5, 0.5), random_vec(&r, 0.5));
        worst = fmax(worst, field_distance(evaluated(field, x), sample(f, wanted, 0, x)));
    }
    boris_field_destroy(field);
    free_grid(&g);
    return worst;
}

static int wave(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t;
    for (int k = 0; k < 3; k++)
        E[k] = B[k] = cos(x[0] + 0.7 * x[1] - 0.5 * x[2] - 0.6);
    return 0;
}

START_TEST(each_shape_is_second_order_and_exact_on_polynomials_of_its_degree) {
    const int order = _i;
    assert_near(worst_error(order, 4, polynomial, &(power){order, 0},
                            &(power){order, (order + 1) / 12.0 / 16}),
                0, 2e-14, "polynomial");
    assert_near(measured_order(worst_error(order, 8, wave, NULL, NULL),
                               worst_error(order, 16, wave, NULL, NULL)),
                2, 0.1, "order");
}
END_TEST

START_TEST(the_host_may_change_the_values_between_calls) {
    double Ex[3] = {1, 1, 1};
    const boris_grid g = {sizeof g, .order = 1, .cells = {2}, .spacing = {1},
                          .E = {{Ex, {3}, {8}}}};
    boris_field *field = NULL;
    assert_ok(boris_field_create_grid(&g, &field));
    boris_solver *solver = solver_with("EB1A", 0, field);
    const state start = {xyz(1.5, 0, 0)};
    ck_assert_double_eq(advanced(solver, 1, start, 0, 1, 1).v.at[0], 1);
    Ex[2] = 5;
    ck_assert_double_eq(advanced(solver, 1, start, 0, 1, 1).v.at[0], 3);
    boris_solver_destroy(solver);
}
END_TEST

static int (*const creators[])(const boris_grid *, boris_field **) = {boris_field_create_grid,
                                                                      boris_field_create_map};

START_TEST(a_particle_outside_or_at_a_nan_node_stops_alone) {
    static const double places[] = {0, 1, 49, 20.2, -1e-9, 49 + 1e-9, 1e18, -1e300, 1e308, 3, 4};
    static const int32_t want[] = {0,
                                   0,
                                   0,
                                   BORIS_STOP_FIELD,
                                   BORIS_STOP_OUTSIDE,
                                   BORIS_STOP_OUTSIDE,
                                   BORIS_STOP_OUTSIDE,
                                   BORIS_STOP_OUTSIDE,
                                   BORIS_STOP_OUTSIDE,
                                   0,
                                   0};
    double Bz[50] = {[20] = NAN};
    const boris_grid g = {sizeof g, .order = 1, .cells = {49}, .spacing = {1.0 / 49},
                          .B[2] = {Bz, {50}, {8}}};
    boris_field *field = NULL;
    assert_ok(creators[_i](&g, &field));
    boris_solver *solver = solver_with("EB2B", 0, field);
    state states[LENGTH(places)];
    int32_t status[LENGTH(places)];
    for (int i = 0; i < LENGTH(places); i++)
        states[i] = (state){xyz(places[i] / 49, 0, 0), xyz(0, 1, 0)};
    boris_particles particles = particles_of(states, LENGTH(states), 1);
    particles.status = status;
    assert_error(boris_advance(solver, &particles, 0, 1, 2), BORIS_ERROR_STOPPED, "6 of 11");
    for (int i = 0; i < LENGTH(places); i++)
        assert_that(status[i] == want[i] && states[i].x.at[1] == (want[i] ? 0 : 2), "%d", i);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(a_staggered_component_is_not_read_as_nodal) {
    double Bz[12];
    for (int i = 0; i < 12; i++)
        Bz[i] = (i - 1 + 0.5) * 0.1;
    const boris_grid g = {sizeof g,      .order = 1,       .cells = {10},
                          .guards = {1}, .spacing = {0.1}, .B[2] = {Bz, {12}, {8}, {0.5}}};
    boris_field *field = NULL;
    assert_ok(creators[_i](&g, &field));
    assert_near(evaluated(field, xyz(0.3, 0, 0)).B.at[2], 0.3, 1e-16, "Bz");
    boris_field_destroy(field);
}
END_TEST

START_TEST(a_bad_description_is_refused) {
    const double values[5] = {0};
    const boris_grid good = {sizeof good, .order = 1, .cells = {4}, .spacing = {1},
                             .B[1] = {values, {5}, {8}}};
    boris_grid g = good;
    boris_field *field = NULL;
#define REFUSED(change, code, words)                                                               \
    g = good, change, assert_error(creators[_i](&g, &field), code, words)
    REFUSED(g.struct_size = 8, BORIS_ERROR_STRUCT_SIZE, "grid.struct_size");
    REFUSED(g.spacing[0] = 0, BORIS_ERROR_VALUE, "spacing[0]");
    REFUSED(g.spacing[0] = -1, BORIS_ERROR_VALUE, "spacing[0]");
    REFUSED(g.origin[0] = NAN, BORIS_ERROR_VALUE, "origin[0]");
    REFUSED(g.order = 4, BORIS_ERROR_VALUE, "order");
    REFUSED(g.geometry = BORIS_CYLINDRICAL, BORIS_ERROR_VALUE, "Only a boris_mesh");
    REFUSED(g.cells[0] = 0, BORIS_ERROR_SIZE, "cells");
    REFUSED(g.cells[0] = 5, BORIS_ERROR_SIZE, "too few nodes");
    REFUSED((g.order = 3, g.cells[0] = 2, g.B[1].count[0] = 3), BORIS_ERROR_SIZE, "too few nodes");
    REFUSED(g.cells[0] = SIZE_MAX, BORIS_ERROR_SIZE, "overflow");
    REFUSED(g.B[1].count[0] = SIZE_MAX / 2, BORIS_ERROR_SIZE, "overflow");
    REFUSED(g.B[1].type = BORIS_I32, BORIS_ERROR_TYPE, "B[1].type");
    REFUSED(g.B[1].stagger[0] = 2, BORIS_ERROR_VALUE, "stagger");
    ck_assert_ptr_null(field);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, any_layout_gathers_as_defined, 0, ISA_COUNT);
    tcase_add_loop_test(tests, each_shape_is_second_order_and_exact_on_polynomials_of_its_degree, 1,
                        4);
    tcase_add_loop_test(tests, a_particle_outside_or_at_a_nan_node_stops_alone, 0, 2);
    tcase_add_loop_test(tests, a_staggered_component_is_not_read_as_nodal, 0, 2);
    tcase_add_loop_test(tests, a_bad_description_is_refused, 0, 2);
    tcase_add_test(tests, the_host_may_change_the_values_between_calls);
}
