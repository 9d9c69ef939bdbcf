/* A search's finding as a scheme: named, refined, and with its processor or its parent. */
#ifndef SG_JOBS_SEARCH_FINDING_SCHEME_H
#define SG_JOBS_SEARCH_FINDING_SCHEME_H

#include "jobs/search/task.h"

enum { SG_RESULT_DIGITS = 40 };

/* Initializes the table, with the digits of doubles. */
void sg_finding_table(sg_table *table, const sg_finding *finding, const sg_task *task);

/* The search judges by the independent conditions alone. Where those are nearly singular, a point
 * can pass them, miss the others and lie near no exact scheme. */
bool sg_finding_passes_check(const sg_finding *finding, const sg_task *task);

/* Fills an empty scheme with the exact one near the finding, if there is one. */
bool sg_finding_refine(sg_scheme *scheme, const sg_finding *finding, const sg_task *task);

/* Initializes the scheme, named for its rank (0 is the best). It is refined only if there is a
 * `caveat`, which is set where that fails or no processor is found. */
void sg_finding_scheme(sg_scheme *scheme, const sg_finding *finding, const sg_task *task, int rank,
                       sg_error *caveat);

/* Names a pair after its scheme, and adds to the credit. */
void sg_pair_label(sg_scheme *scheme);

#endif
