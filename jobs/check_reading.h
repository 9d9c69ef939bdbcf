/* The diagnosis `language`: a table misses its order because the compiler sees other numbers than
 * its author meant. */
#ifndef SG_JOBS_CHECK_READING_H
#define SG_JOBS_CHECK_READING_H

#include "reader/provenance.h"
#include "scheme/analysis/assessment.h"

/* Where a table's language keeps it from an order that it was meant to have, makes that the
 * diagnosis. The provenance may be NULL. */
void sg_assessment_diagnose_language(sg_assessment *assessment, const sg_provenance *provenance,
                                     double tolerance);

#endif
