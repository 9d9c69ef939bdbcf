/* A campaign's findings as schemes. */
#ifndef SG_JOBS_SEARCH_RESULTS_H
#define SG_JOBS_SEARCH_RESULTS_H

#include "jobs/search/task.h"

enum { SG_RESULT_DIGITS = 40 };

/* The figures are those of the table that was searched for: the partner, if it is a pair. */
typedef struct {
    sg_scheme scheme;
    int order; /* really reached */
    double objective;
    double lem; /* in the structure's own measure */
    double next_term;
    double largest_step;
    int64_t hits;
    int64_t islands;
} sg_result;

/* `sg_results results = {0}` is empty. */
typedef struct {
    char *title; /* the problem and the options */
    sg_measure measure;
    int64_t starts;
    int64_t islands;
    int distinct;
    sg_result *items;
    int count;
    sg_error caveat; /* says so if the first has only the digits of a double; else empty */
} sg_results;

/* Takes `count` results from rank `first` (0 is the best) on, and refines the first of them. */
void sg_results_init(sg_results *results, const sg_campaign *campaign, const sg_task *task,
                     int first, int count);

/* The same for a campaign that was read from a folder, whose subject may make no sense. */
sg_status sg_results_of_stored(sg_results *results, const sg_campaign *campaign,
                               const char *directory, int first, int count, sg_error *error);
sg_status sg_results_read(sg_results *results, const char *directory, int first, int count,
                          sg_error *error);
void sg_results_clear(sg_results *results);

/* Initializes the table, with the digits of doubles. */
void sg_finding_table(sg_table *table, const sg_finding *finding, const sg_task *task);

/* Fills an empty scheme with the exact one near the finding, if there is one. */
bool sg_finding_refine(sg_scheme *scheme, const sg_finding *finding, const sg_task *task);

/* Sets the figures of a result from its scheme, and the orders in the scheme. */
void sg_result_measure(sg_result *result);

/* The exponentials of a step in a long run; for a pair, those that the partner adds. */
int sg_result_cost(const sg_result *result);

/* Of two cases: by more than rounding in the objective. Among partners, the cost comes first. */
bool sg_result_is_better(const sg_result *result, const sg_result *other);

/* The first of two large kicks of opposite sign around a tiny drift, as a coefficient; else -1.
 * Under rkn such a pair stands in for a gradient. */
int sg_result_mock_gradient(const sg_result *result);

/* The table that the figures are about. */
const sg_table *sg_result_table(const sg_result *result);

/* Names a pair after its scheme, and adds to the credit. */
void sg_pair_label(sg_scheme *scheme);

/* The scheme file with its objective, and beside each table's rows that table's measures. A new
 * reference. */
json_t *sg_result_to_file(const sg_result *result);

/* Writes DIRECTORY/best.json. */
sg_status sg_result_write_best(const char *directory, const sg_result *result, sg_error *error);

#endif
