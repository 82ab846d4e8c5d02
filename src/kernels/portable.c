/* Plain C for any CPU. The `omp simd` lines need no OpenMP library: they let the compiler reorder
 * a sum, and so vectorise it. Rows go four at a time to share the loads and stores of the vector.
 */
#include "kernels/kernels.h"

#include <string.h>

static void dots(const matrix *a, const double *x, double *y)
{
    const size_t n = a->stride;
    size_t i = 0;
    for (; i + 4 <= a->rows; i += 4) {
        const double *row = a->at + i * n;
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0;
#pragma omp simd reduction(+ : s0, s1, s2, s3)
        for (size_t j = 0; j < a->width; j++) {
            s0 += row[j] * x[j];
            s1 += row[n + j] * x[j];
            s2 += row[2 * n + j] * x[j];
            s3 += row[3 * n + j] * x[j];
        }
        y[i] = s0, y[i + 1] = s1, y[i + 2] = s2, y[i + 3] = s3;
    }
    for (; i < a->rows; i++) {
        const size_t half = a->width / 2;
        const double *row = a->at + i * n;
        double low = 0, high = 0;
#pragma omp simd reduction(+ : low, high)
        for (size_t j = 0; j < half; j++) {
            low += row[j] * x[j];
            high += row[half + j] * x[half + j];
        }
        y[i] = low + high;
    }
}

/* As combine, with the weights `step` apart. */
static void combine_strided(const matrix *a, const double *weight, size_t step, double *restrict y)
{
    const size_t n = a->stride;
    memset(y, 0, a->width * sizeof *y);
    size_t i = 0;
    for (; i + 4 <= a->rows; i += 4) {
        const double *row = a->at + i * n, *w = weight + i * step;
        const double w0 = w[0], w1 = w[step], w2 = w[2 * step], w3 = w[3 * step];
#pragma omp simd
        for (size_t j = 0; j < a->width; j++)
            y[j] += (w0 * row[j] + w1 * row[n + j]) + (w2 * row[2 * n + j] + w3 * row[3 * n + j]);
    }
    for (; i < a->rows; i++)
        for (size_t j = 0; j < a->width; j++)
            y[j] += weight[i * step] * a->at[i * n + j];
}

static void combine(const matrix *a, const double *weight, double *y)
{
    combine_strided(a, weight, 1, y);
}

static void product(const matrix *a, const matrix *b, double *c)
{
    for (size_t i = 0; i < a->width; i++)
        combine_strided(b, a->at + i, a->stride, c + i * b->width);
}

static void chebyshev(const double *u, const matrix *t)
{
    for (size_t j = 0; j < t->width; j++) {
        t->at[j] = 1;
        t->at[t->stride + j] = u[j];
    }
    for (size_t p = 2; p < t->rows; p++) {
        double *row = t->at + p * t->stride;
        const double *last = row - t->stride, *before = last - t->stride;
#pragma omp simd
        for (size_t j = 0; j < t->width; j++)
            row[j] = 2 * u[j] * last[j] - before[j];
    }
}

static void pivot(const matrix *tableau, size_t k, double sign, double *work)
{
    const size_t n = tableau->width;
    double *chosen = tableau->at + k * tableau->stride;
    const double inverse = 1 / chosen[k];
    for (size_t j = 0; j < n; j++)
        work[j] = chosen[j] * inverse;
    for (size_t i = 0; i <= n; i++) {
        double *row = tableau->at + i * tableau->stride;
        const double factor = row[k];
#pragma omp simd
        for (size_t j = 0; j < n; j++)
            row[j] -= factor * work[j];
        row[k] = sign * factor * inverse;
    }
    for (size_t j = 0; j < n; j++)
        chosen[j] = sign * work[j];
    chosen[k] = -inverse;
}

static void extrapolate(size_t size, phase now, phase before, phase base, float *guess)
{
#pragma omp simd
    for (size_t i = 0; i < size; i++) {
        const double x = now.x[i], change = x - before.x[i];
        guess[i] = (float)(x + change);
        base.x[i] = x + change * (1.0 / 3);
        base.v[i] = now.v[i] + (now.v[i] - before.v[i]) * (1.0 / 3);
    }
}

static double coast(const oscillators *o, phase from, double *v)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < o->size; i++) {
        v[i] = VELOCITY_FLOOR + o->keep[i] * from.v[i] - o->spring[i] * from.x[i];
        sum += v[i];
    }
    return sum;
}

static double blend(const oscillators *o, const double *rows, double part, double *load)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t i = 0; i < o->size; i++) {
        const double value = rows[i] + part * (rows[o->size + i] - rows[i]);
        load[i] = value;
        sum += o->mobility[i] * value;
    }
    return sum;
}

static mode_sums push(const oscillators *o, const double *x, const double *load, double scale,
                      phase to, float *single)
{
    const double h = o->h;
    double power = 0, bath = 0, even = 0, odd = 0;
#pragma omp simd reduction(+ : power)
    for (size_t i = 0; i < o->size; i++) {
        const double v = to.v[i] + scale * o->mobility[i] * load[i], moved = x[i] + h * v;
        to.v[i] = v;
        to.x[i] = moved;
        single[i] = (float)moved;
        power += o->friction[i] * v * v;
    }
    for (size_t i = 0; i < o->drop; i += 2) {
        even += to.x[i];
        odd += to.x[i + 1];
    }
#pragma omp simd reduction(+ : bath)
    for (size_t i = o->drop; i < o->size; i++)
        bath += to.x[i];
    return (mode_sums){even, odd, bath, power};
}

void ds_kernels_portable(ds_kernels *kernels)
{
    *kernels = (ds_kernels){
        .name = "portable",
        .dots = dots,
        .combine = combine,
        .product = product,
        .chebyshev = chebyshev,
        .pivot = pivot,
        .extrapolate = extrapolate,
        .coast = coast,
        .blend = blend,
        .push = push,
    };
    ds_kernels_portable_single(kernels);
}
