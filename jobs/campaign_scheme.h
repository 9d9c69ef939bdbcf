#ifndef SG_JOBS_CAMPAIGN_SCHEME_H
#define SG_JOBS_CAMPAIGN_SCHEME_H

#include "scheme/scheme.h"

/* Loads the rank-th best scheme, from 1, of the campaign in a directory. */
sg_status cli_campaign_scheme(sg_scheme *scheme, const char *directory, int rank, sg_error *error);

#endif
