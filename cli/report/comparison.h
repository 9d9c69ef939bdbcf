#ifndef SG_CLI_REPORT_COMPARISON_H
#define SG_CLI_REPORT_COMPARISON_H

#include "runtime/compare/compare.h"

void cli_comparison_print(const sg_comparison *comparison, const sg_trial *trials, int trial_count);

#endif
