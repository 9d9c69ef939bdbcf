#ifndef SG_CLI_REPORT_CHECK_H
#define SG_CLI_REPORT_CHECK_H

#include "jobs/check.h"

void cli_check_print(const sg_check *check);

#endif
