#include "base/structs.h"
#include "base/rows.h"

#include <stdio.h>

enum { MAX_STRUCT_SIZE = 4096 };

static size_t size_of(const void *object) {
    return *(const size_t *)object;
}

int bo_read_struct(void *own, const void *given, size_t size, size_t first_size, const char *name) {
    memset(own, 0, size);
    if (!given)
        return FAIL(BORIS_ERROR_NULL, "%s is NULL", name);
    const size_t claimed = size_of(given);
    if (claimed < first_size || claimed > MAX_STRUCT_SIZE || claimed % _Alignof(size_t) != 0)
        return FAIL(BORIS_ERROR_STRUCT_SIZE, "%s.struct_size is %zu; set it to its sizeof, %zu",
                    name, claimed, size);
    for (size_t i = size; i < claimed; i++)
        if (((const unsigned char *)given)[i] != 0)
            return FAIL(BORIS_ERROR_STRUCT_SIZE,
                        "%s.struct_size is %zu, and it sets members beyond the %zu bytes that this "
                        "version of the library knows",
                        name, claimed, size);
    memcpy(own, given, smaller(size, claimed));
    memcpy(own, &size, sizeof size);
    return BORIS_OK;
}

int bo_read_structs(void *own, const void *given, size_t count, size_t size, size_t first_size,
                    const char *name) {
    if (count > 0 && !given)
        return FAIL(BORIS_ERROR_NULL, "%s is NULL", name);
    for (size_t i = 0; i < count; i++) {
        const void *each = (const char *)given + i * size_of(given);
        char label[80];
        (void)snprintf(label, sizeof label, "%s[%zu]", name, i);
        if (size_of(each) != size_of(given))
            return FAIL(BORIS_ERROR_STRUCT_SIZE, "%s.struct_size is %zu, but the first's is %zu",
                        label, size_of(each), size_of(given));
        TRY(bo_read_struct((char *)own + i * size, each, size, first_size, label));
    }
    return BORIS_OK;
}

void bo_write_struct(void *given, const void *own, size_t size) {
    const size_t start = sizeof(size_t);
    memcpy((char *)given + start, (const char *)own + start, smaller(size, size_of(given)) - start);
}
