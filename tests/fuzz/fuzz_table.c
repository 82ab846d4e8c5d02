/* Case tables, alone and beside flags. As `cases`, the input is never taken for a sweep file. */
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const plan_override flags[] = {
        {"cases", write_input(data, size)}, {"model", "full"}, {"viscosity", "2 cSt"}};
    check_request((plan_request){NULL, flags, 1 + size % 3, NULL});
    return 0;
}
