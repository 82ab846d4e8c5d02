/* One row of a table, cut into cells. */
#ifndef SWEEP_RECORD_H
#define SWEEP_RECORD_H

#include "sweep/input_limits.h"
#include "sweep/place.h"

typedef struct {
    char *buffer; /* the cells, trimmed and unquoted, one after another */
    size_t capacity;
    char *cells[MAX_COLUMNS];
    size_t count;
    bool starts_quoted, has_unquoted;
    const char *end; /* where the next record starts */
    size_t lines;    /* a quoted cell may span several */
} record;

/* Cuts the record at `at`. The separator ' ' stands for any run of blanks. " #" starts a comment
 * once `comment_from` cells are complete. The caller frees r->buffer. */
bool record_split(record *r, const char *at, char separator, size_t comment_from, place where,
                  fault *f);

/* Joins cell `index` and the next with a space. */
void record_join(record *r, size_t index);

/* The number of cells, less the empty ones at the end. */
size_t record_filled(const record *r);

#endif
