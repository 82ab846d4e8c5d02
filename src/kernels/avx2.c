#include "kernels/kernels.h"
void ds_kernels_avx2(ds_kernels *kernels)
{
    (void)kernels;
}
