#ifndef SG_SCHEME_SCHEME_PARSE_H
#define SG_SCHEME_SCHEME_PARSE_H

#include "scheme/scheme.h"

/* Reads a scheme file, or the best scheme of what `search --json` prints. Valid JSON that is
 * neither sets `is_foreign`, unless that is NULL. */
sg_status sg_scheme_parse_json(sg_scheme *scheme, bool *is_foreign, const char *text,
                               sg_error *error);

#endif
