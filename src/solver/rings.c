/* Ring i has the gap z - xi_i cos(theta_i) - eta(xi_i sin(theta_i)). Linearised about the
 * extrapolated shape, the gaps are affine in the ring forces, with a symmetric matrix. */
#include "solver/rings.h"

#include <string.h>

#define REGULARISATION 1e-6 /* of the diagonal: neighbouring rings are nearly redundant */
#define TOLERANCE 1e-6      /* of a closed gap, against the deepest overlap */

enum { SPARE_RINGS = 1 }; /* how far a contact is expected to spread in one step */

/* Moves one part of a shape on by a step. `spare` comes as the shape before last, and leaves as
 * that of the coasted modes, whose velocities are v. */
static void advance_part(const ds_modes *modes, const matrix *basis, const double *v,
                         const double *last, double *spare, double *guess)
{
    const double h = modes->step.h;
    modes->kernels->dots(basis, v, guess);
#pragma omp simd
    for (size_t i = 0; i < basis->rows; i++) {
        const double before = spare[i];
        spare[i] = bdf2_base(last[i], before) + h * guess[i];
        guess[i] = 2 * last[i] - before;
    }
}

static void advance_shapes(ds_rings *rings)
{
    const ds_modes *modes = rings->modes;
    const ds_shape last = rings->now, spare = rings->before, guess = rings->guess;
    const double *v = modes->now.modes.v;
    advance_part(modes, &rings->legendre, v, last.bulge, spare.bulge, guess.bulge);
    advance_part(modes, &rings->series, v + modes->step.drop, last.series, spare.series,
                 guess.series);
    rings->before = last;
    rings->now = spare;
}

/* The series of d/du. `terms` is even. */
static void differentiate(size_t terms, const double *series, double *derivative)
{
    double even = 0, odd = 0;
    for (int p = (int)terms - 1; p > 0; p -= 2) {
        derivative[p] = odd;
        derivative[p - 1] = even += 2 * p * series[p];
        odd += 2 * (p - 1) * series[p - 1];
    }
    derivative[0] /= 2;
}

/* Places the rings on the guess, and finds the gaps that they would have with no force. */
static bool linearise(const ds_rings *rings)
{
    const ds_kernels *kernels = rings->modes->kernels;
    const double scale = 2 / (RING_REACH * RING_REACH), z = rings->modes->now.z;
    const double *guess = rings->guess.bulge;
    double *u = rings->work;
#pragma omp simd
    for (size_t i = 0; i < rings->width; i++) {
        rings->radius[i] = (1 + guess[i]) * rings->sin[i];
        u[i] = scale * rings->radius[i] * rings->radius[i] - 1;
    }
    for (size_t i = 0; i < rings->count; i++)
        if (!(u[i] <= 1))
            return false;
    kernels->chebyshev(u, &rings->chebyshev);

    differentiate(rings->terms, rings->guess.series, rings->work);
    kernels->combine(&rings->chebyshev, rings->work, rings->lean);
    kernels->combine(&rings->chebyshev, rings->now.series, rings->gap);
#pragma omp simd
    for (size_t i = 0; i < rings->width; i++) {
        const double slope = 2 * scale * rings->radius[i] * rings->lean[i];
        rings->lean[i] = rings->cos[i] + slope * rings->sin[i];
        rings->gap[i] = z - (1 + guess[i]) * rings->cos[i] - rings->gap[i] -
                        rings->lean[i] * (rings->now.bulge[i] - guess[i]);
    }
    return true;
}

static double centre_compliance(const ds_rings *rings)
{
    return rings->modes->step.h * rings->modes->step.h / DROP_MASS;
}

/* The first n columns of the Chebyshev matrix. */
static matrix inner_rings(const ds_rings *rings, size_t n)
{
    return (matrix){rings->chebyshev.at, rings->terms, n, rings->width};
}

/* Poses the problem for the innermost n rings. `spread` keeps each one's effect on the series. */
static void pose(ds_rings *rings, size_t n)
{
    const ds_kernels *kernels = rings->modes->kernels;
    const matrix chebyshev = inner_rings(rings, n), spread = {rings->spread, rings->terms, n, n};
    matrix *tableau = &rings->problem.tableau;
    *tableau = (matrix){tableau->at, n + 1, n, n};
    rings->problem.count = n < rings->count ? n : rings->count;
    kernels->product(&rings->bath_compliance, &chebyshev, spread.at);
    kernels->product(&chebyshev, &spread, tableau->at);

    const double centre = centre_compliance(rings), *lean = rings->lean;
    for (size_t i = 0; i < n; i++) {
        double *row = matrix_row(tableau, i);
        const double *drop = matrix_row(&rings->drop_compliance, i);
#pragma omp simd
        for (size_t j = 0; j < n; j++)
            row[j] += centre + lean[i] * lean[j] * drop[j];
        rings->softness[i] = REGULARISATION * row[i];
        row[i] += rings->softness[i];
    }
    memcpy(matrix_row(tableau, n), rings->gap, n * sizeof *rings->gap);
}

/* Finds how the shape yields to the forces on the innermost n rings. Returns their sum. */
static double respond(ds_rings *rings, size_t n)
{
    const ds_kernels *kernels = rings->modes->kernels;
    double total = 0;
    rings->reach = 0;
    for (size_t i = 0; i < n; i++) {
        rings->drop_force[i] = -rings->lean[i] * rings->force[i];
        rings->work[i] = -rings->force[i];
        total += rings->force[i];
        if (rings->force[i] > 0)
            rings->reach = i + 1;
    }
    const matrix chebyshev = inner_rings(rings, n), spread = {rings->spread, rings->terms, n, n};
    const matrix drop = {rings->drop_compliance.at, n, rings->width, rings->width};
    kernels->dots(&chebyshev, rings->work, rings->bath_force);
    kernels->dots(&spread, rings->work, rings->yield.series);
    kernels->combine(&drop, rings->drop_force, rings->yield.bulge);
    return total;
}

/* Checks the solution for n rings against all the gaps. Returns how many rings it should have
 * had, or zero if rounding has spoilt it. */
static size_t verify(const ds_rings *rings, size_t n, double total, double overlap)
{
    double *bath = rings->work;
    rings->modes->kernels->combine(&rings->chebyshev, rings->yield.series, bath);
    const double rise = centre_compliance(rings) * total;
    size_t needed = n;
    for (size_t i = 0; i < rings->count; i++) {
        const double gap = rings->gap[i] + rise - rings->lean[i] * rings->yield.bulge[i] - bath[i];
        if (i >= n && gap < 0)
            needed = i + 1;
        if (rings->force[i] > 0 &&
            !(fabs(gap + rings->softness[i] * rings->force[i]) <= TOLERANCE * overlap))
            return 0;
    }
    return needed;
}

/* Solves for as few rings as will do, starting from the forces that it finds. */
static bool close_gaps(ds_rings *rings, size_t needed, double overlap, double *total)
{
    for (size_t n = 0; needed > n;) {
        n = round_up(needed < rings->count ? needed : rings->count, DOUBLE_LANES);
        pose(rings, n);
        if (!ds_complementarity_solve(rings->modes->kernels, &rings->problem, rings->force))
            return false;
        *total = respond(rings, n);
        needed = verify(rings, n, *total, overlap);
    }
    return needed > 0;
}

static void release(ds_rings *rings)
{
    memset(rings->force, 0, rings->width * sizeof *rings->force);
    rings->reach = 0;
}

bool ds_rings_press(ds_rings *rings, double *load, ds_touch *touch)
{
    const ds_modes *modes = rings->modes;
    *touch = (ds_touch){0, 0};
    advance_shapes(rings);
    if (!linearise(rings))
        return false;
    double overlap = 0, total = 0;
    for (size_t i = 0; i < rings->count; i++)
        overlap = -rings->gap[i] > overlap ? -rings->gap[i] : overlap;
    if (overlap == 0) {
        release(rings);
        return true;
    }
    if (!close_gaps(rings, rings->reach + SPARE_RINGS, overlap, &total)) {
        release(rings); /* the fallback: all the rings, from no force at all */
        if (!close_gaps(rings, rings->count, overlap, &total))
            return false;
    }

#pragma omp simd
    for (size_t i = 0; i < rings->width; i++)
        rings->now.bulge[i] += rings->yield.bulge[i];
#pragma omp simd
    for (size_t p = 0; p < rings->terms; p++)
        rings->now.series[p] += rings->yield.series[p];
    const matrix pressed = {rings->legendre.at, rings->reach, modes->step.drop, modes->step.drop};
    modes->kernels->combine(&pressed, rings->drop_force, load);
    modes->kernels->combine(&rings->series, rings->bath_force, load + modes->step.drop);
    if (rings->reach > 0)
        *touch = (ds_touch){total / (2 * M_PI), rings->radius[rings->reach - 1]};
    return true;
}
