#include "engine/schedule.h"

#include <math.h>
#include <stdlib.h>

static bool push(schedule *s, range r)
{
    if (s->todo_count == s->todo_capacity) {
        size_t capacity = 2 * s->todo_capacity + 16;
        range *grown = realloc(s->todo, capacity * sizeof *grown);
        if (!grown)
            return false;
        s->todo = grown;
        s->todo_capacity = capacity;
    }
    s->todo[s->todo_count++] = r;
    s->unassigned += r.count;
    return true;
}

bool schedule_init(schedule *s, uint64_t elements, uint64_t longest, int worker_count)
{
    *s = (schedule){.worker_count = worker_count, .asker = -1, .longest = longest};
    s->idle = malloc(worker_count * sizeof *s->idle);
    s->held = calloc(worker_count, sizeof *s->held);
    if (!s->idle || !s->held)
        return false;
    for (int worker = 0; worker < worker_count; worker++)
        s->idle[s->idle_count++] = worker;
    return push(s, (range){0, elements});
}

void schedule_free(schedule *s)
{
    free(s->idle);
    free(s->held);
    free(s->todo);
    *s = (schedule){0};
}

/* How long the next range should take. */
static double target_seconds(const schedule *s, double elapsed)
{
    /* Long enough that all workers together report, and write, about 1000 times a second at most.
     */
    double pace = fmax(0.1, 1e-3 * s->worker_count);
    /* Short beside the run so far, which bounds the wait at the end and what a kill costs. */
    double slice = fmax(pace, fmin(elapsed / 100, 2));
    /* Shrinking as the work runs out, so that all finish together. */
    double share = (double)s->unassigned * s->cost / (4 * s->worker_count);
    return fmax(pace / 10, fmin(slice, share));
}

static order cut(schedule *s, double elapsed)
{
    range *source = &s->todo[s->todo_count - 1];
    double seconds = target_seconds(s, elapsed);
    double wanted = s->cost > 0 ? fmin(seconds / s->cost, (double)s->longest) : 1;
    order next = {{source->first, (uint64_t)fmin(fmax(wanted, 1), (double)source->count)},
                  2 * seconds};
    source->first += next.range.count;
    source->count -= next.range.count;
    s->todo_count -= source->count == 0;
    s->unassigned -= next.range.count;
    return next;
}

bool schedule_next(schedule *s, double elapsed, int *worker, order *next)
{
    /* The last few elements go to whoever falls idle, and not into a busy worker's queue. */
    bool plenty = s->unassigned > (uint64_t)s->worker_count;
    if (s->unassigned > 0 && s->idle_count > 0)
        *worker = s->idle[--s->idle_count];
    else if (plenty && s->asker >= 0 && s->held[s->asker] == 1)
        *worker = s->asker;
    else
        return false;
    s->held[*worker]++;
    *next = cut(s, elapsed);
    return true;
}

bool schedule_receive(schedule *s, int worker, const receipt *r)
{
    s->asker = worker;
    if (--s->held[worker] == 0)
        s->idle[s->idle_count++] = worker;
    if (r->reached > 0) {
        double cost = r->seconds / (double)r->reached;
        s->cost = s->cost > 0 ? (s->cost + cost) / 2 : cost;
    }
    return r->reached == r->range.count ||
           push(s, (range){r->range.first + r->reached, r->range.count - r->reached});
}

bool schedule_finished(const schedule *s)
{
    return s->unassigned == 0 && s->idle_count == s->worker_count;
}
