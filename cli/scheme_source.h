#ifndef SG_CLI_SCHEME_SOURCE_H
#define SG_CLI_SCHEME_SOURCE_H

#include "scheme/scheme.h"

/* Loads a SCHEME argument into an empty scheme: a file, "-", a catalog name, DIR or DIR:N. */
sg_status cli_scheme_load(sg_scheme *scheme, const char *argument, sg_error *error);

#endif
