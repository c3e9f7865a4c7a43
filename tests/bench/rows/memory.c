/* How far the process's peak resident size rises during the calls, library code included. */
#include "rows.h"

void memory_rows(void) {
    const row r = {"memory", "Peak memory beyond the host's arrays", "", GOAL_LIMIT, 1000};
    if (!wanted(r.name))
        return;
    job *j = job_create(
        (job_plan){sized(10000000), LAYOUT_ROWS, .gathered = true, .dt = 0.01, .steps = 2});
    boris_field *field = NULL;
    must(boris_field_create_mirror(1, 1, &field));
    must(boris_solver_use_field(j->solver, field));
    const boris_surface wall = {sizeof wall, BORIS_SPHERE, BORIS_OUTWARDS, .radius = 1};
    j->user = &(boris_plan){sizeof(boris_plan), &wall, 1};
    const double before = peak_kilobytes();
    kick_drift(j);
    advance(j);
    trace_all(j);
    report(&r, j->plan.count, peak_kilobytes() - before, 0, "kB", NULL);
    boris_field_destroy(field);
    job_destroy(j);
}
