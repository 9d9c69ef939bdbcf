/* A SCHEME as the operand of a command, or as its result. */
#ifndef SG_CLI_SCHEME_IO_H
#define SG_CLI_SCHEME_IO_H

#include "cli/command.h"
#include "jobs/options/scheme.h"
#include "scheme/scheme.h"

/* Loads an operand into an empty scheme and an empty provenance, as the options say and under the
 * structure that they name. On failure both stay empty. Without a provenance, standard error tells
 * how it was read. */
sg_status cli_scheme_load(sg_scheme *scheme, sg_provenance *provenance, const char *operand,
                          const sg_settings *settings, sg_error *error);

/* The same for the first operand, without a provenance. */
sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error);

/* For commands whose result is a scheme file. */
extern const sg_option cli_scheme_output_options[];

sg_status cli_scheme_output(const sg_scheme *scheme, const sg_settings *settings, sg_error *error);

#endif
