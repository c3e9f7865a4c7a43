/* Spells a scheme's coefficients out as stages. */
#include "methods/methods.h"

#include <string.h>

/* Room for the longest row of the table of schemes. */
enum { MAX_KICKS = 64 };

size_t bo_splitting_stages(size_t count, const double *drifts, const double *kicks, stage *out) {
    const size_t lead = drifts[0] != 0;
    if (!out)
        return lead + count;
    if (lead)
        out[0] = (stage){.move = COAST, .drift = drifts[0]};
    double at = 0;
    for (size_t i = 0; i < count; i++) {
        at += drifts[i];
        out[lead + i] = (stage){KICK, true, at, kicks[i], drifts[i + 1]};
    }
    return lead + count;
}

/* Fills `count` numbers with a palindrome that starts with `half`. */
static void mirror(double *out, size_t count, weights half) {
    for (size_t i = 0; i < half.count; i++)
        out[i] = out[count - 1 - i] = half.list[i];
}

size_t bo_scheme_stages(const scheme *s, stage *out) {
    if (s->tableau)
        return 0;
    if (s->stages.count) {
        if (out)
            memcpy(out, s->stages.list, s->stages.count * sizeof *out);
        return s->stages.count;
    }
    double drifts[MAX_KICKS + 1] = {0};
    double kicks[MAX_KICKS] = {0};
    const size_t count = s->composition.count ? 2 * s->composition.count - 1 : 2 * s->kicks.count;
    if (s->composition.count) {
        mirror(kicks, count, s->composition);
        for (size_t i = 0; i < count; i++) {
            drifts[i] += kicks[i] / 2;
            drifts[i + 1] = kicks[i] / 2;
        }
    } else {
        mirror(kicks, count, s->kicks);
        mirror(drifts, count + 1, s->drifts);
    }
    return bo_splitting_stages(count, drifts, kicks, out);
}

bool bo_shares_sample(stages step) {
    if (step.count == 0)
        return false;
    const stage *first = &step.list[0];
    const stage *last = &step.list[step.count - 1];
    return first->sample && first->at == 0 && last->sample && last->at == 1 && last->drift == 0;
}
