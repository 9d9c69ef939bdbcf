/* The options of `export`. */
#ifndef SG_JOBS_OPTIONS_EXPORT_H
#define SG_JOBS_OPTIONS_EXPORT_H

#include "jobs/export.h"
#include "jobs/options/scheme.h"

extern const sg_option sg_format_options[];

/* `source` names the scheme in the export's first line. The request points into the settings. Free
 * its command whatever the outcome. */
sg_status sg_export_read(sg_export_request *request, const char *source,
                         const sg_settings *settings, sg_error *error);

#endif
