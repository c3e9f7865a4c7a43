/*
 * Defines `variants`, which lists by variant the tables of one kernel source. Before it is
 * included, VARIANT_TYPE names their type; the tables are called bo_TYPE_VARIANT.
 */
#define VARIANT_SYMBOL_(type, name) bo_##type##_##name
#define VARIANT_SYMBOL(type, name) VARIANT_SYMBOL_(type, name)

#define VARIANT_ROW(name) extern const VARIANT_TYPE VARIANT_SYMBOL(VARIANT_TYPE, name);
#include "kernels/variants.def"
#undef VARIANT_ROW

static const VARIANT_TYPE *const variants[] = {
#define VARIANT_ROW(name) &VARIANT_SYMBOL(VARIANT_TYPE, name),
#include "kernels/variants.def"
#undef VARIANT_ROW
};
