#include "store/lookup.h"

#include <stdlib.h>

enum { BLOCK = 64, SLOT_BITS = 10 };

typedef struct {
    uint64_t key; /* zero while empty */
    double values[BLOCK];
} slot;

struct lookup {
    store *store;
    slot slots[1 << SLOT_BITS];
};

lookup *lookup_new(store *s)
{
    lookup *l = calloc(1, sizeof *l);
    if (l)
        l->store = s;
    return l;
}

bool lookup_value(lookup *l, int group_id, int column_id, uint64_t case_index, double *value,
                  fault *f)
{
    const shape *dimensions = &store_group(l->store, group_id)->shape;
    uint64_t element = shape_from_case(dimensions, case_index), block = element / BLOCK;
    uint64_t key = (block * GROUP_COUNT + group_id) * GROUP_COLUMNS + column_id + 1;
    /* Fibonacci hashing, so that the equal strides of an axis do not all meet in one slot. */
    slot *cached = &l->slots[key * 0x9e3779b97f4a7c15 >> (64 - SLOT_BITS)];
    if (cached->key != key) {
        uint64_t left = dimensions->count - block * BLOCK;
        cached->key = 0;
        if (!store_read_column(l->store, group_id, column_id, block * BLOCK,
                               left < BLOCK ? left : BLOCK, cached->values, f))
            return false;
        cached->key = key;
    }
    *value = cached->values[element % BLOCK];
    return true;
}
