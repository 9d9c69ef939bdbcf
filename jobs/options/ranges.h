#ifndef SG_JOBS_OPTIONS_RANGES_H
#define SG_JOBS_OPTIONS_RANGES_H

#include "algebra/limits.h"
#include "base/options.h"

/* A set of orders or stage counts, ascending. */
typedef struct {
    int values[SG_MAX_STAGES];
    int count;
} cli_range;

/* Reads a required option such as "4", "4,6" or "5..12,15", of numbers from 1 to `most`. */
sg_status cli_range_read(cli_range *range, const cli_arguments *arguments, const char *name,
                         int most, sg_error *error);

#endif
