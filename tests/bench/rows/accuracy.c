/* Error against cost for one particle, beside GSL's Runge-Kutta methods. q/m is 1. */
#include "rows.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct problem {
    const char *name;
    boris_field_fn field;
    double start[6];
    double t_end;
    double frequency;  /* Of the gyration at the start. */
    double attraction; /* The potential is this over r. */
} problem;

static long evaluations;

static int dipole(void *user, double t, const double x[3], double E[3], double B[3]) {
    evaluations++;
    return textbook_builds[0]->dipole(user, t, x, E, B);
}

static int ring(void *user, double t, const double x[3], double E[3], double B[3]) {
    (void)user, (void)t;
    evaluations++;
    const double r = sqrt(x[0] * x[0] + x[1] * x[1]);
    B[2] = -r;
    for (int k = 0; k < 2; k++)
        E[k] = 0.01 * x[k] / (r * r * r);
    return 0;
}

static const problem problems[] = {
    {"dipole", dipole, {1, 0, 0, 0, 0.8, 0.6}, 8, DIPOLE_STRENGTH, 0},
    {"ring", ring, {0, -1, 0, 0.1, 0.01, 0}, 200, 1, 0.01}};
static const char *const methods[] = {
    "EB2B", "boris/suzuki4", "boris/kahan-li8", "exact/blanes-moan6", "GSL rk4", "GSL rk8pd"};
enum { METHODS = 6, RK4 = 4, RK8PD = 5 };

static int slope(double t, const double y[], double rate[], void *p) {
    double E[3] = {0};
    double B[3] = {0};
    ((const problem *)p)->field(NULL, t, y, E, B);
    for (int k = 0; k < 3; k++) {
        const int a = (k + 1) % 3, b = (k + 2) % 3;
        rate[k] = y[3 + k];
        rate[3 + k] = E[k] + y[3 + a] * B[b] - y[3 + b] * B[a];
    }
    return GSL_SUCCESS;
}

typedef struct attempt {
    const problem *problem;
    int method;
    long steps;
    double t_end;
    double tolerance; /* If positive, GSL chooses its own steps. */
    boris_solver *solver;
    double y[6];
} attempt;

static void go_on(attempt *a) {
    const double dt = a->t_end / (double)a->steps;
    if (a->solver) {
        must(boris_advance_one(a->solver, 1, a->y, a->y + 3, 0, dt, a->steps));
        return;
    }
    const gsl_odeiv2_system system = {slope, NULL, 6, (void *)a->problem};
    gsl_odeiv2_driver *d = gsl_odeiv2_driver_alloc_y_new(
        &system, a->method == RK4 ? gsl_odeiv2_step_rk4 : gsl_odeiv2_step_rk8pd, dt,
        fmax(a->tolerance, 1e-16), 0);
    double t = 0;
    double error[6];
    if (a->tolerance > 0)
        gsl_odeiv2_driver_apply(d, &t, a->t_end, a->y);
    for (long n = 0; n < a->steps && a->tolerance == 0; n++)
        gsl_odeiv2_step_apply(d->s, t, dt, a->y, error, NULL, NULL, &system);
    gsl_odeiv2_driver_free(d);
}

static void run(const job *j) {
    attempt *a = j->user;
    memcpy(a->y, a->problem->start, sizeof a->y);
    evaluations = 0;
    go_on(a);
}

static attempt prepare(const problem *p, int method, long steps, double t_end) {
    attempt a = {p, method, steps, t_end};
    memcpy(a.y, p->start, sizeof a.y);
    if (method < RK4) {
        must(boris_solver_create(methods[method], &a.solver));
        must(boris_solver_set_field(a.solver, p->field, NULL));
    }
    return a;
}

/* Returns the evaluations from which on the error stays under 1e-9, or infinity. */
static double ladder(FILE *curve, const problem *p, int method, const double truth[3]) {
    attempt a = prepare(p, method, 1, p->t_end);
    const job j = {.user = &a};
    double enough = INFINITY;
    for (int rung = 0; rung < (settings.smoke ? 2 : 200); rung++) {
        a.steps = lround(100 * pow(1.05, rung));
        a.tolerance = method == RK8PD ? 1e-3 * pow(0.75, rung) : 0;
        run(&j);
        const double error = hypot(hypot(a.y[0] - truth[0], a.y[1] - truth[1]), a.y[2] - truth[2]);
        enough = error < 1e-9 ? fmin(enough, (double)evaluations) : INFINITY;
        if (rung % 6 == 0 && settings.curves) {
            double ns = 0;
            fastest(only((side){run, &j, .work = 1}), &ns);
            (void)fprintf(curve, "%s,%s,%ld,%.3g,%.3g\n", p->name, methods[method], evaluations,
                          ns * 1e-9, error);
        }
        if (error < 2e-12 || evaluations > 500000)
            break;
    }
    boris_solver_destroy(a.solver);
    return enough;
}

static void work_precision(void) {
    FILE *curve = open_curve("precision.csv", "problem,method,evaluations,seconds,error");
    for (const problem *p = problems; p < problems + 2; p++) {
        attempt truth = prepare(p, RK8PD, 8000, p->t_end);
        double needed[METHODS];
        double best = INFINITY;
        go_on(&truth);
        for (int m = 0; m < METHODS; m++) {
            needed[m] = ladder(curve, p, m, truth.y);
            best = m < RK4 ? fmin(best, needed[m]) : best;
        }
        char *workload = format("Evaluations for an error of 1e-9, %s", p->name);
        report(&(row){"precision", workload, "GSL rk8pd", p == problems ? GOAL_LIMIT : GOAL_NONE,
                      6500},
               1, best, needed[RK8PD], "calls", NULL);
        free(workload);
    }
    close_curve(curve);
}

static double energy(const attempt *a) {
    const double *y = a->y;
    return (y[3] * y[3] + y[4] * y[4] + y[5] * y[5]) / 2 +
           a->problem->attraction / hypot(y[0], y[1]);
}

/* Each method gets about 60 evaluations a gyration. */
static void energy_errors(void) {
    static const int stages[METHODS] = {1, 5, 17, 10, 11, 13};
    static const int ours[] = {0, 1, 3};
    const long parts = settings.smoke ? 2 : 1000, gyrations = settings.smoke ? 10 : 1000;
    for (const problem *p = problems; p < problems + 2; p++) {
        double worst[METHODS] = {0};
        for (int m = 0; m < METHODS; m++) {
            attempt a = prepare(p, m, gyrations * 60 / stages[m],
                                (double)gyrations * 2 * M_PI / p->frequency);
            const double start = energy(&a);
            for (long part = 0; part < parts && m != 2; part++) {
                go_on(&a);
                worst[m] = fmax(worst[m], fabs(energy(&a) / start - 1));
            }
            boris_solver_destroy(a.solver);
        }
        for (int k = 0; k < 3; k++) {
            const int other = k ? RK8PD : RK4;
            char *workload =
                format("Energy error in 1e6 gyrations, %s, `%s`", p->name, methods[ours[k]]);
            report(&(row){"energy", workload, methods[other]}, 1, worst[ours[k]], worst[other], "",
                   NULL);
            free(workload);
        }
    }
}

void accuracy_rows(void) {
    if (wanted("precision"))
        work_precision();
    if (wanted("energy"))
        energy_errors();
}
