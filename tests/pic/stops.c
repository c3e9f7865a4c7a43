/* What the PIC step refuses, the particles that it stops, and the edges of its range. */
#include "patch.h"
#include "solvers.h"
#include "suite.h"

#include <float.h>
#include <string.h>

#define REFUSED(change, code, words)                                                               \
    do {                                                                                           \
        boris_pic pic = p.pic;                                                                     \
        boris_grid grid = p.grid;                                                                  \
        boris_particles particles = p.particles;                                                   \
        double dt = DT;                                                                            \
        pic.grid = &grid;                                                                          \
        change;                                                                                    \
        assert_error(boris_push(solver, &particles, dt, &pic), BORIS_ERROR_##code, words);         \
    } while (0)

START_TEST(a_bad_argument_is_refused_before_anything_is_written) {
    patch p;
    open_patch(&p, (design){3, 0, 2, .offsets = true, .count = 10}, 1);
    boris_solver *solver = make_solver("boris", 0, NULL, NULL);
    const state before = state_of(&p, 3);
    REFUSED(dt = NAN, VALUE, "dt");
    REFUSED(dt = 0, VALUE, "dt is 0");
    REFUSED(dt = 1e-320, VALUE, "overflows");
    REFUSED(pic.struct_size = 8, STRUCT_SIZE, "pic.struct_size");
    REFUSED(pic.grid = NULL, NO_FIELD, "pic.grid");
    REFUSED(pic.gather = 2, VALUE, "pic.gather");
    REFUSED(pic.ordering = -1, VALUE, "pic.ordering");
    REFUSED(pic.weight.data = NULL, NULL, "pic.weight");
    REFUSED(pic.weight.type = 9, TYPE, "pic.weight.type");
    REFUSED(pic.weight_scale = &(double){INFINITY}, VALUE, "pic.weight_scale");
    REFUSED(pic.cell[0].type = BORIS_F64, TYPE, "pic.cell[0].type");
    REFUSED(pic.cell[1] = pic.cell[0], STRIDE, "overlap");
    REFUSED(pic.cell[2] = pic.cell[0]; pic.cell[0].data = NULL, VALUE, "lacks that axis");
    REFUSED(pic.mid_energy = particles.v[1], STRIDE, "particles.v[1] and pic.mid_energy overlap");
    REFUSED(pic.mid_position[0].type = BORIS_I32, TYPE, "pic.mid_position[0].type");
    REFUSED(pic.current[1].type = BORIS_I32, TYPE, "pic.current[1].type");
    REFUSED(pic.current[1].data = pic.current[0].data, STRIDE, "overlap");
    REFUSED(pic.current[2].data = (void *)grid.B[0].data, STRIDE, "grid.B[0]");
    REFUSED(pic.current[2].stride[0] = 8, STRIDE, "pic.current[2].stride");
    REFUSED(pic.current[0].count[1] = 4, SIZE, "pic.current[0].count[1]");
    REFUSED(pic.current[0].count[1] = SIZE_MAX, SIZE, "overflows");
    REFUSED(pic.current[0].stagger[0] = 0, VALUE, "Yee");
    REFUSED(pic.current[0].stagger[0] = NAN, VALUE, "stagger[0]");
    REFUSED(memset(pic.current[0].count, 0, sizeof grid.cells), VALUE, "no counts");
    REFUSED(pic.current[0] = ((boris_grid_output){pic.current[0].data, .type = BORIS_F32}), VALUE,
            "type of its own");
    REFUSED(grid.order = 4, VALUE, "grid.order");
    REFUSED(grid.guards[0] = 0, SIZE, "too few nodes");
    REFUSED(particles.x[1].data = NULL, NULL, "particles.x[1]");
    REFUSED(particles.v[2].data = NULL, NULL, "particles.v[2]");
    assert_error(boris_push(NULL, &p.particles, DT, &p.pic), BORIS_ERROR_NULL, "solver");
    assert_error(boris_deposit_charge(solver, &p.particles, NULL, &p.density), BORIS_ERROR_NULL,
                 "pic");
    assert_error(boris_deposit_charge(solver, &p.particles, &p.pic, NULL), BORIS_ERROR_NULL,
                 "density");
    boris_field *map = NULL;
    assert_ok(boris_field_create_mirror(1, 1, &map));
    assert_ok(boris_solver_use_field(solver, map));
    REFUSED(pic.grid = NULL, UNSUPPORTED, "not a grid");

    const state after = state_of(&p, 3);
    ck_assert(same_bits(&before, &after, sizeof before));
    for (int a = 0; a < 3; a++)
        ck_assert(all_zero(&p.pic.current[a]));
    boris_field_destroy(map);
    boris_solver_destroy(solver);
    close_patch(&p);
}
END_TEST

/* Spoils particle i in one of several ways, and returns the status that it must get. */
static int32_t spoil(patch *p, size_t i, int way, int a) {
    const double cell = p->grid.spacing[a];
    const double huge = p->is.particle_type == BORIS_F32 ? FLT_MAX / 8 : DBL_MAX / 8;
    state s = state_of(p, i);
    if (way < 4)
        (way % 2 ? &s.x : &s.v)->at[way % 2 ? a : (a + way / 2) % 3] = way < 2 ? NAN : -INFINITY;
    if (way == 4)
        set(weights_of(p), i, NAN);
    if (way == 5)
        s.v.at[a] = -1.25 * cell / DT;
    if (way == 6)
        s.x.at[a] = huge;
    if (way == 7) /* Beyond the guards, */
        s.x.at[a] = p->grid.origin[a] - 5 * cell;
    if (way == 8) { /* and on its way there. */
        s.x.at[a] = p->grid.origin[a] +
                    (-4 + (p->is.order - 1) / 2.0 + (p->is.ordering ? 0.9 : 0.5)) * cell;
        s.v.at[a] = -0.75 * cell / DT;
    }
    put_state(p, i, s);
    return way < 5 ? BORIS_STOP_STATE : way == 5 ? BORIS_STOP_STEP_LIMIT : BORIS_STOP_OUTSIDE;
}

/* When only the bad ones have weight, the current is exactly 0. Else its sums' order may differ. */
START_TEST(a_bad_particle_keeps_its_state_and_deposits_nothing) {
    const bool only_the_bad = _i % 2;
    boris_solver *solver = make_solver_on(isa_names[_i / 2], "boris", 0, NULL, NULL);
    for (int n = 0; n < 108; n++) {
        patch p[2];
        design d = design_number(n);
        d.one_weight = false;
        const int a = __builtin_ctz(d.axes);
        int32_t want[75] = {0};
        for (int k = 0; k < 2; k++)
            open_patch(&p[k], d, (uint64_t)n);
        state before[75];
        for (size_t i = 0; i < d.count; i++) {
            const int way = (int)(i + (size_t)n) % 23;
            if (way < (p->grid.periodic[a] ? 7 : 9))
                want[i] = spoil(&p[0], i, way, a);
            for (int k = want[i] ? 1 : only_the_bad ? 0 : 2; k < 2; k++)
                set(weights_of(&p[k]), i, 0);
            before[i] = state_of(&p[0], i);
        }
        assert_error(boris_push(solver, &p[0].particles, DT, &p[0].pic), BORIS_ERROR_STOPPED,
                     "of 75");
        assert_ok(boris_push(solver, &p[1].particles, DT, &p[1].pic));
        const double near = only_the_bad ? 0 : 1000 * rounding_of(d);
        for (size_t i = 0; i < d.count; i++) {
            const state got = state_of(&p[0], i), kept = want[i] ? before[i] : state_of(&p[1], i);
            assert_that(p->particles.status[i] == want[i] && same_bits(&got, &kept, sizeof got),
                        "%s: particle %zu has status %d, not %d", p->label, i,
                        p->particles.status[i], want[i]);
            assert_that(!want[i] || get(p->pic.inverse_gamma, i) == 0, "1/γ was written");
        }
        for (int k = 0; k < 3; k++)
            for (size_t e = 0; e < size_of(&p->pic.current[k]); e++) {
                ptrdiff_t index[3];
                indices_of(&p->pic.current[k], e, index);
                assert_near(get(element_of(&p[0].pic.current[k], index), 0),
                            get(element_of(&p[1].pic.current[k], index), 0), near, p->label);
            }
        close_patch(&p[0]);
        close_patch(&p[1]);
    }
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(wild_positions_touch_nothing_beyond_the_arrays) {
    static const double cells[] = {
        -1e30, -0x1p47, -0x1p31, -0x1p21, -6, -4.5, -4, -3.5, -3,         -2.5,   -2,     -1e-20,
        4,     4.5,     5,       5.5,     6,  6.5,  7,  8,    0x1p21 - 1, 0x1p31, 0x1p46, 1e30};
    boris_solver *solver = make_solver_on(isa_names[_i], "boris", 0, NULL, NULL);
    rng r = {1};
    for (int n = 0; n < 108; n++) {
        patch p;
        open_patch(&p, design_number(n), (uint64_t)n);
        for (size_t i = 0; i < p.is.count; i++) {
            state s = state_of(&p, i);
            for (int a = 0; a < 3; a++)
                if (random_below(&r, 3))
                    s.x.at[a] = p.grid.origin[a] +
                                p.grid.spacing[a] * cells[random_below(&r, LENGTH(cells))];
            put_state(&p, i, s);
        }
        assert_error(boris_push(solver, &p.particles, DT, &p.pic), BORIS_ERROR_STOPPED, "of 75");
        assert_error(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density),
                     BORIS_ERROR_STOPPED, "outside");
        close_patch(&p);
    }
    boris_solver_destroy(solver);
}
END_TEST

/* One velocity, one current that lies as E does, no guards, and a last node that rounding moves. */
START_TEST(a_bare_electrostatic_line_holds_particles_on_its_ends) {
    const double E[51] = {[25] = NAN};
    double density[50] = {0};
    double x[4] = {0, 1, 1, 0.5}, v[4] = {0.25, -0.25, 0.25, 0};
    const int16_t charge[4] = {1, 2, 1, 1}, weight = 3;
    int32_t status[4];
    const boris_grid grid = {sizeof grid,          .order = 1,
                             .cells = {49},        .guards = {1},
                             .spacing = {1. / 49}, .E = {{E, {51}, {sizeof *E}, {0.5}}}};
    double current[51] = {0};
    const boris_particles particles = {
        sizeof particles, 4, 1, {BORIS_ARRAY(x)}, {BORIS_ARRAY(v)}, BORIS_ARRAY(charge), status};
    boris_pic pic = {sizeof pic,     &grid,
                     {{current}},    BORIS_STRIDED(weight, 0),
                     &(double){0.5}, .weight_by_charge = 1};
    boris_solver *solver = make_solver_on(isa_names[_i], "boris", 0, NULL, NULL);

    boris_grid bare = {sizeof bare, .order = 1, .cells = {49}, .spacing = {1. / 49}};
    pic.grid = &bare;
    assert_ok(boris_deposit_charge(solver, &particles, &pic,
                                   &(boris_grid_output){density, {50}, {sizeof *density}}));
    assert_near(density[0], 1.5 * 49, 1e-12, "first node");
    assert_near(density[49], 4.5 * 49, 1e-11, "last node");
    pic.grid = &grid;
    assert_error(boris_push(solver, &particles, 0.01, &pic), BORIS_ERROR_STOPPED, "particle 3");
    ck_assert(status[2] == 0 && status[3] == BORIS_STOP_FIELD);
    assert_near(current[1], 1.5 * 0.25 * 49, 1e-10, "into the first cell");
    assert_near(current[49], -3 * 0.25 * 49, 1e-10, "into the last cell");
    assert_near(current[50], 1.5 * 0.25 * 49, 1e-10, "into the guard");
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(si_units_work_in_float32) {
    const double c = 299792458, m = 9.1093837e-31, q = -1.602176634e-19, dx = 1e-8, dt = 1e-17;
    float J[3][4][4][4] = {{{{0}}}}, field[4][4][4] = {{{0}}};
    float x[1][3] = {{1e-8F, 2e-8F, 3e-8F}}, p[1][3] = {{(float)(0.75 * m * c)}}, energy = 0;
    const double weight = 1e3 * q;
    const boris_grid grid = {
        sizeof grid,           .order = 2,
        .cells = {4, 4, 4},    .spacing = {dx, dx, dx},
        .periodic = {1, 1, 1}, .E = {{field, {4, 4, 4}, {64, 16, 4}, {0.5}, BORIS_F32}}};
    const boris_particles particle = {sizeof particle, 1, q / m, BORIS_ROWS(x), .v = BORIS_ROWS(p)};
    const boris_pic pic = {sizeof pic,
                           &grid,
                           {{J[0]}},
                           BORIS_STRIDED(weight, 0),
                           .mid_energy = BORIS_STRIDED(energy, 4)};
    boris_solver *solver = make_solver_on(isa_names[_i], "boris", c, NULL, NULL);
    assert_ok(boris_solver_set_velocity_scale(solver, 1 / m));
    assert_ok(boris_push(solver, &particle, dt, &pic));
    double total = 0;
    for (int e = 0; e < 64; e++)
        total += J[0][e / 16][e / 4 % 4][e % 4];
    assert_near(total * dx * dx * dx / (weight * c), 0.6, 1e-6, "w·v/V");
    assert_near(energy / (c * c), 0.25, 1e-6, "γ − 1");
    boris_solver_destroy(solver);
}
END_TEST

/* The step computes in float64 here. In the second case, only the flow along z is too large. */
START_TEST(a_deposit_beyond_float32_arrays_stops_its_particle) {
    patch p;
    open_patch(&p, (design){3, 3, 2, .current_type = BORIS_F32, .count = 1}, 1);
    boris_solver *solver = make_solver("boris", 0, NULL, NULL);
    memset(p.grid.B, 0, sizeof p.grid.B);
    set(_i ? p.particles.v[2] : weights_of(&p), 0, 1e50);
    assert_error(boris_push(solver, &p.particles, DT, &p.pic), BORIS_ERROR_STOPPED, "1 of 1");
    ck_assert_int_eq(p.particles.status[0], BORIS_STOP_OVERFLOW);
    for (int a = 0; a < 3; a++)
        ck_assert(all_zero(&p.pic.current[a]));
    ck_assert_int_eq(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density),
                     _i ? BORIS_OK : BORIS_ERROR_STOPPED);
    boris_solver_destroy(solver);
    close_patch(&p);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_bad_argument_is_refused_before_anything_is_written);
    tcase_add_loop_test(tests, a_bad_particle_keeps_its_state_and_deposits_nothing, 0,
                        2 * ISA_COUNT);
    tcase_add_loop_test(tests, wild_positions_touch_nothing_beyond_the_arrays, 0, ISA_COUNT);
    tcase_add_loop_test(tests, a_bare_electrostatic_line_holds_particles_on_its_ends, 0, ISA_COUNT);
    tcase_add_loop_test(tests, a_deposit_beyond_float32_arrays_stops_its_particle, 0, 2);
    tcase_add_loop_test(tests, si_units_work_in_float32, 0, ISA_COUNT);
}
