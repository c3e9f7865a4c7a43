/* glibc's floating-point traps, for C libraries on x86-64 that lack them. Doubles live in SSE. */
#ifndef TESTS_CROSS_TRAPS_H
#define TESTS_CROSS_TRAPS_H

#include <fenv.h>

/* MXCSR masks each exception seven bits above its flag. */
#define feenableexcept(which) __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() & ~((which) << 7))
#define fedisableexcept(which) __builtin_ia32_ldmxcsr(__builtin_ia32_stmxcsr() | (which) << 7)
#define fegetexcept() (~__builtin_ia32_stmxcsr() >> 7 & FE_ALL_EXCEPT)

#endif
