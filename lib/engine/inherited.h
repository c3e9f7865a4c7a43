/* What a new thread gets from its maker: the floating-point mode, and which signals it blocks. */
#ifndef ENGINE_INHERITED_H
#define ENGINE_INHERITED_H

#include "base/error.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>

#if defined(_WIN32) && defined(__x86_64__)
/* mingw-w64's fesetenv() sets the mode of x87 alone, and doubles live in SSE. */
#include <xmmintrin.h>
typedef unsigned float_mode;
#define get_float_mode(mode) (*(mode) = _mm_getcsr())
#define set_float_mode(mode) _mm_setcsr(*(mode))
#else
typedef fenv_t float_mode;
#define get_float_mode fegetenv
#define set_float_mode fesetenv
#endif

#ifdef _WIN32
/* Windows sends no signal to a running thread. */
typedef int signal_mask;
#define block_signals(former) (void)(former)
#define restore_signals(former) (void)(former)
#else
typedef sigset_t signal_mask;

/* The host's signals are for its own threads. Only those that a fault raises stay open. */
static inline void block_signals(signal_mask *former) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGPROF};
    sigset_t blocked;
    sigfillset(&blocked);
    for (size_t i = 0; i < LENGTH(faults); i++)
        sigdelset(&blocked, faults[i]);
    pthread_sigmask(SIG_BLOCK, &blocked, former);
}

static inline void restore_signals(const signal_mask *former) {
    pthread_sigmask(SIG_SETMASK, former, NULL);
}
#endif

#endif
