/* The PIC step among wild numbers and holes in the field, and on a small stack with traps set. */
#include "lattices.h"
#include "patch.h"
#include "solvers.h"
#include "suite.h"

#include <fenv.h>
#include <float.h>
#include <pthread.h>
#include <string.h>

enum { N = 75 };

static boris_array random_element(patch *p, rng *r) {
    boris_grid_output array;
    ptrdiff_t index[3];
    memcpy(&array, grid_component(&p->grid, (int)random_below(r, 6)), sizeof array);
    indices_of(&array, random_below(r, size_of(&array)), index);
    return element_of(&array, index);
}

/* Sorted particles are gathered together, and a particle alone cannot meet its neighbours' nodes.
 */
START_TEST(a_hole_in_the_field_stops_only_the_particles_that_touch_it) {
    boris_solver *solver = make_solver_on(isa_names[_i], "boris", 4, NULL, NULL);
    size_t mixed = 0;
    for (int n = 0; n < 108; n++) {
        patch p[2];
        design d = design_number(n);
        d.sorted = true;
        for (int k = 0; k < 2; k++) {
            rng r = {(uint64_t)n};
            open_patch(&p[k], d, (uint64_t)n);
            for (int holes = 0; holes < 1 << 2 * (n % 3); holes++)
                set(random_element(&p[k], &r), 0, n % 2 ? NAN : INFINITY);
        }
        const int code = push_some(solver, &p[0], 0, N);
        size_t stopped = 0;
        for (size_t i = 0; i < N; i++) {
            stopped += push_some(solver, &p[1], i, 1) != BORIS_OK;
            assert_that(p[0].particles.status[i] == p[1].particles.status[i], "%s: particle %zu",
                        p->label, i);
        }
        ck_assert_int_eq(code, stopped ? BORIS_ERROR_STOPPED : BORIS_OK);
        mixed += stopped > 0 && stopped < N;
        assert_alike(&p[0], &p[1], 1000 * rounding_of(d));
        close_patch(&p[0]);
        close_patch(&p[1]);
    }
    ck_assert_uint_gt(mixed, 10);
    boris_solver_destroy(solver);
}
END_TEST

static double wild_or(double usual, rng *r, size_t one_in) {
    static const double extremes[] = {0,    DBL_TRUE_MIN, DBL_MIN, 1e-160,   1e-30, 1e19,
                                      3e38, 1e155,        DBL_MAX, INFINITY, NAN};
    if (random_below(r, one_in))
        return usual;
    return (random_below(r, 2) ? 1 : -1) * extremes[random_below(r, LENGTH(extremes))];
}

static void set_wildly(boris_array a, size_t i, rng *r, size_t one_in) {
    const double value = wild_or(get(a, i), r, one_in);
    set(a, i, a.type == BORIS_F32 && fabs(value) > FLT_MAX ? INFINITY : value);
}

static void make_wild(patch *p, boris_solver *solver, rng *r) {
    boris_solver_set_light_speed(solver, wild_or(4, r, 8));
    boris_solver_set_velocity_scale(solver, wild_or(1, r, 8));
    p->particles.q_over_m = wild_or(1, r, 8);
    for (int a = 0; a < 3; a++) {
        p->grid.origin[a] = wild_or(p->grid.origin[a], r, 16);
        p->grid.spacing[a] = wild_or(p->grid.spacing[a], r, 16);
        double *stagger = &grid_component(&p->grid, (int)random_below(r, 6))->stagger[a];
        *stagger = wild_or(*stagger, r, 16);
        set_wildly(random_element(p, r), 0, r, 2);
        for (size_t i = 0; i < N; i++) {
            set_wildly(p->particles.x[a], i, r, 200);
            set_wildly(p->particles.v[a], i, r, 200);
            set_wildly(weights_of(p), i, r, 400);
        }
    }
}

static void read_stored(const patch *p, size_t i, double numbers[9]) {
    for (int a = 0; a < 3; a++) {
        numbers[a] = get(p->particles.x[a], i);
        numbers[3 + a] = get(p->particles.v[a], i);
        numbers[6 + a] = p->pic.cell[a].data ? get(p->pic.cell[a], i) : 0;
    }
}

START_TEST(wild_numbers_are_refused_or_leave_each_particle_sound) {
    rng r = {(uint64_t)_i};
    int sound = 0;
    for (int n = 0; n < (SANITIZED || EMULATED ? 216 : 1080); n++) {
        patch p;
        double before[N][9];
        open_patch(&p, design_number(n), (uint64_t)n);
        boris_solver *solver =
            make_solver_on(isa_names[_i], n % 5 ? "boris" : "vay", 0, NULL, NULL);
        make_wild(&p, solver, &r);
        p.pic.weight_scale = &(double){wild_or(1, &r, 8)};
        for (size_t i = 0; i < N; i++)
            read_stored(&p, i, before[i]);
        const int code = boris_push(solver, &p.particles, wild_or(DT, &r, 8), &p.pic);
        const bool ran = code == BORIS_OK || code == BORIS_ERROR_STOPPED;
        int moved = 0;
        for (size_t i = 0; i < N; i++) {
            double after[9];
            read_stored(&p, i, after);
            const bool goes = ran && p.particles.status[i] == 0;
            moved += goes;
            for (int k = 0; k < 9; k++)
                assert_that(goes ? isfinite(after[k])
                                 : same_bits(&after[k], &before[i][k], sizeof *after),
                            "%s: number %d of particle %zu", p.label, k, i);
        }
        assert_that((code == BORIS_OK) == (moved == N), "%s", p.label);
        for (int a = 0; a < 3; a++)
            assert_that(moved > 0 || all_zero(&p.pic.current[a]), "%s", p.label);
        sound += moved;
        const int weighed = boris_deposit_charge(solver, &p.particles, &p.pic, &p.density);
        assert_that(weighed == BORIS_OK || weighed == BORIS_ERROR_STOPPED || all_zero(&p.density),
                    "%s", p.label);
        boris_solver_destroy(solver);
        close_patch(&p);
    }
    ck_assert_int_gt(sound, 2000);
}
END_TEST

/* Where the processor cannot trap, the flags tell the same. */
static void *push_with_traps(void *solver) {
    enum { TRAPPED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };
    for (int n = 0; n < 108; n++) {
        patch p;
        design d = design_number(n);
        d.count = n % 7 ? N : 5000; /* Enough for two threads. */
        open_patch(&p, d, (uint64_t)n);
        feclearexcept(FE_ALL_EXCEPT);
        feenableexcept(TRAPPED);
        const int code = boris_deposit_charge(solver, &p.particles, &p.pic, &p.density) |
                         boris_push(solver, &p.particles, DT, &p.pic);
        fedisableexcept(TRAPPED);
        assert_that(code == BORIS_OK && !fetestexcept(TRAPPED), "%s", p.label);
        close_patch(&p);
    }
    return NULL;
}

START_TEST(it_fits_128_kB_of_stack_and_does_not_trap) {
    pthread_attr_t attributes;
    pthread_t thread;
    boris_solver *solver = make_solver_on(isa_names[_i], "boris", 4, NULL, NULL);
    assert_ok(boris_solver_set_threads(solver, 2));
    pthread_attr_init(&attributes);
    /* A sanitizer pads every variable. The guard is wider than any frame, so none can leap it. */
    ck_assert_int_eq(
        pthread_attr_setstacksize(&attributes, (SANITIZED ? 2048 : 128) * (size_t)1024), 0);
    ck_assert_int_eq(pthread_attr_setguardsize(&attributes, (size_t)1 << 20), 0);
    ck_assert_int_eq(pthread_create(&thread, &attributes, push_with_traps, solver), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_hole_in_the_field_stops_only_the_particles_that_touch_it, 0,
                        ISA_COUNT);
    tcase_add_loop_test(tests, wild_numbers_are_refused_or_leave_each_particle_sound, 0, ISA_COUNT);
    tcase_add_loop_test(tests, it_fits_128_kB_of_stack_and_does_not_trap, 0, ISA_COUNT);
}
