/* The library's threads, and the callback that lets a host follow or cancel a long call. */
#include "solvers.h"
#include "suite.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#include <unistd.h>
#ifndef _WIN32
#include <sys/wait.h>
#endif

enum { N = 300 };
static state states[N];
static pthread_t caller;
static atomic_int in_others;
#ifndef _WIN32
static atomic_int open_to_signals;
#endif

/* Free flight. The caller waits, for up to a minute, until another thread has had a turn. */
static int shared_field(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t, (void)x, (void)E, (void)B;
    for (int i = 0; i < 60000 && pthread_equal(pthread_self(), caller) && !in_others; i++)
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    if (!pthread_equal(pthread_self(), caller)) {
#ifndef _WIN32
        sigset_t mask;
        pthread_sigmask(SIG_BLOCK, NULL, &mask);
        open_to_signals += !sigismember(&mask, SIGINT) || sigismember(&mask, SIGSEGV);
#endif
        in_others++;
    }
    return 0;
}

static boris_particles launched(void) {
    for (int i = 0; i < N; i++)
        states[i] = (state){.v = xyz(0, 0, i)};
    return particles_of(states, N, 1);
}

static bool flies_on_two_threads(const boris_solver *solver) {
    const boris_particles particles = launched();
    caller = pthread_self();
    in_others = 0;
    bool right = boris_advance(solver, &particles, 0, 0.5, 4) == BORIS_OK && in_others > 0;
    for (int i = 0; i < N; i++)
        right &= states[i].x.at[2] == 2 * i;
    return right;
}

START_TEST(two_threads_share_the_particles) {
    boris_solver *solver = make_solver("EB2B", 0, shared_field, NULL);
    assert_ok(boris_solver_set_threads(solver, 2));
    ck_assert(flies_on_two_threads(solver));
    boris_solver_destroy(solver);
}
END_TEST

#ifndef _WIN32 /* It has neither fork nor signal masks. */
START_TEST(a_forked_child_has_threads_of_its_own) {
    boris_solver *solver = make_solver("EB2B", 0, shared_field, NULL);
    assert_ok(boris_solver_set_threads(solver, 2));
    ck_assert(flies_on_two_threads(solver));
    const pid_t child = fork();
    if (child == 0) {
        alarm(100);
        _exit(!flies_on_two_threads(solver));
    }
    int status = -1;
    ck_assert(waitpid(child, &status, 0) == child && status == 0);
    boris_solver_destroy(solver);
}
END_TEST

START_TEST(the_hosts_signals_go_to_its_own_threads) {
    boris_solver *solver = make_solver("EB2B", 0, shared_field, NULL);
    assert_ok(boris_solver_set_threads(solver, 2));
    ck_assert(flies_on_two_threads(solver));
    sigset_t mask;
    pthread_sigmask(SIG_BLOCK, NULL, &mask);
    ck_assert(open_to_signals == 0 && !sigismember(&mask, SIGINT));
    boris_solver_destroy(solver);
}
END_TEST
#endif

typedef struct watcher {
    int calls, last_call;
    double fraction;
} watcher;

static int watch(void *user, double fraction) {
    watcher *w = user;
    assert_that(pthread_equal(pthread_self(), caller), "called in another thread");
    assert_that(fraction >= w->fraction && fraction <= 1, "%g after %g", fraction, w->fraction);
    w->fraction = fraction;
    return ++w->calls == w->last_call ? 7 : 0;
}

START_TEST(an_endless_call_is_cancelled_at_a_whole_step) {
    int64_t steps[N];
    boris_particles particles = launched();
    boris_field *field = NULL;
    boris_solver *solver = make_solver("EB2B", 0, NULL, NULL);
    watcher w = {.last_call = 3};
    caller = pthread_self();
    particles.steps_done = steps;
    assert_ok(boris_field_create_mirror(1, 1, &field));
    assert_ok(boris_solver_use_field(solver, field));
    assert_ok(boris_solver_set_threads(solver, 1 + _i % 2));
    assert_ok(boris_solver_set_progress(solver, watch, &w));
    assert_error(_i / 2 ? boris_trace(solver, &particles, 0, 1e12, 0.5, NULL)
                        : boris_advance(solver, &particles, 0, 0.5, 1000000000000),
                 BORIS_ERROR_CANCELLED, "progress callback");
    ck_assert(boris_last_callback_result() == 7 && w.calls == 3 && w.fraction < 1e-3);
    for (int i = 0; i < N; i++)
        ck_assert(states[i].x.at[2] == 0.5 * i * (double)steps[i]);

    assert_ok(boris_solver_set_progress(solver, NULL, NULL));
    assert_ok(boris_advance(solver, &particles, 0, 0.5, 2000));
    ck_assert_int_eq(w.calls, 3);
    boris_field_destroy(field);
    boris_solver_destroy(solver);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, two_threads_share_the_particles);
#ifndef _WIN32
    if (!EMULATED) /* qemu cannot start a thread in the child of a threaded process. */
        tcase_add_test(tests, a_forked_child_has_threads_of_its_own);
    tcase_add_test(tests, the_hosts_signals_go_to_its_own_threads);
#endif
    tcase_add_loop_test(tests, an_endless_call_is_cancelled_at_a_whole_step, 0, 4);
}
