/* Packed maps: exactness, order, faces, seams and the axis. */
#include "lattices.h"
#include "random.h"
#include "reference.h"
#include "solvers.h"
#include "suite.h"

#include <stdlib.h>

/* The values are freed at once, since a map keeps its own. */
static boris_field *map_of(boris_grid g, filling how) {
    boris_field *field = NULL;
    fill_grid(&g, how);
    assert_ok(boris_field_create_map(&g, &field));
    free_grid(&g);
    return field;
}

static int polynomial(void *degree, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    for (int k = 0; k < 6; k++) {
        double value = 1;
        for (int a = 0; a < 3; a++)
            value *= pow(x[a] + 0.1 * (k + a), *(int *)degree) + 0.3 * x[a] + 0.5;
        (k < 3 ? E : B)[k % 3] = value;
    }
    return 0;
}

START_TEST(exact_on_polynomials_of_its_degree_up_to_the_faces) {
    rng r = {(uint64_t)_i};
    setenv("BORIS_ISA", isa_names[_i], 1);
    for (int round = 0; round < 56; round++) {
        boris_grid g = {.order = round % 2 ? 3 : 1};
        for (int a = 0; a < 3; a++) {
            g.cells[a] = (1 + round % 7) >> a & 1 ? 4 + random_below(&r, 4) : 0;
            g.guards[a] = random_below(&r, 2);
            g.origin[a] = random_between(&r, -1, 0);
            g.spacing[a] = random_between(&r, 0.1, 0.2);
        }
        boris_field *field =
            map_of(g, (filling){polynomial, &g.order, BORIS_F64, random_below(&r, 2),
                                random_below(&r, 2), (int)random_below(&r, 2)});
        for (int i = 0; i < 100; i++) {
            vec x;
            for (int a = 0; a < 3; a++)
                x.at[a] = !g.cells[a]
                              ? 0
                              : g.origin[a] + (double)g.cells[a] * g.spacing[a] *
                                                  (i < 8 ? i >> a & 1 : random_between(&r, 0, 1));
            const field_value want = sample(polynomial, &g.order, 0, x);
            assert_near(field_distance(evaluated(field, x), want), 0, 2e-14 * (1 + norm(want.B)),
                        "map");
        }
        boris_field_destroy(field);
    }
    unsetenv("BORIS_ISA");
}
END_TEST

static int wave(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t;
    for (int k = 0; k < 3; k++) {
        E[k] = sin(2 * PI * x[0] + k) * cos(x[1] + x[2]);
        B[k] = cos(2 * PI * x[0] + k) * sin(x[1] - x[2]);
    }
    return 0;
}

/* In r, φ and z, or at y = 0 in x, y and z. It is regular on the axis. */
static int swirl(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t;
    const double size = exp(-x[0] * x[0] - x[1] * x[1]) * cos(x[2]);
    store(E, scale(size, xyz(x[0], x[1], 2)));
    store(B, scale(size, xyz(x[0] - 2 * x[1], x[1] + 2 * x[0], 1)));
    return 0;
}

enum { BOUNDED, PERIODIC, AXISYMMETRIC, GEOMETRIES };

static double worst_error(int geometry, int order, bool yee, size_t cells) {
    const double h = 1.0 / (double)cells;
    const bool round = geometry == AXISYMMETRIC;
    const boris_field_fn f = round ? swirl : wave;
    const boris_grid g = {0,
                          round,
                          order,
                          {cells, 0, cells},
                          .spacing = {h, h, h},
                          .periodic = {geometry == PERIODIC}};
    boris_field *field = map_of(g, (filling){f, .yee = yee});
    rng r = {4};
    double worst = 0;
    for (int i = 0; i < 3000; i++) {
        vec x = add(xyz(0.5, 0.5, 0.5), random_vec(&r, 0.5));
        if (round) /* Many points are near the axis, and one is on it. */
            x = add_scaled(xyz(0, 0, x.at[2]), i ? pow(x.at[0], 3) : 0, xyz(cos(i), sin(i), 0));
        if (geometry == PERIODIC)
            x.at[0] = i < 7 ? i - 3 : 6 * x.at[0] - 3;
        if (i % 2 && geometry == BOUNDED)
            x.at[i % 3] = i % 4 == 1;
        x.at[1] *= round;
        const double error = field_distance(evaluated(field, x), sample(f, NULL, 0, x));
        assert_that(isfinite(error), "point %d", i);
        worst = fmax(worst, error);
    }
    boris_field_destroy(field);
    return worst;
}

START_TEST(linear_is_second_order_and_cubic_fourth) {
    for (int order = 1; order <= 3; order += 2)
        for (int yee = 0; yee < 2; yee++)
            assert_near(
                measured_order(worst_error(_i, order, yee, 32), worst_error(_i, order, yee, 64)),
                order + 1, 0.25, "order");
}
END_TEST

START_TEST(a_cubic_map_passes_through_its_nodes) {
    const boris_grid g = {.order = 3, .cells = {5, 4, 3}, .spacing = {0.2, 1, 1}, .periodic = {_i}};
    boris_field *field = map_of(g, (filling){wave, .type = BORIS_F32});
    for (int i = 0; i < 6 * 5 * 4; i++) {
        const int node[3] = {i % 6, i / 6 % 5, i / 30};
        const vec x = xyz(0.2 * node[0], node[1], node[2]);
        assert_near(evaluated(field, x).B.at[1], (float)sample(wave, NULL, 0, x).B.at[1], 1e-14,
                    "B");
    }
    boris_field_destroy(field);
}
END_TEST

START_TEST(a_nan_node_spoils_only_its_neighbourhood) {
    double Bz[21];
    for (int i = 0; i < 21; i++)
        Bz[i] = i == 10 ? NAN : i * i * i;
    const boris_grid g = {sizeof g, .order = 3, .cells = {20}, .spacing = {1},
                          .B[2] = {Bz, {21}, {8}}};
    boris_field *field = NULL;
    assert_ok(boris_field_create_map(&g, &field));
    ck_assert(isnan(evaluated(field, xyz(10.5, 0, 0)).B.at[2]));
    assert_near(evaluated(field, xyz(7.5, 0, 0)).B.at[2], 7.5 * 7.5 * 7.5, 1e-11, "before");
    assert_near(evaluated(field, xyz(12.5, 0, 0)).B.at[2], 12.5 * 12.5 * 12.5, 1e-11, "after");
    boris_field_destroy(field);
}
END_TEST

START_TEST(an_axisymmetric_domain_is_a_ring) {
    boris_grid g = {0, BORIS_AXISYMMETRIC, 1, {2, 0, 2}, .origin = {1}, .spacing = {1, 0, 1}};
    boris_field *field = map_of(g, (filling){swirl});
    static const vec points[] = {
        {{0, -1, 0}}, {{0, 3, 2}}, {{0.5, 0.5, 1}}, {{2.5, 2.5, 1}}, {{2, 0, 2.1}}};
    for (int i = 0; i < LENGTH(points); i++)
        ck_assert(isfinite(evaluated(field, points[i]).B.at[2]) == (i < 2));
    boris_field_destroy(field);
    g.struct_size = sizeof g;
    assert_error(boris_field_create_grid(&g, &field), BORIS_ERROR_UNSUPPORTED, "map");
    g.cells[1] = 1;
    g.spacing[1] = 1;
    assert_error(boris_field_create_map(&g, &field), BORIS_ERROR_VALUE, "phi");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, exact_on_polynomials_of_its_degree_up_to_the_faces, 0, ISA_COUNT);
    tcase_add_loop_test(tests, linear_is_second_order_and_cubic_fourth, 0, GEOMETRIES);
    tcase_add_loop_test(tests, a_cubic_map_passes_through_its_nodes, 0, 2);
    tcase_add_test(tests, a_nan_node_spoils_only_its_neighbourhood);
    tcase_add_test(tests, an_axisymmetric_domain_is_a_ring);
}
