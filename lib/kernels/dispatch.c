/* Chooses kernels at run time. */
#include "base/error.h"
#include "kernels/kernels.h"

#include <stdlib.h>
#include <string.h>

#define VARIANT_ROW(name) extern const kernels bo_kernels_f64_##name, bo_kernels_f32_##name;
#include "kernels/variants.def"
#undef VARIANT_ROW

const kernels *bo_kernels(variant v, bool single) {
    static const kernels *const table[][2] = {
#define VARIANT_ROW(name) {&bo_kernels_f64_##name, &bo_kernels_f32_##name},
#include "kernels/variants.def"
    };
    return table[v][single];
}

static const isa sets[] = {
    {"baseline", VARIANT_baseline, VARIANT_scalar},
#ifdef __x86_64__
    {"avx2", VARIANT_avx2, VARIANT_scalar_fma},
    {"avx512", VARIANT_avx512, VARIANT_scalar_fma},
#else
    {.name = "avx2"},
    {.name = "avx512"},
#endif
};

static size_t best_supported(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return 1 + (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                    __builtin_cpu_supports("avx512vl"));
#endif
    return 0;
}

int bo_choose_isa(const isa **chosen) {
    const size_t best = best_supported();
    const char *cap = getenv("BORIS_ISA");
    *chosen = &sets[best];
    if (!cap || !*cap)
        return BORIS_OK;
    for (size_t i = 0; i < LENGTH(sets); i++)
        if (strcmp(cap, sets[i].name) == 0) {
            *chosen = &sets[i < best ? i : best];
            return BORIS_OK;
        }
    return FAIL(BORIS_ERROR_VALUE, "BORIS_ISA is '%.32s'; it must be baseline, avx2 or avx512",
                cap);
}

static sweep_fn pick(const kernels *table, const kick *k, bool relativistic, bool radiates,
                     move m) {
    const kick_kernels *form = &table->kicks[k - bo_kicks][relativistic];
    const sweep_fn by_move[] = {
        [COAST] = table->coast[relativistic], [KICK] = form->whole[radiates],
        [FIRST_HALF] = form->half[radiates],  [SECOND_HALF] = form->half[radiates],
        [FITTED_A] = table->fitted_a,         [FITTED_B] = table->fitted_b,
    };
    return by_move[m];
}

sweeper bo_sweeper(const isa *set, bool single, const kick *k, bool relativistic, bool radiates,
                   move m) {
    const kernels *vector = bo_kernels(set->vector, single);
    return (sweeper){pick(vector, k, relativistic, radiates, m),
                     pick(bo_kernels(set->scalar, single), k, relativistic, radiates, m),
                     vector->lanes};
}
