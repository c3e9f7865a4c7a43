/* What a solver says of itself. */
#include "base/structs.h"
#include "engine/solver.h"

#include <math.h>

int boris_solver_describe(const boris_solver *solver, boris_description *description) {
    REQUIRE(solver);
    boris_description own;
    TRY(READ_STRUCT(&own, description, "description"));
    const kick *k = solver->method.kick;
    const scheme *s = solver->method.scheme;
    const bool relativistic = solver->light_speed > 0;

    int evaluations = s->more_evaluations - bo_shares_sample(solver->step);
    double longest_kick = 0;
    for (size_t i = 0; i < solver->step.count; i++) {
        evaluations += solver->step.list[i].sample;
        longest_kick = fmax(longest_kick, fabs(solver->step.list[i].kick));
    }
    own = (boris_description){
        .name = solver->name,
        .paper_name = solver->paper_name,
        .source = solver->source,
        .isa = solver->isa->name,
        .step_limit = longest_kick > 0 ? k->limit / longest_kick : INFINITY,
        .order = s->order,
        .evaluations = evaluations,
        .staggering = s->staggering,
        .symmetric = (s->traits & SYMMETRIC) != 0,
        .on_orbit = bo_is_on_orbit(solver->method, relativistic),
        .keeps_volume =
            !(s->traits & LOSES_VOLUME) && !(relativistic && k->traits & RELATIVISTIC_LOSES_VOLUME),
        .relativistic = solver->is_default || bo_is_relativistic(solver->method),
        .guiding_centre = moves_centres(solver),
    };
    if (solver->radiation_time > 0)
        own.on_orbit = own.keeps_volume = false;
    WRITE_STRUCT(description, &own);
    return BORIS_OK;
}
