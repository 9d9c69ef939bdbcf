/* Why a table misses an order (docs/check.md). A cause is named only if undoing it gives the order.
 */
#ifndef SG_SCHEME_ANALYSIS_DIAGNOSIS_H
#define SG_SCHEME_ANALYSIS_DIAGNOSIS_H

#include "scheme/scheme.h"

/* `sg_diagnosis diagnosis = {0}` is empty. */
typedef struct {
    const char *kind; /* a word for scripts, such as "entry"; "unknown" if no cause was found */
    sg_text message;
    sg_table repaired; /* empty unless the cause can be undone */
    sg_phrase option;  /* for the kind "structure", the one under which the table passes */
    bool is_b_first;   /* the repair lets b act first in each stage */
    int true_digits;   /* if too few are the cause, else 0 */
} sg_diagnosis;

/* Fills an empty diagnosis. The tolerance is that of sg_table_order. */
void sg_diagnose(sg_diagnosis *diagnosis, const sg_table *table, int order, double tolerance);
void sg_diagnosis_clear(sg_diagnosis *diagnosis);

/* Whether one wrong value, or too few digits, explains the miss; with `is_computed`, also where
 * another value was computed from the wrong one. */
bool sg_diagnose_finds_typo(const sg_table *table, int order, double tolerance, bool is_computed);

/* Fills an empty diagnosis if a table as its author meant it has an order that it lacks as the
 * compiler sees it. `causes` has a line for each place where the two differ. */
bool sg_diagnose_language(sg_diagnosis *diagnosis, const sg_table *seen, const sg_table *meant,
                          int order, double tolerance, const char *causes);

/* The higher order that some exchange of columns gives a table of this order; else `order`. */
int sg_diagnose_exchanged_order(const sg_table *table, int order, double tolerance);

#endif
