/* The solver's hot loops. Plain C fills a table of functions, and a CPU that has vector
 * instructions replaces its entries.
 *
 * Every width and stride is a whole number of 32-byte vectors (4 doubles or 8 floats), and every
 * array of that width starts on such a boundary. Outputs never overlap inputs. */
#ifndef KERNELS_KERNELS_H
#define KERNELS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

enum { DOUBLE_LANES = 4, FLOAT_LANES = 8, OUTLINE_BLOCK = 32 };

/* Added to every velocity at every step. It is far below rounding, and keeps a decayed mode out
 * of the subnormal numbers, whose arithmetic is a hundred times slower. */
#define VELOCITY_FLOOR 1e-20

/* Views of row-major matrices. */
typedef struct {
    double *at;
    size_t rows, width, stride;
} matrix;

typedef struct {
    float *at;
    size_t rows, width; /* the rows are a multiple of 8, and the stride is the width */
} matrix_single;

/* Damped oscillators under an implicit step of size h: the drop's come first, then the bath's. */
typedef struct {
    size_t drop, size; /* both multiples of FLOAT_LANES */
    double h;
    double *keep, *spring; /* unforced, v becomes keep v - spring x */
    double *mobility;      /* the velocity gained per unit force */
    double *friction;      /* the power lost per unit v^2 */
} oscillators;

typedef struct {
    double *x, *v;
} phase;

typedef struct {
    double drop_even, drop_odd, bath; /* sums of x; the drop's by the parity of the index */
    double power;                     /* the sum of friction v^2 */
} mode_sums;

/* Points on the drop's surface at fixed angles from its south pole. */
typedef struct {
    size_t count;               /* a multiple of OUTLINE_BLOCK */
    float *sin, *cos, *versine; /* the last is 1 - cos, without the cancellation */
    float *bulge;               /* xi - 1 */
} outline;

typedef struct {
    const char *name;

    /* y[i] = row i of a, dotted with x. y needs neither alignment nor padding. */
    void (*dots)(const matrix *a, const double *x, double *y);
    void (*dots_single)(const matrix_single *a, const float *x, float *y);

    /* y = the sum of weight[i] times row i of a. The weights need neither. */
    void (*combine)(const matrix *a, const double *weight, double *y);
    void (*combine_single)(const matrix_single *a, const float *weight, float *y);

    /* c = transpose(a) b, stored with the stride b->width. */
    void (*product)(const matrix *a, const matrix *b, double *c);

    /* Row p of t becomes the Chebyshev polynomial T_p at the points u. */
    void (*chebyshev)(const double *u, const matrix *t);

    /* Goodnight's sweep operator on row k of a symmetric matrix that has one more row below it.
     * `sign` is 1 to sweep and -1 to undo it. `work` holds one column. */
    void (*pivot)(const matrix *tableau, size_t k, double sign, double *work);

    /* One unforced step. Returns the sum of the new x. */
    double (*coast)(const oscillators *o, phase from, phase to);

    /* load = the blend of two adjacent rows, `part` of the way from the first. Returns the sum of
     * mobility times load. */
    double (*blend)(const oscillators *o, const double *rows, double part, double *load);

    /* Adds to a coasted state the effect of scale times load, and rounds the new x to `single`. */
    mode_sums (*push)(const oscillators *o, const double *load, double scale, phase state,
                      float *single);

    /* The largest xi sin(theta), by a parabola through the widest point and its neighbours. */
    float (*widest)(const outline *drop);

    /* The height of each point above a bath whose surface is the Chebyshev series in
     * u = min(scale r^2 - 1, 1). `lift` is z - 1, and `terms` is even. */
    void (*gaps)(const outline *drop, float lift, const float *series, size_t terms, float scale,
                 float *gap);

    /* With s = slopes x, force = the sum of area (s - s / sqrt(1 + s^2)) times each row. */
    void (*curvature)(const matrix_single *slopes, const float *area, const float *x, float *force);
} ds_kernels;

void ds_kernels_portable(ds_kernels *kernels);

/* The best that this CPU can run. */
void ds_kernels_fastest(ds_kernels *kernels);

/* The extreme value of the parabola through three equally spaced values, the middle one largest. */
static inline float parabola_peak(float before, float middle, float after)
{
    const float bend = (middle - before) + (middle - after), tilt = after - before;
    return bend > 0 ? middle + tilt * tilt / (8 * bend) : middle;
}

/* The widest radius of an outline, given the point at which it is widest. */
static inline float outline_peak(const outline *drop, size_t i)
{
    const float middle = (1 + drop->bulge[i]) * drop->sin[i];
    if (i == 0 || i + 1 == drop->count)
        return middle;
    return parabola_peak((1 + drop->bulge[i - 1]) * drop->sin[i - 1], middle,
                         (1 + drop->bulge[i + 1]) * drop->sin[i + 1]);
}

#endif
