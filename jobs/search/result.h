/* A scheme that a search found, with its figures. */
#ifndef SG_JOBS_SEARCH_RESULT_H
#define SG_JOBS_SEARCH_RESULT_H

#include "scheme/scheme.h"

/* The figures are those of the table that was searched for: the partner, if it is a pair. */
typedef struct {
    sg_scheme scheme;
    int order; /* really reached */
    double objective;
    double lem; /* in the structure's own measure */
    double next_term;
    double largest_step;
    double stability_limit; /* NAN unless the table is real and has two operators */
    int64_t hits;
    int64_t islands;
} sg_result;

/* Sets the figures of a result from its scheme, and the orders in the scheme. */
void sg_result_measure(sg_result *result);

/* The exponentials of a step in a long run; for a pair, those that the partner adds. */
int sg_result_cost(const sg_result *result);

/* Of two cases: by more than rounding in the objective. Among partners, the cost comes first. */
bool sg_result_is_better(const sg_result *result, const sg_result *other);

/* The first of two large kicks of opposite sign around a tiny drift, as a coefficient; else -1.
 * Under rkn such a pair stands in for a gradient. */
int sg_result_imitated_gradient(const sg_result *result);

/* The table that the figures are about. */
const sg_table *sg_result_table(const sg_result *result);

/* The scheme file with its objective, and beside each table's rows that table's measures. A new
 * reference. */
json_t *sg_result_to_file(const sg_result *result);

/* Writes DIRECTORY/best.json. */
sg_status sg_result_write_best(const char *directory, const sg_result *result, sg_error *error);

#endif
