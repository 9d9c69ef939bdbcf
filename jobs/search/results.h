/* A campaign's findings as schemes. */
#ifndef SG_JOBS_SEARCH_RESULTS_H
#define SG_JOBS_SEARCH_RESULTS_H

#include "jobs/search/task.h"

enum { CLI_RESULT_DIGITS = 40 };

/* The figures are those of the table that was searched for: the partner, if it is a pair. */
typedef struct {
    sg_scheme scheme;
    int order; /* really reached */
    double objective;
    double lem;
    double next_term;
    double largest_step;
    int64_t hits;
    int64_t islands;
} cli_result;

/* `cli_results results = {0}` is empty. */
typedef struct {
    char *title; /* the problem and the options */
    sg_measure measure;
    int64_t starts;
    int64_t islands;
    int distinct;
    cli_result *items;
    int count;
    sg_error unrefined; /* why the first has only the digits of a double; else empty */
} cli_results;

/* Takes `count` results from rank `first` (0 is the best) on, and refines the first of them. */
void cli_results_init(cli_results *results, const sg_campaign *campaign, const cli_job *job,
                      int first, int count);

/* The same for a campaign that was read from a folder, whose subject may make no sense. */
sg_status cli_results_of_stored(cli_results *results, const sg_campaign *campaign,
                                const char *directory, int first, int count, sg_error *error);
sg_status cli_results_read(cli_results *results, const char *directory, int first, int count,
                           sg_error *error);
void cli_results_clear(cli_results *results);

/* Sets the figures of a result from its scheme, and the orders in the scheme. */
void cli_result_measure(cli_result *result);

/* The exponentials of a step in a long run; for a pair, those that the partner adds. */
int cli_result_cost(const cli_result *result);

/* Of two cases: by more than rounding in the objective. Among partners, the cost comes first. */
bool cli_result_is_better(const cli_result *result, const cli_result *other);

/* The table that the figures are about. */
const sg_table *cli_result_table(const cli_result *result);

/* Names a pair after its scheme, and adds to the credit. */
void cli_pair_label(sg_scheme *scheme);

#endif
