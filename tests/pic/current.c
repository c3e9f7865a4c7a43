/* What the PIC step computes, in every dimension, shape, precision and layout. */
#include "lattices.h"
#include "patch.h"
#include "solvers.h"
#include "suite.h"

#include <fenv.h>
#include <stdlib.h>
#include <string.h>

enum { DESIGNS = SANITIZED || EMULATED ? 90 : 216, N = 75 };
static const double LIGHT = 4;

static boris_solver *solver_for(int isa, int n) {
    static const char *const kicks[] = {"boris", "vay", "higuera-cary", "zenitani-umeda", "exact"};
    return make_solver_on(isa_names[isa], kicks[n % 5], n % 5 < 4 && n % 7 ? LIGHT : 0, NULL, NULL);
}

/* The slow tests share the designs among the instruction sets, so that each meets every kind. */
static bool is_turn_of(int isa, int n) {
    return (n + n / 18) % ISA_COUNT == isa;
}

static double light_of(int n) {
    return n % 5 < 4 && n % 7 ? LIGHT : 0;
}

static vec velocity(vec u, double c) {
    return scale(1 / lorentz(u, c), u);
}

/* Where the current starts or ends. */
static vec charge_position(const patch *p, state s, double c) {
    return add_scaled(s.x, p->is.ordering == BORIS_HALF_DRIFTS ? DT / 2 : 0, velocity(s.v, c));
}

static void push_quietly(const boris_solver *solver, const patch *p) {
    feclearexcept(FE_ALL_EXCEPT);
    assert_that(boris_push(solver, &p->particles, DT, &p->pic) == BORIS_OK, "%s: %s", p->label,
                boris_last_error());
    assert_that(!fetestexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW), "%s traps", p->label);
}

START_TEST(particles_move_in_the_gathered_field) {
    for (int n = 0; n < DESIGNS; n++) {
        if (!is_turn_of(_i, n))
            continue;
        patch p;
        state start[N];
        design d = design_number(n);
        d.count = 21;
        open_patch(&p, d, (uint64_t)n);
        boris_solver *solver = solver_for(_i, n);
        const double c = light_of(n), near = 100 * rounding_of(d);
        for (size_t i = 0; i < d.count; i++)
            start[i] = state_of(&p, i);
        push_quietly(solver, &p);
        for (size_t i = 0; i < d.count; i++) {
            const vec at = charge_position(&p, start[i], c);
            const state got = state_of(&p, i);
            vec field[2];
            vec u = start[i].v;
            for (int k = 0; k < 6; k++)
                field[k / 3].at[k % 3] = gathered(&p, k, at);
            assert_ok(boris_kick_one(solver, -1.5, u.at, field[0].at, field[1].at, DT));
            const vec end = add_scaled(at, d.ordering ? DT / 2 : DT, velocity(u, c));
            const vec m = add_scaled(start[i].v, -1.5 * DT / 2, field[0]);
            assert_near(separation(got, (state){end, u}), 0, near, p.label);
            assert_near(get(p.pic.inverse_gamma, i), 1 / lorentz(u, c), near, p.label);
            assert_near(get(p.pic.mid_energy, i), dot(m, m) / (1 + lorentz(m, c)), near, p.label);
            for (int a = 0; a < 3; a++) {
                const double x = get(p.particles.x[a], i),
                             unit = p.pic.cell[a].data ? p.grid.spacing[a] : 1;
                assert_near(got.x.at[a] + (get(p.pic.mid_position[a], i) - x) * unit,
                            d.ordering ? at.at[a] : (at.at[a] + end.at[a]) / 2, near, p.label);
                assert_that(!p.pic.cell[a].data || (x >= 0 && x < 1), "%s: offset %g", p.label, x);
            }
        }
        boris_solver_destroy(solver);
        close_patch(&p);
    }
}
END_TEST

START_TEST(deposits_are_esirkepovs_and_are_added) {
    for (int n = 0; n < DESIGNS; n++) {
        if (!is_turn_of(_i, n))
            continue;
        patch p;
        vec from[N];
        state end[N];
        design d = design_number(n);
        d.count = 9;
        open_patch(&p, d, (uint64_t)n);
        boris_solver *solver = solver_for(_i, n);
        const double c = light_of(n), near = 2000 * rounding_of(d);
        for (size_t i = 0; i < d.count; i++)
            from[i] = charge_position(&p, state_of(&p, i), c);
        push_quietly(solver, &p);
        for (int twice = 0; twice < 2; twice++)
            assert_ok(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density));
        for (size_t i = 0; i < d.count; i++)
            end[i] = state_of(&p, i);
        for (int k = 0; k < 4; k++) {
            const boris_grid_output *array = k < 3 ? &p.pic.current[k] : &p.density;
            for (size_t e = 0; e < size_of(array); e++) {
                ptrdiff_t index[3];
                indices_of(array, e, index);
                double want = 0;
                for (size_t i = 0; i < d.count; i++)
                    want += weight_of(&p, i) * (k == 3 ? 2 * density_at(&p, index, end[i].x)
                                                       : current_at(&p, k, index, from[i],
                                                                    charge_position(&p, end[i], c),
                                                                    velocity(end[i].v, c)));
                assert_near(get(element_of(array, index), 0), want, near, p.label);
            }
        }
        boris_solver_destroy(solver);
        close_patch(&p);
    }
}
END_TEST

/* ∇·J at a node of the density, or 0 for what lies beyond the arrays. */
static double divergence(const patch *p, const ptrdiff_t node[3]) {
    double sum = 0;
    for (int a = 0; a < 3; a++)
        for (int side = 0; side < 2 && p->grid.cells[a]; side++) {
            const ptrdiff_t cells = (ptrdiff_t)p->grid.cells[a],
                            guards = (ptrdiff_t)p->grid.guards[a];
            ptrdiff_t face[3] = {node[0], node[1], node[2]};
            face[a] += side - !p->is.below;
            if (p->grid.periodic[a] && (node[a] < guards || node[a] >= guards + cells))
                return 0;
            if (p->grid.periodic[a])
                face[a] = guards + (face[a] - guards + cells) % cells;
            if (face[a] >= 0 && face[a] < (ptrdiff_t)p->pic.current[a].count[a])
                sum += (2 * side - 1) * get(element_of(&p->pic.current[a], face), 0) /
                       p->grid.spacing[a];
        }
    return sum;
}

START_TEST(a_weight_scale_of_zero_deposits_nothing) {
    for (int n = 0; n < DESIGNS; n++) {
        patch p;
        open_patch(&p, design_number(n), (uint64_t)n);
        boris_solver *solver = solver_for(_i, n);
        const state before = state_of(&p, 0);
        p.pic.weight_scale = &(double){0};
        push_quietly(solver, &p);
        assert_ok(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density));
        ck_assert(state_of(&p, 0).v.at[0] != before.v.at[0]);
        for (int a = 0; a < 4; a++) {
            const boris_grid_output *out = a < 3 ? &p.pic.current[a] : &p.density;
            ptrdiff_t index[3];
            double total = 0;
            for (size_t e = 0; e < size_of(out); e++) {
                indices_of(out, e, index);
                total += fabs(get(element_of(out, index), 0));
            }
            ck_assert_msg(total == 0, "%s", p.label);
        }
        boris_solver_destroy(solver);
        close_patch(&p);
    }
}
END_TEST

START_TEST(charge_is_conserved_and_the_total_current_is_the_particles) {
    for (int n = 0; n < DESIGNS; n++) {
        patch p;
        design d = design_number(n);
        d.ordering = BORIS_LEAPFROG;
        open_patch(&p, d, (uint64_t)n);
        boris_solver *solver = solver_for(_i, n);
        p.pic.weight_scale = &(double){-1};
        assert_ok(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density));
        p.pic.weight_scale = NULL;
        double peak = 0;
        ptrdiff_t index[3];
        for (size_t e = 0; e < size_of(&p.density); e++) {
            indices_of(&p.density, e, index);
            peak = fmax(peak, fabs(get(element_of(&p.density, index), 0)));
        }
        push_quietly(solver, &p);
        assert_ok(boris_deposit_charge(solver, &p.particles, &p.pic, &p.density));
        double volume = 1;
        for (int a = 0; a < 3; a++)
            volume *= p.grid.cells[a] ? p.grid.spacing[a] : 1;
        /* Each particle's weights are rounded, and so is each of about N sums in an element. */
        const double near = (4 * N / volume + sqrt(N) * peak) * rounding_of(d);
        for (size_t e = 0; e < size_of(&p.density); e++) {
            indices_of(&p.density, e, index);
            assert_near(get(element_of(&p.density, index), 0) + DT * divergence(&p, index), 0, near,
                        p.label);
        }
        for (int a = 0; a < 3; a++) {
            double total = 0;
            for (size_t e = 0; e < size_of(&p.pic.current[a]); e++) {
                indices_of(&p.pic.current[a], e, index);
                total += get(element_of(&p.pic.current[a], index), 0);
            }
            for (size_t i = 0; i < N; i++)
                total -= weight_of(&p, i) * velocity(state_of(&p, i).v, light_of(n)).at[a] / volume;
            assert_near(total, 0, near / DT * 8,
                        p.label); /* Positions reach 50, and are rounded. */
        }
        boris_solver_destroy(solver);
        close_patch(&p);
    }
}
END_TEST

START_TEST(it_moves_particles_as_leapfrog_does_in_the_solvers_grid) {
    for (trial s = {LIGHT, .scheme = "leapfrog"}; next_solver(&s);) {
        patch p;
        state others[N];
        open_patch(&p, (design){7, 7, 1 + _i, .count = N}, s.next);
        boris_field *field = NULL;
        assert_ok(boris_field_create_grid(&p.grid, &field));
        assert_ok(boris_solver_use_field(s.solver, field));
        assert_ok(boris_solver_set_velocity_scale(s.solver, 0.5));
        assert_ok(boris_solver_set_magnetic_factor(s.solver, 3));
        assert_ok(boris_solver_set_radiation_time(s.solver, _i * 1e-3));
        int16_t charge[N];
        for (size_t i = 0; i < N; i++) {
            others[i] = state_of(&p, i);
            charge[i] = (int16_t)(i % 3 - 1);
        }
        boris_particles same = particles_of(others, N, p.particles.q_over_m);
        same.charge = p.particles.charge = (boris_const_array)BORIS_ARRAY(charge);
        assert_ok(boris_advance(s.solver, &same, 0, -DT, 2));
        for (int step = 0; step < 2; step++)
            assert_ok(boris_push(s.solver, &p.particles, -DT, NULL));
        for (size_t i = 0; i < N; i++)
            assert_near(separation(state_of(&p, i), others[i]), 0, 1e-13, s.label);
        boris_field_destroy(field);
        close_patch(&p);
    }
}
END_TEST

START_TEST(bits_do_not_depend_on_the_batch_the_layout_or_the_instruction_set) {
    for (int n = 0; n < DESIGNS; n++) {
        patch p[2];
        design d = design_number(n);
        open_patch(&p[0], d, (uint64_t)n);
        d.structs = !d.structs;
        open_patch(&p[1], d, (uint64_t)n);
        boris_solver *best = solver_for(ISA_COUNT - 1, n), *other = solver_for(ISA_COUNT / 2, n);
        push_quietly(best, &p[0]);
        for (size_t first = 0, count = 1; first < N; first += count++) {
            assert_ok(push_some(other, &p[1], first, count));
        }
        assert_alike(&p[0], &p[1], 1000 * rounding_of(d));
        boris_solver_destroy(best);
        boris_solver_destroy(other);
        close_patch(&p[0]);
        close_patch(&p[1]);
    }
}
END_TEST

START_TEST(threads_give_the_same_particles_and_a_sum_that_repeats) {
    static const int threads[] = {1, 2, 4, 4};
    patch p[4];
    design d = design_number(7 * _i);
    d.count = 9001;
    boris_solver *solver = solver_for(ISA_COUNT - 1, 1);
    for (int k = 0; k < 4; k++) {
        open_patch(&p[k], d, (uint64_t)_i);
        assert_ok(boris_solver_set_threads(solver, threads[k]));
        assert_ok(boris_push(solver, &p[k].particles, DT, &p[k].pic));
        assert_alike(&p[0], &p[k], 30 * (double)d.count * rounding_of(d));
    }
    assert_alike(&p[2], &p[3], 0);
    for (int k = 0; k < 4; k++)
        close_patch(&p[k]);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, particles_move_in_the_gathered_field, 0, ISA_COUNT);
    tcase_add_loop_test(tests, deposits_are_esirkepovs_and_are_added, 0, ISA_COUNT);
    tcase_add_loop_test(tests, charge_is_conserved_and_the_total_current_is_the_particles, 0,
                        ISA_COUNT);
    tcase_add_loop_test(tests, a_weight_scale_of_zero_deposits_nothing, 0, ISA_COUNT);
    tcase_add_loop_test(tests, it_moves_particles_as_leapfrog_does_in_the_solvers_grid, 0, 3);
    tcase_add_test(tests, bits_do_not_depend_on_the_batch_the_layout_or_the_instruction_set);
    tcase_add_loop_test(tests, threads_give_the_same_particles_and_a_sum_that_repeats, 0, 12);
}
