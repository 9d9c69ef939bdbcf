/* The options that say how a file is read. */
#ifndef SG_JOBS_OPTIONS_READING_H
#define SG_JOBS_OPTIONS_READING_H

#include "base/options.h"
#include "reader/read.h"

/* --table, --reading and --language */
extern const sg_option sg_reading_options[];

/* Also takes the order, the tolerance and the structure, where the settings have them. The settings
 * must outlive the options. */
sg_status sg_read_options_read(sg_read_options *options, const sg_settings *settings,
                               sg_error *error);

#endif
