/* Maps on given nodes: uneven, absent and cylindrical axes, and masks and faces of any map. */
#include "lattices.h"
#include "random.h"
#include "reference.h"
#include "specimens.h"
#include "suite.h"

static boris_field *sampled(boris_field_fn function, void *user, boris_mesh mesh) {
    boris_field *source = NULL;
    boris_field *map = NULL;
    mesh.struct_size = sizeof mesh;
    assert_ok(boris_field_create_callback(function, user, &source));
    assert_ok(boris_field_create_sampled(source, 0, &mesh, &map));
    boris_field_destroy(source);
    return map;
}

static int polynomial(void *degrees, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    for (int k = 0; k < 6; k++) {
        double value = 1;
        for (int a = 0; a < 3; a++)
            value *= pow(x[a] + 0.1 * (k + a), ((int *)degrees)[a]) + 0.5;
        (k < 3 ? E : B)[k % 3] = value;
    }
    return 0;
}

START_TEST(exact_on_polynomials_with_any_axes_and_any_nodes) {
    rng r = {1};
    for (int round = 0; round < 84; round++) {
        boris_mesh mesh = {.order = round % 2 ? 3 : 1};
        double nodes[3][7];
        int degrees[3] = {0};
        for (int a = 0; a < 3; a++) {
            const size_t count = (1 + round % 7) >> a & 1 ? 2 + random_below(&r, 6) : 0;
            for (size_t i = 0; i < count; i++)
                nodes[a][i] = i ? nodes[a][i - 1] + pow(random_between(&r, 0.2, 0.8), 2) : -1;
            mesh.axes[a] = (boris_axis){count, nodes[a]};
            degrees[a] = count ? (int)fmin(mesh.order, (double)count - 1) : 0;
        }
        boris_field *field = sampled(polynomial, degrees, mesh);
        for (int i = 0; i < 40; i++) {
            vec x = random_vec(&r, 99);
            for (int a = 0; a < 3; a++)
                if (mesh.axes[a].count)
                    x.at[a] = i < 8 ? nodes[a][i >> a & 1 ? mesh.axes[a].count - 1 : 0]
                                    : random_between(&r, -1, nodes[a][mesh.axes[a].count - 1]);
            const field_value want = sample(polynomial, degrees, 0, x);
            assert_near(field_distance(evaluated(field, x), want), 0, 1e-12 * (1 + norm(want.B)),
                        "map");
        }
        boris_field_destroy(field);
    }
}
END_TEST

/* Smooth everywhere, and the same after a turn of 2π/periods. With one period, it crosses the axis.
 */
static int helical(void *periods, double t, const double x[3], double E[3], double B[3]) {
    (void)t;
    const int n = *(int *)periods;
    const double r = hypot(x[0], x[1]), phi = atan2(x[1], x[0]);
    const double size = pow(r, n - 1) * exp(-r * r);
    store(E, xyz(x[0] * x[2], x[1] * x[2], cos(r)));
    store(B, xyz(size * cos((1 - n) * phi + x[2]) - x[1], size * sin((1 - n) * phi + x[2]) + x[0],
                 1 + r * size * sin(n * phi)));
    return 0;
}

static boris_field *helical_map(int periods, int order, size_t n, double stretch) {
    double r[33], phi[66], z[33];
    const size_t planes = 2 * n - 1; /* An odd number, so that no node lies opposite another. */
    set_nodes(r, n + 1, 0, 1, stretch);
    set_nodes(phi, planes + 1, 0.3, 0.3 + 2 * PI / fmax(periods, 1), stretch);
    set_nodes(z, n + 1, 0, 1, -stretch);
    const boris_mesh mesh = {
        0,
        periods ? BORIS_CYLINDRICAL : BORIS_CARTESIAN,
        order,
        periods,
        {{n + 1, r}, {periods ? planes : n + 1, periods ? phi : r}, {n + 1, z}}};
    return sampled(helical, &(int){periods ? periods : 1}, mesh);
}

static double helical_error(int periods, int order, size_t n, double stretch) {
    boris_field *field = helical_map(periods, order, n, stretch);
    rng r = {2};
    double worst = 0;
    for (int i = 0; i < 1500; i++) {
        vec x = add(xyz(0.5, 0.5, 0.5), random_vec(&r, 0.5));
        if (periods) /* Many points are near the axis, and one is on it. */
            x = add_scaled(xyz(0, 0, x.at[2]), i ? pow(x.at[0], 1 + i % 3) : 0,
                           xyz(cos(i), sin(i), 0));
        const double error = field_distance(evaluated(field, x),
                                            sample(helical, &(int){periods ? periods : 1}, 0, x));
        assert_that(isfinite(error), "point %d", i);
        worst = fmax(worst, error);
    }
    boris_field_destroy(field);
    return worst;
}

START_TEST(linear_is_second_order_and_cubic_fourth) {
    const double stretch = _i % 2 * 0.3;
    for (int order = 1; order <= 3; order += 2)
        assert_near(measured_order(helical_error(_i / 2, order, 12, stretch),
                                   helical_error(_i / 2, order, 24, stretch)),
                    order + 1, 0.4, "order");
}
END_TEST

/* The size of the field's second difference over x ± step, divided by |step|: a kink's size. */
static double kink(const boris_field *field, vec x, vec step) {
    const vec sum = add(evaluated(field, add(x, step)).B, evaluated(field, sub(x, step)).B);
    return distance(sum, scale(2, evaluated(field, x).B)) / norm(step);
}

START_TEST(a_coarse_cylindrical_map_is_smooth_across_the_seam_and_the_axis) {
    boris_field *field = helical_map(1 + _i, 3, 5, 0.3);
    for (int k = 0; k < 12; k++) {
        const double seam = k < 6 ? 0.3 + 2 * PI * k / (1 + _i) : PI / 4 * k;
        const vec outwards = xyz(cos(seam), sin(seam), 0);
        assert_near(kink(field, add_scaled(xyz(0, 0, 0.4), 0.6, outwards),
                         scale(1e-7, cross(outwards, xyz(0, 0, 1)))),
                    0, 1e-5, "seam");
        /* What is left is the error of reading a spline half a turn away, with only 9 planes. */
        assert_near(kink(field, xyz(0, 0, 0.4), scale(1e-7, outwards)), 0, _i == 1 ? 1e-5 : 2e-3,
                    "axis");
    }
    boris_field_destroy(field);
}
END_TEST

START_TEST(a_cylindrical_map_may_lack_r_or_z) {
    double phi[17], values[16];
    set_nodes(phi, 17, 0, PI, 0);
    for (int j = 0; j < 16; j++)
        values[j] = cos(2 * phi[j]);
    boris_mesh mesh = {sizeof mesh, BORIS_CYLINDRICAL, 3,
                       2,           {{0}, {16, phi}},  .B[1] = {values, {0, 16}, {0, 8}}};
    boris_field *field = NULL;
    assert_ok(boris_field_create_mesh(&mesh, &field));
    assert_near(distance(evaluated(field, xyz(9 * cos(4), 9 * sin(4), 7)).B,
                         scale(cos(8), xyz(-sin(4), cos(4), 0))),
                0, 1e-4, "B");
    boris_field_destroy(field);
}
END_TEST

/* Every place of the mask, at points on and between the nodes, on even, uneven and periodic axes.
 */
START_TEST(a_masked_node_spoils_the_same_cells_on_each_side) {
    enum { N = 12 };
    const int order = _i % 2 ? 3 : 1, reach = (order + 1) / 2, periodic = _i / 2 == 2;
    double x[N + 1], Bz[N][N];
    set_nodes(x, N + 1, -0.7, 0.6, _i / 2 == 1 ? 0.4 : 0);
    for (int mask = 0; mask < N * N; mask += 5) {
        for (int i = 0; i < N * N; i++)
            Bz[i / N][i % N] = i == mask ? NAN : 1 + x[i % N] + (periodic ? 0 : x[i / N]);
        const boris_grid_values values = {Bz, {N, N}, {8 * N, 8}};
        boris_field *field = NULL;
        if (periodic)
            assert_ok(boris_field_create_map(&(boris_grid){sizeof(boris_grid),
                                                           0,
                                                           order,
                                                           {N, N - 1},
                                                           {0},
                                                           {x[0], x[0]},
                                                           {x[1] - x[0], x[1] - x[0]},
                                                           {1},
                                                           .B[2] = values},
                                             &field));
        else
            assert_ok(boris_field_create_mesh(&(boris_mesh){sizeof(boris_mesh),
                                                            BORIS_CARTESIAN,
                                                            order,
                                                            0,
                                                            {{N, x}, {N, x}},
                                                            .B[2] = values},
                                              &field));
        for (int i = 0; i < 2 * N - 1; i++)
            for (int j = 0; j < 2 * N - 1; j++) {
                const vec at =
                    xyz((x[i / 2] + x[(i + 1) / 2]) / 2, (x[j / 2] + x[(j + 1) / 2]) / 2, 0);
                const double gap = fabs(0.5 * i - floor((double)mask / N));
                const bool spoilt =
                    fmin(gap, periodic ? N - gap : gap) < reach && fabs(0.5 * j - mask % N) < reach;
                /* A face has no cell beyond it, so it goes with the one within. */
                const bool on_face = (!periodic && i % (2 * N - 2) == 0) || j % (2 * N - 2) == 0;
                const double got = evaluated_at(field, 0, at).B.at[2];
                assert_that(isnan(got) == spoilt || (on_face && isnan(got) &&
                                                     fmin(gap, periodic ? N - gap : gap) <= reach &&
                                                     fabs(0.5 * j - mask % N) <= reach),
                            "mask %d at %d, %d", mask, i, j);
                if (!isnan(got))
                    assert_near(got, 1 + at.at[1] + (periodic ? 0 : at.at[0]), 1e-13, "Bz");
            }
        boris_field_destroy(field);
    }
}
END_TEST

static int masked_at(void *place, double t, const double x[3], double E[3], double B[3]) {
    (void)t, (void)E;
    store(B, distance(load(x), *(vec *)place) < 1e-9
                 ? xyz(NAN, 0, 0)
                 : xyz(1 + x[2], 2, 3 + x[0] * x[0] + x[1] * x[1]));
    return 0;
}

START_TEST(a_mask_on_or_near_the_axis_spoils_nothing_beyond_two_cells) {
    double r[9], phi[10];
    set_nodes(r, 9, 0, 8, 0);
    set_nodes(phi, 10, 0, 2 * PI, 0);
    vec place = xyz(_i, 0, 4);
    boris_field *field = sampled(
        masked_at, &place, (boris_mesh){0, BORIS_CYLINDRICAL, 3, 0, {{9, r}, {9, phi}, {9, r}}});
    rng numbers = {7};
    for (int i = 0; i < 600; i++) {
        const double radius = random_between(&numbers, 0, 5),
                     angle = random_between(&numbers, -PI, PI);
        const vec x = xyz(radius * cos(angle), radius * sin(angle), random_between(&numbers, 0, 8));
        const vec got = evaluated(field, x).B;
        if (fabs(radius - _i) < 2 && fabs(x.at[2] - 4) < 2 && (_i == 0 || fabs(angle) < 2 * phi[1]))
            assert_that(isnan(got.at[0]), "point %d", i);
        else
            assert_near(distance(got, sample(masked_at, &place, 0, x).B), 0, 1e-11, "B");
    }
    boris_field_destroy(field);
}
END_TEST

START_TEST(the_last_node_is_inside_however_the_spacing_was_rounded) {
    static double values[2000];
    rng r = {6};
    for (int round = 0; round < 300; round++) {
        const size_t cells = 3 + random_below(&r, 1990);
        const double first = random_between(&r, -1, 1) * pow(10, round % 4),
                     last = first + random_between(&r, 0.1, 2);
        const double step = (last - first) / (double)cells;
        const boris_grid g = {sizeof g,
                              0,
                              1,
                              {cells},
                              .origin = {first},
                              .spacing = {(first + step) - first},
                              .B[2] = {values, {cells + 1}, {8}}};
        boris_field *field = NULL;
        assert_ok(boris_field_create_map(&g, &field));
        assert_that(evaluated(field, xyz(last, 0, 0)).B.at[2] == 0, "round %d", round);
        assert_that(isnan(evaluated(field, xyz(last + 1e-4 * step, 0, 0)).B.at[2]), "round %d",
                    round);
        boris_field_destroy(field);
    }
}
END_TEST

START_TEST(bad_meshes_are_refused_by_name) {
    const double up[] = {0, 1, 2, 3}, values[16] = {0};
    const boris_mesh good = {sizeof good, BORIS_CARTESIAN,    3,
                             0,           {{4, up}, {4, up}}, .B[2] = {values, {4, 4}, {32, 8}}};
    boris_field *f = NULL;
#define REFUSED(change, code, words)                                                               \
    do {                                                                                           \
        boris_mesh m = good;                                                                       \
        change;                                                                                    \
        assert_error(boris_field_create_mesh(&m, &f), BORIS_ERROR_##code, words);                  \
    } while (0)
    REFUSED(m.axes[1].nodes = values, VALUE, "axis 1 (y) is out of order");
    REFUSED(m.axes[0].nodes = NULL, NULL, "axis 0 (x)");
    REFUSED(m.axes[0].count = 3, SIZE, "shapes disagree");
    REFUSED(m.axes[0].count = 1, SIZE, "at least 2");
    REFUSED(m.axes[0].count = m.axes[1].count = (size_t)1 << 31, SIZE, "overflows");
    REFUSED(m.axes[0].count = m.axes[1].count = 0, SIZE, "no axis");
    REFUSED(m.order = 2, VALUE, "order");
    REFUSED(m.periods = -1, VALUE, "periods");
    REFUSED(m.periods = 1, VALUE, "not BORIS_CYLINDRICAL");
    REFUSED(m.geometry = 3, VALUE, "mesh.geometry");
    REFUSED(m.geometry = BORIS_AXISYMMETRIC, VALUE, "4 nodes in phi");
    REFUSED(m.geometry = BORIS_CYLINDRICAL; m.periods = 3, VALUE, "end excluded");
    REFUSED(m.geometry = BORIS_CYLINDRICAL, VALUE, "must span 6.28");
    REFUSED(m.B[2].type = BORIS_I32, TYPE, "mesh.B[2].type");
    REFUSED(m.B[2].stagger[0] = 0.5, VALUE, "stagger");
    ck_assert_ptr_null(f);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, exact_on_polynomials_with_any_axes_and_any_nodes);
    tcase_add_loop_test(tests, linear_is_second_order_and_cubic_fourth, 0, 8);
    tcase_add_loop_test(tests, a_coarse_cylindrical_map_is_smooth_across_the_seam_and_the_axis, 0,
                        3);
    tcase_add_test(tests, a_cylindrical_map_may_lack_r_or_z);
    tcase_add_loop_test(tests, a_masked_node_spoils_the_same_cells_on_each_side, 0, 6);
    tcase_add_loop_test(tests, a_mask_on_or_near_the_axis_spoils_nothing_beyond_two_cells, 0, 4);
    tcase_add_test(tests, the_last_node_is_inside_however_the_spacing_was_rounded);
    tcase_add_test(tests, bad_meshes_are_refused_by_name);
}
