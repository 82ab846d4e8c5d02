/* Carrying finished cases over from one results file to another. */
#ifndef STORE_REUSE_H
#define STORE_REUSE_H

#include "store/store.h"

/* Fills each case that `target` lacks from the case of `old` with the same model and parameters,
 * bit for bit, if that one is done. Adds their number to *copied. */
bool reuse_cases(store *target, store *old, stop_check *stopped, uint64_t *copied, fault *f);

#endif
