#include "engine/history.h"

#include "store/provenance.h"

#include <dropsweep/dropsweep.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

history_line history_describe(int ranks, const char *kernel, const char *reused)
{
    char date[32] = "";
    time_t now = time(NULL);
    struct tm utc;
    if (gmtime_r(&now, &utc))
        (void)strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%SZ", &utc);
    const char *job = getenv("SLURM_JOB_ID");
    history_line line;
    (void)snprintf(line.text, sizeof line.text,
                   "%s dropsweep %s (%s), ranks %d, kernel %s%s%.32s%s%.256s", date, ds_version(),
                   provenance_commit(), ranks, kernel, job ? ", Slurm job " : "", job ? job : "",
                   reused ? ", reusing " : "", reused ? reused : "");
    /* A path may hold any byte, and the attribute must stay one line of valid text. */
    for (char *c = line.text; *c; c++)
        if (*c < ' ' || *c > '~')
            *c = '?';
    return line;
}
