/* Reporting errors, and the argument checks that every layer shares. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <boris.h>
#include <stdbool.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* Returns from the caller with the code of a call that failed. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const int try_code = (call);                                                               \
        if (try_code != BORIS_OK)                                                                  \
            return try_code;                                                                       \
    } while (0)

/* Sets this thread's message and yields `code`. A macro, so that analysers see the value. */
#define FAIL(code, ...) (bo_set_error(__VA_ARGS__), (code))
#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF                                                                                     \
    gnu_printf /* Its "printf" is Microsoft's old one, which the library does not call. */
#else
#define PRINTF printf
#endif
__attribute__((cold, format(PRINTF, 1, 2))) void bo_set_error(const char *format, ...);

void bo_set_callback_result(int returned);

/* Refuses a NULL pointer, by its name in the source. */
#define REQUIRE(pointer)                                                                           \
    do {                                                                                           \
        if (!(pointer))                                                                            \
            return FAIL(BORIS_ERROR_NULL, "%s is NULL", #pointer);                                 \
    } while (0)

/* Starts every function that creates a handle. */
#define CLEAR(handle)                                                                              \
    do {                                                                                           \
        if (!(handle))                                                                             \
            return FAIL(BORIS_ERROR_NULL, "%s is NULL", #handle);                                  \
        *(handle) = NULL;                                                                          \
    } while (0)

bool bo_all_finite(const double *values, size_t count);

int bo_check_finite(double value, const char *name);
int bo_check_positive(double value, const char *name); /* and finite */
/* Refuses a NULL array too. */
int bo_check_all_finite(const double *values, size_t count, const char *name);

/* Refuses `count` items of `size` bytes if no array could hold them. */
int bo_check_fits(size_t count, size_t size, const char *name);

#endif
