/* The options of `catalog`. */
#ifndef SG_JOBS_OPTIONS_CATALOG_H
#define SG_JOBS_OPTIONS_CATALOG_H

#include "base/options.h"
#include "jobs/catalog.h"

extern const sg_option sg_catalog_options[];

sg_status sg_catalog_read(sg_catalog_filter *filter, const sg_settings *settings, sg_error *error);

#endif
