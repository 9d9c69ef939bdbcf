/* A search's progress on standard error: one line that is redrawn, if that is a terminal. */
#ifndef SG_CLI_REPORT_PROGRESS_H
#define SG_CLI_REPORT_PROGRESS_H

#include "runtime/parallel/run.h"

typedef struct {
    const char *directory;
    double began;
    int64_t earlier_starts;
    bool is_live;
} cli_progress_line;

void cli_progress_begin(cli_progress_line *line, const char *directory, double began,
                        int64_t earlier_starts);

/* `context` is the line. */
void cli_progress_show(const sg_progress *progress, void *context);

/* Replaces the line by a sentence on how the search ended. */
void cli_progress_end(const cli_progress_line *line, sg_ending ending, int64_t starts);

#endif
