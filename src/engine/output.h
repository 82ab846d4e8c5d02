/* Rank 0's work on the results file before the other ranks open it. Doing this in one process means
 * that a refusal or a full disk meets no collective call. */
#ifndef ENGINE_OUTPUT_H
#define ENGINE_OUTPUT_H

#include "engine/history.h"
#include "engine/run.h"
#include "store/destination.h"

/* Set the first two members, and the rest to zero. */
typedef struct {
    const run_options *options;
    history_line history;
    destination destination;
    store *reused;
} output;

/* Reads the plan and claims the file. Then it creates the file, or checks that the one there holds
 * the same sweep, without changing it. */
bool output_open(output *o, run_summary *summary, fault *f);

/* Before work goes on in a file that was there: records the run, and copies what --reuse offers. */
bool output_resume(output *o, fault *f);

bool output_close(output *o, fault *f);

#endif
