/* A small PIC host in any layout, and the step's formulas written out over all its nodes. */
#ifndef TESTS_PATCH_H
#define TESTS_PATCH_H

#include "random.h"

#include <boris.h>
#include <stdbool.h>

#define DT 0.125

typedef struct design {
    unsigned axes, periodic; /* A bit for each axis. */
    int order;
    int32_t field_type, particle_type, current_type;
    bool x_fastest, interleaved, reversed;
    bool below;   /* Staggered elements lie half a cell below their nodes, not above. */
    bool offsets; /* Positions are a cell and an offset. */
    bool structs; /* Particles are structs, not separate arrays. */
    bool one_weight;
    int32_t gather, ordering;
    size_t count;
    bool sorted; /* Particles come in runs that lie close together, with a few strays. */
} design;

/* Case n of a sequence that soon covers every dimension, shape and precision. */
design design_number(int n);
double rounding_of(design d);

typedef struct patch {
    design is;
    boris_grid grid;
    boris_grid_output density;
    boris_particles particles;
    boris_pic pic;
    char label[32];
    struct {
        char *start;
        size_t bytes;
    } blocks[16];
    int block_count;
} patch;

/* Each array touches a forbidden page. Particles lie at random, on nodes, on faces and in guards.
 */
void open_patch(patch *p, design d, uint64_t seed);
void close_patch(patch *p);

double get(boris_array a, size_t i);
void set(boris_array a, size_t i, double value);
boris_array weights_of(const patch *p);
double weight_of(const patch *p, size_t i);
state state_of(const patch *p, size_t i);
void put_state(const patch *p, size_t i, state s);

/* Elements by one running index, and by theirs along each axis. */
size_t size_of(const boris_grid_output *a);
void indices_of(const boris_grid_output *a, size_t n, ptrdiff_t index[3]);
boris_array element_of(const boris_grid_output *a, const ptrdiff_t index[3]);
void clear(const boris_grid_output *a);
bool all_zero(const boris_grid_output *a);

/* The particles must have the same bits, and the currents be so near. */
void assert_alike(const patch *a, const patch *b, double near);

/* Pushes up to `most` particles from `first` on, with no optional outputs. */
int push_some(const boris_solver *solver, const patch *p, size_t first, size_t most);

/* E, or from component 3 on B. */
double gathered(const patch *p, int component, vec x);

/* What a unit charge adds to one element: at rest at x, or on its way from x to `end`. */
double density_at(const patch *p, const ptrdiff_t index[3], vec x);
double current_at(const patch *p, int along, const ptrdiff_t index[3], vec x, vec end, vec v);

#endif
