/* The schemes under catalog/, which are built into the program. */
#ifndef SG_SCHEME_CATALOG_H
#define SG_SCHEME_CATALOG_H

#include "scheme/scheme.h"

int sg_catalog_count(void);

/* The index of a name or alias in any letter case, or -1. */
int sg_catalog_find(const char *name);

/* An entry's other names, from rank 0 on; NULL past the last. */
const char *sg_catalog_alias(int index, int rank);

/* False for splitgen's own finds. */
bool sg_catalog_is_published(int index);

sg_status sg_catalog_load(sg_scheme *scheme, int index, sg_error *error);

/* Appends the few names that are nearest to a mistyped one, with commas between them. */
void sg_catalog_format_nearest(sg_text *text, const char *name);

#endif
