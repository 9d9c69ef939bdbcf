/* What `check` prints (docs/check.md). */
#ifndef SG_CLI_REPORT_CHECK_H
#define SG_CLI_REPORT_CHECK_H

#include "scheme/analysis/assessment.h"
#include "scheme/analysis/pair_facts.h"

typedef struct {
    const sg_scheme *scheme;
    int tables; /* 2 for a pair */
    sg_assessment assessments[2];
    sg_pair_facts pair;
    sg_measure measure;
    double objectives[2]; /* NAN if the measure is undefined for that table */
} cli_check;

void cli_check_print(const cli_check *check);

/* A new reference. */
json_t *cli_check_to_json(const cli_check *check);

#endif
