/* Which variables a plan's results file holds. They come in groups that share their dimensions and
 * a checksum; one element of each variable of a group makes a record. */
#ifndef STORE_LAYOUT_H
#define STORE_LAYOUT_H

#include "store/shape.h"

/* In the order of computation: a group needs only those before it. */
enum {
    GROUP_CASES,
    GROUP_LIMIT,
    GROUP_LOSS,
    GROUP_SCALE,
    GROUP_GRAVITY_FIT,
    GROUP_VISCOUS_FIT,
    GROUP_CRITICAL,
    GROUP_COEFFICIENT,
    GROUP_COUNT
};

/* The columns of each group. A status, where there is one, comes first. */
enum {
    CASE_STATUS,
    CASE_VALIDITY,
    CASE_METRICS,
    CASE_ALPHA = CASE_METRICS,
    CASE_CONTACT_TIME,
    CASE_SECONDS = CASE_METRICS + METRIC_COUNT,
    GROUP_COLUMNS
};
enum { LIMIT_STATUS, LIMIT_ALPHA, LIMIT_CONTACT_TIME, LIMIT_PENETRATION };
enum { FIT_SLOPE, FIT_R2, FIT_POINTS, FIT_INTERCEPT };
enum { CRITICAL_STATUS, CRITICAL_WE, CRITICAL_ALPHA_LIMIT };

typedef enum {
    CRITICAL_PENDING,
    CRITICAL_FOUND,
    CRITICAL_ALWAYS_BOUNCES,
    CRITICAL_NEVER_BOUNCES,
    CRITICAL_BLOCKED,
    CRITICAL_STATUS_COUNT
} critical_status;

typedef enum {
    TYPE_REAL,
    TYPE_COUNT,
    TYPE_STATUS,
    TYPE_CRITICAL_STATUS,
    TYPE_VALIDITY,
    TYPE_CHECKSUM
} column_type;

typedef struct {
    const char *name, *unit, *help;
    column_type type;
} column;

typedef struct {
    const char *label;    /* what its records are, in messages */
    const char *checksum; /* the variable's name */
    int column_count;     /* zero if the plan has no such group */
    column columns[GROUP_COLUMNS];
    shape shape;
} group;

group layout_group(const plan *p, int id);

/* The name of a status column's value, or NULL past the last one. */
const char *layout_code_name(column_type type, int code);

/* As in "measured_alpha_sd". */
enum { NAME_SIZE = 64 };
void layout_measured_name(int metric, int kind, char name[NAME_SIZE]);

/* The size of the whole file, to within a few pages per variable. */
double layout_file_bytes(const plan *p);

#endif
