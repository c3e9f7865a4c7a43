/* What the benchmark writes: rows and curves as CSV, and failures. */
#include "harness.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

void report_header(void) {
    if (!settings.smoke)
        puts("name,workload,against,count,ours,theirs,unit,build,goal,bound");
    (void)fflush(stdout);
}

void report(const row *r, size_t count, double ours, double theirs, const char *unit,
            const char *build) {
    static const char *const goals[] = {"", "faster", "time", "limit"};
    if (settings.smoke)
        printf("%s: checked\n", r->name);
    else
        printf("%s,\"%s\",\"%s\",%zu,%.5g,%.5g,%s,\"%s\",%s,%g\n", r->name, r->workload, r->against,
               count, ours, theirs, unit, build ? build : "", goals[r->goal], r->bound);
    (void)fflush(stdout);
}

double peak_kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss;
}

FILE *open_curve(const char *name, const char *header) {
    char *path = settings.curves ? format("%s/%s", settings.curves, name) : format("/dev/null");
    FILE *file = fopen(path, "w");
    if (!file)
        fail("cannot write %s: %s", path, strerror(errno));
    free(path);
    (void)fprintf(file, "%s\n", header);
    return file;
}

void close_curve(FILE *file) {
    if (ferror(file) || fclose(file))
        fail("cannot write a curve in %s: %s", settings.curves, strerror(errno));
}

void fail(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    (void)fputs("boris-bench: ", stderr);
    (void)vfprintf(stderr, pattern, arguments);
    (void)fputc('\n', stderr);
    va_end(arguments);
    exit(EXIT_FAILURE);
}

void must(int code) {
    if (code != BORIS_OK)
        fail("%s", boris_last_error());
}

void *allocate(size_t bytes) {
    void *memory = NULL;
    if (posix_memalign(&memory, 4096, bytes))
        fail("cannot allocate %zu bytes", bytes);
    return memory;
}

char *format(const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const size_t size = (size_t)vsnprintf(NULL, 0, pattern, arguments) + 1;
    va_end(arguments);
    char *text = allocate(size);
    va_start(arguments, pattern);
    (void)vsnprintf(text, size, pattern, arguments);
    va_end(arguments);
    return text;
}
