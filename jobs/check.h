/* The job `check` (docs/check.md). */
#ifndef SG_JOBS_CHECK_H
#define SG_JOBS_CHECK_H

#include "jobs/required_order.h"
#include "reader/provenance.h"
#include "scheme/analysis/assessment.h"
#include "scheme/analysis/pair_facts.h"

typedef struct {
    sg_required_order required;
    sg_measure measure;
    const sg_provenance *provenance; /* may be NULL; it must outlive the findings */
} sg_check_request;

/* Of the processor, the core and the processor's inverse together. */
typedef struct {
    sg_order found;
    double error; /* in the measure of the effective error */
} sg_whole_facts;

typedef struct {
    const sg_scheme *scheme;
    const sg_provenance *provenance;
    int tables; /* 2 for a pair */
    sg_assessment assessments[2];
    sg_pair_facts pair;
    sg_whole_facts whole; /* if there is a processor */
    sg_measure measure;
    double objectives[2]; /* NAN if the measure is undefined for that table */
} sg_check;

/* There are findings to show after SG_OK and after SG_NEGATIVE. The scheme must outlive them. Clear
 * them whatever the outcome. */
sg_status sg_check_scheme(sg_check *check, const sg_scheme *scheme, const sg_check_request *request,
                          sg_error *error);
void sg_check_clear(sg_check *check);

#endif
