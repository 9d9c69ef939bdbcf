#ifndef SG_SCHEME_TABLES_READ_JSON_H
#define SG_SCHEME_TABLES_READ_JSON_H

#include "scheme/scheme.h"

/* Reads a scheme file, or the best scheme of what `search --json` prints. */
sg_status sg_scheme_parse_json(sg_scheme *scheme, const char *text, sg_error *error);

#endif
