/* A job's progress on standard error: its notices, and on a terminal one line that is redrawn. */
#ifndef SG_CLI_REPORT_PROGRESS_H
#define SG_CLI_REPORT_PROGRESS_H

#include "runtime/observer.h"

/* Once a job comes to work that is worth saving, SIGINT and SIGTERM stop it through this observer
 * instead of ending the program. */
sg_observer *cli_observer(void);

/* From here on, in any case. */
void cli_catch_signals(void);

#endif
