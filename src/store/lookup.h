/* Single values from groups that are done, through a small cache. Derived results read along axes,
 * across the order in which the file lies. */
#ifndef STORE_LOOKUP_H
#define STORE_LOOKUP_H

#include "store/store.h"

typedef struct lookup lookup;

/* NULL if memory is short. Release it with free(). */
lookup *lookup_new(store *s);

/* The value that belongs to one of the plan's cases, whichever dimensions the group has. */
bool lookup_value(lookup *l, int group_id, int column_id, uint64_t case_index, double *value,
                  fault *f);

#endif
