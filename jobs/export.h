/* What a scheme goes through before it is exported. */
#ifndef SG_JOBS_EXPORT_H
#define SG_JOBS_EXPORT_H

#include "base/options.h"
#include "gen/export/export.h"

/* Replaces the claimed orders by those that the tables have, and refines tables with too few true
 * digits for the precision. A missed claim or a failed refinement is an error. With --as-is, the
 * digits stay, and a miss is only a warning on standard error. */
sg_status cli_export_prepare(sg_scheme *scheme, sg_precision precision,
                             const cli_arguments *arguments, sg_error *error);

#endif
