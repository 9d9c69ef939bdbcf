/* All that `check` finds out about one table. */
#ifndef SG_SCHEME_ANALYSIS_ASSESSMENT_H
#define SG_SCHEME_ANALYSIS_ASSESSMENT_H

#include "scheme/analysis/diagnosis.h"
#include "scheme/analysis/error_term.h"
#include "scheme/analysis/order.h"
#include "scheme/shape.h"

typedef struct {
    const sg_table *table;
    sg_order found;   /* under the table's structure */
    sg_phrase phrase; /* the same in words */
    sg_order general; /* for general operators; the measures and the term go with this */
    /* For two operators: what the table has under each kind, whichever it is meant for. */
    sg_structured_order under[SG_STRUCTURE_KINDS];
    sg_order effective; /* of a core, or of a table that turns out to be one; else all 0 */
    sg_shape shape;
    int digits; /* 0 for an exact table */
    int true_digits;
    double measures[SG_OMELYAN + 1]; /* NAN where undefined */
    double efficiency;               /* Omelyan's */
    double next_term;
    int next_degree;
    double stability_limit; /* NAN unless the table is real and has two operators */
    int largest;            /* the coefficient of largest size, and that of least real part */
    int lowest;
    sg_error_term term;

    /* The order that was wanted; or, if none was, a higher one that the table nearly has, else 0.
     * If it is above the order found, the diagnosis says why. */
    int expected;
    bool is_missed; /* an order was wanted and is not reached */
    sg_diagnosis diagnosis;
} sg_assessment;

/* `wanted` and `tolerance` may be 0. The table must outlive the assessment. */
void sg_assessment_init(sg_assessment *assessment, const sg_table *table, int wanted,
                        double tolerance);
void sg_assessment_clear(sg_assessment *assessment);

#endif
