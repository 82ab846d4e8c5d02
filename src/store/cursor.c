#include "store/cursor.h"

#include <stdlib.h>

const record *cursor_get(cursor *c, uint64_t element, fault *f)
{
    if (!c->window)
        c->window = malloc(CURSOR_WINDOW * sizeof *c->window);
    if (!c->window) {
        (void)FAIL_MEMORY(f);
        return NULL;
    }
    if (element < c->first || element >= c->first + c->count) {
        uint64_t first = element - element % CURSOR_WINDOW;
        uint64_t left = store_group(c->store, c->group_id)->shape.count - first;
        uint64_t count = left < CURSOR_WINDOW ? left : CURSOR_WINDOW;
        c->count = 0;
        if (!store_read(c->store, c->group_id, first, count, c->window, f))
            return NULL;
        c->first = first;
        c->count = count;
    }
    return &c->window[element - c->first];
}

void cursor_free(cursor *c)
{
    free(c->window);
    c->window = NULL;
    c->count = 0;
}

bool cursor_tally(store *s, int group_id, uint64_t first, uint64_t end, stop_check *stopped,
                  tally *t, fault *f)
{
    cursor c = {.store = s, .group_id = group_id};
    uint64_t element = first;
    for (; element < end; element++) {
        if (element % CURSOR_WINDOW == 0 && stopped && stopped(f))
            break;
        const record *r = cursor_get(&c, element, f);
        if (!r)
            break;
        record_count(store_group(s, group_id), r, t);
    }
    cursor_free(&c);
    return element >= end;
}
