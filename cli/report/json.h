/* What the --json reports share. */
#ifndef SG_CLI_REPORT_JSON_H
#define SG_CLI_REPORT_JSON_H

#include <jansson.h>

/* Prints the value to standard output and releases it. */
void cli_print_json(json_t *value);

#endif
