/* A libFuzzer target for names, grids and other fields. The sanitizers judge every access. */
#include "fuzz.h"

#include <stdlib.h>

static void try_name(input in) {
    char *name = calloc(in.size + 1, 1);
    memcpy(name, in.data, in.size);
    for (int own = 0; own < 2; own++) {
        boris_solver *solver = NULL;
        const int code =
            own ? boris_solver_create_scheme(name, 1, (double[]){0, 1}, (double[]){1}, &solver)
                : boris_solver_create(name, &solver);
        if (code != (solver ? BORIS_OK : BORIS_ERROR_NAME))
            abort();
        boris_solver_destroy(solver);
    }
    free(name);
}

/* The description is honest about its memory, and about nothing else. */
static void *describe_values(input *in, const boris_grid *grid, boris_grid_values *values) {
    const unsigned flags = byte(in);
    size_t bytes = flags & 2U ? 4 : 8;
    size_t start = 0;
    if (!(flags & 1U))
        return NULL;
    values->type = flags == 255 ? 7 : bytes == 4;
    for (unsigned a = 0; a < 3; a++) {
        values->count[a] = byte(in) % 12;
        values->stagger[a] = real(in);
        values->stride[a] = flags & 4U << a ? -(ptrdiff_t)bytes : (ptrdiff_t)bytes;
        if (grid->cells[a] && values->count[a]) {
            start += values->stride[a] < 0 ? bytes * (values->count[a] - 1) : 0;
            bytes *= values->count[a];
        }
    }
    char *memory = malloc(bytes);
    memset(memory, flags & 32U ? 0xff : 0x3f, bytes);
    values->data = memory + start;
    return memory;
}

static void try_grid(input in, int (*create)(const boris_grid *, boris_field **)) {
    boris_grid grid = {.struct_size = sizeof grid};
    void *memory[6];
    double x[11][3];
    double values[2][11][3];
    grid.geometry = (int32_t)byte(&in) % 3;
    grid.order = (int32_t)byte(&in) % 5;
    for (int a = 0; a < 3; a++) {
        grid.cells[a] = count(&in);
        grid.guards[a] = count(&in);
        grid.origin[a] = real(&in);
        grid.spacing[a] = real(&in);
        grid.periodic[a] = (int32_t)byte(&in) % 2;
    }
    for (int k = 0; k < 6; k++)
        memory[k] = describe_values(&in, &grid, k < 3 ? &grid.E[k] : &grid.B[k - 3]);
    for (int i = 0; i < 33; i++)
        x[i / 3][i % 3] =
            grid.origin[i % 3] + real(&in) * grid.spacing[i % 3] * (double)grid.cells[i % 3];
    boris_field *field = NULL;
    if (create(&grid, &field) == BORIS_OK)
        boris_field_evaluate(field, 0, 11, (double *)x, (double *)values[0], (double *)values[1]);
    boris_field_destroy(field);
    for (int k = 0; k < 6; k++)
        free(memory[k]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    input in = {data, size};
    const unsigned kind = byte(&in) % 8;
    if (kind == 0 && size > 1)
        try_name(in);
    else if (kind > 2)
        try_fields(in);
    else
        try_grid(in, kind % 2 ? boris_field_create_grid : boris_field_create_map);
    return 0;
}
