/* Where a results file came from. */
#ifndef STORE_PROVENANCE_H
#define STORE_PROVENANCE_H

enum { FORMAT_VERSION = 1 };

typedef struct {
    int format_version, numerics_version;
    char *version, *commit;
    char *history; /* a line per run */
} provenance;

/* The commit that this program was built from, or "unknown". */
const char *provenance_commit(void);

void provenance_free(provenance *p);

#endif
