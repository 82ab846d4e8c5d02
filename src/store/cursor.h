/* Reading a group record by record, in bounded memory. */
#ifndef STORE_CURSOR_H
#define STORE_CURSOR_H

#include "store/store.h"

enum { CURSOR_WINDOW = 4096 };

/* Set the first two members, and the rest to zero. Quick when nearby records are read together. */
typedef struct {
    store *store;
    int group_id;
    uint64_t first, count;
    record *window;
} cursor;

/* NULL after a fault. The record lasts until the next call. */
const record *cursor_get(cursor *c, uint64_t element, fault *f);

void cursor_free(cursor *c);

/* Adds the records from `first` up to `end` to a tally. `stopped` may be NULL. */
bool cursor_tally(store *s, int group_id, uint64_t first, uint64_t end, stop_check *stopped,
                  tally *t, fault *f);

#endif
