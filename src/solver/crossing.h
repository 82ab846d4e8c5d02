/* The one-point models' contact radius: the outermost crossing of the two surfaces. */
#ifndef SOLVER_CROSSING_H
#define SOLVER_CROSSING_H

#include "solver/modes.h"

typedef struct {
    const ds_modes *modes;
    double *sin, *cos;       /* at the surface points */
    matrix legendre, bessel; /* a row per surface point, and per radius on the bath */
    tiled_matrix series;     /* the bath's modes as short Chebyshev series */
    float *coefficients, *gap;
} ds_crossing;

ds_error ds_crossing_build(ds_crossing *crossing, ds_arena *arena, const ds_modes *modes);

/* Leaves *radius as it is if the surfaces meet only at the pole. */
void ds_crossing_find(const ds_crossing *crossing, double *radius);

#endif
