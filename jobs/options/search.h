/* The options of `search` and `pair`. A request points into the settings that it was read from. */
#ifndef SG_JOBS_OPTIONS_SEARCH_H
#define SG_JOBS_OPTIONS_SEARCH_H

#include "jobs/options/criteria.h"
#include "jobs/options/problem.h"
#include "jobs/search/merge.h"
#include "jobs/search/pairs.h"
#include "jobs/search/problems.h"

/* When to stop, which starts to make, and where to keep them. */
extern const sg_option sg_effort_options[];
extern const sg_option sg_top_options[];
extern const sg_option sg_partner_options[];

#define SG_SOLVER_OPTIONS                                                                          \
    sg_measure_options, sg_restriction_options, sg_effort_options, sg_top_options
#define SG_SEARCH_OPTIONS SG_PROBLEM_OPTIONS, SG_SOLVER_OPTIONS
#define SG_PAIR_OPTIONS                                                                            \
    sg_kind_options, sg_partner_options, sg_assumption_options, sg_small_options, SG_SOLVER_OPTIONS

sg_status sg_top_read(int *top, const sg_settings *settings, sg_error *error);
sg_status sg_effort_read(sg_effort *effort, const sg_settings *settings, sg_error *error);

/* Clear the request's problem whatever the outcome. */
sg_status sg_search_read(sg_search_request *request, const sg_settings *settings, sg_error *error);

/* The same for the problem that sg_problem_format wrote. */
sg_status sg_search_read_for(sg_search_request *request, const char *problem,
                             const sg_settings *settings, sg_error *error);

sg_status sg_pair_read(sg_pair_request *request, const sg_scheme *parent, const char *source,
                       const sg_settings *settings, sg_error *error);

/* The options of `merge`. */
extern const sg_option sg_merge_options[];

#define SG_MERGE_OPTIONS sg_merge_options, sg_top_options

/* The request points to the sources, and into the settings. */
sg_status sg_merge_read(sg_merge_request *request, const char *const *sources, int count,
                        const sg_settings *settings, sg_error *error);

#endif
