/* The name that emitted identifiers start with. */
#ifndef SG_GEN_EXPORT_IDENTIFIER_H
#define SG_GEN_EXPORT_IDENTIFIER_H

#include "base/error.h"

/* `reserved` lists, in lower case and each between spaces, the words that a format cannot take. */
sg_status sg_identifier_check(const char *name, const char *reserved, sg_error *error);

/* A new string, for sg_free, that passes the check: "blanes_moan_4". `title` may be NULL. */
char *sg_identifier_derive(const char *title, const char *reserved);

#endif
