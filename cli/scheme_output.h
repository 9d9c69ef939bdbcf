/* For commands whose result is a scheme file. */
#ifndef SG_CLI_SCHEME_OUTPUT_H
#define SG_CLI_SCHEME_OUTPUT_H

#include "cli/command.h"
#include "scheme/scheme.h"

extern const sg_option cli_scheme_output_options[];

sg_status cli_scheme_output(const sg_scheme *scheme, const sg_settings *settings, sg_error *error);

#endif
