/* What the bath's true area adds to its quadratic surface energy, near the drop. */
#ifndef SOLVER_CURVATURE_H
#define SOLVER_CURVATURE_H

#include "solver/modes.h"

typedef struct {
    const ds_modes *modes;
    matrix_single slopes; /* of each mode, a row per annulus */
    float *area;          /* of each annulus */
    float *heights, *force, *slope;
} ds_curvature;

ds_error ds_curvature_build(ds_curvature *curvature, ds_arena *arena, const ds_modes *modes,
                            double bath_radius);

/* The force on the bath's modes when their amplitudes are in curvature->heights. */
const float *ds_curvature_force(const ds_curvature *curvature);

/* The energy at the amplitudes a. */
double ds_curvature_energy(const ds_curvature *curvature, const double *a);

#endif
