/* The crossing is defined on a fine grid: the gap at each of the drop's surface points, with the
 * bath interpolated linearly between its own. Both surfaces are band-limited, so the coarse
 * outline, in single precision, says where to look, and only a few fine gaps are ever computed. */
#include "solver/crossing.h"

#include "solver/special.h"

enum { BATH_POINTS = 400 };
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
    crossing->series = ds_arena_matrix_single(arena, rough_terms, modes->bath_width);
    crossing->coefficients = ds_arena_floats(arena, rough_terms);

    const bool allocated = !scratch.failed && !arena->failed;
    if (allocated) {
        for (size_t i = 0; i < BATH_POINTS; i++)
            u[i] = 2 * (double)(i * i) / ((BATH_POINTS - 1) * (BATH_POINTS - 1)) - 1;
        ds_series_fill(modes->bath_count, modes->k, BATH_REACH, &series);
        modes->kernels->chebyshev(u, &chebyshev);
        modes->kernels->product(&chebyshev, &series, crossing->bessel.at);
        for (size_t i = 0; i < rough_terms * modes->bath_width; i++)
            crossing->series.at[i] = table_single(series.at[i]);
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
    crossing->gap = ds_arena_floats(arena, modes->outline.count);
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

typedef struct {
    double radius, gap;
} point;

static point surface_point(const ds_crossing *crossing, size_t i)
{
    const ds_modes *modes = crossing->modes;
    const double *x = modes->now.modes.x;
    double bulge, eta[2];
    matrix rows = crossing->legendre;
    rows.at = matrix_row(&rows, i), rows.rows = 1;
    modes->kernels->dots(&rows, x, &bulge);

    const double radius = (1 + bulge) * crossing->sin[i];
    const double place = radius >= BATH_REACH ? BATH_POINTS - 1
                         : radius > 0         ? radius * (1 / BATH_SPACING)
                                              : 0;
    const int cell = place < BATH_POINTS - 1 ? (int)place : BATH_POINTS - 2;
    rows = crossing->bessel;
    rows.at = matrix_row(&rows, (size_t)cell), rows.rows = 2;
    modes->kernels->dots(&rows, x + modes->step.drop, eta);
    const double bath = eta[0] + (place - cell) * (eta[1] - eta[0]);
    return (point){radius, modes->now.z - (1 + bulge) * crossing->cos[i] - bath};
}

/* Looks inward from point `outer`, which is given, as far as `inner`. The pole is left out: its
 * gap is zero by construction, so its sign is only rounding. */
static bool scan(const ds_crossing *crossing, size_t outer, point outside, size_t inner,
                 double *radius)
{
    for (size_t i = outer; i > inner && i > 1; i--) {
        const point inside = surface_point(crossing, i - 1);
        if (inside.gap * outside.gap < 0 && outside.radius < BATH_REACH) {
            const double part = inside.gap / (inside.gap - outside.gap);
            *radius = inside.radius + part * (outside.radius - inside.radius);
            return true;
        }
        outside = inside;
    }
    return false;
}

/* Steps outward from a guess until the drop is above the bath, then looks inward. */
static void refine(const ds_crossing *crossing, size_t guess, double *radius)
{
    point outside = surface_point(crossing, guess);
    while (outside.gap < 0 && guess + 1 < SURFACE_POINTS)
        outside = surface_point(crossing, ++guess);
    scan(crossing, guess, outside, 0, radius);
}

/* How far past outline point j its gap turns positive, by a parabola through three points. */
static float zero_between(const float *gap, size_t j)
{
    const float rise = gap[j + 1] - gap[j],
                bend = (gap[j + 1] - gap[j - 1]) / 2 - (gap[j] - gap[j - 1]);
    const float linear = -gap[j] / rise;
    const float part = linear + bend * linear * (1 - linear) / (rise + bend * (2 * linear - 1));
    return part >= 0 && part <= 1 ? part : linear >= 0 && linear <= 1 ? linear : 0;
}

void ds_crossing_find(const ds_crossing *crossing, double *radius)
{
    const ds_modes *modes = crossing->modes;
    const float *gap = crossing->gap;
    modes->kernels->dots_single(&crossing->series, modes->single + modes->step.drop,
                                crossing->coefficients);
    modes->kernels->gaps(&modes->outline, (float)(modes->now.z - 1), crossing->coefficients,
                         crossing->series.rows, (float)(2 / (BATH_REACH * BATH_REACH)),
                         crossing->gap);

    const size_t stride = modes->outline_stride, last = (SURFACE_POINTS - 1) / stride;
    if (!(gap[last] > 0)) { /* the drop has sunk, and may cross the bath anywhere */
        refine(crossing, SURFACE_POINTS - 1, radius);
        return;
    }
    for (size_t j = last - 1; j > 0; j--) {
        if (gap[j] < 0) {
            const size_t offset = (size_t)(zero_between(gap, j) * (float)stride) + 1;
            refine(crossing, j * stride + (offset < stride ? offset : stride), radius);
            return;
        }
        /* A low minimum may dip below the bath between outline points. */
        const size_t outer = (j + 1) * stride;
        if (gap[j] <= gap[j - 1] && gap[j] <= gap[j + 1] && 4 * gap[j] < gap[j - 1] + gap[j + 1] &&
            scan(crossing, outer, surface_point(crossing, outer), (j - 1) * stride, radius))
            return;
    }
    refine(crossing, stride, radius);
}
