/* plan_finish on a sound plan with arbitrary damage, as a foreign results file would give it. */
#include "harness.h"

#include <stdlib.h>
#include <string.h>

enum { EDIT_BYTES = 2 + sizeof(double), MOST_VALUES = 4 };

static void resize(plan_input *input, size_t count, double value)
{
    double *values = malloc(count * sizeof *values + 1);
    if (!values)
        abort();
    for (size_t k = 0; k < count; k++)
        values[k] = k < input->count ? input->values[k] : value * (double)(k + 1);
    free(input->values);
    input->values = values;
    input->count = count;
}

static void damage(plan *p, const uint8_t edit[EDIT_BYTES])
{
    plan_input *input = &p->inputs[edit[1] % INPUT_COUNT];
    double real;
    int whole;
    memcpy(&real, edit + 2, sizeof real);
    memcpy(&whole, edit + 2, sizeof whole);
    int kind = edit[0] % 8;
    if (kind == 0) {
        input->source = (input_source)(edit[2] % 8);
        resize(input, edit[3] % (MOST_VALUES + 1), input->count ? input->values[0] : 1);
    } else if (kind == 1 && input->count > 0) {
        input->values[edit[0] / 8 % input->count] = real;
    } else if (kind == 2 && p->axis_count >= 0 && p->axis_count < INPUT_COUNT) {
        p->axes[p->axis_count++] = (int)edit[1] - 1;
    } else if (kind == 3) {
        p->axis_count = whole;
    } else if (kind == 4) {
        memcpy(&p->case_count, edit + 2, sizeof p->case_count);
    } else if (kind == 5) {
        p->model = (ds_model)edit[1];
    } else if (kind == 6) {
        p->derive = edit[1];
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const plan_override flags[] = {{"We", "1"},         {"Bo", "0.1"},
                                          {"Oh", "0.1"},       {"radius", "1mm"},
                                          {"speed", "20cm/s"}, {"fluid", "water"}};
    plan p;
    fault f = {0};
    require(plan_read(&(plan_request){NULL, flags + 3 * (size % 2), 3, NULL}, &p, &f));
    for (size_t at = 0; at + EDIT_BYTES <= size; at += EDIT_BYTES)
        damage(&p, data + at);
    if (plan_finish(&p, &f))
        check_plan(&p);
    else
        check_message(f.message);
    plan_free(&p);
    return 0;
}
