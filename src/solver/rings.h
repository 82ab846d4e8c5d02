/* The full model's contact rings: their gaps to the bath, and the forces that close them. */
#ifndef SOLVER_RINGS_H
#define SOLVER_RINGS_H

#include "solver/complementarity.h"
#include "solver/contact.h"

/* The series holds out to this radius. A drop that spreads further has left the model. */
#define RING_REACH 1.5

static inline double bdf2_base(double now, double before)
{
    return now + (now - before) * (1.0 / 3);
}

/* All that the rings can tell of a state. It is linear in the modes. */
typedef struct {
    double *bulge;  /* xi - 1 at each ring */
    double *series; /* eta as a Chebyshev series */
} ds_shape;

typedef struct {
    const ds_modes *modes;

    /* Set by the resolution. */
    size_t count, width, terms; /* the rings, without and with padding; the series' length */
    double *sin, *cos;
    matrix legendre; /* a row per ring */
    matrix series;   /* a row per term */

    /* Set by the impact: the displacement of a shape per unit force on it. */
    matrix drop_compliance, bath_compliance;

    ds_shape now, before, guess, yield;
    double *radius, *lean; /* the gap falls by `lean` per unit bulge */
    matrix chebyshev;      /* a row per term, a column per ring */
    double *gap, *force;
    double *softness;                /* the regularisation of each ring */
    size_t reach;                    /* no ring from here on carries a force */
    double *drop_force, *bath_force; /* the same forces, on the bulges and on the series */
    double *work, *spread;
    ds_complementarity problem;
} ds_rings;

ds_error ds_rings_build(ds_rings *rings, ds_arena *arena, const ds_modes *modes, size_t count);

/* Call after ds_modes_start(). */
void ds_rings_start(ds_rings *rings);

/* Given modes that have coasted, finds the contact and its load on each mode. Returns false if the
 * drop has lost its shape or no forces were found. */
bool ds_rings_press(ds_rings *rings, double *load, ds_touch *touch);

#endif
