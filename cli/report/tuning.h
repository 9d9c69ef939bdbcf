/* What `tune` prints. */
#ifndef SG_CLI_REPORT_TUNING_H
#define SG_CLI_REPORT_TUNING_H

#include "jobs/tune/tuning.h"

void cli_tuning_print(const sg_tuning *tuning);

#endif
