#ifndef SG_CLI_SCHEME_OPERAND_H
#define SG_CLI_SCHEME_OPERAND_H

#include "base/options.h"
#include "scheme/scheme.h"

/* Loads the first operand into an empty scheme, under the structure that the options name. On
 * failure it stays empty. */
sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error);

#endif
