/* The passes over all the oscillators. Each copies the description of them first: a vector store
 * may alias anything, and would have the pointers loaded again. */
#include "kernels/avx2.h"

static AVX2 double coast(const oscillators *modes, phase from, phase to)
{
    const oscillators o = *modes;
    const __m256d h = _mm256_set1_pd(o.h), floor = _mm256_set1_pd(VELOCITY_FLOOR);
    __m256d sum[2] = {0};
    for (size_t j = 0; j < o.size; j += 8)
#pragma GCC unroll 8
        for (size_t half = 0; half < 2; half++) {
            const size_t i = j + 4 * half;
            __m256d x = _mm256_load_pd(from.x + i), v = _mm256_load_pd(from.v + i);
            v = _mm256_fmadd_pd(_mm256_load_pd(o.keep + i), v, floor);
            v = _mm256_fnmadd_pd(_mm256_load_pd(o.spring + i), x, v);
            x = _mm256_fmadd_pd(h, v, x);
            _mm256_store_pd(to.v + i, v);
            _mm256_store_pd(to.x + i, x);
            sum[half] += x;
        }
    return total(sum[0] + sum[1]);
}

static AVX2 double blend(const oscillators *modes, const double *rows, double part, double *load)
{
    const oscillators o = *modes;
    const __m256d parts = _mm256_set1_pd(part);
    __m256d sum[2] = {0};
    for (size_t j = 0; j < o.size; j += 8)
#pragma GCC unroll 8
        for (size_t half = 0; half < 2; half++) {
            const size_t i = j + 4 * half;
            const __m256d first = _mm256_load_pd(rows + i),
                          second = _mm256_load_pd(rows + o.size + i);
            const __m256d value = _mm256_fmadd_pd(parts, second - first, first);
            _mm256_store_pd(load + i, value);
            sum[half] = _mm256_fmadd_pd(_mm256_load_pd(o.mobility + i), value, sum[half]);
        }
    return total(sum[0] + sum[1]);
}

static AVX2 mode_sums push(const oscillators *modes, const double *load, double scale, phase state,
                           float *single)
{
    const oscillators o = *modes;
    const __m256d by_v = _mm256_set1_pd(scale), by_x = _mm256_set1_pd(scale * o.h);
    __m256d power[2] = {0}, sum = {0}, drop_sum = {0};
    for (size_t j = 0; j < o.size; j += 8) {
        if (j == o.drop) {
            drop_sum = sum;
            sum = _mm256_setzero_pd();
        }
        __m256d x[2];
#pragma GCC unroll 8
        for (size_t half = 0; half < 2; half++) {
            const size_t i = j + 4 * half;
            const __m256d kick = _mm256_load_pd(o.mobility + i) * _mm256_load_pd(load + i);
            const __m256d v = _mm256_fmadd_pd(by_v, kick, _mm256_load_pd(state.v + i));
            x[half] = _mm256_fmadd_pd(by_x, kick, _mm256_load_pd(state.x + i));
            _mm256_store_pd(state.v + i, v);
            _mm256_store_pd(state.x + i, x[half]);
            _mm_store_ps(single + i, _mm256_cvtpd_ps(x[half]));
            power[half] = _mm256_fmadd_pd(_mm256_load_pd(o.friction + i), v * v, power[half]);
        }
        sum += x[0] + x[1];
    }
    const __m128d drop = fold(drop_sum);
    return (mode_sums){drop[0], drop[1], total(sum), total(power[0] + power[1])};
}

void ds_kernels_avx2_modes(ds_kernels *kernels)
{
    kernels->coast = coast;
    kernels->blend = blend;
    kernels->push = push;
}
