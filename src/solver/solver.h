/* The inside of a ds_solver. */
#ifndef SOLVER_SOLVER_H
#define SOLVER_SOLVER_H

#include "solver/cache.h"

struct ds_solver {
    ds_kernels kernels;
    ds_cache cache;
    int (*interrupt)(void *);
    void *interrupt_context;
    const ds_system *running; /* NULL between impacts */
};

#endif
