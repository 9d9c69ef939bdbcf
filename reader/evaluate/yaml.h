#ifndef SG_READER_EVALUATE_YAML_H
#define SG_READER_EVALUATE_YAML_H

#include "reader/evaluate/environment.h"

/* Reads nested keys and lists as values without a name. */
void sg_yaml_read(sg_script *script);

#endif
