/* Every initialiser of boris.h, with every type. This is both C99 and C++11. */
#include <boris.h>
#include <stdio.h>

#define EXPECT(array, first, bytes, element)                                                       \
    if ((array).data != &(first) || (array).stride != (ptrdiff_t)(bytes) ||                        \
        (array).type != (element))                                                                 \
    printf("line %d\n", __LINE__)

typedef struct {
    double x, y, z;
    float weight;
    int16_t small;
    int32_t medium;
    int64_t large;
} ion;

int main(void) {
    static ion ions[2];
    static double x[2];
    static float y[2];
    static double z[2];
    static float rows[2][3];
    const double E[3] = {1, 2, 3};
    const int64_t wide[2] = {1, 2};
    const ion *fixed = ions;

    const boris_array separate[3] = BORIS_SEPARATE(x, y, z);
    const boris_array members[3] = BORIS_MEMBERS(ions, x, weight, z);
    const boris_array in_rows[3] = BORIS_ROWS(rows);
    const boris_array backwards = BORIS_STRIDED(x[1], -8);
    const boris_const_array shared[3] = BORIS_SHARED(E);
    const boris_const_array charges[4] = {BORIS_MEMBER(fixed, small), BORIS_MEMBER(fixed, medium),
                                          BORIS_MEMBER(ions, large), BORIS_ARRAY(wide)};
    EXPECT(separate[0], x[0], 8, BORIS_F64);
    EXPECT(separate[1], y[0], 4, BORIS_F32);
    EXPECT(members[1], ions[0].weight, sizeof(ion), BORIS_F32);
    EXPECT(members[2], ions[0].z, sizeof(ion), BORIS_F64);
    EXPECT(in_rows[2], rows[0][2], 12, BORIS_F32);
    EXPECT(backwards, x[1], -8, BORIS_F64);
    EXPECT(shared[1], E[1], 0, BORIS_F64);
    EXPECT(charges[0], ions[0].small, sizeof(ion), BORIS_I16);
    EXPECT(charges[1], ions[0].medium, sizeof(ion), BORIS_I32);
    EXPECT(charges[2], ions[0].large, sizeof(ion), BORIS_I64);
    EXPECT(charges[3], wide[0], 8, BORIS_I64);
    puts("done");
    return separate[1].type != BORIS_TYPE_OF(y[0]);
}
