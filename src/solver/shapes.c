/* The two surfaces at points of the caller's choosing, and the reach of the bath's waves. */
#include "solver/solver.h"
#include "solver/special.h"

#include <dropsweep/follow.h>

static bool may_sample(const ds_solver *solver, size_t count, const double *points,
                       const double *values)
{
    if (!solver || !solver->running || (count > 0 && (!points || !values)))
        return false;
    for (size_t i = 0; i < count; i++)
        if (!(fabs(points[i]) < 1e9))
            return false;
    return true;
}

ds_error ds_drop_shape(ds_solver *solver, size_t count, const double *theta, double *xi)
{
    if (!may_sample(solver, count, theta, xi))
        return DS_ERROR_ARGUMENT;
    const ds_modes *modes = &solver->running->modes;
    for (size_t i = 0; i < count; i++) {
        double legendre[MAX_DEGREE];
        if (!ds_legendre_row(modes->degree, theta[i], legendre))
            return DS_ERROR_GSL;
        xi[i] = 1;
        for (size_t l = 0; l + 1 < modes->degree; l++)
            xi[i] += modes->now.modes.x[l] * legendre[l];
    }
    return DS_OK;
}

ds_error ds_bath_shape(ds_solver *solver, size_t count, const double *r, double *eta)
{
    if (!may_sample(solver, count, r, eta))
        return DS_ERROR_ARGUMENT;
    const ds_modes *modes = &solver->running->modes;
    const double *a = modes->now.modes.x + modes->step.drop;
    for (size_t i = 0; i < count; i++) {
        double sum = 0;
        for (size_t m = 0; m < modes->bath_count; m++) {
            double j0;
            if (!ds_bessel(0, modes->k[m] * r[i], &j0))
                return DS_ERROR_GSL;
            sum += a[m] * j0;
        }
        eta[i] = sum;
    }
    return DS_OK;
}

/* d(omega)/dk, where omega^2 = (k^2 + Bo) k tanh(k h). */
static double group_velocity(const ds_case *impact, double k)
{
    const double depth = fmin(k * impact->bath_depth, 20), t = tanh(depth);
    const double stiffness = k * k + impact->Bo;
    return ((2 * k * k + stiffness) * t + stiffness * depth * (1 - t * t)) /
           (2 * sqrt(stiffness * k * t));
}

/* Shorter capillary waves are faster still, but the drop puts little energy into those less than
 * its diameter long. Under strong gravity the bath's longest wave may be the fastest. */
double ds_wall_return_time(const ds_case *impact)
{
    if (!impact)
        return NAN;
    const double b = impact->bath_radius, first_zero_of_j1 = 3.8317;
    const double speed =
        fmax(group_velocity(impact, M_PI), group_velocity(impact, first_zero_of_j1 / b));
    return 2 * (b - 1) / speed;
}
