/* The options of `merge`. */
#ifndef SG_JOBS_OPTIONS_MERGE_H
#define SG_JOBS_OPTIONS_MERGE_H

#include "jobs/options/search.h"
#include "jobs/search/merge.h"

extern const sg_option sg_merge_options[];

#define SG_MERGE_OPTIONS sg_merge_options, sg_top_options

/* The request points to the sources, and into the settings. */
sg_status sg_merge_read(sg_merge_request *request, const char *const *sources, int count,
                        const sg_settings *settings, sg_error *error);

#endif
