/* The names of methods: listing them, looking them up, and suggesting them. */
#include "base/error.h"
#include "methods/methods.h"

#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

enum { MAX_METHODS = 256, SUGGESTIONS = 3 };

/* Other spellings of the start of a name. */
static const struct {
    const char *given, *meant;
} aliases[] = {{"buneman", "boris"}, {"guiding-center", "guiding-centre"}};

/* Not tolower(), which follows the host's locale. */
static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool starts_with(const char *text, const char *start) {
    while (*start && lower(*text) == lower(*start)) {
        text++;
        start++;
    }
    return !*start;
}

static bool same_name(const char *a, const char *b) {
    return strlen(a) == strlen(b) && starts_with(a, b);
}

static void resolve_alias(const char *given, char name[NAME_SIZE]) {
    const char *start = "";
    for (size_t i = 0; i < LENGTH(aliases) && !*start; i++)
        if (starts_with(given, aliases[i].given)) {
            start = aliases[i].meant;
            given += strlen(aliases[i].given);
        }
    (void)snprintf(name, NAME_SIZE, "%s%s", start, given);
}

/* Every kick with every scheme, whether or not the pair makes sense. */
static size_t pair_count(void) {
    return bo_scheme_count * bo_kick_count;
}

static method pair(size_t index) {
    return (method){&bo_kicks[index % bo_kick_count], &bo_schemes[index / bo_kick_count]};
}

static bool is_named_alone(const scheme *s) {
    return s->tableau != NULL;
}

static bool makes_sense(method m) {
    if (is_named_alone(m.scheme))
        return m.kick == bo_kicks;
    return (m.kick->traits & m.scheme->needs) == m.scheme->needs;
}

void bo_method_name(method m, char name[NAME_SIZE]) {
    if (is_named_alone(m.scheme))
        (void)snprintf(name, NAME_SIZE, "%s", m.scheme->name);
    else
        (void)snprintf(name, NAME_SIZE, "%s/%s", m.kick->name, m.scheme->name);
}

void bo_paper_name(method m, char name[NAME_SIZE]) {
    name[0] = '\0';
    if (m.kick->letter && (m.scheme->traits & IN_PAPER))
        (void)snprintf(name, NAME_SIZE, "E%c%s", m.kick->letter, m.scheme->name);
}

/* The ways to write one method; those that it lacks are empty. */
typedef struct spellings {
    char list[4][NAME_SIZE];
} spellings;

static spellings spell(method m) {
    spellings all = {0};
    bo_method_name(m, all.list[0]);
    bo_paper_name(m, all.list[1]);
    memcpy(all.list[2], all.list[1] + 1, NAME_SIZE - 1);
    if (m.scheme == bo_schemes)
        (void)snprintf(all.list[3], NAME_SIZE, "%s", m.kick->name);
    return all;
}

/* Levenshtein's distance, in any letter case. */
static size_t distance(const char *a, const char *b) {
    const size_t length = strlen(b);
    size_t costs[NAME_SIZE];
    for (size_t j = 0; j <= length; j++)
        costs[j] = j;
    for (; *a; a++) {
        size_t diagonal = costs[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replace = diagonal + (lower(*a) != lower(b[j - 1]));
            const size_t gap = 1 + (costs[j] < costs[j - 1] ? costs[j] : costs[j - 1]);
            diagonal = costs[j];
            costs[j] = replace < gap ? replace : gap;
        }
    }
    return costs[length];
}

typedef struct suggestion {
    size_t distance;
    char name[NAME_SIZE];
} suggestion;

static suggestion nearest_spelling(method m, const char *name) {
    suggestion best = {.distance = SIZE_MAX};
    const spellings all = spell(m);
    for (size_t k = 0; k < LENGTH(all.list); k++) {
        const size_t cost = all.list[k][0] ? distance(name, all.list[k]) : SIZE_MAX;
        if (cost < best.distance) {
            best.distance = cost;
            memcpy(best.name, all.list[k], NAME_SIZE);
        }
    }
    if (same_name(name, m.scheme->name))
        best = (suggestion){0};
    if (best.distance == 0)
        bo_method_name(m, best.name);
    return best;
}

static int suggest(const char *given, const char *name) {
    suggestion best[SUGGESTIONS + 1];
    for (size_t k = 0; k < LENGTH(best); k++)
        best[k] = (suggestion){.distance = SIZE_MAX};
    for (size_t i = 0; i < pair_count(); i++) {
        if (!makes_sense(pair(i)))
            continue;
        const suggestion next = nearest_spelling(pair(i), name);
        size_t k = SUGGESTIONS;
        for (; k > 0 && next.distance < best[k - 1].distance; k--)
            best[k] = best[k - 1];
        best[k] = next;
    }
    return FAIL(BORIS_ERROR_NAME,
                "no solver is named '%.64s'; the nearest names are '%s', '%s' and '%s'", given,
                best[0].name, best[1].name, best[2].name);
}

bool bo_names_default(const char *name) {
    return same_name(name, "default");
}

/* Both keep the speed in a static B. The first needs fewer evaluations, but has no light speed. */
method bo_default_method(bool relativistic) {
    method m = {bo_kicks, bo_scheme_named(relativistic ? "kahan-li8" : "blanes-moan6")};
    while (!makes_sense(m))
        m.kick++;
    return m;
}

int bo_find_method(const char *name, method *found) {
    REQUIRE(name);
    char meant[NAME_SIZE];
    resolve_alias(name, meant);
    for (size_t i = 0; i < pair_count() && meant[0]; i++) {
        const method m = pair(i);
        const spellings all = spell(m);
        for (size_t k = 0; k < LENGTH(all.list); k++) {
            if (!same_name(meant, all.list[k]))
                continue;
            if (!makes_sense(m))
                return FAIL(BORIS_ERROR_NAME, "'%s' is refused: %s; try '%s/2B' or 'exact/%s'",
                            all.list[0], m.scheme->reason, m.kick->name, m.scheme->name);
            *found = m;
            return BORIS_OK;
        }
    }
    return suggest(name, meant);
}

const scheme *bo_scheme_named(const char *name) {
    const scheme *s = bo_schemes;
    while (strcmp(s->name, name) != 0)
        s++;
    return s;
}

int bo_find_kick(const char *name, const kick **found) {
    char meant[NAME_SIZE];
    resolve_alias(name, meant);
    const kick *nearest = bo_kicks;
    for (size_t i = 1; i < bo_kick_count; i++)
        if (distance(meant, bo_kicks[i].name) < distance(meant, nearest->name))
            nearest = &bo_kicks[i];
    if (!same_name(meant, nearest->name))
        return FAIL(BORIS_ERROR_NAME, "no kick is named '%.64s'; the nearest name is '%s'", name,
                    nearest->name);
    *found = nearest;
    return BORIS_OK;
}

const char *boris_solver_name(size_t index) {
    /* The first caller writes the list, in microseconds; any others wait for it. */
    static char names[MAX_METHODS][NAME_SIZE];
    static atomic_flag claimed = ATOMIC_FLAG_INIT;
    static atomic_size_t listed;
    if (!atomic_flag_test_and_set(&claimed)) {
        size_t count = 0;
        for (size_t i = 0; i < pair_count() && count < MAX_METHODS; i++)
            if (makes_sense(pair(i)))
                bo_method_name(pair(i), names[count++]);
        atomic_store(&listed, count);
    }
    while (atomic_load(&listed) == 0) {
    }
    return index < atomic_load(&listed) ? names[index] : NULL;
}
