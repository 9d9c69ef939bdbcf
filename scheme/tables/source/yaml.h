#ifndef SG_SCHEME_TABLES_SOURCE_YAML_H
#define SG_SCHEME_TABLES_SOURCE_YAML_H

#include "scheme/tables/source/script.h"

/* Reads nested keys and lists as values without a name. */
void sg_yaml_read(sg_script *script);

#endif
