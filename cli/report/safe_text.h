#ifndef SG_CLI_REPORT_SAFE_TEXT_H
#define SG_CLI_REPORT_SAFE_TEXT_H

/* Prints users' UTF-8 text on one line of standard output, with '?' for each control code. */
void cli_print_safely(const char *text);

#endif
