/* Measures the rows and writes them as CSV; run.py makes the table. */
#include "harness.h"
#include "rows/rows.h"

#include <string.h>

options settings;
static bool any_wanted;

bool wanted(const char *name) {
    bool match = settings.word_count == 0;
    for (int i = 0; i < settings.word_count; i++)
        match = match || strstr(name, settings.words[i]);
    any_wanted = any_wanted || match;
    return match;
}

size_t sized(size_t full) {
    const size_t small = 531; /* two tiles and a ragged tail */
    return settings.smoke && full > small ? small : full;
}

int main(int argc, char **argv) {
    int i = 1;
    for (; i < argc && argv[i][0] == '-'; i++) {
        if (strcmp(argv[i], "--smoke") == 0)
            settings.smoke = true;
        else if (strcmp(argv[i], "--curves") == 0 && i + 1 < argc)
            settings.curves = argv[++i];
        else
            fail("usage: boris-bench [--smoke] [--curves FOLDER] [WORD...]");
    }
    settings.words = argv + i;
    settings.word_count = argc - i;

    report_header();
    memory_rows(); /* First, while the process has touched little. */
    pic_rows();
    push_rows();
    advance_rows();
    tracing_rows();
    gather_rows();
    field_rows();
    accuracy_rows();
    centre_rows();
    equilibrium_rows();
    scaling_rows();
    if (settings.smoke && !any_wanted)
        fail("no row's name holds any of those words");
    return 0;
}
