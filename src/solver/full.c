/* The full kinematic match, by BDF2 steps. Such a step is a backward Euler step of size 2 dt / 3
 * from the state (4 now - before) / 3. */
#include "solver/curvature.h"
#include "solver/rings.h"

#include <string.h>

typedef struct {
    ds_modes *modes;
    ds_curvature curvature;
    ds_rings rings;
    phase base;
    double *load;
    double *impulse; /* h / mass for the bath's modes */
} full;

static ds_error build(ds_arena *arena, ds_modes *modes, const ds_case *impact, void **self)
{
    full *contact = *self = ds_arena_take(arena, 1, sizeof *contact);
    if (!contact)
        return DS_ERROR_MEMORY;
    const size_t size = modes->step.size;
    contact->modes = modes;
    contact->base = (phase){ds_arena_doubles(arena, size), ds_arena_doubles(arena, size)};
    contact->load = ds_arena_doubles(arena, size);
    contact->impulse = ds_arena_doubles(arena, modes->bath_width);
    const ds_error error =
        ds_curvature_build(&contact->curvature, arena, modes, impact->bath_radius);
    return error ? error : ds_rings_build(&contact->rings, arena, modes, (size_t)impact->rings);
}

static void start(void *self, const ds_case *impact)
{
    full *contact = self;
    ds_modes *modes = contact->modes;
    ds_modes_start(modes, impact, 2 * impact->dt / 3);
    modes->before.z -= impact->dt * modes->now.w;
    ds_rings_start(&contact->rings);
    memset(contact->load, 0, modes->step.size * sizeof *contact->load);
    for (size_t m = 0; m < modes->bath_count; m++)
        contact->impulse[m] = modes->step.h / modes->mass[modes->step.drop + m];
}

static double base_of(double now, double before)
{
    return now + (now - before) * (1.0 / 3);
}

/* The state from which the step starts, with the curvature's force at the extrapolated shape. */
static void find_base(const full *contact)
{
    const ds_modes *modes = contact->modes;
    const phase now = modes->now.modes, before = modes->before.modes, base = contact->base;
    const size_t drop = modes->step.drop;
    for (size_t i = 0; i < modes->step.size; i++) {
        base.x[i] = base_of(now.x[i], before.x[i]);
        base.v[i] = base_of(now.v[i], before.v[i]);
    }
    for (size_t m = 0; m < modes->bath_width; m++)
        contact->curvature.heights[m] = (float)(2 * now.x[drop + m] - before.x[drop + m]);
    const float *force = ds_curvature_force(&contact->curvature);
    for (size_t m = 0; m < modes->bath_width; m++)
        base.v[drop + m] += contact->impulse[m] * force[m];
}

static bool step(void *self, bool may_renew, ds_touch *touch)
{
    (void)may_renew; /* a ring touches whenever it meets the bath */
    full *contact = self;
    ds_modes *modes = contact->modes;
    find_base(contact);
    ds_modes_coast(modes, contact->base, base_of(modes->now.z, modes->before.z),
                   base_of(modes->now.w, modes->before.w));
    if (!ds_rings_press(&contact->rings, contact->load, touch))
        return false;
    ds_modes_push(modes, contact->load, touch->force > 0, 2 * M_PI * touch->force);
    return true;
}

static double excess_energy(void *self, const double *x)
{
    const full *contact = self;
    return ds_curvature_energy(&contact->curvature, x + contact->modes->step.drop);
}

const ds_contact ds_contact_full = {false, build, start, step, excess_energy};
