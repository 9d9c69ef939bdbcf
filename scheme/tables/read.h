#ifndef SG_SCHEME_TABLES_READ_H
#define SG_SCHEME_TABLES_READ_H

#include "scheme/scheme.h"

/* Reads a scheme file or a table as people keep them into an empty scheme, which stays empty on
 * failure. */
sg_status sg_scheme_parse(sg_scheme *scheme, const char *bytes, size_t length, sg_error *error);

#endif
