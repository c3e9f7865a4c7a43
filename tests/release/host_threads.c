/* For Helgrind: many of the host's threads use one solver and one field at once. */
#include <boris.h>
#include <pthread.h>
#include <string.h>

enum { THREADS = 8, N = 150 };
static boris_solver *shared, *hybrid;
static boris_field *field;

/* Each thread deposits into its own stretch of one array. */
enum { STRETCH = 6, IN_A_PATCH = 4200 };
static double current[THREADS * STRETCH];

static int push_patch(int patch) {
    static const double E[THREADS * STRETCH], weight = 1;
    static double x[THREADS][IN_A_PATCH], v[THREADS][IN_A_PATCH];
    for (int i = 0; i < IN_A_PATCH; i++) {
        x[patch][i] = patch * STRETCH + 2.25;
        v[patch][i] = 1;
    }
    const boris_grid grid = {sizeof grid,
                             .order = 2,
                             .cells = {(size_t)THREADS * STRETCH},
                             .spacing = {1},
                             .periodic = {1},
                             .E = {{E, {(size_t)THREADS * STRETCH}, {sizeof *E}, {0.5}}}};
    const boris_particles particles = {
        sizeof particles, IN_A_PATCH, 1, {BORIS_ARRAY(x[patch])}, .v = {BORIS_ARRAY(v[patch])}};
    const boris_pic pic = {sizeof pic, &grid, {{current}}, .weight = BORIS_STRIDED(weight, 0)};
    return boris_push(shared, &particles, 0.125, &pic) || current[patch * STRETCH + 2] <= 0;
}

/* Error control, walls, hard edges and centres, in a field that is made of the shared one. */
static int trace_hybrid(const boris_solver *solver, size_t count) {
    double x[N][3] = {{0}};
    double v[N][3] = {{0}};
    double records[3][N][3];
    for (size_t i = 0; i < count; i++)
        v[i][0] = v[i][2] = 1;
    const boris_particles particles = {sizeof particles, count, 1, BORIS_ROWS(x),
                                       .v = BORIS_ROWS(v)};
    const boris_surface wall = {sizeof wall, BORIS_POLYGON,
                                .vertices = (double[]){0, -1, 2, 0, 0, 0.05}, 3};
    const boris_plan plan = {sizeof plan,      &wall, 1, .record_rows = 3, .record_x = **records,
                             .tolerance = 1e-3};
    return boris_trace(solver, &particles, 0, 0.1, 0, &plan);
}

static int make_hybrid(boris_solver **solver) {
    boris_field *parts[3] = {0};
    const int failed =
        boris_field_create_scaled(field, 1e3, &parts[0]) ||
        boris_field_create_zero_outside(parts[0], NULL, (double[]){1, 1, 0.04}, &parts[1]) ||
        boris_field_create_sum(parts[1], field, &parts[2]) ||
        boris_solver_create("hybrid", solver) || boris_solver_use_field(*solver, parts[2]);
    for (int k = 0; k < 3; k++)
        boris_field_destroy(parts[k]);
    return failed;
}

static double results[THREADS];

static void *work(void *result) {
    double x[N][3] = {{0}};
    double v[N][3] = {{0}};
    for (int i = 0; i < N; i++)
        v[i][0] = v[i][2] = 0.01 * i;
    const boris_particles particles = {sizeof particles, N, 1, BORIS_ROWS(x), .v = BORIS_ROWS(v)};
    const boris_const_array gathered[3] = BORIS_ROWS(x);
    const boris_surface wall = {sizeof wall, BORIS_SPHERE, .radius = 0.5};
    boris_solver *own = NULL;
    int failed = boris_advance(shared, &particles, 0, 0.1, 2);
    failed |= boris_kick(shared, &particles, gathered, gathered, 0.1);
    failed |= boris_kick_one(shared, 1, v[0], x[1], x[2], 0.1);
    failed |=
        boris_trace(shared, &particles, 0, 0.5, 0.1, &(boris_plan){sizeof(boris_plan), &wall, 1});
    failed |= boris_solver_create("EB2B", &own) || boris_solver_use_field(own, field);
    failed |= !boris_advance(shared, &particles, 0, 1, -1) || !strstr(boris_last_error(), "steps");
    failed |= push_patch((int)((double *)result - results));
    failed |= trace_hybrid(hybrid, 5);
    boris_solver_destroy(own);
    *(double *)result = failed ? 0 : x[N - 1][2];
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    if (boris_field_create_mirror(1, 1, &field) || boris_solver_create("EB2B", &shared) ||
        boris_solver_use_field(shared, field) || make_hybrid(&hybrid))
        return 1;
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, &results[i]);
    int failed = 0;
    for (int i = 0; i < THREADS; i++)
        failed |= pthread_join(threads[i], NULL) || results[i] == 0 || results[i] != results[0];
    /* The library's own threads come last: Helgrind cannot see the lock on glibc's spare stacks. */
    failed |= boris_solver_set_threads(shared, 2) || push_patch(0);
    failed |= boris_solver_set_threads(hybrid, 2) || trace_hybrid(hybrid, N);
    boris_solver_destroy(hybrid);
    boris_solver_destroy(shared);
    boris_field_destroy(field);
    return failed;
}
