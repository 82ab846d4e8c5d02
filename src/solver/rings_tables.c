/* Near the drop a few dozen Chebyshev terms describe the bath as well as all its modes do. The
 * rings work on those terms, so no step evaluates a Bessel function. */
#include "solver/rings.h"

#include "solver/special.h"

#include <string.h>

static void allocate(ds_rings *rings, ds_arena *arena)
{
    const ds_modes *modes = rings->modes;
    const size_t width = rings->width, terms = rings->terms;
    ds_shape *const shapes[] = {&rings->now, &rings->before, &rings->guess, &rings->yield};
    for (size_t i = 0; i < sizeof shapes / sizeof(ds_shape *); i++)
        *shapes[i] = (ds_shape){ds_arena_doubles(arena, width), ds_arena_doubles(arena, terms)};
    double **const per_ring[] = {&rings->sin, &rings->cos,   &rings->radius,     &rings->lean,
                                 &rings->gap, &rings->force, &rings->drop_force, &rings->softness};
    for (size_t i = 0; i < sizeof per_ring / sizeof *per_ring; i++)
        *per_ring[i] = ds_arena_doubles(arena, width);

    rings->legendre = ds_arena_matrix(arena, width, modes->step.drop);
    rings->series = ds_arena_matrix(arena, terms, modes->bath_width);
    rings->drop_compliance = ds_arena_matrix(arena, width, width);
    rings->bath_compliance = ds_arena_matrix(arena, terms, terms);
    rings->chebyshev = ds_arena_matrix(arena, terms, width);
    rings->bath_force = ds_arena_doubles(arena, terms);
    rings->work = ds_arena_doubles(arena, modes->step.size + terms + width);
    rings->spread = ds_arena_doubles(arena, terms * width);
    rings->problem.tableau = ds_arena_matrix(arena, width + 1, width);
    rings->problem.active = ds_arena_take(arena, width, sizeof(bool));
    rings->problem.work = rings->work;
}

ds_error ds_rings_build(ds_rings *rings, ds_arena *arena, const ds_modes *modes, size_t count)
{
    rings->modes = modes;
    rings->count = count;
    rings->width = round_up(count, DOUBLE_LANES);
    rings->terms = ds_series_terms(modes->k[modes->bath_count - 1], RING_REACH, 9);
    allocate(rings, arena);
    if (arena->failed)
        return DS_ERROR_MEMORY;

    ds_series_fill(modes->bath_count, modes->k, RING_REACH, &rings->series);
    for (size_t i = 0; i < count; i++) {
        const double theta = ((double)i + 0.5) * M_PI / 2 / (double)count;
        rings->sin[i] = sin(theta);
        rings->cos[i] = cos(theta);
        if (!ds_legendre_row(modes->degree, theta, matrix_row(&rings->legendre, i)))
            return DS_ERROR_GSL;
    }
    return DS_OK;
}

/* compliance = h basis diag(mobility) transpose(basis) */
static void fill_compliance(const ds_rings *rings, const matrix *basis, const double *mobility,
                            const matrix *compliance)
{
    const double h = rings->modes->step.h;
    for (size_t i = 0; i < basis->rows; i++) {
        const double *row = matrix_row(basis, i);
        for (size_t j = 0; j < basis->width; j++)
            rings->work[j] = h * mobility[j] * row[j];
        const matrix so_far = {basis->at, i + 1, basis->width, basis->stride};
        rings->modes->kernels->dots(&so_far, rings->work, matrix_row(compliance, i));
        for (size_t j = 0; j < i; j++)
            matrix_row(compliance, j)[i] = matrix_row(compliance, i)[j];
    }
}

void ds_rings_start(ds_rings *rings)
{
    const oscillators *step = &rings->modes->step;
    fill_compliance(rings, &rings->legendre, step->mobility, &rings->drop_compliance);
    fill_compliance(rings, &rings->series, step->mobility + step->drop, &rings->bath_compliance);
    const ds_shape shapes[] = {rings->now, rings->before};
    for (size_t i = 0; i < 2; i++) {
        memset(shapes[i].bulge, 0, rings->width * sizeof(double));
        memset(shapes[i].series, 0, rings->terms * sizeof(double));
    }
    memset(rings->force, 0, rings->width * sizeof *rings->force);
    rings->reach = 0;
}
