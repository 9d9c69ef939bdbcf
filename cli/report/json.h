/* What the --json reports share. */
#ifndef SG_CLI_REPORT_JSON_H
#define SG_CLI_REPORT_JSON_H

#include <jansson.h>

/* A new reference: the number, or null where it is not finite. */
json_t *cli_json_figure(double value);

/* Prints the value to standard output and releases it. */
void cli_print_json(json_t *value);

#endif
