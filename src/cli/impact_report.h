/* What solve prints of one impact. The trajectory needs only its bounces. */
#ifndef CLI_IMPACT_REPORT_H
#define CLI_IMPACT_REPORT_H

#include "store/trajectory.h"

void impact_print_json(const plan *p, const trajectory *t, bool list_bounces, const char *kernel);
void impact_print_text(const plan *p, const trajectory *t, bool list_bounces);

#endif
