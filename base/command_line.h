/* A command line as a shell would split it. Quotes and backslashes work; nothing is expanded. */
#ifndef SG_BASE_COMMAND_LINE_H
#define SG_BASE_COMMAND_LINE_H

#include "base/error.h"

/* `sg_command_line line = {0}` is empty. */
typedef struct {
    char **words;
    int count;
} sg_command_line;

/* Refuses an open quote, and a command without words. Clear the line whatever the outcome. */
sg_status sg_command_line_split(sg_command_line *line, const char *text, sg_error *error);
void sg_command_line_clear(sg_command_line *line);

#endif
