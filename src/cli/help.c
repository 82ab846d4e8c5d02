#include "cli/command.h"

#include <stdio.h>
#include <string.h>

static void print_row(char letter, const char *name, const char *argument, const char *help)
{
    char left[128];
    (void)snprintf(left, sizeof left, "%c%c%c %s %s", letter ? '-' : ' ', letter ? letter : ' ',
                   letter ? ',' : ' ', key_flag(name).text, argument ? argument : "");
    printf("  %-28s  %s\n", left, help);
}

static void describe_default(int parameter, char *text, size_t size)
{
    const parameter_info *info = input_info(parameter);
    ds_case published = ds_default_case(DS_MODEL_PUBLISHED), full = ds_default_case(DS_MODEL_FULL);
    double usual = ds_parameter_get(&published, parameter),
           other = ds_parameter_get(&full, parameter);
    if (info->kind == VALUE_CHOICE)
        (void)snprintf(text, size, " [%s]", info->choices[(int)usual]);
    else if (usual == other)
        (void)snprintf(text, size, " [%g]", usual);
    else
        (void)snprintf(text, size, " [%g; %g for full]", usual, other);
}

static void print_input(int input)
{
    const parameter_info *info = input_info(input);
    char help[256], preset[64] = "";
    if (input > PARAMETER_OH && input < PARAMETER_COUNT)
        describe_default(input, preset, sizeof preset);
    bool has_unit = strcmp(info->unit, "1") != 0;
    (void)snprintf(help, sizeof help, "%s%s%s%s", info->help,
                   !has_unit                 ? ""
                   : input < PARAMETER_COUNT ? ", in "
                                             : ", with a unit such as ",
                   has_unit ? info->unit : "", preset);
    print_row(0, info->name,
              info->kind == VALUE_CHOICE ? "NAME"
              : info->kind == VALUE_REAL ? "X"
                                         : "N",
              help);
}

static void print_keys(const command *c)
{
    printf("\nParameters, written as in a sweep file (defaults in brackets):\n");
    print_row(0, key_name(KEY_MODEL), "NAME", "published, one-point or full [published]");
    for (int input = 0; input < PARAMETER_COUNT; input++)
        print_input(input);
    printf("\nIn place of We, Bo and Oh:\n");
    print_row(0, key_name(KEY_FLUID), "NAME", "water or oil-5cst");
    for (int input = PARAMETER_COUNT; input < INPUT_COUNT; input++)
        print_input(input);
    if (!c->operand)
        return;
    printf("\nThe sweep:\n");
    print_row(0, key_name(KEY_TITLE), "TEXT", "a title for the results and their figures");
    print_row(0, key_name(KEY_DERIVE), "LIST", "limit, critical_We, both, or none");
    print_row(0, key_name(KEY_SAMPLES), "N", "Sobol points over the uniform and loguniform ranges");
}

void command_print_help(const command *c)
{
    printf("Usage: dropsweep %s %s\n\n%s\n\nOptions:\n", c->name, c->usage, c->description);
    for (const option *o = c->options; o < c->options + MAX_OPTIONS && o->name; o++)
        print_row(o->letter, o->name, o->argument, o->help);
    print_row('h', "help", NULL, "show this help");
    if (c->takes_keys)
        print_keys(c);
}
