/* For Helgrind: many of the host's threads use one solver and one field at once. */
#include <boris.h>
#include <pthread.h>
#include <string.h>

enum { THREADS = 8, N = 150 };
static boris_solver *shared;
static boris_field *field;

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
    boris_solver_destroy(own);
    *(double *)result = failed ? 0 : x[N - 1][2];
    return NULL;
}

int main(void) {
    pthread_t threads[THREADS];
    double results[THREADS];
    if (boris_field_create_mirror(1, 1, &field) || boris_solver_create("EB2B", &shared) ||
        boris_solver_use_field(shared, field))
        return 1;
    for (int i = 0; i < THREADS; i++)
        pthread_create(&threads[i], NULL, work, &results[i]);
    int failed = 0;
    for (int i = 0; i < THREADS; i++)
        failed |= pthread_join(threads[i], NULL) || results[i] == 0 || results[i] != results[0];
    boris_solver_destroy(shared);
    boris_field_destroy(field);
    return failed;
}
