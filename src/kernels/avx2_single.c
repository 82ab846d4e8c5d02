/* The kernels in single precision: the drop's outline and the bath's curvature. */
#include "kernels/avx2.h"

#include <string.h>

/* Lanes i and i + 4 of the result add up to the total of sum[i]. */
AVX2_INLINE __m256 gather_totals(const __m256 sum[4])
{
    return _mm256_hadd_ps(_mm256_hadd_ps(sum[0], sum[1]), _mm256_hadd_ps(sum[2], sum[3]));
}

/* The dot products of eight rows of width n. */
AVX2_INLINE __m256 dot_rows(const float *row, size_t n, const float *x)
{
    __m256 sum[8] = {0};
    for (size_t j = 0; j < n; j += 8, row += 8) {
        const __m256 v = _mm256_load_ps(x + j);
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++)
            sum[i] = _mm256_fmadd_ps(_mm256_load_ps(row + i * n), v, sum[i]);
    }
    const __m256 low = gather_totals(sum), high = gather_totals(sum + 4);
    return _mm256_blend_ps(low, high, 0xf0) + _mm256_permute2f128_ps(low, high, 0x21);
}

static AVX2 void dots_single(const matrix_single *a, const float *x, float *y)
{
    for (size_t i = 0; i < a->rows; i += 8)
        _mm256_store_ps(y + i, dot_rows(a->at + i * a->width, a->width, x));
}

AVX2_INLINE void combine_columns(matrix_single a, const float *weight, float *y, size_t j,
                                 size_t vectors)
{
    __m256 sum[8] = {0};
    const float *row = a.at + j;
    for (size_t i = 0; i < a.rows; i++, row += a.width) {
        const __m256 w = _mm256_broadcast_ss(weight + i);
#pragma GCC unroll 8
        for (size_t v = 0; v < vectors; v++)
            sum[v] = _mm256_fmadd_ps(w, _mm256_load_ps(row + 8 * v), sum[v]);
    }
#pragma GCC unroll 8
    for (size_t v = 0; v < vectors; v++)
        _mm256_store_ps(y + j + 8 * v, sum[v]);
}

static AVX2 void combine_single(const matrix_single *a, const float *weight, float *y)
{
    size_t j = 0;
    for (; j + 64 <= a->width; j += 64)
        combine_columns(*a, weight, y, j, 8);
    if (j < a->width)
        combine_columns(*a, weight, y, j, OUTLINE_BLOCK / 8);
}

AVX2_INLINE __m256 radii(const outline *drop, size_t i)
{
    return (1 + _mm256_load_ps(drop->bulge + i)) * _mm256_load_ps(drop->sin + i);
}

static AVX2 float widest(const outline *drop)
{
    __m256 most = _mm256_setzero_ps();
    for (size_t i = 0; i < drop->count; i += 16)
        most = _mm256_max_ps(_mm256_max_ps(radii(drop, i), radii(drop, i + 8)), most);
    most = _mm256_max_ps(most, _mm256_permute2f128_ps(most, most, 1));
    most = _mm256_max_ps(most, _mm256_permute_ps(most, 0x4e));
    most = _mm256_max_ps(most, _mm256_permute_ps(most, 0xb1));
    for (size_t i = 0; i < drop->count; i += 8) {
        const int found = _mm256_movemask_ps(_mm256_cmp_ps(radii(drop, i), most, _CMP_EQ_OQ));
        if (found)
            return outline_peak(drop, i + (size_t)__builtin_ctz((unsigned)found));
    }
    return outline_peak(drop, 0);
}

static AVX2 void gaps(const outline *points, float lift, const float *series, size_t terms,
                      float scale, float *gap)
{
    enum { VECTORS = OUTLINE_BLOCK / 8 };
    const outline drop = *points;
    for (size_t j = 0; j < drop.count; j += OUTLINE_BLOCK) {
        __m256 twice[VECTORS], even[VECTORS] = {0}, odd[VECTORS] = {0};
#pragma GCC unroll 8
        for (size_t v = 0; v < VECTORS; v++) {
            const __m256 r = radii(&drop, j + 8 * v);
            twice[v] = _mm256_min_ps(2 * scale * r * r - 2, _mm256_set1_ps(2));
        }
        for (size_t p = terms; p > 0; p -= 2) /* Clenshaw's recurrence */
#pragma GCC unroll 8
            for (size_t v = 0; v < VECTORS; v++) {
                odd[v] = _mm256_fmadd_ps(twice[v], even[v], series[p - 1] - odd[v]);
                even[v] = _mm256_fmadd_ps(twice[v], odd[v], series[p - 2] - even[v]);
            }
#pragma GCC unroll 8
        for (size_t v = 0; v < VECTORS; v++) {
            const size_t i = j + 8 * v;
            const __m256 height =
                _mm256_fnmadd_ps(_mm256_load_ps(drop.bulge + i), _mm256_load_ps(drop.cos + i),
                                 lift + _mm256_load_ps(drop.versine + i));
            _mm256_store_ps(gap + i, height - _mm256_fnmadd_ps(0.5F * twice[v], odd[v], even[v]));
        }
    }
}

/* Adds the weighted sum of eight rows of width n to y. */
AVX2_INLINE void add_rows(const float *row, size_t n, __m256 weights, float *y)
{
    __m256 weight[8];
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++)
        weight[i] = _mm256_permutevar8x32_ps(weights, _mm256_set1_epi32(i));
    for (size_t j = 0; j < n; j += 8, row += 8) {
        __m256 sum = _mm256_load_ps(y + j);
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; i++)
            sum = _mm256_fmadd_ps(weight[i], _mm256_load_ps(row + i * n), sum);
        _mm256_store_ps(y + j, sum);
    }
}

AVX2_INLINE __m256 excess_tension(__m256 slope, const float *area)
{
    const __m256 square = slope * slope, stretched = 1 + square;
    return _mm256_load_ps(area) * slope * square / (stretched + _mm256_sqrt_ps(stretched));
}

/* A block of rows is used again while it is still in the first-level cache. That comes one block
 * late, so that its square roots and divisions overlap the next block's products. */
static AVX2 void curvature(const matrix_single *slopes, const float *area, const float *x,
                           float *force)
{
    const size_t n = slopes->width;
    const float *block = slopes->at;
    memset(force, 0, n * sizeof *force);
    __m256 weights = excess_tension(dot_rows(block, n, x), area);
    for (size_t i = 8; i < slopes->rows; i += 8, block += 8 * n) {
        const __m256 next = excess_tension(dot_rows(block + 8 * n, n, x), area + i);
        add_rows(block, n, weights, force);
        weights = next;
    }
    add_rows(block, n, weights, force);
}

void ds_kernels_avx2_single(ds_kernels *kernels)
{
    kernels->dots_single = dots_single;
    kernels->combine_single = combine_single;
    kernels->widest = widest;
    kernels->gaps = gaps;
    kernels->curvature = curvature;
}
