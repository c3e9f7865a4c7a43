#include "base/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

static _Thread_local char message[512];
static _Thread_local int callback_result;

void bo_set_error(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
}

const char *boris_last_error(void) {
    return message;
}

void bo_set_callback_result(int returned) {
    callback_result = returned;
}

int boris_last_callback_result(void) {
    return callback_result;
}

int boris_version(void) {
    return BORIS_VERSION_NUMBER;
}

const char *boris_status_text(int32_t status) {
    static const char *const texts[] = {
        [0] = "it did not stop",
        [BORIS_STOP_STATE] = "its position, velocity or charge is not finite or not valid",
        [BORIS_STOP_FIELD] = "its field, or a surface function, is not finite",
        [BORIS_STOP_OVERFLOW] = "its result overflows",
        [BORIS_STOP_STEP_LIMIT] =
            "the step is beyond the solver's limit in its field, or crosses a whole cell",
        [BORIS_STOP_OUTSIDE] = "it needs the field outside the field's domain",
        [BORIS_STOP_INTERRUPTED] = "a callback ended the call",
        [BORIS_STOP_SURFACE] = "it reached a stopping surface",
        [BORIS_STOP_EDGE] = "it reached the edge of the field's domain",
        [BORIS_STOP_FULL] = "it has more crossings than max_crossings",
        [BORIS_STOP_NONADIABATIC] = "the guiding-centre approximation fails",
        [BORIS_STOP_TOLERANCE] = "the tolerance is too fine for this solver in float64",
        [BORIS_STOP_COLLAPSE] = "its step collapsed, as it does where the field is singular",
        [BORIS_STOP_MAX_STEPS] = "it reached the limit on the number of steps, max_steps",
    };
    return status >= 0 && (size_t)status < LENGTH(texts) ? texts[status] : "unknown status";
}

bool bo_all_finite(const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

int bo_check_finite(double value, const char *name) {
    if (!isfinite(value))
        return FAIL(BORIS_ERROR_VALUE, "%s is %g; it must be finite", name, value);
    return BORIS_OK;
}

int bo_check_positive(double value, const char *name) {
    if (!isfinite(value) || !isgreater(value, 0))
        return FAIL(BORIS_ERROR_VALUE, "%s is %g; it must be finite and positive", name, value);
    return BORIS_OK;
}

int bo_check_all_finite(const double *values, size_t count, const char *name) {
    if (!values)
        return FAIL(BORIS_ERROR_NULL, "%s is NULL", name);
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(BORIS_ERROR_VALUE, "%s[%zu] is %g; it must be finite", name, i, values[i]);
    return BORIS_OK;
}

int bo_check_fits(size_t count, size_t size, const char *name) {
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX)
        return FAIL(BORIS_ERROR_SIZE, "the size of %s overflows: %zu items of %zu bytes", name,
                    count, size);
    return BORIS_OK;
}
