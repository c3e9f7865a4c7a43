#include "tracing/gyration.h"

gyration bo_gyration(const stepper *m, const tile *t, size_t lane, bool with_field) {
    const boris_solver *solver = m->solver;
    row *now = t->now->rows;
    const vector stored = vector_at(now + ROW_V, lane);
    gyration g = {vector_at(now + ROW_X, lane), times(m->velocity_scale, stored),
                  hypot(1, m->units.over_c * length(stored)),
                  .q_over_m = charge_over_mass(m, t, lane)};
    if (!with_field)
        return g;
    const vector B = vector_at((row *)t->field + ROW_B, lane);
    g.B = length(B);
    if (g.B > 0)
        g.b = (vector){B.x / g.B, B.y / g.B, B.z / g.B};
    g.W = g.q_over_m * solver->magnetic_factor * g.B;
    g.over_W = copysign(quotient(1, fabs(g.W), 0), g.W);
    g.parallel = inner(g.u, g.b);
    g.across = length(g.B > 0 ? outer(g.u, g.b) : g.u);
    return g;
}

double bo_gradient_norm(row *jacobian, size_t lane) {
    return length((vector){length(vector_at(jacobian, lane)), length(vector_at(jacobian + 3, lane)),
                           length(vector_at(jacobian + 6, lane))});
}

double bo_reach(vector x, double extent) {
    const double reach = fmax(isfinite(extent) ? extent / 16 : 0, 0x1p-26 * length(x));
    return reach > 0 ? reach : 0x1p-26;
}
