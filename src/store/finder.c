#include "store/finder.h"

#include "store/record.h"

#include <stdlib.h>

static int compare_keys(const void *left, const void *right)
{
    const keyed_index *a = left, *b = right;
    return (a->key > b->key) - (a->key < b->key);
}

void keyed_index_sort(keyed_index *entries, size_t count)
{
    qsort(entries, count, sizeof *entries, compare_keys);
}

static uint64_t key_of(const double *values, int count)
{
    uint64_t key = 0;
    for (int i = 0; i < count; i++)
        key = checksum_add(key, values[i]);
    return key;
}

static bool index_axis(finder *out, int input)
{
    const plan_input *axis = &out->plan->inputs[input];
    keyed_index *entries = out->axes[input] = malloc(axis->count * sizeof *entries);
    if (!entries)
        return false;
    for (size_t i = 0; i < axis->count; i++)
        entries[i] = (keyed_index){key_of(&axis->values[i], 1), i};
    keyed_index_sort(entries, axis->count);
    return true;
}

static bool index_cases(finder *out)
{
    out->cases = malloc(out->plan->case_count * sizeof *out->cases);
    if (!out->cases)
        return false;
    for (uint64_t i = 0; i < out->plan->case_count; i++) {
        double values[INPUT_COUNT];
        plan_values(out->plan, i, values);
        out->cases[i] = (keyed_index){key_of(values, PARAMETER_COUNT), i};
    }
    keyed_index_sort(out->cases, out->plan->case_count);
    return true;
}

bool finder_init(finder *out, const plan *p, const plan *seeker, fault *f)
{
    *out = (finder){.plan = p};
    bool by_axis = p->axis_count && (!plan_is_physical(p) || plan_is_physical(seeker));
    bool ok = by_axis || index_cases(out);
    for (int axis = 0; by_axis && axis < p->axis_count && ok; axis++)
        ok = index_axis(out, p->axes[axis]);
    return ok || FAIL_MEMORY(f);
}

static const keyed_index *search(const keyed_index *entries, size_t count, uint64_t key)
{
    return bsearch(&(keyed_index){.key = key}, entries, count, sizeof *entries, compare_keys);
}

static bool find_candidate(const finder *in, const double values[INPUT_COUNT], uint64_t *index)
{
    const plan *p = in->plan;
    if (in->cases) {
        const keyed_index *hit = search(in->cases, p->case_count, key_of(values, PARAMETER_COUNT));
        *index = hit ? hit->index : 0;
        return hit != NULL;
    }
    *index = 0;
    for (int axis = 0; axis < p->axis_count; axis++) {
        int input = p->axes[axis];
        size_t count = p->inputs[input].count;
        const keyed_index *hit = search(in->axes[input], count, key_of(&values[input], 1));
        if (!hit)
            return false;
        *index = *index * count + hit->index;
    }
    return true;
}

bool finder_find(const finder *in, const double values[INPUT_COUNT], uint64_t *index)
{
    if (!find_candidate(in, values, index))
        return false;
    double found[INPUT_COUNT];
    plan_values(in->plan, *index, found);
    for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
        if (found[parameter] != values[parameter])
            return false;
    return true;
}

void finder_free(finder *in)
{
    for (int input = 0; input < INPUT_COUNT; input++)
        free(in->axes[input]);
    free(in->cases);
    *in = (finder){0};
}
