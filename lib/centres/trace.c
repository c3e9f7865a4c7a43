/* The call that traces guiding centres. */
#include "centres/centres.h"
#include "tracing/job.h"

int boris_centres_trace(const boris_solver *solver, const boris_centres *centres, double t,
                        double t_end, double dt, const boris_plan *plan) {
    boris_centres own;
    TRY(bo_read_centres(solver, &own, centres, t));
    const storage host = bo_centre_storage(&own);
    const centre_limits limits = {fmin(t, t_end), fmax(t, t_end), MOST_STRAIN};
    const stepper m = bo_centre_stepper(solver, &limits);
    return bo_trace(&host, &m, NULL, bo_centre_team(&own), t, t_end, dt, plan);
}
