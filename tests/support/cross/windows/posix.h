/* What the tests use of POSIX, and mingw-w64 lacks. It is included before each of them. */
#ifndef TESTS_CROSS_POSIX_H
#define TESTS_CROSS_POSIX_H

#include <math.h>
#include <pthread.h>
#include <stdlib.h>

#undef UNALIGNED /* The tests have a layout of that name. */
double _j0(double x), _j1(double x);
#define j0 _j0
#define j1 _j1
#undef isnan
#define isnan __builtin_isnan /* The tests compare it with a bool, so it must be 1. */
#define setenv(name, value, overwrite) _putenv_s(name, value)
#define unsetenv(name) _putenv_s(name, "")

/* Windows guards each stack itself, and its compilers probe every page of a frame. */
#define pthread_attr_setguardsize(attributes, bytes) 0

#endif
