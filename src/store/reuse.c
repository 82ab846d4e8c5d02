#include "store/reuse.h"

#include "store/cursor.h"
#include "store/finder.h"

#include <stdlib.h>

typedef struct {
    store *target;
    finder finder;
    cursor old;
    record records[STORE_BATCH];
    keyed_index wanted[STORE_BATCH]; /* the old index, and the place in `records` */
} copier;

/* Sorted, so that the old file is read forward whatever the order of its axes. */
static size_t list_wanted(copier *c, uint64_t first, size_t count)
{
    size_t wanted = 0;
    for (size_t i = 0; i < count; i++) {
        double values[INPUT_COUNT];
        uint64_t old_index;
        plan_values(store_plan(c->target), first + i, values);
        if (c->records[i].state != RECORD_DONE && finder_find(&c->finder, values, &old_index))
            c->wanted[wanted++] = (keyed_index){old_index, i};
    }
    keyed_index_sort(c->wanted, wanted);
    return wanted;
}

static bool copy_batch(copier *c, uint64_t first, size_t count, uint64_t *copied, fault *f)
{
    if (!store_read(c->target, GROUP_CASES, first, count, c->records, f))
        return false;
    size_t wanted = list_wanted(c, first, count);
    for (size_t w = 0; w < wanted; w++) {
        const record *old = cursor_get(&c->old, c->wanted[w].key, f);
        if (!old)
            return false;
        if (old->state != RECORD_DONE)
            continue;
        uint64_t place = c->wanted[w].index;
        c->records[place] = *old;
        record_set_seconds(&c->records[place],
                           plan_time_scale(store_plan(c->target), first + place));
        ++*copied;
    }
    return wanted == 0 || store_write(c->target, GROUP_CASES, first, count, c->records, f);
}

bool reuse_cases(store *target, store *old, stop_check *stopped, uint64_t *copied, fault *f)
{
    const plan *p = store_plan(target);
    if (p->model != store_plan(old)->model)
        return true;
    copier *c = calloc(1, sizeof *c);
    if (!c)
        return FAIL_MEMORY(f);
    c->target = target;
    c->old = (cursor){.store = old, .group_id = GROUP_CASES};
    bool ok = finder_init(&c->finder, store_plan(old), p, f);
    for (uint64_t first = 0; first < p->case_count && ok; first += STORE_BATCH) {
        uint64_t left = p->case_count - first;
        ok =
            !stopped(f) && copy_batch(c, first, left < STORE_BATCH ? left : STORE_BATCH, copied, f);
    }
    finder_free(&c->finder);
    cursor_free(&c->old);
    free(c);
    return ok;
}
