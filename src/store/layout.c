#include "store/layout.h"

#include <stdio.h>
#include <string.h>

enum { WE = 1U << PARAMETER_WE, BO = 1U << PARAMETER_BO, OH = 1U << PARAMETER_OH };
enum { SETTINGS = ((1U << PARAMETER_COUNT) - 1) & ~(WE | BO | OH) };

/* clang-format off */
static const group groups[GROUP_COUNT] = {
    [GROUP_CASES] = {"cases", "checksum", .columns = {
        {"status", "1", "outcome of the impact", TYPE_STATUS},
        {"validity", "1", "departures from the range the paper tested", TYPE_VALIDITY},
        [CASE_SECONDS] = {"contact_time_seconds", "s", "contact time", TYPE_REAL}}},
    [GROUP_LIMIT] = {"upper bounds", "limit_checksum", 4, .columns = {
        {"limit_status", "1", "outcome at Bo = Oh = 0", TYPE_STATUS},
        {"alpha_limit", "1", "coefficient of restitution at Bo = Oh = 0", TYPE_REAL},
        {"contact_time_limit", "t_sigma", "contact time at Bo = Oh = 0", TYPE_REAL},
        {"penetration_limit", "R", "penetration depth at Bo = Oh = 0", TYPE_REAL}}},
    [GROUP_LOSS] = {"energy losses", "loss_checksum", 1, .columns = {
        {"energy_loss", "1", "alpha_limit^2 - alpha^2", TYPE_REAL}}},
    [GROUP_SCALE] = {"gravity scales", "scale_checksum", 1, .columns = {
        {"gravity_scale", "1", "Bo^2 / We", TYPE_REAL}}},
    [GROUP_GRAVITY_FIT] = {"gravity fits", "gravity_checksum", 4, .columns = {
        {"gravity_slope", "1", "slope of energy_loss against Bo^2 / We", TYPE_REAL},
        {"gravity_r2", "1", "coefficient of determination of that line", TYPE_REAL},
        {"gravity_points", "1", "bounces that the line is fitted to", TYPE_COUNT},
        {"gravity_intercept", "1", "the line's energy_loss at Bo = 0", TYPE_REAL}}},
    [GROUP_VISCOUS_FIT] = {"viscous fits", "viscous_checksum", 4, .columns = {
        {"viscous_slope", "1", "slope of energy_loss against Oh", TYPE_REAL},
        {"viscous_r2", "1", "coefficient of determination of that line", TYPE_REAL},
        {"viscous_points", "1", "bounces that the line is fitted to", TYPE_COUNT},
        {"viscous_intercept", "1", "the line's energy_loss at Oh = 0", TYPE_REAL}}},
    [GROUP_CRITICAL] = {"critical Weber numbers", "critical_checksum", 3, .columns = {
        {"critical_status", "1", "outcome of the search for critical_We", TYPE_CRITICAL_STATUS},
        {"critical_We", "1", "lowest Weber number that bounces", TYPE_REAL},
        {"critical_alpha_limit", "1", "alpha_limit at critical_We", TYPE_REAL}}},
    [GROUP_COEFFICIENT] = {"critical coefficients", "coefficient_checksum", 3, .columns = {
        {"critical_coefficient", "1", "C in critical_We = C Bo^2 / alpha_limit^2", TYPE_REAL},
        {"critical_r2", "1", "coefficient of determination of that fit", TYPE_REAL},
        {"critical_points", "1", "critical Weber numbers that C is fitted to", TYPE_COUNT}}},
};

/* When each derived group exists, and what its values depend on. */
static const struct {
    unsigned derive, axes, parameters;
} rules[GROUP_COUNT] = {
    [GROUP_LIMIT]       = {DERIVE_LIMIT,       0,  SETTINGS | WE},
    [GROUP_LOSS]        = {DERIVE_LIMIT,       0,  SETTINGS | WE | BO | OH},
    [GROUP_SCALE]       = {DERIVE_LIMIT,       0,  WE | BO},
    [GROUP_GRAVITY_FIT] = {DERIVE_LIMIT,       BO, SETTINGS | OH},
    [GROUP_VISCOUS_FIT] = {DERIVE_LIMIT,       OH, SETTINGS | WE | BO},
    [GROUP_CRITICAL]    = {DERIVE_CRITICAL_WE, WE, SETTINGS | BO | OH},
    [GROUP_COEFFICIENT] = {DERIVE_CRITICAL_WE, WE, SETTINGS | OH},
};
/* clang-format on */

static group case_group(const plan *p)
{
    group g = groups[GROUP_CASES];
    for (int m = 0; m < METRIC_COUNT; m++)
        g.columns[CASE_METRICS + m] =
            (column){ds_metrics[m].name, ds_metrics[m].unit, ds_metrics[m].help, TYPE_REAL};
    g.column_count = plan_is_physical(p) ? GROUP_COLUMNS : CASE_SECONDS;
    g.shape = shape_of_cases(p);
    return g;
}

group layout_group(const plan *p, int id)
{
    if (id == GROUP_CASES)
        return case_group(p);

    unsigned axes = 0, inputs = 0;
    for (int axis = 0; axis < p->axis_count; axis++)
        axes |= 1U << p->axes[axis];
    for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
        if (rules[id].parameters >> parameter & 1)
            inputs |= plan_dependencies(p, parameter);

    group g = groups[id];
    g.shape = id == GROUP_LOSS ? shape_of_cases(p) : shape_of_inputs(p, inputs);
    if (!(p->derive & rules[id].derive) || (axes & rules[id].axes) != rules[id].axes)
        g.column_count = 0;
    return g;
}

const char *layout_code_name(column_type type, int code)
{
    static const char *const critical[CRITICAL_STATUS_COUNT] = {
        "pending", "found", "always_bounces", "never_bounces", "blocked"};
    if (type == TYPE_STATUS && code >= 0 && code < STATUS_COUNT)
        return ds_status_name((ds_status)code);
    if (type == TYPE_CRITICAL_STATUS && code >= 0 && code < CRITICAL_STATUS_COUNT)
        return critical[code];
    return NULL;
}

void layout_measured_name(int metric, int kind, char name[NAME_SIZE])
{
    (void)snprintf(name, NAME_SIZE, "measured_%s%s", ds_metrics[metric].name,
                   kind == MEASURED_SD ? "_sd" : "");
}

double layout_file_bytes(const plan *p)
{
    enum { HEADER = 112 << 10, VARIABLE = 2 << 10 };
    double bytes = HEADER + (p->text ? (double)strlen(p->text) : 0);
    for (int id = 0; id < GROUP_COUNT; id++) {
        group g = layout_group(p, id);
        for (int c = 0; c < g.column_count; c++) {
            bool wide = g.columns[c].type == TYPE_REAL || g.columns[c].type == TYPE_COUNT;
            bytes += VARIABLE + (wide ? 8.0 : 1.0) * (double)g.shape.count;
        }
        if (g.column_count)
            bytes += VARIABLE + 8.0 * (double)g.shape.count;
    }
    for (int input = 0; input < INPUT_COUNT; input++)
        bytes += 8.0 * (double)shape_of_inputs(p, plan_dependencies(p, input)).count;
    int list_columns = p->axis_count == 0;
    for (int m = 0; m < METRIC_COUNT; m++)
        list_columns += !!p->measured[m][MEASURED_VALUE] + !!p->measured[m][MEASURED_SD];
    return bytes + 8.0 * list_columns * (double)p->case_count;
}
