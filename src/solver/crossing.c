/* The crossing is defined on a fine grid: the gap at each of the drop's surface points, with the
 * bath interpolated linearly between its own. Both surfaces are band-limited, so the coarse
 * outline, in single precision, says where to look, and only a few fine gaps are ever computed. */
#include "solver/crossing.h"

#include "solver/special.h"

#include <stdlib.h>

enum { SURFACE_POINTS = 600, BATH_POINTS = 400 };
#define SURFACE_SPACING (0.75 * M_PI / (SURFACE_POINTS - 1))
#define BATH_REACH 1.5
#define BATH_SPACING (BATH_REACH / (BATH_POINTS - 1))

static ds_error build_bath(ds_crossing *crossing, ds_arena *arena)
{
    const ds_modes *modes = crossing->modes;
    const double k_max = modes->k[modes->bath_count - 1];
    const size_t rough_terms = round_up(ds_series_terms(k_max, BATH_REACH, 0.7), FLOAT_LANES);
    const size_t terms = round_up(ds_series_terms(k_max, BATH_REACH, 14), FLOAT_LANES);
    ds_arena scratch = {0};
    const matrix series = ds_arena_matrix(&scratch, terms, modes->bath_width);
    const matrix chebyshev = ds_arena_matrix(&scratch, terms, BATH_POINTS);
    double *u = ds_arena_doubles(&scratch, BATH_POINTS);
    crossing->bessel = ds_arena_matrix(arena, BATH_POINTS, modes->bath_width);
    crossing->series = ds_arena_tiled(arena, rough_terms, modes->bath_width);
    crossing->coefficients = ds_arena_floats(arena, rough_terms);

    const bool allocated = !scratch.failed && !arena->failed;
    if (allocated) {
        for (size_t i = 0; i < BATH_POINTS; i++)
            u[i] = 2 * (double)(i * i) / ((BATH_POINTS - 1) * (BATH_POINTS - 1)) - 1;
        ds_series_fill(modes->bath_count, modes->k, BATH_REACH, &series);
        modes->kernels->chebyshev(u, &chebyshev);
        modes->kernels->product(&chebyshev, &series, crossing->bessel.at);
        for (size_t p = 0; p < rough_terms; p++)
            for (size_t m = 0; m < modes->bath_count; m++)
                *tiled_entry(&crossing->series, p, m) = table_single(matrix_row(&series, p)[m]);
    }
    ds_arena_free(&scratch);
    return allocated ? DS_OK : DS_ERROR_MEMORY;
}

ds_error ds_crossing_build(ds_crossing *crossing, ds_arena *arena, const ds_modes *modes)
{
    crossing->modes = modes;
    crossing->sin = ds_arena_doubles(arena, SURFACE_POINTS);
    crossing->cos = ds_arena_doubles(arena, SURFACE_POINTS);
    crossing->legendre = ds_arena_matrix(arena, SURFACE_POINTS, modes->step.drop);
    crossing->gap = ds_arena_floats(arena, 2 * modes->outline.half + 1);
    if (arena->failed)
        return DS_ERROR_MEMORY;
    for (size_t i = 0; i < SURFACE_POINTS; i++) {
        const double theta = (double)i * SURFACE_SPACING;
        crossing->sin[i] = sin(theta);
        crossing->cos[i] = cos(theta);
        if (!ds_legendre_row(modes->degree, theta, matrix_row(&crossing->legendre, i)))
            return DS_ERROR_GSL;
    }
    return build_bath(crossing, arena);
}

/* The two ends of the stretch from surface point i to the next. */
typedef struct {
    double radius[2], gap[2];
} segment;

static segment segment_at(const ds_crossing *crossing, int i)
{
    const ds_modes *modes = crossing->modes;
    const double *x = modes->now.modes.x;
    matrix rows = crossing->legendre;
    rows.at = matrix_row(&rows, (size_t)i), rows.rows = 2;
    double bulge[2], place[2], eta[BATH_POINTS];
    modes->kernels->dots(&rows, x, bulge);

    segment ends;
    int cell[2];
    for (int end = 0; end < 2; end++) {
        ends.radius[end] = (1 + bulge[end]) * crossing->sin[i + end];
        place[end] = clamp(ends.radius[end] * (1 / BATH_SPACING), 0, BATH_POINTS - 1 - 1e-12);
        cell[end] = (int)place[end];
    }
    const int first = cell[0] < cell[1] ? cell[0] : cell[1];
    rows = crossing->bessel;
    rows.at = matrix_row(&rows, (size_t)first), rows.rows = (size_t)abs(cell[1] - cell[0]) + 2;
    modes->kernels->dots(&rows, x + modes->step.drop, eta + first);
    for (int end = 0; end < 2; end++) {
        const double *near = eta + cell[end];
        const double bath = near[0] + (place[end] - cell[end]) * (near[1] - near[0]);
        ends.gap[end] = modes->now.z - (1 + bulge[end]) * crossing->cos[i + end] - bath;
    }
    return ends;
}

/* Steps outward from segment i until the drop is above the bath, then looks inward as far as
 * segment `inner`. The pole's segment is left out: the gap there is zero by construction, so its
 * sign is only rounding. */
static bool search(const ds_crossing *crossing, int i, int inner, double *radius)
{
    const int last = SURFACE_POINTS - 2;
    i = i < 1 ? 1 : i > last ? last : i;
    segment ends = segment_at(crossing, i);
    while (ends.gap[1] < 0 && i < last)
        ends = segment_at(crossing, ++i);
    while (!(ends.gap[0] * ends.gap[1] < 0 && ends.radius[1] < BATH_REACH)) {
        if (i <= inner || i == 1)
            return false;
        ends = segment_at(crossing, --i);
    }
    const double part = ends.gap[0] / (ends.gap[0] - ends.gap[1]);
    *radius = ends.radius[0] + part * (ends.radius[1] - ends.radius[0]);
    return true;
}

/* The segment at a place on the outline, counted in its points. */
static int segment_of(const outline *drop, double place)
{
    return (int)((place + 0.5) * (M_PI / 2 / SURFACE_SPACING / (double)drop->half));
}

/* How far past outline point j the gap turns positive, by a parabola through three points. */
static double zero_after(const float *gap, size_t j)
{
    const float rise = gap[j + 1] - gap[j], bend = j > 0 ? (rise - (gap[j] - gap[j - 1])) / 2 : 0;
    const float linear = -gap[j] / rise;
    return clamp(linear + bend * linear * (1 - linear) / (rise + bend * (2 * linear - 1)), 0, 1);
}

/* Fills in the outline's gaps, and returns the point from which they only grow. The drop's upper
 * half is left out if all of the bath lies below its equator. */
static size_t screen(const ds_crossing *crossing)
{
    const ds_modes *modes = crossing->modes;
    float *series = crossing->coefficients, swing = 0;
    modes->kernels->dots_single(&crossing->series, modes->single + modes->step.drop, series);
#pragma omp simd reduction(+ : swing)
    for (size_t p = 0; p < crossing->series.rows; p++)
        swing += fabsf(series[p]);
    const float highest = series[0] + (swing - fabsf(series[0]));
    const size_t count = (highest < modes->now.z - 0.05 ? 1 : 2) * modes->outline.half;
    series[0] -= (float)(modes->now.z - 1);
    crossing->gap[count] = 0; /* so that the last point is no minimum */
    return modes->kernels->gaps(&modes->outline, count, series, crossing->series.rows,
                                (float)(2 / (BATH_REACH * BATH_REACH)), crossing->gap);
}

void ds_crossing_find(const ds_crossing *crossing, double *radius)
{
    const outline *drop = &crossing->modes->outline;
    const float *gap = crossing->gap;
    for (size_t j = screen(crossing); j > 0; j--) {
        const double place = (double)j;
        if (gap[j - 1] < 0) {
            search(crossing, segment_of(drop, place - 1 + zero_after(gap, j - 1)), 0, radius);
            return;
        }
        /* A low minimum may dip below the bath between outline points. */
        if (gap[j] <= gap[j - 1] && gap[j] <= gap[j + 1] && 4 * gap[j] < gap[j - 1] + gap[j + 1] &&
            search(crossing, segment_of(drop, place + 1), segment_of(drop, place - 1), radius))
            return;
    }
    search(crossing, segment_of(drop, 0.5), 0, radius);
}
