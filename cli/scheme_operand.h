#ifndef SG_CLI_SCHEME_OPERAND_H
#define SG_CLI_SCHEME_OPERAND_H

#include "jobs/options/reading.h"

/* Loads an operand into an empty scheme and an empty provenance, as the options say and under the
 * structure that they name. On failure both stay empty. Without a provenance, standard error tells
 * how it was read. */
sg_status cli_scheme_load(sg_scheme *scheme, sg_provenance *provenance, const char *operand,
                          const sg_settings *settings, sg_error *error);

/* The same for the first operand, without a provenance. */
sg_status cli_scheme_operand(sg_scheme *scheme, const sg_settings *settings, sg_error *error);

#endif
